// The JSON Schema Test Suite, through `validate`, and through the flattened schemas under Ajv.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { corpora, program, scratch } from "../support.mjs";
import { DRAFTS, underAjv } from "./ajv.mjs";
import { filesIn, readJson } from "./subjects.mjs";

const suite = join(corpora, "json-schema-test-suite");
const REMOTE = "http://localhost:1234/";

const eventbook = (...args) => new Promise((done) => execFile(program, args, (_, stdout, stderr) => done({ stdout, stderr })));

/** Each way in which eventbook is wrong about one group of tests, and how many verdicts Ajv could not judge. */
async function tried(root, draft, { schema, tests, description }) {
  const source = typeof schema === "boolean" ? schema : { $schema: DRAFTS[draft], ...schema };
  writeFileSync(join(root, "schemas/T.json"), JSON.stringify(source));
  // At the top, an array would be a list of events, and a file of only `$defs` a group of types.
  writeFileSync(join(root, "schemas/Holder.json"), JSON.stringify({ $schema: DRAFTS[draft], properties: { held: { $ref: "T.json" } } }));
  const values = tests.map(({ data }) => ({ held: data }));
  writeFileSync(join(root, "events.jsonl"), values.map((value) => JSON.stringify(value)).join("\n"));
  const { stdout, stderr } = await eventbook("validate", join(root, "events.jsonl"), "--type", "Holder", "--format", "json", "--root", root);
  const { events, findings } = JSON.parse(stdout || "{}");
  if (events !== tests.length) return { faults: [`${description}: does not load: ${stderr}${stdout}`], unjudged: 0 };
  const refused = new Set(findings.filter(({ file }) => file.endsWith("events.jsonl")).map(({ line }) => line - 1));
  const faults = tests.filter(({ valid }, at) => valid === refused.has(at)).map((one) => `${description}: ${one.description}: validate`);

  const out = join(scratch(), "out");
  await eventbook("export", "schemas", "--root", root, "--out", out);
  const data = tests.map((one) => one.data);
  const flattened = [underAjv(readJson(out, "Holder/latest.json"), draft, values)];
  if (readdirSync(out).includes("T")) flattened.push(underAjv(readJson(out, "T/latest.json"), draft, data));
  const missed = tests.map((one, at) => ({ ...one, at })).filter(({ valid, at }) => flattened.some((verdicts) => verdicts[at] !== valid));
  // Where Ajv is wrong about the source too, it is no judge.
  const ofSource = missed.length > 0 ? underAjv(source, draft, data, remotesOf(draft)) : [];
  const ours = missed.filter(({ valid, at }) => ofSource[at] === valid);
  return { faults: [...faults, ...ours.map((one) => `${description}: ${one.description}: flattened`)], unjudged: missed.length - ours.length };
}

function remotesOf(draft) {
  const isOthers = (file) => /\/(draft[^/]*|v1)\//.test(file.slice(suite.length)) && !file.includes(`/${draft}/`);
  return filesIn(join(suite, "remotes"), ".json").filter((file) => !isOthers(file))
    .map((file) => [readJson(file), REMOTE + file.slice(join(suite, "remotes/").length)]);
}

function project() {
  const root = scratch();
  mkdirSync(join(root, "schemas"));
  cpSync(join(suite, "remotes"), join(root, "remotes"), { recursive: true });
  writeFileSync(join(root, "site.toml"), `definitions = "schemas"\n[refs]\n"${REMOTE}" = "remotes"\n`);
  return root;
}

for (const draft of Object.keys(DRAFTS)) {
  test(`every verdict of the test suite is right: ${draft}`, async (t) => {
    const folder = join(suite, "tests", draft);
    const files = readdirSync(folder).filter((name) => name.endsWith(".json"));
    const groups = files.flatMap((name) => JSON.parse(readFileSync(join(folder, name), "utf8")));
    const [waiting, results] = [[...groups], []];
    await Promise.all(Array.from({ length: availableParallelism() }, project).map(async (root) => {
      while (waiting.length > 0) results.push(await tried(root, draft, waiting.pop()));
    }));
    assert.deepEqual(results.flatMap(({ faults }) => faults), []);
    const [verdicts, unjudged] = [groups.flatMap(({ tests }) => tests).length, results.reduce((sum, one) => sum + one.unjudged, 0)];
    t.diagnostic(`${groups.length} groups, ${verdicts} verdicts; Ajv is wrong about the source of ${unjudged}`);
    assert.ok(verdicts > 500 && unjudged * 30 < verdicts);
  });
}
