// What is read from AsyncAPI and Avro, against what their own tools read.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { test } from "node:test";
import { Parser } from "@asyncapi/parser";
import avro from "avsc";
import { parse } from "yaml";
import { corpora, program, repository, scratch } from "../support.mjs";
import { exported, filesIn, readJson, run } from "./subjects.mjs";

const sorted = (list) => list.map((one) => JSON.stringify(one)).sort();
const catalogOf = (root, ...args) => readJson(exported(root, "model", ...args), "catalog.json");

const references = new Map();

/** The parser would fetch a URL, and would parse a Markdown file. It needs neither to find the operations. */
async function reference(file) {
  if (references.has(file)) return references.get(file);
  const nothing = (schema) => ({ schema, order: 1, read: () => "{}" });
  const markdown = { schema: "file", order: 1, canRead: (uri) => uri.path().endsWith(".md"), read: () => '"words"' };
  const parser = new Parser({ __unstable: { resolver: { resolvers: [nothing("https"), nothing("http"), markdown] } }, ruleset: { core: false, recommended: false } });
  const mimeTypes = () => ["application/vnd.apache.avro;version=1.9.0"];
  parser.registerSchemaParser({ getMimeTypes: mimeTypes, validate: () => [], parse: () => ({}) });
  const { document, diagnostics } = await parser.parse(readFileSync(file, "utf8"), { source: file });
  assert.ok(document, JSON.stringify(diagnostics.slice(0, 3)));
  references.set(file, document);
  return document;
}

const everyField = join(repository, "tests/cases/asyncapi/every-field");
const documents = [join(corpora, "asyncapi"), join(repository, "tests/examples/messaging"), everyField]
  .flatMap((folder) => [".yaml", ".yml", "asyncapi.json"].flatMap((suffix) => filesIn(folder, suffix)).map((file) => [folder, file]))
  .filter(([, file]) => parse(readFileSync(file, "utf8"))?.asyncapi);

test("there are documents to compare", () => assert.ok(documents.length >= 35));

const catalogs = new Map();
for (const [folder, file] of documents) {
  test(`channels, operations and messages are the parser's: ${file.slice(folder.length + 1)}`, async () => {
    const root = folder.startsWith(corpora) ? join(folder, file.slice(folder.length + 1).split("/")[0]) : folder;
    if (!catalogs.has(root)) catalogs.set(root, catalogOf(root));
    const document = await reference(file);
    const title = document.info().title();
    const service = catalogs.get(root).services.find(({ name }) => [title, `${title} (${basename(file).split(".")[0]})`].includes(name));
    const channelName = (channel) => channel.address() ?? channel.id();
    assert.deepEqual(service.channels.toSorted(), document.channels().all().map(channelName).sort());

    // Where a message has no name, the two tools each make one up.
    const names = new Set(document.allMessages().all().map((message) => message.name()));
    const theirs = document.operations().all().map((operation) => [
      operation.isSend() ? "send" : "receive",
      channelName(operation.channels().all()[0]),
      operation.messages().all().map((message) => message.name() ?? null).sort(),
    ]);
    const ours = service.operations.filter((operation) => !operation.is_reply).map(({ action, channel, messages }) => {
      return [action, channel, messages.map(({ name }) => (names.has(name) ? name : null)).sort()];
    });
    assert.deepEqual(sorted(ours), sorted(theirs));
    const replies = document.operations().all().filter((operation) => operation.reply()?.channel());
    assert.equal(service.operations.filter((operation) => operation.is_reply).length, replies.length);
  });
}

