// Makes an organisation of any size: an AsyncAPI document for each service.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const EVENTS_EACH = 10;
const RECEIVED_EACH = 12;
const TEAM_SIZE = 25;
const VERBS = ["Created", "Updated", "Deleted", "Approved", "Rejected", "Shipped", "Paid", "Failed", "Opened", "Closed"];

/**
 * @param {number} service
 * @param {number} event
 * @returns {{name: string, address: string, message: string}}
 */
function describe(service, event) {
  const name = `Item${service}${VERBS[event]}`;
  const fields = Array.from({ length: 8 }, (_, at) => `          field${at}: {type: ${at % 2 ? "string" : "integer"}, description: Field ${at} of ${name}.}\n`);
  const message = `    ${name}:\n      summary: Item ${service} was ${VERBS[event].toLowerCase()}.\n      payload:\n        type: object\n        required: [field0]\n        properties:\n${fields.join("")}`;
  return { name, address: `item${service}.${VERBS[event].toLowerCase()}`, message };
}

/**
 * Each service sends its own events. It has a copy of each that it receives, mostly from its own team.
 * @param {string} root
 * @param {number} count
 * @returns {void}
 */
export function writeServices(root, count) {
  let seed = 1;
  const random = (/** @type {number} */ below) => (seed = (seed * 48271) % 2147483647) % below;
  for (let service = 0; service < count; service++) {
    const team = Math.floor(service / TEAM_SIZE);
    const used = new Map(VERBS.map((_, event) => [describe(service, event).name, { ...describe(service, event), action: "send" }]));
    const partners = [0, 1, 2].map((at) => (at < 2 ? team * TEAM_SIZE + random(TEAM_SIZE) : random(count)) % count);
    for (let received = 0; received < RECEIVED_EACH; received++) {
      const other = describe(partners[received % 3], random(EVENTS_EACH));
      if (!used.has(other.name)) used.set(other.name, { ...other, action: "receive" });
    }
    const each = (/** @type {(one: {name: string, address: string, message: string, action: string}) => string} */ write) => [...used.values()].map(write).join("");
    const text = `asyncapi: 3.0.0\ninfo: {title: Service ${service}, version: 1.0.0, description: Looks after item ${service}.}\n`
      + `channels:\n${each(({ name, address }) => `  ${name}: {address: ${address}, messages: {${name}: {$ref: '#/components/messages/${name}'}}}\n`)}`
      + `operations:\n${each(({ name, action }) => `  ${action}${name}: {action: ${action}, channel: {$ref: '#/channels/${name}'}}\n`)}`
      + `components:\n  messages:\n${each(({ message }) => message)}`;
    mkdirSync(join(root, `service-${service}`), { recursive: true });
    writeFileSync(join(root, `service-${service}`, "asyncapi.yaml"), text);
  }
}
