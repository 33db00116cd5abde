// OpenAPI, AsyncAPI, our own JSON formats, and the workflows.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import asyncapi from "@asyncapi/specs";
import { Validator } from "@seriousme/openapi-schema-validator";
import { createLinter } from "actionlint";
import Ajv from "ajv";
import Ajv2020 from "ajv/dist/2020.js";
import { parse } from "yaml";
import { program, repository, scratch } from "../support.mjs";
import { exported, filesIn, hasTypes, readJson, messaging, repositories, run, subjects } from "./subjects.mjs";

const lenient = { strict: false, validateFormats: false, logger: false };
const fitsAsyncapi = new Ajv({ ...lenient, meta: false, validateSchema: false }).compile(asyncapi.schemas["3.0.0"]);
const ours = new Ajv2020(lenient);
for (const name of ["info.schema.json", "catalog.schema.json"]) ours.addSchema(readJson(repository, "static", name), name);

/** Asserts that each reference within `document` leads somewhere. */
function assertWhole(document) {
  const step = (node, key) => node?.[decodeURIComponent(key).replaceAll("~1", "/").replaceAll("~0", "~")];
  JSON.stringify(document, (key, value) => {
    if (key === "$ref" && value.startsWith?.("#")) assert.notEqual(value.split("/").slice(1).reduce(step, document), undefined, value);
    return value;
  });
}

/** The document in `file`, which must read the same under both versions of YAML. */
function readYaml(file) {
  const [old, current] = ["1.1", "1.2"].map((version) => parse(readFileSync(file, "utf8"), { version }));
  assert.deepEqual(old, current);
  return current;
}

for (const { name, root } of [...subjects, ...repositories, ...messaging]) {
  test(`OpenAPI is valid: ${name}`, async () => {
    const files = filesIn(exported(root, "openapi"), ".yaml");
    assert.ok(files.length > 0);
    for (const file of files) {
      const document = readYaml(file);
      assertWhole(document);
      // The validator takes a field that is called `$ref` for a reference.
      const renamed = JSON.parse(JSON.stringify(document).replace(/"\$ref":(?!"#)/g, '"ref":'));
      assert.deepEqual(await new Validator().validate(renamed), { valid: true });
    }
  });

  test(`AsyncAPI is valid: ${name}`, () => {
    const document = readYaml(join(exported(root, "asyncapi"), "asyncapi.yaml"));
    assert.ok(fitsAsyncapi(document), JSON.stringify(fitsAsyncapi.errors?.slice(0, 3)));
    assertWhole(document);
  });

  test(`info and the model fit their schemas: ${name}`, () => {
    for (const [target, schema] of [["info", "info.schema.json"], ["model", "catalog.schema.json"]]) {
      const files = filesIn(exported(root, target), ".json");
      assert.equal(files.length, target === "model" ? 1 : filesIn(exported(root, "schemas"), ".json").length);
      assert.ok(files.length > 0 || !hasTypes(name));
      for (const file of files) assert.ok(ours.validate(schema, readJson(file)), `${file}: ${ours.errorsText()}`);
      assert.ok(!ours.validate(schema, {}));
    }
  });
}

test("actionlint accepts the workflows", async () => {
  const [plain, installing] = [scratch(), scratch()];
  run(program, ["init", plain]);
  run(program, ["init", installing, "--install-from", "https://example.com/eventbook.git"]);
  const workflows = [repository, plain, installing].flatMap((root) => filesIn(join(root, ".github/workflows"), ".yml"));
  assert.ok(workflows.length >= 3, `only ${workflows.length} workflows`);
  for (const path of workflows) {
    const lint = await createLinter();
    const messages = lint(readFileSync(path, "utf8"), path).map((one) => one.message);
    // This build of the linter is older than GitHub's `vars`, and than some of its machines.
    const isTooNew = (message) => /^(undefined variable "vars"|label "(ubuntu-24.04-arm|macos-15-intel)" is unknown)/.test(message);
    assert.deepEqual(messages.filter((message) => !isTooNew(message)), [], path);
  }
});
