// The controls of an event's page, on three sites: folds, the filter, the example, and search.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { seriousFindings } from "./judges.mjs";
import { build, corpora, host, launch, visit } from "./support.mjs";

const browser = await launch();
const eiffel = `${pathToFileURL(build(join(corpora, "eiffel")))}/`;
const github = await host(build(join(corpora, "repositories/github-webhooks")));
const adeo = await host(build(join(corpora, "asyncapi/spec-examples")));
const artifact = `${eiffel}events/EiffelArtifactCreatedEvent/index.html`;
const PAGES = { Eiffel: artifact, GitHub: `${github}types/check_run.completed/index.html`, AsyncAPI: `${adeo}types/botAdded/index.html` };
const WIDE = { viewport: { width: 1440, height: 900 } };
const PHONE = { viewport: { width: 390, height: 800 } };

const visibleRows = (page) => page.$$eval("#section-fields .field", (rows) => rows.filter((row) => row.checkVisibility()).map((row) => row.id));
const isInView = (page, selector) => page.$eval(selector, (element) => {
  const { top, bottom, left, right } = element.getBoundingClientRect();
  return element.checkVisibility() && bottom > 0 && top < innerHeight && left >= 0 && right <= innerWidth;
});

for (const [site, url] of Object.entries(PAGES)) {
  const scenario = (name, steps, options = WIDE) => test(`${name}: ${site}`, () => visit(browser, options, async (page) => {
    await page.goto(url);
    await steps(page);
  }));

  scenario("an object folds by mouse and by keyboard", async (page) => {
    const before = await visibleRows(page);
    await page.locator(".inner > summary").first().click();
    assert.notDeepEqual(await visibleRows(page), before);
    await page.keyboard.press("Enter");
    assert.deepEqual(await visibleRows(page), before);
  });

  scenario("the example stays beside the fields, and lights the one that is pointed at", async (page) => {
    const name = page.locator("#section-fields .field:visible a.name").nth(site === "GitHub" ? 4 : 1);
    for (const point of [() => name.hover(), () => name.focus()]) {
      await name.scrollIntoViewIfNeeded();
      await page.hover(".brand");
      assert.equal(await page.locator(".pointed").count(), 0);
      await point();
      assert.equal(await page.locator(".pointed").first().textContent(), `"${await name.evaluate((link) => link.lastChild.data)}"`);
    }
    await page.locator("#section-fields .field:visible").last().scrollIntoViewIfNeeded();
    assert.ok(await isInView(page, ".example[open] pre"));
  });

  scenario("the example can be copied, and the schema takes its place", async (page) => {
    await page.evaluate(() => (navigator.clipboard.writeText = async (text) => (window.copied = text)));
    await page.click(".example[open] [data-copy]");
    assert.equal(await page.evaluate(() => window.copied), await page.textContent(".example[open] pre"));
    await page.press("#section-schema summary", "Enter");
    assert.ok(await page.isVisible("#section-schema :is(pre, iframe)"));
    assert.equal(await page.locator(".example[open]").count(), 0);
  });

  for (const colorScheme of ["light", "dark"]) {
    scenario(`axe-core finds nothing serious in ${colorScheme}`, async (page) => {
      assert.deepEqual(await seriousFindings(page), []);
      await page.goto(new URL("../../changes/index.html", url).href);
      assert.deepEqual(await seriousFindings(page), []);
    }, { ...WIDE, colorScheme });
  }

  scenario("a phone shows every neighbour, and does not scroll sideways", async (page) => {
    const spans = await page.$$eval(".diagram .node", (nodes) => nodes.map((node) => node.getBoundingClientRect()).map(({ left, right }) => [left, right]));
    assert.ok(spans.length > 1 && spans.every(([left, right]) => left >= 0 && right <= 390), String(spans));
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
  }, PHONE);
}

test("the filter unfolds what matches, and puts everything back", () => visit(browser, WIDE, async (page) => {
  await page.goto(PAGES.GitHub);
  const before = await visibleRows(page);
  assert.ok(!before.includes("check_run.output.annotations_url"));
  await page.click("#eb-filter");
  await page.keyboard.type("check_run.output.annotations_url");
  assert.deepEqual(await visibleRows(page), ["check_run", "check_run.output", "check_run.output.annotations_url"]);
  await page.keyboard.press("Escape");
  assert.deepEqual(await visibleRows(page), before);
}));

test("a link unfolds its way in, and print shows everything, without JavaScript too", async () => {
  for (const javaScriptEnabled of [true, false]) {
    await visit(browser, { ...WIDE, javaScriptEnabled }, async (page) => {
      await page.goto(`${PAGES.GitHub}#check_run.output.annotations_url`);
      assert.ok(await page.isVisible("[id='check_run.output.annotations_url']"));
      await page.goto(PAGES.GitHub);
      await page.emulateMedia({ media: "print" });
      assert.equal((await visibleRows(page)).length, await page.locator("#section-fields .field").count());
    });
  }
});

test("search finds words, shows them in a snippet, and forgives a slip", () => visit(browser, WIDE, async (page) => {
  await page.goto(`${eiffel}index.html`);
  await page.click("#eb-search-open");
  for (const [query, marked, first] of [["purl", "purl"], ["checksum", "checksum"], ["artifcat created", undefined, /^EiffelArtifactCreatedEvent/]]) {
    await page.fill("#eb-search input", query);
    await page.waitForSelector(marked ? `[href*=ArtifactCreated] mark:text("${marked}")` : "#eb-hit-0:has-text('ArtifactCreatedEvent'):not(:has-text('checksum'))");
    if (first) assert.match(await page.textContent("#eb-hit-0"), first);
  }
  await page.click("#eb-hit-0");
  await page.waitForURL(artifact);
}));

test("the explorer opens whole on a phone", () => visit(browser, PHONE, async (page) => {
  await page.goto(`${eiffel}graph/index.html`);
  const spans = await page.$$eval(".diagram .node", (nodes) => nodes.map((node) => node.getBoundingClientRect()).map(({ left, right }) => [left, right]));
  assert.ok(spans.length === 24 && spans.every(([left, right]) => left >= 0 && right <= 390));
}));
