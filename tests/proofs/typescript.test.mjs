import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { exported, messaging, repositories, subjects, valuesOf } from "./subjects.mjs";

const options = { strict: true, noEmit: true, lib: ["lib.es2020.d.ts"], types: [], skipLibCheck: true };

/** What `tsc --strict` says about `lines`, which use the generated types as `api`. */
function faults(root, lines) {
  const use = join(exported(root, "typescript"), "use.ts");
  writeFileSync(use, ['import * as api from "./index";', ...lines].join("\n"));
  const found = ts.getPreEmitDiagnostics(ts.createProgram([use], options));
  return found.map((one) => `${one.file?.text.substr(one.start, 80)}: ${ts.flattenDiagnosticMessageText(one.messageText, "\n")}`);
}

const typed = ({ type, value }, index) => `const v${index}: api.${type} = ${JSON.stringify(value)};`;

for (const subject of [...subjects, ...repositories, ...messaging]) {
  test(`TypeScript compiles, with real values: ${subject.name}`, () => {
    assert.deepEqual(faults(subject.root, valuesOf(subject).map(typed)), []);
  });
}

test("TypeScript refuses wrong events, and narrows right ones", () => {
  const [eiffel] = subjects;
  const { type, value } = valuesOf(eiffel).find((one) => one.type === "EiffelActivityFinishedEvent");
  const wrong = [
    { ...value, data: {} },
    { ...value, data: { outcome: { conclusion: "SO-SO" } } },
    { ...value, meta: { ...value.meta, time: "noon" } },
    { ...value, meta: { ...value.meta, type: "EiffelActivityStartedEvent" } },
    { ...value, surplus: 1 },
  ];
  const lines = wrong.flatMap((value, index) => ["// @ts-expect-error", typed({ type, value }, index)]);
  lines.push(`const end = (event: api.AnyEvent) => api.isEvent(event, "${type}") && event.data.outcome.conclusion;`);
  lines.push("const atRunTime: string[] = Object.values(api.EiffelIntegrityProtectionPropertyAlg);");
  assert.deepEqual(faults(eiffel.root, lines), []);
});
