// Generates a protocol of Eiffel's shape at any size, and events that follow it.
import { closeSync, mkdirSync, openSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";

const VERSIONS = 9;
const SHARED_VERSIONS = 3;
const DRAFT = "https://json-schema.org/draft/2020-12/schema";
const SUBJECTS = "Order Parcel Invoice Route Depot Driver Refund Basket Stock Quote Ticket Permit".split(" ");
const VERBS = "Opened Started Finished Approved Changed Closed".split(" ");
const WORDS = "the a of each when which record sender receiver value state work step place time reason names holds".split(" ");
const TEXT = { type: "string" };

/** @param {number} index */
export const typeName = (index) => `${SUBJECTS[Math.floor(index / 6) % 12]}${Math.floor(index / 72) || ""}${VERBS[index % 6]}Event`;

/**
 * Markdown that differs for each seed, so that no cache makes the work look smaller than it is.
 * @param {string} seed
 * @param {number} length
 */
function prose(seed, length) {
  let state = [...seed].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 2147483647, 1);
  const word = () => WORDS[(state = (state * 48271) % 2147483647) % WORDS.length];
  return `Tells \`${seed}\` as __one__ ${Array.from({ length }, word).join(" ")}.`;
}

/**
 * @param {Record<string, object>} properties
 * @param {string[]} required
 */
const object = (properties, required) => ({ type: "object", properties, required, additionalProperties: false });

/**
 * @param {string} owner
 * @param {number} count
 */
const fields = (owner, count) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`field${at}`, { _description: prose(`${owner}.${at}`, 28), ...TEXT }]));

/**
 * Every type links to the one before, which makes one ring, to a hub near it, and to two that all share.
 * @param {number} index
 * @param {number} count
 */
function links(index, count) {
  const targets = {
    CAUSE: [],
    CONTEXT: [0, 1],
    FLOW_CONTEXT: [2],
    PREVIOUS: [(index + count - 1) % count],
    SUBJECT: [index - (index % 24) + 3, (index * 7 + 5) % count],
    ...(index % 4 === 0 && { REPLACES: [index] }),
  };
  return Object.fromEntries(
    Object.entries(targets).map(([name, to]) => [
      name,
      {
        description: prose(name.includes("C") ? name : `${name}${index}`, 40),
        required: false,
        multiple: name === "CAUSE",
        targets: { any_type: to.length === 0, types: [...new Set(to)].map(typeName) },
      },
    ]),
  );
}

/**
 * @param {number} index
 * @param {number} minor
 * @param {number} count
 */
function event(index, minor, count) {
  const name = typeName(index);
  const parts = { _description: prose(`${name}.parts`, 20), type: "array", items: object(fields(`${name}.part`, 3), []) };
  const outcome = { _description: prose(`${name}.outcome`, 20), ...TEXT, enum: ["GOOD", "BAD", "UNKNOWN"] };
  const meta = { $ref: `../Meta/1.${Math.floor((minor * SHARED_VERSIONS) / VERSIONS)}.0.yml` };
  const data = object({ outcome, parts, ...fields(name, minor + 1) }, ["outcome"]);
  const past = Array.from({ length: minor + 1 }, (_, at) => ({ version: `1.${at}.0`, changes: prose(`change${at}`, 12) }));
  return {
    $schema: DRAFT,
    _abbrev: `E${index}`,
    _description: prose(name, 50),
    ...object({ meta, data, links: { type: "array", items: { $ref: "../Link/1.0.0.yml" } } }, ["meta", "data", "links"]),
    _links: links(index, count),
    _history: past.reverse(),
  };
}

/**
 * Writes `24 * scale` event types below `root`.
 * @param {string} root
 * @param {number} scale
 */