/** What the parser finds in a service's document, in terms that versions 2 and 3 share. */
function details(document) {
  const tags = (owner) => owner.tags().all().map((tag) => tag.name());
  // The parser leaves marks of its own in the schemas of a binding.
  const withoutMarks = (value) => JSON.parse(JSON.stringify(value, (key, inner) => (key.startsWith("x-parser") ? undefined : inner)));
  const bindings = (owner) => withoutMarks(owner.json()["x-bindings"] ?? owner.json().bindings ?? {});
  const common = (owner) => ({ bindings: bindings(owner), hasDescription: owner.hasDescription() });
  const security = (owner) => owner.security().flatMap((all) => all.all()).map((one) => [one.scheme().type(), one.scheme().name(), one.scopes()]);

  const server = (one) => ({
    ...common(one),
    protocol: [one.protocol(), one.protocolVersion()],
    variables: one.variables().all().map((variable) => [variable.id(), variable.defaultValue(), variable.allowedValues()]),
    security: security(one),
    tags: tags(one),
  });
  const channel = (one) => ({
    ...common(one),
    address: one.address(),
    servers: one.servers().all().length,
    parameters: one.parameters().all().map((parameter) => [parameter.id(), parameter.location(), parameter.schema()?.enum()?.map(String)]).sort(),
  });
  const message = (one) => ({
    bindings: bindings(one),
    contentType: one.contentType(),
    correlationId: one.correlationId()?.location(),
    examples: one.examples().all().filter((example) => example.hasName() || example.hasHeaders()).map((example) => [example.name(), example.headers()]),
    tags: tags(one),
  });
  const operation = (one) => ({
    ...common(one),
    channel: channel(one.channels().all()[0]),
    messages: one.messages().all().map(message),
    replyAddress: one.reply()?.address()?.location(),
    security: security(one),
    tags: tags(one),
  });

  const info = document.info();
  return {
    info: [info.license()?.name(), info.contact()?.email(), info.termsOfService(), info.id(), tags(info)],
    servers: document.servers().all().map(server),
    operations: sorted(document.operations().all().map(operation)),
  };
}

/** The parser's reading of the one document below `root` that has this title. */
async function sourceOf(root, title) {
  const inRoot = await Promise.all(documents.filter(([, file]) => file.startsWith(`${root}/`)).map(([, file]) => reference(file)));
  const namesakes = inRoot.filter((document) => document.info().title() === title);
  return namesakes.length === 1 ? namesakes[0] : undefined;
}

// Each root has the number of its services whose export is compared with their source.
const exportedRoots = [
  [repository, 0],
  [join(repository, "tests/examples/messaging"), 2],
  [everyField, 2],
  ...Object.entries({ adeo: 1, blueapi: 1, everest: 21, ruter: 1, "spec-examples": 7, springwolf: 1 }).map(([name, count]) => [join(corpora, "asyncapi", name), count]),
];
for (const [root, count] of exportedRoots) {
  test(`the parser accepts the export, and finds in it what it finds in the source: ${basename(root)}`, async () => {
    const out = exported(root, "asyncapi");
    const { services } = catalogOf(root);
    const files = filesIn(out, ".yaml");
    assert.ok(files.length > 0);
    let compared = 0;
    for (const file of files) {
      const { document, diagnostics } = await new Parser().parse(readFileSync(file, "utf8"));
      assert.ok(document, `${file}: ${JSON.stringify(diagnostics.filter(({ severity }) => severity === 0).slice(0, 3))}`);
      const own = dirname(file) === out ? services : services.filter(({ name }) => name === document.info().title());
      const carried = (action) => own.flatMap(({ operations }) => operations).filter((one) => one.action === action && !one.is_reply).flatMap((one) => one.messages);
      for (const action of ["send", "receive"]) {
        const found = document.operations().all().filter((one) => one.action() === action).flatMap((one) => one.messages().all());
        assert.equal(found.length, carried(action).length, `${file}: ${action}`);
      }

      const source = count > 0 && own.length === 1 && (await sourceOf(root, document.info().title()));
      if (!source) continue;
      assert.deepEqual(details(document), details(source), file);
      compared += 1;
    }
    assert.equal(compared, count);
  });
}

/** Each type at the top of a file. A file that names a type of another waits for that one. */
function avroTypes(root) {
  // Some namespaces have a hyphen, which avsc refuses and other tools accept.
  const withoutHyphens = (key, value) => (key === "namespace" ? value.replaceAll("-", "_") : value);
  let waiting = filesIn(root, ".avsc").flatMap((file) => JSON.parse(readFileSync(file, "utf8"), withoutHyphens));
  const [types, known] = [[], {}];
  const read = (schema, registry) => {
    try {
      types.push(avro.Type.forSchema(schema, { registry }));
      return Object.assign(known, registry);
    } catch {
      return false;
    }
  };
  while (waiting.length > 0) {
    const failed = waiting.filter((schema) => !(read(schema, {}) || read(schema, { ...known })));
    assert.ok(failed.length < waiting.length, `avsc cannot read ${failed[0]?.name}`);
    waiting = failed;
  }
  return types;
}

