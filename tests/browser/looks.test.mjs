// Accessibility, small screens, the geometry of diagrams, and weights, on the Eiffel site.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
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

async function seriousFindings(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"], preload: false }));
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  return serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

for (const colorScheme of ["light", "dark"]) {
  for (const base of bases) {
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
}

test("no page scrolls sideways at 390 px", () => visit(browser, { viewport: { width: 390, height: 800 } }, async (page) => {
  const guides = files.filter((path) => /^guides\/.*\.html$/.test(path));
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

/** Runs in the browser, which knows the real fonts and curves. */
function geometryFaults(svg) {
  const faults = [];
  const boxes = [...svg.querySelectorAll("rect")].map((rect) => ({
    name: rect.parentNode.textContent,
    box: rect.getBBox(),
    text: rect.parentNode.querySelector("text"),
  }));
  const holds = (box, x, y, inset) => x > box.x + inset && x < box.x + box.width - inset && y > box.y + inset && y < box.y + box.height - inset;
  for (const { name, box, text } of boxes) {
    const words = text.getBBox();
    if (!holds(box, words.x, words.y, 0) || !holds(box, words.x + words.width, words.y + words.height, 0)) faults.push(`${name} spills`);
    if (parseFloat(getComputedStyle(text).fontSize) * svg.getScreenCTM().a < 11) faults.push(`${name} is small`);
    const overlaps = ({ box: other }) => other !== box && other.x < box.x + box.width && box.x < other.x + other.width
      && other.y < box.y + box.height && box.y < other.y + other.height;
    if (boxes.some(overlaps)) faults.push(`${name} overlaps`);
  }
  for (const line of svg.querySelectorAll(".line")) {
    for (let along = 0, length = line.getTotalLength(); along < length; along += 5) {
      const { x, y } = line.getPointAtLength(along);
      faults.push(...boxes.filter(({ box }) => holds(box, x, y, 0.5)).map(({ name }) => `${name} is crossed`));
    }
  }
  return boxes.length > 0 ? faults : ["nothing is drawn"];
}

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
  assert.deepEqual(pages.filter((path) => weight(path) > 25_000), []);
  const code = files.filter((path) => /^[^/]*\.(css|js)$/.test(path) && path !== "search-index.js");
  const total = code.reduce((sum, path) => sum + weight(path), 0);
  assert.ok(code.length > 5 && total <= 30_000, `${total} bytes`);
});
