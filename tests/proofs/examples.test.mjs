// Generated examples, judged by Ajv.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { corpora, program, scratch } from "../support.mjs";
import { underAjv } from "./ajv.mjs";
import { readJson, repositories, run } from "./subjects.mjs";

/** Each `example` loads the project anew, so of the types whose pages have their author's examples, only some are tried. */
const MOST_ASKED = Number(process.env.MOST_ASKED ?? 3);
const ENTITIES = { "&#34;": '"', "&lt;": "<", "&gt;": ">", "&amp;": "&", "&#39;": "'" };

function built(root) {
  const site = scratch();
  run(program, ["build", "--root", root, "--out", site]);
  return { root, site, types: readJson(site, "catalog.json").types };
}

function printed({ root }, type, ...flags) {
  const { status, stdout } = spawnSync(program, ["example", type.id, "--root", root, ...flags], { encoding: "utf8" });
  return status === 0 ? stdout : undefined;
}

function shown({ site }, type) {
  const page = readFileSync(join(site, decodeURIComponent(type.url)), "utf8");
  const code = page.match(/<summary>Generated example.*?<code>(.*?)<\/code>/s)?.[1];
  return code?.replace(/<[^>]*>/g, "").replace(/&[^;]*;/g, (entity) => ENTITIES[entity]);
}

function isValid({ site }, type, text) {
  const schema = readFileSync(join(site, "schemas", type.id, "latest.json"), "utf8");
  // Ajv cannot compile a schema that refers to a URL outside the project. Like `validate`, it is to accept anything there.
  const withoutOutside = JSON.parse(schema, (key, value) => (key === "$ref" && /^https?:/.test(value) ? undefined : value));
  if (text === undefined) return false;

  // Where the schema is that of a payload, `example` prints a CloudEvent around it.
  const example = JSON.parse(text);
  const isWrapped = withoutOutside.cloudeventTypes?.includes(example?.type);
  return underAjv(withoutOutside, "draft7", [isWrapped ? example.data : example])[0] === true;
}

for (const [name, count] of [["eiffel", 24], ["cdevents/schemas", 48]]) {
  test(`every event has a valid example: ${name}`, () => {
    const project = built(join(corpora, name));
    const events = project.types.filter((type) => type.is_event);
    assert.equal(events.length, count);
    const isRight = (type, at) => isValid(project, type, printed(project, type, ...(at % 2 ? ["--minimal"] : [])));
    assert.deepEqual(events.filter((type, at) => !isRight(type, at)).map(({ id }) => id), []);
  });
}

test("at least 98% of the repositories' types have a valid example", (t) => {
  const [good, bad] = [[], []];
  for (const project of repositories.map(({ root }) => built(root))) {
    let asked = 0;
    for (const type of project.types) {
      const onPage = shown(project, type);
      const hasAuthors = !onPage && readFileSync(join(project.site, decodeURIComponent(type.url)), "utf8").includes('id="example-1"');
      if (hasAuthors && asked++ >= MOST_ASKED) continue;
      (isValid(project, type, onPage ?? printed(project, type)) ? good : bad).push(type.id);
    }
  }
  t.diagnostic(`${good.length} valid; not: ${bad.join(" ")}`);
  assert.ok(good.length > 500 && bad.length <= 0.02 * (good.length + bad.length), bad.join(" "));
});