/** The dotted path of each field inside `type`, and whether it must be there. */
function fieldsOf(type, path = "", within = []) {
  if (within.includes(type)) return [];
  if (type.types) return type.types.flatMap((branch) => fieldsOf(branch, path, within));
  if (type.itemsType) return fieldsOf(type.itemsType, path, within);
  if (type.valuesType) return fieldsOf(type.valuesType, `${path}*.`, within);
  return (type.fields ?? []).flatMap((field) => [[path + field.name, field], ...fieldsOf(field.type, `${path}${field.name}.`, [...within, type])]);
}

for (const root of [join(corpora, "avro/radar"), join(corpora, "avro/openedx"), join(corpora, "asyncapi/adeo"), join(repository, "tests/examples/messaging/avro")]) {
  test(`each record's fields are avsc's: ${basename(root)}`, () => {
    const { types } = catalogOf(root, "--dialect", "avro");
    const records = avroTypes(root).filter((type) => type.fields);
    assert.ok(records.length > 1);
    for (const record of records) {
      const [short, long] = [record.name.split(".").at(-1), record.name.replace(/\.v\d+\./, ".")];
      const namesakes = types.filter(({ name }) => name === short || name.replaceAll("-", "_") === long);
      const own = namesakes.find(({ group }) => namesakes.length === 1 || record.name.endsWith(`${group}.${short}`));
      const { fields } = own.versions.at(-1);
      const [ours, theirs] = [Object.keys(fields), fieldsOf(record).map(([path]) => path)];
      // In a long outline, a record that has a page of its own, or that is used again, is not listed inside.
      const isRepeat = (path) => !ours.includes(path) && path.includes(".")
        && ours.some((own) => own.endsWith(path.slice(path.lastIndexOf("."))) || fields[own].refers_to && path.startsWith(`${own}.`));
      assert.deepEqual(ours.sort(), [...new Set(theirs)].filter((path) => !isRepeat(path)).sort(), record.name);
      for (const field of record.fields) {
        assert.equal(fields[field.name].required, field.defaultValue() === undefined, `${record.name}.${field.name}`);
      }
    }
  });
}

test("two versions can read each other's data exactly where avsc says so", () => {
  const symbols = (all, more) => ({ type: "enum", name: "E", symbols: all, ...more });
  const types = [
    "int", "long", "float", "double", "string", "bytes", ["null", "int"], ["null", "long"], ["null", "string", "int"],
    { type: "array", items: "int" }, { type: "array", items: "long" }, { type: "map", values: "int" },
    symbols(["A"]), symbols(["A", "B"]), symbols(["A"], { default: "A" }), symbols(["A"], { name: "F", aliases: ["E"] }),
    { type: "fixed", name: "X", size: 2 }, { type: "fixed", name: "X", size: 3 },
  ];
  const fieldLists = [
    ...types.map((type) => [{ name: "a", type }]), [], [{ name: "a", type: "int", default: 0 }], [{ name: "b", type: "int", aliases: ["a"] }],
  ];
  const schemas = fieldLists.map((fields) => ({ type: "record", name: "R", fields }));
  const root = scratch();
  mkdirSync(join(root, "r"));
  schemas.forEach((schema, at) => writeFileSync(join(root, "r", `v${at}.avsc`), JSON.stringify(schema)));
  const fails = (reader, writer) => {
    try {
      return !avro.Type.forSchema(reader).createResolver(avro.Type.forSchema(writer));
    } catch {
      return true;
    }
  };
  for (const [from, old] of schemas.entries()) {
    for (const [to, next] of [...schemas.entries()].filter(([at]) => at > from)) {
      const { step, changes } = JSON.parse(run(program, ["diff", `R@v${from}`, `R@v${to}`, "--root", root, "--format", "json"]));
      const ours = [step === "major", changes.some((change) => change.breaks_producers)];
      assert.deepEqual(ours, [fails(old, next), fails(next, old)], JSON.stringify([old.fields, next.fields]));
    }
  }
});
