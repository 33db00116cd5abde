// Search, the explorer and the comparison of versions, on the Eiffel site.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { build, corpora, host, launch, repository, visit } from "./support.mjs";

const browser = await launch();
const site = build(join(corpora, "eiffel"));
const bases = { "under a sub-path": await host(site), "from file://": `${pathToFileURL(site)}/` };

const key = (short) => `Eiffel${short}Event`;
const node = (short) => `[data-node="${key(short)}"]`;
const edges = (page, selector) => page.$$eval(selector, (all) => {
  return all.map(({ dataset }) => `${dataset.from}>${dataset.to}`.replace(/Eiffel|Event/g, "")).sort();
});
const viewBox = (page) => page.getAttribute(".diagram", "viewBox");

for (const [where, base] of Object.entries(bases)) {
  const scenario = (name, steps, options = {}) => test(`${name}, ${where}`, () => visit(browser, options, steps));

  scenario("search leads to the right place, unfolded and in view", async (page) => {
    for (const [keys, query, address, selector] of [
      ["/", "ArtC", `events/${key("ArtifactCreated")}/index.html`, "h1"],
      ["Control+k", "sequenceProtection", `${key("ArtifactCreated")}/index.html#meta.security.sequenceProtection`, ":target"],
      ["/", "IUT", "links/IUT.html", "h1"],
      ["/", "sequenceProtection", "#meta.security.sequenceProtection", ":target"],
      ["/", "EXACTLY_ONE", "#data.requiresImplementation", ":target"],
      ["/", "pipeline", "glossary.html#pipeline", ":target"],
    ]) {
      if (page.url() === "about:blank") await page.goto(`${base}index.html`);
      await page.keyboard.press(keys);
      await page.keyboard.type(query);
      await page.keyboard.press("Enter");
      await page.waitForURL((url) => url.href.endsWith(address));
      await page.waitForFunction((target) => {
        const element = document.querySelector(target);
        const top = element?.getBoundingClientRect().top;
        return element?.checkVisibility() && top >= 50 && top < innerHeight - 30;
      }, selector);
    }
  });

  scenario("pinning lights exactly a node's edges", async (page) => {
    await page.goto(`${base}graph/index.html`);
    await page.click(node("ArtifactCreated"));
    await page.mouse.move(0, 0);
    const sources = ["ArtifactDeployed", "ArtifactPublished", "ArtifactReused", "CompositionDefined",
      "ConfidenceLevelModified", "EnvironmentDefined", "IssueVerified", "TestCaseTriggered"];
    const expected = ["ArtifactCreated>CompositionDefined", "ArtifactCreated>EnvironmentDefined",
      ...sources.map((source) => `${source}>ArtifactCreated`)];
    assert.deepEqual(await edges(page, ".edge.lit"), expected);
    assert.match(await page.textContent(".names"), /REUSED_ARTIFACT/);
    assert.match(await page.textContent("#eb-pinned"), /Links out.*CONTEXT.*Links in.*IUT/);
    await page.check("[value=FLOW_CONTEXT]");
    assert.deepEqual(await edges(page, ".edge.lit"), [...expected, "ArtifactCreated>FlowContextDefined"].sort());
  });

  scenario("a shared URL restores the view", async (page) => {
    const picture = async () => [await page.$$eval(".diagram > *", (all) => all.map((one) => [...one.classList].sort()).join(" ")), await viewBox(page), await page.innerText(".side")];
    await page.goto(`${base}graph/index.html`);
    await page.selectOption("[name=pin]", key("CompositionDefined"));
    await page.selectOption("[name=edition]", "edition-bordeaux");
    await page.check("[value=CONTEXT]");
    await page.uncheck("[value=Source]");
    await page.click("[aria-label='Zoom in']");
    await page.waitForURL(/view=/);
    assert.equal(await page.isVisible(node("SourceChangeCreated")), false);
    assert.equal(await page.isVisible(node("ArtifactDeployed")), false);
    const [drawing, view, panel] = await picture();
    await page.goto(page.url());
    const restored = await picture();
    assert.deepEqual([restored[0], restored[2]], [drawing, panel]);
    view.split(" ").forEach((value, at) => assert.ok(Math.abs(value - restored[1].split(" ")[at]) < 2));
  });

  scenario("the shortest path is found", async (page) => {
    await page.goto(`${base}graph/index.html`);
    await page.selectOption("[name=from]", key("TestCaseFinished"));
    await page.selectOption("[name=to]", key("SourceChangeCreated"));
    assert.deepEqual(await edges(page, ".edge.lit"), ["TestCaseFinished>TestCaseTriggered", "TestCaseTriggered>SourceChangeCreated"]);
    assert.match(await page.textContent("#eb-paths"), /TEST_CASE_EXECUTION.*IUT/);
    await page.uncheck("[value=IUT]");
    assert.match(await page.textContent("#eb-paths"), /no path/);
  });

  scenario("the explorer works by keyboard", async (page) => {
    await page.goto(`${base}graph/index.html`);
    await page.focus(".canvas");
    await page.keyboard.press("Tab");
    assert.deepEqual(await edges(page, ".edge.lit"), ["ActivityCanceled>ActivityTriggered"]);
    await page.keyboard.press("Enter");
    assert.equal(await page.inputValue("[name=pin]"), key("ActivityCanceled"));
    const before = await viewBox(page);
    await page.keyboard.press("ArrowLeft");
    assert.notEqual(await viewBox(page), before);
    await page.keyboard.press("Escape");
    assert.equal(await page.inputValue("[name=pin]"), "");
  });

  scenario("the explorer works by touch", async (page) => {
    await page.goto(`${base}graph/index.html`);
    await page.tap("[aria-label='Show everything']");
    await page.tap(node("ArtifactCreated"));
    assert.equal(await page.inputValue("[name=pin]"), key("ArtifactCreated"));
    const width = async () => Number((await viewBox(page)).split(" ")[2]);
    const [before, session] = [await width(), await page.context().newCDPSession(page)];
    for (const [type, spread] of [["touchStart", 30], ["touchMove", 60], ["touchMove", 90]]) {
      const touchPoints = [-spread, spread].map((dx, id) => ({ x: 190 + dx, y: 300, id }));
      await session.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    assert.ok((await width()) < before / 2);
  }, { hasTouch: true, viewport: { width: 390, height: 800 } });

  scenario("one click shows what changed since an old version", async (page) => {
    await page.goto(`${base}events/${key("ArtifactCreated")}/1.1.0.html`);
    await page.click("text=see what has changed");
    await page.waitForSelector("output:has-text('A major change')");
    assert.match(await page.textContent("#eb-compare ul"), /data\.gav field removed/);
    await page.selectOption("[name=from]", "3.2.0");
    await page.selectOption("[name=to]", "3.3.0");
    await page.reload();
    assert.match(await page.innerText("#eb-compare ul"), /^minor\s+data.fileInformation.integrityProtection field added\s+Valid only after$/);
    await page.click("#eb-compare summary");
    const example = JSON.parse(await page.innerText("#eb-compare pre"));
    assert.deepEqual(Object.keys(example.data.fileInformation[0].integrityProtection), ["alg", "digest"]);
  });

  scenario("pages read and navigate without JavaScript", async (page) => {
    await page.goto(`${base}index.html`);
    assert.equal(await page.isVisible("#eb-search-open"), false);
    await page.click("[aria-label=Menu]");
    await page.click("text=Graph explorer");
    await page.click(node("ArtifactCreated"));
    await page.click("#meta summary");
    assert.ok(await page.isVisible("[id='meta.id']"));
    await page.click(".dropdown summary");
    await page.click(".dropdown >> text=3.2.0");
    await page.click("text=see what has changed");
    assert.ok(await page.isVisible("#version-3\\.3\\.0 .changes"));
  }, { javaScriptEnabled: false, viewport: { width: 390, height: 800 } });
}

test("an address from the first release leads to today's page, with its anchor", () => visit(browser, {}, async (page) => {
  const base = await host(build(join(repository, "tests/examples/layouts")));
  await page.goto(`${base}types/closed-2/index.html#by`);
  await page.waitForURL(`${base}types/ticket.closed/index.html#by`);
  assert.equal(await page.getAttribute(":target", "id"), "by");
}));
