// Java, judged by javac and by Jackson with real events.
import assert from "node:assert/strict";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { program, scratch } from "../support.mjs";
import { exported, filesIn, hasTypes, messaging, repositories, run, subjects, valuesOf } from "./subjects.mjs";

const jars = ["jackson-annotations", "jackson-core", "jackson-databind", "lombok"].map((name) => `/usr/share/java/${name}.jar`);
const classPath = ["-cp", jars.join(delimiter)];

/** Exports a subject, and returns the job that `Compile.java` is to do with the result. */
function jobFor(subject, flags) {
  const classes = scratch();
  const sources = filesIn(exported(subject.root, "java", "--package", "proof", ...flags), ".java");
  const processing = flags.includes("--lombok") ? [] : ["-proc:none"];
  return { classes, values: valuesOf(subject), arguments: ["-encoding", "UTF-8", ...processing, ...classPath, "-d", classes, ...sources] };
}

const cases = [
  ...[...subjects, ...repositories, ...messaging].map((subject) => ({ subject, flags: [] })),
  ...subjects.map((subject) => ({ subject, flags: ["--lombok"] })),
];
const jobs = cases.map(({ subject, flags }) => jobFor(subject, flags));

const quickStart = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"];
const input = JSON.stringify(jobs);
const results = JSON.parse(run("java", [...quickStart, ...classPath, join(import.meta.dirname, "Compile.java")], { input }));

for (const [index, { subject, flags }] of cases.entries()) {
  test(`Java ${flags} compiles, keeps real values and matches the model: ${subject.name}`, () => {
    const { status, output, values } = results[index];
    if (hasTypes(subject.name)) {
      assert.equal(status, 0, output);
      assert.deepEqual(values, jobs[index].values.map(({ value }) => value));
    } else {
      assert.match(output, /no source files/);
    }

    const usual = exported(subject.root, "java", ...flags);
    run(program, ["check", "--root", subject.root, "--java-src", usual]);
  });
}
