// The ways in which one part of a project can be big. Each makes the project's files, before and after an edit.

/** @typedef {Record<string, string | object>} Files An object is written as JSON. */
/**
 * @typedef {object} Axis
 * @property {number} count The smaller of the two sizes.
 * @property {(count: number, edited: boolean) => Files} files
 * @property {string[]} [also] What to time besides `check`, `build` and `diff`: `validate`, or targets of `export`.
 */

const CODE_TARGETS = ["typescript", "java", "protobuf", "graphql", "markdown"];

/** @type {<T>(count: number, make: (at: number) => T) => T[]} */
const list = (count, make) => Array.from({ length: count }, (_, at) => make(at));

/** @type {(count: number, make: (at: number) => [string, string | object]) => Files} */
const map = (count, make) => Object.fromEntries(list(count, make));

/** @type {(count: number, make: (at: number) => string) => string} */
const lines = (count, make) => `${list(count, make).join("\n")}\n`;

/** @param {number} count */
const codes = (count) => list(count, (at) => `CODE_${at}`);

/** @param {number} count */
const fields = (count) => map(count, (at) => [`field${at}`, { type: "string" }]);

/** @param {object} properties */
const object = (properties) => ({ type: "object", properties });

/**
 * A type whose edit is a second version.
 * @param {boolean} edited
 * @param {object} first
 * @param {object} second
 * @returns {Files}
 */
function versions(edited, first, second) {
  const files = { "definitions/Product/1.0.0.json": first };
  return edited ? { ...files, "definitions/Product/2.0.0.json": second } : files;
}

/**
 * @param {string} text
 * @returns {Files}
 */
const guide = (text) => ({ "site.toml": 'guides = ["guide.md"]\n', "guide.md": `# Guide\n\n${text}`, "definitions/Product/1.0.0.json": object(fields(1)) });

/**
 * An AsyncAPI document that sends `Placed` on the channel `orders`, unless `parts` says otherwise.
 * @param {object} parts
 */
const service = (parts) => ({
  asyncapi: "3.0.0",
  info: info("Shop"),
  channels: { orders: channel("orders") },
  operations: { place: operation("send", "orders") },
  components: { messages: { Placed: { payload: object(fields(1)) } } },
  ...parts,
});

/** @param {string} title */
const info = (title) => ({ title, version: "1.0.0" });

/** @param {string} address */
const channel = (address) => ({ address, messages: { Placed: { $ref: "#/components/messages/Placed" } } });

/** @type {(action: string, channel: string) => object} */
const operation = (action, channel) => ({ action, channel: { $ref: `#/channels/${channel}` } });

/** @type {(action: string, count: number, prefix: string) => object} */
const onChannels = (action, count, prefix) => ({
  channels: map(count, (at) => [`orders${at}`, channel(`${prefix}.${at}`)]),
  operations: map(count, (at) => [`use${at}`, operation(action, `orders${at}`)]),
});

/** @param {object[]} fields */
const avro = (fields) => ({ "Product.avsc": { type: "record", name: "Product", fields } });

