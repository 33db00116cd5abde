// The verdicts of `diff` on generated pairs of Avro schemas, against Apache's Python package `avro`.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { program, scratch } from "../support.mjs";
import { Random, makePair } from "./avro-pairs.mjs";
import { asWritten, canonical, forJudge } from "./avro-spelling.mjs";
import { run } from "./subjects.mjs";

const seed = Number(process.env.AVRO_SEED ?? 1);
const count = Number(process.env.AVRO_PAIRS ?? 2000);
// Debian's package is installed for this Python, which need not be the first on the PATH.
const python = process.env.AVRO_PYTHON ?? "/usr/bin/python3";

const SIDES = ["old", "new"];
const root = scratch();
const random = new Random(seed);
const pairs = Array.from({ length: count }, (_, index) => {
  const name = `Case${index}`;
  const models = makePair(random, name);
  return { name, models, written: spelt(models, (model) => asWritten(model, random)), changes: [] };
});

function spelt(models, spell) {
  return { old: JSON.parse(JSON.stringify(spell(models.old))), new: JSON.parse(JSON.stringify(spell(models.new))) };
}

/** Returns, for each pair of schemas, whether its old reader fails and whether its new one does. */
function judge(schemas, ...flags) {
  return JSON.parse(run(python, [join(import.meta.dirname, "avro_judge.py"), ...flags], { input: JSON.stringify(schemas) }));
}

function writeAll(side) {
  for (const { name, written } of pairs) writeFileSync(join(root, `${name}.avsc`), JSON.stringify(written[side]));
}

// All pairs are in one project, whose last commit has the old versions. So the program starts once.
before(() => {
  const git = (...args) => run("git", ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false", ...args], { cwd: root });
  writeAll("old");
  git("init", "--quiet");
  git("-c", "core.compression=0", "add", "--all");
  git("commit", "--quiet", "--message", "Old");
  writeAll("new");

  const report = JSON.parse(run(program, ["diff", "--base", "HEAD", "--root", root, "--format", "json"]));
  for (const change of report.changes) pairs[Number(change.type.match(/Case(\d+)$/)[1])].changes.push(change);
});

const describe = ({ written, changes }) => JSON.stringify({ ...written, changes: changes.map(({ path, message }) => `${path} ${message}`) });

test("a reader breaks exactly where the package says so", (context) => {
  const schemas = pairs.map(({ models }) => spelt(models, forJudge));
  const expected = judge(schemas);
  const missed = [];
  const falseAlarms = [];
  for (const [index, pair] of pairs.entries()) {
    const ours = { old: pair.changes.some(({ step }) => step === "major"), new: pair.changes.some((change) => change.breaks_producers) };
    for (const side of SIDES.filter((side) => ours[side] !== expected[index][side])) {
      (ours[side] ? falseAlarms : missed).push(`${side} readers of ${describe(pair)}`);
    }
  }

  const breakCount = expected.flatMap(Object.values).filter(Boolean).length;
  const unchanged = judge(schemas, "--unchanged");
  const correctedCount = expected.filter((verdicts, index) => !isDeepStrictEqual(verdicts, unchanged[index])).length;
  context.diagnostic(`${2 * count} verdicts, ${breakCount} breaks, ${missed.length} missed, ${falseAlarms.length} false alarms`);
  context.diagnostic(`the package alone says otherwise of ${correctedCount} pairs`);

  // Both answers must be common, and the judge must be the package far more than its corrections.
  assert.ok(breakCount > count / 2 && breakCount < 1.5 * count && correctedCount < count / 20);
  assert.deepEqual({ missed: missed.slice(0, 3), falseAlarms: falseAlarms.slice(0, 3) }, { missed: [], falseAlarms: [] });
});

test("every difference is listed, and no respelling is", (context) => {
  const isSame = ({ models }) => isDeepStrictEqual(...Object.values(spelt(models, canonical)));
  const same = pairs.filter(isSame);
  const unlisted = pairs.filter((pair) => !isSame(pair) && pair.changes.length === 0);
  const listedInVain = same.filter((pair) => pair.changes.length > 0);
  context.diagnostic(`${unlisted.length} differences unlisted, ${listedInVain.length} of ${same.length} respellings listed`);

  assert.ok(same.length > count / 40);
  assert.deepEqual([...unlisted, ...listedInVain].slice(0, 3).map(describe), []);
});

test("each verdict is given to the change that causes it", () => {
  const vague = pairs.filter(({ changes }) => changes.some(({ message }) => message.includes("nested too deeply")));
  assert.deepEqual(vague.slice(0, 3).map(describe), []);
});
