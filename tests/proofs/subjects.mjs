// The projects whose exports are handed to other tools, each with real values of its types.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { corpora, program, repository, scratch } from "../support.mjs";

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

/** The full path of each file below `folder` whose name ends in `suffix`. */
export const filesIn = (folder, suffix) =>
  readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(suffix)).sort().map((name) => join(folder, name));

/** Runs a tool that must succeed, and returns its standard output. */
export function run(tool, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(tool, args, { encoding: "utf8", maxBuffer: 1 << 28, ...options });
  assert.equal(status, 0, `${tool}: ${error ?? ""}${stdout}${stderr}`);
  return stdout;
}

/** Exports into a new folder, and returns that. */
export function exported(root, ...args) {
  const out = scratch();
  run(program, ["export", ...args, "--root", root, "--out", out, ...(args.includes("protobuf") ? ["--lock", join(scratch(), "lock.json")] : [])]);
  return out;
}

/** Eiffel's examples that are of the latest major version, which is what code is generated for. */
function eiffelValues(root) {
  const { types } = readJson(exported(root, "model"), "catalog.json");
  const major = (version) => version.split(".")[0];
  const events = filesIn(join(root, "examples"), ".json").flatMap((file) => readJson(file));
  const isCurrent = ({ meta }) => types.some((type) => type.name === meta.type && major(type.latest) === major(meta.version));
  return events.filter(isCurrent).map((value) => ({ type: value.meta.type, value }));
}

function cdeventsValues() {
  const folder = join(corpora, "cdevents/conformance");
  const capital = (name) => name[0].toUpperCase() + name.slice(1);
  const names = readdirSync(folder).filter((name) => name.endsWith(".json"));
  return names.map((name) => ({ type: capital(name.replace(/_|\.json/g, "")), value: readJson(folder, name) }));
}

function ownExamples(root) {
  const schemas = exported(root, "schemas");
  const examples = (type) => (readJson(schemas, type, "latest.json").examples ?? []).map((value) => ({ type, value }));
  return readdirSync(schemas).flatMap(examples);
}

const subject = (base, name, values) => ({ name, root: join(base, name), values });
const services = readdirSync(join(corpora, "services/schemas")).map((name) => `services/schemas/${name}`);
const others = ["domain-model/example/input", "domain-model/test-shared/input", ...services];
const own = [".", ...["json-schema", "domain", "service", "graphql", "markup", "messaging"].map((name) => `tests/examples/${name}`)];

export const subjects = [
  subject(corpora, "eiffel", eiffelValues),
  subject(corpora, "cdevents/schemas", cdeventsValues),
  subject(repository, "tests/examples/hard", ownExamples),
  ...others.map((name) => subject(corpora, name)),
  ...own.map((name) => subject(repository, name)),
];

/** Whole public repositories, as their maintainers laid them out. */
export const repositories = readdirSync(join(corpora, "repositories"), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => subject(corpora, `repositories/${name}`));

/** Public projects in AsyncAPI, Avro and OpenAPI. */
export const messaging = ["asyncapi", "avro", "openapi"].flatMap((format) => {
  return readdirSync(join(corpora, format)).map((name) => subject(corpora, `${format}/${name}`));
});

// Each proof loops over these lists, so a corpus that is missing must not go unnoticed.
assert.deepEqual([subjects.length, repositories.length, messaging.length], [20, 9, 9]);

/** One case of json-schema-to's is a project without any type. */
export const hasTypes = (name) => name !== "services/schemas/empty_schemas";

export function valuesOf({ root, values }) {
  const found = values?.(root) ?? [];
  assert.ok(!values || found.length >= 5, `only ${found.length} values for ${root}`);
  return found;
}