/** @type {Record<string, Axis>} */
export const axes = {
  "dead anchors": {
    count: 500,
    files: (count) => guide(lines(count, (at) => `## Section ${at}\n\nSee [this](#sektion-${at}).\n`)),
  },
  "table of contents": {
    count: 500,
    files: (count) => guide(`${lines(count, (at) => `- [Section ${at}](#section-${at})`)}\n${lines(count, (at) => `## Section ${at}\n\nText.\n`)}`),
  },
  "equal headings": {
    count: 2000,
    files: (count) => guide(lines(count, () => "## Example\n\nText.\n")),
  },
  "dead links": {
    count: 2000,
    files: (count) => guide(lines(count, (at) => `See [this](missing-${at}.md).\n`)),
  },
  "links to fields": {
    count: 200,
    files: (count) => ({ "definitions/Product/1.0.0.json": object(map(count, (at) => [`field${at}`, { type: "string", description: `See [that](#field${(at + 1) % count}).` }])) }),
  },
  "misspelt keywords": {
    count: 1000,
    files: (count) => ({ "definitions/Product/1.0.0.yml": `type: object\nproperties:\n${lines(count, (at) => `  field${at}: {type: string, maxLenght: 5}`)}` }),
  },
  "changed enum": {
    count: 2000,
    also: ["validate", ...CODE_TARGETS],
    files: (count, edited) => ({
      ...versions(edited, object({ code: { enum: codes(count) } }), object({ code: { enum: codes(count + 1) } })),
      "events.jsonl": lines(count, (at) => JSON.stringify({ code: `CODE_${at}` })),
    }),
  },
  "enum of numbers": {
    count: 2000,
    files(count, edited) {
      const numbers = (/** @type {number} */ count) => object({ code: { type: "integer", enum: list(count, (at) => at) } });
      return versions(edited, numbers(count), numbers(count + 1));
    },
  },
  "replaced enum": {
    count: 2000,
    files: (count, edited) => versions(edited, object({ code: { enum: codes(count) } }), object({ code: { enum: codes(2 * count).slice(count) } })),
  },
  enumDescriptions: {
    count: 2000,
    also: CODE_TARGETS,
    files(count, edited) {
      const described = (/** @type {number} */ count) => object({ code: { enum: codes(count), enumDescriptions: list(count, (at) => `Code ${at}.`) } });
      return versions(edited, described(count), described(count + 1));
    },
  },
  "oneOf of constants": {
    count: 500,
    also: CODE_TARGETS,
    files(count, edited) {
      const choice = (/** @type {number} */ count) => object({ code: { oneOf: list(count, (at) => ({ const: `CODE_${at}`, description: `Code ${at}.` })) } });
      return versions(edited, choice(count), choice(count + 1));
    },
  },
  "required fields": {
    count: 1000,
    also: CODE_TARGETS,
    files(count, edited) {
      const record = (/** @type {number} */ count) => ({ ...object(fields(count)), required: Object.keys(fields(count)) });
      return versions(edited, record(count), record(count + 1));
    },
  },
  "changed fields": {
    count: 500,
    files: (count, edited) => versions(edited, object(fields(count)), object(map(count, (at) => [`field${at}`, { type: "string", maxLength: 5 }]))),
  },
  "links to any event": {
    count: 100,
    also: ["markdown"],
    files(count) {
      const links = { type: "array", items: object({ type: { type: "string" }, target: { type: "string" } }) };
      const event = (/** @type {number} */ at) => ({ _name: `Event${at}`, _version: "1.0.0", ...object({ links }), _links: { [`CAUSE_${at}`]: { targets: { any_type: true, types: [] } } } });
      return map(count, (at) => [`definitions/Event${at}/1.0.0.json`, event(at)]);
    },
  },
  "services on a channel": {
    count: 100,
    files: (count) => map(count, (at) => [`service-${at}/asyncapi.json`, service({ info: info(`Service ${at}`), operations: { use: operation(at % 2 ? "send" : "receive", "orders") } })]),
  },
  operations: {
    count: 300,
    files: (count, edited) => ({ "asyncapi.json": service({ operations: map(count + Number(edited), (at) => [`place${at}`, operation("send", "orders")]) }) }),
  },
  "events on a channel": {
    count: 100,
    files(count) {
      const document = (/** @type {number} */ at) => {
        const [own, next] = [`Event${at}`, `Event${(at + 1) % count}`];
        const messages = Object.fromEntries([own, next].map((name) => [name, { payload: object({ [name]: { type: "string" } }) }]));
        const use = (/** @type {string} */ action, /** @type {string} */ name) => ({ ...operation(action, "orders"), messages: [{ $ref: `#/channels/orders/messages/${name}` }] });
        const operations = { send: use("send", own), receive: use("receive", next) };
        return service({ info: info(`Service ${at}`), channels: { orders: { address: "orders", messages } }, operations, components: {} });
      };
      return map(count, (at) => [`service-${at}/asyncapi.json`, document(at)]);
    },
  },
  "moved channels": {
    count: 200,
    files: (count, edited) => ({ "asyncapi.json": service(onChannels("send", count, edited ? "purchases" : "orders")) }),
  },
  "channels of an event": {
    count: 200,
    files: (count, edited) => ({
      "shop/asyncapi.json": service(onChannels("send", count + Number(edited), "orders")),
      "carrier/asyncapi.json": service({ ...onChannels("receive", count, "orders"), info: info("Carrier") }),
    }),
  },
  servers: {
    count: 500,
    files: (count, edited) => ({ "asyncapi.json": service({ servers: map(count + Number(edited), (at) => [`broker${at}`, { host: `broker${at}.example.com`, protocol: "kafka" }]) }) }),
  },
  tags: {
    count: 1000,
    files: (count, edited) => ({ "asyncapi.json": service({ info: { ...info("Shop"), tags: list(count + Number(edited), (at) => ({ name: `tag${at}` })) } }) }),
  },
  parameters: {
    count: 300,
    files(count, edited) {
      const parameters = map(count, (at) => [`part${at}`, { enum: codes(edited && at === 0 ? 3 : 2) }]);
      return { "asyncapi.json": service({ channels: { orders: { ...channel(list(count, (at) => `{part${at}}`).join(".")), parameters } } }) };
    },
  },
  "Avro symbols": {
    count: 2000,
    files: (count, edited) => avro([{ name: "code", type: { type: "enum", name: "Code", symbols: codes(count + Number(edited)) } }]),
  },
  "Avro fields": {
    count: 1000,
    files: (count, edited) => avro(list(count + Number(edited), (at) => ({ name: `field${at}`, type: "string", default: "" }))),
  },
  "renamed Avro fields": {
    count: 500,
    files: (count, edited) => avro(list(count, (at) => (edited ? { name: `item${at}`, type: "string", aliases: [`field${at}`] } : { name: `field${at}`, type: "string" }))),
  },
};
