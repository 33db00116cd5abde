// The peer of `eventbook validate`: node ajv.mjs SCHEMAS EVENTS. It checks no links.
import { createReadStream, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { Ajv2020 } from "ajv/dist/2020.js";

const [schemas, events] = process.argv.slice(2);
const ajv = new Ajv2020({ strict: false });
/** @type {Map<string, (event: unknown) => boolean>} */
const compiled = new Map();

createInterface(createReadStream(events)).on("line", (line) => {
  const event = JSON.parse(line);
  const name = event.meta ? `${event.meta.type}/${event.meta.version}.json` : `${event.type}/1.0.0.json`;
  if (!compiled.has(name)) compiled.set(name, ajv.compile(JSON.parse(readFileSync(join(schemas, name), "utf8"))));
  if (!compiled.get(name)?.(event)) process.exitCode = 1;
});
