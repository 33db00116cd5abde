// Search in other scripts, and what it loads on a big site.
import assert from "node:assert/strict";
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build, launch, scratch, visit } from "./support.mjs";

const browser = await launch();

function siteOf(schemas) {
  const root = scratch();
  for (const [name, schema] of Object.entries(schemas)) writeFileSync(join(root, `${name}.json`), JSON.stringify({ type: "object", ...schema }));
  return `${pathToFileURL(build(root))}/index.html`;
}

async function search(page, url, query) {
  await page.goto(url);
  await page.keyboard.press("/");
  await page.keyboard.insertText(query);
  return page.textContent("#eb-hit-0");
}

test("words are found in any script", () => visit(browser, {}, async (page) => {
  const url = siteOf({ Tokyo: { description: "注文が確定されました。" }, Kyiv: { description: "Замовлення відправлено." }, Delhi: { description: "आदेश भेजा गया" } });
  for (const [query, name] of [["確定", "Tokyo"], ["замовлення", "Kyiv"], ["भेजा", "Delhi"]]) {
    assert.match(await search(page, url, query), new RegExp(`^${name}.*${query}`, "i"));
  }
}));

test("a search loads a small part of a big index", () => visit(browser, {}, async (page) => {
  const word = (number) => `w${(number * 2654435761 % 2 ** 32).toString(36)}`;
  const field = (number) => [word(number), { description: `The common ${word(number + 1)} of every ${word(number * 7)}, told at some length.` }];
  const type = (at) => [`Type${at}`, { properties: Object.fromEntries(Array.from({ length: 60 }, (_, place) => field(at * 60 + place))) }];
  const url = siteOf(Object.fromEntries(Array.from({ length: 200 }, (_, at) => type(at))));
  let loaded = 0;
  page.on("request", (request) => request.url().includes("/search/") && (loaded += statSync(fileURLToPath(request.url())).size));
  for (const query of ["common", word(7001), "Type173", "common lenght"]) {
    loaded = 0;
    assert.match(await search(page, url, query), new RegExp(query.split(" ")[0]));
    assert.ok(loaded > 0 && loaded < 300_000, `${query}: ${loaded}`);
  }
}));
