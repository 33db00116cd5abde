import assert from "node:assert/strict";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { program, scratch } from "../support.mjs";
import { exported, filesIn, messaging, repositories, run, subjects, valuesOf } from "./subjects.mjs";

const jars = ["jackson-annotations", "jackson-core", "jackson-databind", "lombok"].map((name) => `/usr/share/java/${name}.jar`);
const quickStart = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"];

for (const subject of [...subjects, ...repositories, ...messaging]) {
  for (const flags of subjects.includes(subject) ? [[], ["--lombok"]] : [[]]) {
    test(`Java ${flags} compiles, keeps real values and matches the model: ${subject.name}`, () => {
      const [classes, values] = [scratch(), valuesOf(subject)];
      const sources = exported(subject.root, "java", "--package", "proof", ...flags);
      const files = [...filesIn(sources, ".java"), join(import.meta.dirname, "RoundTrip.java")];
      const path = ["-cp", [...jars, classes].join(delimiter)];
      const processing = flags.length > 0 ? [] : ["-proc:none"];
      run("javac", [...quickStart.map((flag) => `-J${flag}`), "-encoding", "UTF-8", ...processing, ...path, "-d", classes, ...files]);
      if (values.length > 0) {
        const again = run("java", [...quickStart, ...path, "RoundTrip"], { input: JSON.stringify(values) });
        assert.deepEqual(JSON.parse(again), values.map(({ value }) => value));
      }
      const usual = exported(subject.root, "java", ...flags);
      run(program, ["check", "--root", subject.root, "--java-src", usual]);
    });
  }
}
