// Protobuf, judged by protoc and by a runtime with real events.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createFileRegistry, fromBinary, fromJson, toBinary, toJson } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { program, scratch } from "../support.mjs";
import { exported, filesIn, messaging, repositories, run, subjects, valuesOf } from "./subjects.mjs";

/** A way to each message, by its name, once protoc has accepted the files in `folder`. */
function compiled(folder) {
  const descriptors = join(scratch(), "descriptors");
  run("protoc", [`-I${folder}`, "-I/usr/include", "--include_imports", `-o${descriptors}`, ...filesIn(folder, ".proto")]);
  return (name) => createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync(descriptors))).getMessage(`API.${name}`);
}

for (const { name, root } of [...subjects, ...repositories, ...messaging]) {
  test(`protoc accepts ${name}`, () => {
    for (const flags of [[], ["--proto-json"]]) assert.ok(compiled(exported(root, "protobuf", ...flags)));
  });
}

/** Each value inside `value` by its path, as text, without those that Protobuf takes for unset. */
const leaves = (value, path = "") => value !== null && typeof value === "object"
  ? Object.entries(value).flatMap(([key, inner]) => leaves(inner, `${path}/${key}`)).sort()
  : value ? [`${path} ${value}`] : [];

for (const subject of subjects.slice(0, 2)) {
  test(`real events parse into --proto-json messages, and nothing in them is lost: ${subject.name}`, (t) => {
    const [message, values] = [compiled(exported(subject.root, "protobuf", "--proto-json")), valuesOf(subject)];
    for (const [type, events] of values.reduce((all, one) => all.set(one.type, [...(all.get(one.type) ?? []), one.value]), new Map())) {
      const schema = message(type);
      for (const value of events) assert.deepEqual(leaves(toJson(schema, fromJson(schema, value))), leaves(value), type);
    }
    t.diagnostic(`${values.length} events`);
  });
}

test("old bytes decode whole after each edit to a catalog", () => {
  let seed = 7;
  const below = (bound) => (seed = (seed * 48271) % 2147483647) % bound;
  const root = scratch();
  const text = () => ({ type: "string" });
  // The versions of each type, each as its fields. A new version of the shared type reaches one event at a time.
  const metas = [{ id: text() }];
  const events = ["Opened", "Closed", "Moved"].map((name) => ({ name, versions: [{ meta: 0, fields: { first: text() } }] }));
  const save = (name, minor, properties) => {
    mkdirSync(join(root, "definitions", name), { recursive: true });
    writeFileSync(join(root, "definitions", name, `1.${minor}.0.json`), JSON.stringify({ _description: name, type: "object", properties }));
  };
  const inner = (name) => ({ type: "object", properties: { [name]: text(), state: { enum: ["on", "off"] } } });
  const edits = [
    (last, name) => ({ ...last, fields: { [name]: text(), ...last.fields } }),
    (last, name) => ({ ...last, fields: { [name]: inner(name), ...last.fields } }),
    (last) => ({ ...last, fields: Object.fromEntries(Object.entries(last.fields).reverse()) }),
    (last, name) => ({ ...last, meta: metas.push({ [name]: text(), ...metas[last.meta], ...metas.at(-1) }) - 1 }),
    (last) => ({ ...last, meta: metas.length - 1 }),
  ];
  const filled = (schema) => Object.fromEntries(schema.fields.map((field) => {
    return [field.jsonName, field.message ? filled(field.message) : field.enum ? field.enum.values.at(-1).number : `${field.name}!`];
  }));
  const sent = [];
  for (let step = 0; step < 25; step++) {
    metas.forEach((fields, minor) => save("Meta", minor, fields));
    for (const { name, versions } of events) {
      versions.forEach(({ meta, fields }, minor) => save(name, minor, { ...fields, meta: { $ref: `../Meta/1.${meta}.0.json` } }));
    }
    const out = scratch();
    run(program, ["export", "protobuf", "--root", root, "--out", out]);
    const message = compiled(out);
    const schemas = Object.fromEntries(events.map(({ name }) => [name, message(name)]));
    for (const { name, value, bytes } of sent) {
      assert.deepEqual(toJson(schemas[name], fromBinary(schemas[name], bytes), { enumAsInteger: true }), value, `${name} at step ${step}`);
    }
    for (const [name, schema] of Object.entries(schemas)) {
      sent.push({ name, value: filled(schema), bytes: toBinary(schema, fromJson(schema, filled(schema))) });
    }
    const { versions } = events[below(events.length)];
    versions.push(edits[below(edits.length)](versions.at(-1), `f${step}`));
  }
  assert.ok(metas.length > 2);
});
