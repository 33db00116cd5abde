import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { corpora, exampleProject, launch, serve } from "./support.mjs";

const browser = await launch();
const FILE = "definitions/ShipmentBooked/2.0.0.yml";

test("an edit appears in an open tab, which keeps its place", async () => {
  const root = exampleProject();
  const page = await browser.newPage();
  await page.goto(`${await serve(root)}events/ShipmentBooked/`);
  await page.click("#meta summary");
  await page.evaluate(() => scrollTo(0, 900));
  const original = readFileSync(join(root, FILE), "utf8");

  writeFileSync(join(root, FILE), original.replace("_abbrev: SB", "_abbrev: ZZ"));
  await page.waitForSelector(".abbr:text('ZZ')");
  await page.waitForLoadState("load");
  assert.equal(await page.evaluate(() => scrollY), 900);
  assert.ok(await page.isVisible("[id='meta.id']"));

  writeFileSync(join(root, FILE), `${original}\n<b>: [`);
  assert.match(await page.textContent("#eventbook-problem"), /error\[syntax\][^]*2\.0\.0\.yml/);
  assert.equal(await page.textContent(".abbr"), "ZZ");

  writeFileSync(join(root, FILE), original);
  await page.waitForSelector(".abbr:text('SB')");
  assert.equal(await page.locator("#eventbook-problem").count(), 0);
});

test("starting on a broken project shows the problem, and then the site", async () => {
  const root = exampleProject();
  const original = readFileSync(join(root, FILE));
  writeFileSync(join(root, FILE), "$ref: gone.yml");
  const page = await browser.newPage();
  await page.goto(await serve(root));
  assert.match(await page.textContent("#eventbook-problem"), /dangling-ref/);
  writeFileSync(join(root, FILE), original);
  await page.waitForSelector("h1:text('Parcel Protocol')");
});

test("56 page loads across 8 tabs never hang", async () => {
  const url = await serve(join(corpora, "eiffel"));
  const context = await browser.newContext();
  const tabs = await Promise.all(Array.from({ length: 8 }, () => context.newPage()));
  await tabs[0].goto(url);
  const pages = await tabs[0].$$eval(".cards a", (links) => links.map((link) => link.href));
  const loads = tabs.map(async (tab, number) => {
    for (let round = 0; round < 7; round++) {
      const response = await tab.goto(pages[(number * 7 + round) % pages.length]);
      assert.equal(response.status(), 200);
    }
  });
  await Promise.all(loads);
});
