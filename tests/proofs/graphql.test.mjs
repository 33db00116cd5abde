import assert from "node:assert/strict";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { buildSchema, findBreakingChanges, findDangerousChanges, lexicographicSortSchema, parse, printSchema, validate, validateSchema } from "graphql";
import { corpora, program, repository, scratch } from "../support.mjs";
import { exported, filesIn, hasTypes, messaging, repositories, run, subjects } from "./subjects.mjs";

const text = (file) => readFileSync(file, "utf8");

function validSchema(sdl) {
  const schema = buildSchema(sdl);
  assert.deepEqual(validateSchema(schema), []);
  return schema;
}

const documents = (folder) => [...filesIn(folder, ".graphql"), ...filesIn(folder, ".gql")];
const isSchema = (file) => /(schema\.graphql|common\.gql)$/.test(file);

/** Only a project that describes calls has operations. */
const hasCalls = (name) => /^services\/|examples\/(service|graphql)$/.test(name) && hasTypes(name);

for (const { name, root } of [...subjects, ...repositories, ...messaging]) {
  test(`GraphQL is valid, with its operations: ${name}`, () => {
    const files = documents(exported(root, "graphql", "--operations"));
    const schema = validSchema(text(files.find(isSchema)));
    const operations = files.filter((file) => !isSchema(file));
    assert.equal(operations.length > 0, hasCalls(name), `${operations.length} operations`);
    for (const file of operations) assert.deepEqual(validate(schema, parse(text(file))), [], file);
  });
}

test("GitHub's schema survives a round trip, and each operation is valid against it", (t) => {
  const [root, source] = [scratch(), join(repository, "tests/node_modules/@octokit/graphql-schema/schema.graphql")];
  copyFileSync(source, join(root, "schema.graphql"));
  const files = documents(exported(root, "graphql", "--operations"));
  const [before, after] = [source, files.find(isSchema)].map((file) => buildSchema(text(file), { assumeValid: true }));
  for (const pair of [[before, after], [after, before]]) assert.deepEqual([...findBreakingChanges(...pair), ...findDangerousChanges(...pair)], []);
  assert.ok(printSchema(lexicographicSortSchema(after)) === printSchema(lexicographicSortSchema(before)));
  const operations = files.filter((file) => !isSchema(file));
  for (const file of operations) assert.deepEqual(validate(before, parse(text(file))), [], file);
  t.diagnostic(`${operations.length} operations`);
  assert.ok(operations.length > 200);
});

test("the extend form completes a schema that has the roots", () => {
  const root = join(repository, "tests/examples/service");
  const files = documents(exported(root, "graphql", "--extend", "--operations"));
  const schema = validSchema(`type Query { a: Int } type Mutation { b: Int }\n${text(files.find(isSchema))}`);
  const calls = [schema.getQueryType(), schema.getMutationType()].flatMap((type) => Object.keys(type.getFields()));
  assert.equal(calls.length - 2, files.length - 1);
  assert.ok(calls.length > 2);
});

const hard = filesIn(join(repository, "tests/examples/hard"), ".yaml");
// The reference in `error_ref` leads nowhere, which is an error here too.
const cases = filesIn(join(corpora, "json-schema-to-graphql"), ".input.json").filter((file) => !file.includes("error_ref"));
assert.deepEqual([cases.length, hard.length], [12, 6]);
for (const file of [...cases, ...hard]) {
  test(`converting gives valid GraphQL: ${file.split("/").pop()}`, () => {
    for (const naming of ["readable", "indexed"]) {
      for (const direction of ["output", "input"]) {
        const sdl = run(program, ["convert", file, "--to", "graphql", "--naming", naming, "--direction", direction], { cwd: repository });
        validSchema(`${sdl}\ntype Query { a: Int }`);
      }
    }
  });
}
