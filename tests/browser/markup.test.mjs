import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { build, host, launch, repository, visit } from "./support.mjs";

const browser = await launch();
const folder = build(join(repository, "tests/examples/markup"));
const site = await host(folder);

async function assertHarmless(page) {
  const made = await page.locator('[onerror], [onload], [onclick], iframe, img[src="x"], [href^="javascript:"]').count();
  assert.equal(made, 0, page.url());
}

test("markup in names, descriptions and values stays text", () => visit(browser, {}, async (page) => {
  const dialogs = [];
  page.on("dialog", (dialog) => dialogs.push(page.url()) && dialog.dismiss());
  const pages = readdirSync(folder, { recursive: true }).filter((path) => /\.(html|svg)$/.test(path));
  assert.ok(pages.length >= 8, `only ${pages.length} pages`);
  for (const path of pages) {
    await page.goto(site + path);
    await assertHarmless(page);
  }
  await page.goto(`${site}events/Odd/index.html`);
  assert.match(await page.locator("main").textContent(), /<img src=x onerror=alert\(1\)><\/script>\*\//);
  await page.keyboard.press("/");
  await page.keyboard.type("onerror");
  await page.getByRole("option").filter({ hasText: "<img src=x" }).first().waitFor();
  await assertHarmless(page);
  await page.goto(`${site}graph/index.html?pin=Odd`);
  await page.getByText("<img src=x").first().waitFor({ state: "attached" });
  await assertHarmless(page);
  assert.deepEqual(dialogs, []);
}));
