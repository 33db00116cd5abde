// Accessibility, small screens, the geometry of diagrams, and weights, on the Eiffel site.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { geometryFaults, seriousFindings } from "./judges.mjs";
import { build, corpora, host, launch, visit } from "./support.mjs";

const browser = await launch();
const site = build(join(corpora, "eiffel"));
const bases = [await host(site), `${pathToFileURL(site)}/`];
const files = readdirSync(site, { recursive: true });
const events = files.filter((path) => /^events\/.*index\.html$/.test(path));

const ONE_OF_EACH_KIND = [
  "index.html",
  "404.html",
  "events/EiffelArtifactCreatedEvent/index.html#meta.id",
  "events/EiffelTestExecutionRecipeCollectionCreatedEvent/1.0.0.html",
  "events/EiffelArtifactCreatedEvent/changes.html?from=1.0.0",
  "types/EiffelMetaProperty/index.html",
  "groups/Test.html",
  "graph/index.html?pin=EiffelArtifactCreatedEvent",
  "links/index.html",
  "links/CONTEXT.html",
  "editions/index.html",
  "editions/edition-agen.html",
  "guides/eiffel-syntax-and-usage/event-schemas.html",
  "guides/usage-examples/build-avoidance.html",
];

// The colours do not depend on how the site is served, so each scheme is tried in one of the two ways.
for (const [colorScheme, base] of [["light", bases[0]], ["dark", bases[1]]]) {
  test(`axe-core finds nothing serious in ${colorScheme}, by ${base.slice(0, 4)}`, () => visit(browser, { colorScheme }, async (page) => {
    for (const path of ONE_OF_EACH_KIND) {
      await page.goto(base + path);
      assert.deepEqual(await seriousFindings(page), [], path);
    }
    await page.keyboard.press("/");
    await page.keyboard.type("art");
    await page.waitForSelector("[role=option]");
    assert.deepEqual(await seriousFindings(page), [], "search");
  }));
}

test("no page scrolls sideways at 390 px", () => visit(browser, { viewport: { width: 390, height: 800 } }, async (page) => {
  const guides = files.filter((path) => /^guides\/.*\.html$/.test(path));
  assert.ok(guides.length >= 20, `only ${guides.length} guides`);
  for (const url of [...bases.flatMap((base) => ONE_OF_EACH_KIND.map((path) => base + path)), ...[...events, ...guides].map((path) => bases[0] + path)]) {
    await page.goto(url);
    await page.$$eval(".fold", (folds) => folds.forEach((fold) => (fold.open = true)));
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390, url);
  }
}));

test("the colour scheme can be switched, and stays so", () => visit(browser, {}, async (page) => {
  await page.goto(`${bases[0]}index.html`);
  await page.click("#eb-theme");
  await page.goto(`${bases[0]}links/index.html`);
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(17, 21, 28)");
}));

test("diagrams are tidy", () => visit(browser, {}, async (page) => {
  assert.equal(events.length, 24);
  for (const path of ["index.html", "graph/index.html?on=CONTEXT&on=FLOW_CONTEXT", "links/CONTEXT.html", ...events]) {
    await page.goto(bases[0] + path);
    assert.deepEqual(await page.$eval(".diagram", geometryFaults), [], path);
  }
}));

test("pages, styles and scripts are light", () => {
  const weight = (path) => gzipSync(readFileSync(join(site, path))).length;
  const pages = files.filter((path) => /^events\/.*\.html$/.test(path));
  assert.ok(pages.length > 200, `only ${pages.length} pages`);
  assert.deepEqual(pages.filter((path) => weight(path) > 25_000), []);
  const code = files.filter((path) => /^[^/]*\.(css|js)$/.test(path) && path !== "search-index.js");
  const total = code.reduce((sum, path) => sum + weight(path), 0);
  assert.ok(code.length > 5 && total <= 30_000, `${total} bytes`);
});
