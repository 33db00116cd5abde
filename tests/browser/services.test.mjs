// The pages of services and channels, and the explorer's paths between services.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { geometryFaults, seriousFindings } from "./judges.mjs";
import { build, corpora, host, launch, repository, visit } from "./support.mjs";

const browser = await launch();
const social = await host(build(join(corpora, "asyncapi/spec-examples/social-media")));
const bistro = await host(build(join(repository, "tests/examples/messaging")));
const PAGES = [
  `${social}index.html`,
  `${social}services/Website%20Backend.html`,
  `${social}graph/index.html`,
  ...["services/Kitchen", "channels/dishes", "channels/tables.{table}.orders", "types/kitchen.DishReady/index", "types/Count/index"].map((path) => `${bistro}${path}.html`),
];

for (const colorScheme of ["light", "dark"]) {
  test(`axe-core finds nothing serious in ${colorScheme}`, () => visit(browser, { colorScheme }, async (page) => {
    for (const url of [...PAGES, `${bistro}channels/index.html`]) {
      await page.goto(url);
      assert.deepEqual(await seriousFindings(page), [], url);
    }
  }));
}

test("diagrams are tidy, and no page scrolls sideways at 390 px", () => visit(browser, {}, async (page) => {
  for (const url of PAGES) {
    await page.setViewportSize({ width: 1280, height: 800 });
    await page.goto(url);
    assert.deepEqual(await page.$eval(".diagram", geometryFaults), [], url);
    await page.setViewportSize({ width: 390, height: 800 });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390, url);
  }
}));

test("a path from one service to another follows events", () => visit(browser, {}, async (page) => {
  await page.goto(`${social}graph/index.html`);
  await page.selectOption("[name=from]", "service:Website WebSocket Client");
  await page.selectOption("[name=to]", "service:Notifications Service");
  assert.match(await page.textContent("#eb-paths"), /Client.*likeComment.*Backend.*commentLiked.*Notifications/);
  assert.equal(await page.locator(".edge.lit").count(), 4);
  await page.selectOption("[name=from]", "service:Public API");
  assert.match(await page.textContent("#eb-paths"), /no path/);
  await page.selectOption("[name=pin]", "channel:comment-liked");
  assert.match(await page.textContent("#eb-pinned"), /receives from.*Public API.*sends on.*Website Backend/);
}));

test("search finds services and channels", () => visit(browser, {}, async (page) => {
  for (const [query, path] of [["public api", "services/Public%20API.html"], ["comment/liked", "channels/comment-liked.html"]]) {
    await page.goto(`${social}index.html`);
    await page.keyboard.press("/");
    await page.keyboard.type(query);
    await page.keyboard.press("Enter");
    await page.waitForURL(social + path);
  }
}));