export function writeCatalog(root, scale) {
  /** @type {(name: string, minor: number, definition: object) => void} */
  const write = (name, minor, definition) => {
    mkdirSync(join(root, "definitions", name), { recursive: true });
    writeFileSync(join(root, "definitions", name, `1.${minor}.0.yml`), stringify(definition, { aliasDuplicateObjects: false }));
  };
  for (let minor = 0; minor < SHARED_VERSIONS; minor++) {
    const id = { ...TEXT, pattern: "^[0-9a-f]{8}-[0-9a-f]{4}-[1-5][0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$" };
    const nested = { source: object(fields("source", 5), []), security: object(fields("security", 8), []) };
    const meta = { id, type: TEXT, version: TEXT, time: { type: "integer" }, ...nested, ...fields("meta", minor + 1) };
    write("Meta", minor, { $schema: DRAFT, ...object(meta, ["id", "type", "version", "time"]) });
  }
  write("Link", 0, { $schema: DRAFT, ...object({ type: TEXT, target: TEXT }, ["type", "target"]) });
  for (let index = 0; index < 24 * scale; index++) {
    for (let minor = 0; minor < VERSIONS; minor++) write(typeName(index), minor, event(index, minor, 24 * scale));
  }
}

/**
 * Writes valid events of the smallest catalog as JSON Lines, each linked to earlier ones.
 * @param {string} file
 * @param {number} count
 */
export function writeEvents(file, count) {
  const id = (/** @type {number} */ at) => `${at.toString(16).padStart(8, "0")}-0000-4000-8000-000000000000`;
  const handle = openSync(file, "w");
  for (let at = 0; at < count; at++) {
    const source = { field0: "a.host.example", field1: "builder" };
    const meta = { id: id(at), type: typeName(at % 24), version: `1.${at % VERSIONS}.0`, time: 1.7e12 + at, source };
    const data = { outcome: "GOOD", field0: `value ${at}`, parts: [{ field0: "first", field1: "part" }, { field0: "second" }] };
    const links = at < 24 ? [] : [{ type: "PREVIOUS", target: id(at - 1) }, { type: "CAUSE", target: id(at - 9) }];
    writeSync(handle, `${JSON.stringify({ meta, data, links })}\n`);
  }
  closeSync(handle);
}

/**
 * Writes plain JSON Schemas of CloudEvents below `root`, and `count` valid events to `file`. Each type names the fields
 * of its payload in its own way, and no event has the type of the one before it.
 * @param {string} root
 * @param {string} file
 * @param {number} count
 */
export function writeCloudEvents(root, file, count) {
  const fieldsOf = (/** @type {number} */ type) => ["outcome", "value", "parts", "name", "note"].map((field) => `${field}${type}`);
  for (let index = 0; index < 24; index++) {
    const [outcome, value, parts, name, note] = fieldsOf(index);
    const list = { type: "array", items: object({ [name]: TEXT, [note]: TEXT }, [name]) };
    const data = object({ [outcome]: { enum: ["GOOD", "BAD"] }, [value]: TEXT, [parts]: list }, [outcome]);
    const properties = { specversion: { const: "1.0" }, id: TEXT, source: TEXT, type: { const: typeName(index) }, time: TEXT, data };
    mkdirSync(join(root, typeName(index)), { recursive: true });
    writeFileSync(join(root, typeName(index), "1.0.0.json"), JSON.stringify({ $schema: DRAFT, ...object(properties, Object.keys(properties)) }));
  }
  const handle = openSync(file, "w");
  for (let at = 0; at < count; at++) {
    const context = { specversion: "1.0", id: `event-${at}`, source: "/a/host/builder", type: typeName(at % 24), time: "2026-01-31T12:00:00Z" };
    const [outcome, value, parts, name, note] = fieldsOf(at % 24);
    const payload = { [outcome]: "GOOD", [value]: `value ${at}`, [parts]: [{ [name]: "first", [note]: "part" }, { [name]: "second" }] };
    writeSync(handle, `${JSON.stringify({ ...context, data: payload })}\n`);
  }
  closeSync(handle);
}

/**
 * Two versions of a choice, with one field changed in every option.
 * @param {string} root
 * @param {number} count
 */
export function writeChoice(root, count) {
  mkdirSync(join(root, "Message"), { recursive: true });
  for (const [version, type] of [["1.0.0", "string"], ["1.1.0", "integer"]]) {
    const oneOf = Array.from({ length: count }, (_, at) => {
      const properties = { kind: { const: `k${at}` }, [`p${at}`]: { type: "string" }, changed: { type } };
      return { type: "object", required: ["kind"], properties };
    });
    writeFileSync(join(root, "Message", `${version}.json`), JSON.stringify({ type: "object", properties: { body: { oneOf } } }));
  }
}
