// Makes random Avro schemas, and edits of them that aim at the edge cases of schema resolution.
//
// A type is an object with a `kind`. A named type is the same object wherever it is used, so a schema is a graph, and may have cycles.
// `avro-spelling.mjs` writes it as JSON.

// There are few names, so that types and fields often meet their namesakes. The empty namespace is rare, as it often makes a schema invalid.
const NAMESPACES = ["", "a", "a", "a", "b", "b", "b", "a.b"];
const TYPE_NAMES = ["P", "Q", "R"];
const FIELD_NAMES = ["w", "x", "y", "z"];
const SYMBOLS = ["A", "B", "C", "D"];
const PRIMITIVES = ["null", "int", "long", "float", "double", "string", "bytes"];
const SIZES = [12, 16];

/** The logical types that are valid on each type. */
const LOGICAL_TYPES = {
  int: ["date", "time-millis"],
  long: ["time-micros", "timestamp-millis", "timestamp-micros", "local-timestamp-nanos"],
  string: ["uuid"],
  bytes: ["decimal 9 2", "decimal 9 0", "decimal 12 2", "big-decimal"],
  fixed12: ["duration", "decimal 9 2", "decimal 28 0"],
  fixed16: ["uuid", "decimal 9 2", "decimal 38 0"],
};

/** Avro ignores these on every type that `LOGICAL_TYPES` does not list them for. */
const STRAY_LOGICAL_TYPES = ["varchar", "text", "decimal 2 9", "decimal 38 0", "date", "uuid", "duration"];

export const fullName = (type) => (type.namespace ? `${type.namespace}.${type.name}` : type.name);
export const branchesOf = (type) => type.branches ?? [type];

export function hasValidLogicalType(type) {
  if (type.kind === "bytes" && type.logical === "decimal 38 0") return true;
  return LOGICAL_TYPES[type.kind + (type.size ?? "")]?.includes(type.logical) ?? false;
}

/** Mulberry32, so that a seed gives the same schemas everywhere. */
export class Random {
  constructor(seed) {
    this.state = seed;
  }

  below(limit) {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) % limit;
  }

  oneIn(count) {
    return this.below(count) === 0;
  }

  pick(list) {
    return list[this.below(list.length)];
  }

  /** Returns from one to `most` different items, in any order. */
  some(list, most) {
    const rest = [...list];
    return Array.from({ length: 1 + this.below(most) }, () => rest.splice(this.below(rest.length), 1)[0]);
  }
}

/** Returns two valid versions of the record `name`. One in twenty pairs has no edit. */
export function makePair(random, name) {
  const first = makeRoot(random, name);
  const editCount = random.oneIn(20) ? 0 : 1 + random.below(3);

  let second = first;
  for (let done = 0; done < editCount; done += 1) second = edited(random, second);
  return random.oneIn(2) ? { old: first, new: second } : { old: second, new: first };
}

function makeRoot(random, name) {
  for (;;) {
    const root = { kind: "record", name, namespace: random.pick(NAMESPACES), aliases: [] };
    fillRecord(random, root, [root], 0);
    // Small schemas are valid far more often, and would crowd out the rest.
    if (typesIn(root).length >= 5 && isValid(root)) return root;
  }
}

/** Returns a valid copy of `original` with one edit. */
function edited(random, original) {
  for (;;) {
    const { applies, edit } = random.pick(EDITS);
    const root = structuredClone(original);
    const types = typesIn(root);
    const candidates = types.filter((type) => applies(type, root));
    if (candidates.length === 0) continue;

    edit(random, random.pick(candidates), types.filter((type) => type.name));
    if (isValid(root)) return root;
  }
}

/** `named` has the types that may be used again, and gains those that are made. */
function makeType(random, named, depth) {
  const kind = random.pick(depth > 2 ? ["primitive", "used"] : ["primitive", "primitive", "used", "union", "union", "named", "named", "array", "map"]);
  if (kind === "used") return random.pick(named);
  if (kind === "named") return makeNamed(random, named, depth);
  if (kind === "array" || kind === "map") return { kind, type: makeType(random, named, depth + 1) };
  if (kind === "union") return { kind, branches: Array.from({ length: 1 + random.below(3) }, () => makeBranch(random, named, depth)) };

  const primitive = { kind: random.pick(PRIMITIVES) };
  if (random.oneIn(2)) setLogicalType(random, primitive);
  return primitive;
}

function makeBranch(random, named, depth) {
  return random.oneIn(2) ? makeNamed(random, named, depth) : branchesOf(makeType(random, named, depth + 1))[0];
}

function makeNamed(random, named, depth) {
  const kind = random.pick(["record", "record", "enum", "fixed"]);
  const type = { kind, name: random.pick(TYPE_NAMES), namespace: random.pick(NAMESPACES), aliases: [] };
  named.push(type);

  if (kind === "record") fillRecord(random, type, named, depth + 1);
  if (kind === "fixed") type.size = random.pick(SIZES);
  if (kind === "fixed" && random.oneIn(2)) setLogicalType(random, type);
  if (kind === "enum") Object.assign(type, { symbols: random.some(SYMBOLS, 3), hasDefault: random.oneIn(2) });
  return type;
}

function fillRecord(random, record, named, depth) {
  record.fields = random.some(FIELD_NAMES, 2).map((name) => makeField(random, name, named, depth));
}

const pickDefault = (random) => random.pick(["none", "none", "valid", "valid", "valid", "invalid"]);

function makeField(random, name, named, depth) {
  return { name, aliases: [], type: makeType(random, named, depth), default: pickDefault(random) };
}

function setLogicalType(random, type) {
  const valid = LOGICAL_TYPES[type.kind + (type.size ?? "")];
  type.logical = random.pick(valid && !random.oneIn(4) ? valid : [...STRAY_LOGICAL_TYPES, undefined]);
}

const isRecord = (type) => type.kind === "record";
const hasFields = (type) => type.fields?.length > 0;
const isUnion = (type) => type.kind === "union";
const isEnum = (type) => type.kind === "enum";
const isPrimitive = (type) => PRIMITIVES.includes(type.kind);
const isInnerNamed = (type, root) => type.name && type !== root;
const removeOne = (random, list) => list.splice(random.below(list.length), 1)[0];
const insertOne = (random, list, item) => list.splice(random.below(list.length + 1), 0, item);
const on = (applies, edit) => ({ applies, edit });

/** Each edit is given one type that it applies to, and all the named types of the schema. */
const EDITS = [
  on(isRecord, (random, record, named) => insertOne(random, record.fields, makeField(random, random.pick(FIELD_NAMES), named, 1))),
  on(hasFields, (random, record) => removeOne(random, record.fields)),
  on(hasFields, (random, record) => record.fields.reverse()),
  on(hasFields, (random, record) => (random.pick(record.fields).default = pickDefault(random))),
  on(hasFields, (random, record) => random.pick(record.fields).aliases.push(random.pick(FIELD_NAMES))),
  on(hasFields, (random, record) => (random.pick(record.fields).attributes = random.pick([{ order: "ignore" }, { doc: "Words." }, { owner: 1 }]))),
  on(hasFields, renameField),
  on(hasFields, (random, record, named) => (random.pick(record.fields).type = makeType(random, named, 1))),
  on(hasFields, (random, record) => {
    const field = random.pick(record.fields);
    field.type = isUnion(field.type) ? random.pick(field.type.branches) : { kind: "union", branches: [{ kind: "null" }, field.type] };
  }),

  on(isUnion, (random, union, named) => insertOne(random, union.branches, makeBranch(random, named, 1))),
  on((type) => type.branches?.length > 1, (random, union) => removeOne(random, union.branches)),
  on((type) => type.branches?.length > 1, mergeBranches),
  on(isUnion, (random, union) => union.branches.reverse()),
  on((type) => type.branches?.some((branch) => branch.name), addNamesake),

  on(isInnerNamed, renameType),
  on(isInnerNamed, renameType),
  on(isInnerNamed, (random, type) => (type.namespace = random.pick(NAMESPACES))),
  on((type) => !isUnion(type), (random, type) => (type.attributes = random.pick([{ doc: "Words." }, { owner: { $ref: "#/nowhere" } }]))),

  on(isEnum, (random, type) => (type.symbols = random.some(SYMBOLS, 4))),
  on(isEnum, (random, type) => (type.hasDefault = !type.hasDefault)),
  on((type) => type.size, (random, type) => (type.size = random.pick(SIZES))),
  on((type) => type.size || isPrimitive(type), setLogicalType),
  on(isPrimitive, (random, type) => (type.kind = random.pick(PRIMITIVES))),
  on(isPrimitive, (random, type) => {
    type.kind = { int: "long", long: "double", string: "bytes", bytes: "string" }[type.kind] ?? "int";
    setLogicalType(random, type);
  }),
];

function renameField(random, record) {
  const field = random.pick(record.fields);
  if (!random.oneIn(4)) field.aliases.push(field.name);
  field.name = random.pick(FIELD_NAMES);
}

/** The alias has the old short name, but not always the old namespace. */
function renameType(random, type) {
  const namespace = random.oneIn(3) ? random.pick(NAMESPACES) : type.namespace;
  if (!random.oneIn(5)) type.aliases.push({ name: type.name, namespace });
  type.name = random.pick(TYPE_NAMES);
  if (random.oneIn(2)) type.namespace = random.pick(NAMESPACES);
}

function mergeBranches(random, union) {
  const { name, namespace } = removeOne(random, union.branches);
  if (name) random.pick(union.branches).aliases?.push({ name, namespace });
}

function addNamesake(random, union, named) {
  const original = random.pick(union.branches.filter((branch) => branch.name));
  const namesake = random.oneIn(2) ? makeNamed(random, named, 1) : { ...original, aliases: [] };
  insertOne(random, union.branches, Object.assign(namesake, { name: original.name, namespace: random.pick(NAMESPACES) }));
}

function typesIn(root) {
  const types = new Set([root]);
  for (const type of types) {
    const inner = type.branches ?? type.fields?.map((field) => field.type) ?? (type.type ? [type.type] : []);
    inner.forEach((one) => types.add(one));
  }
  return [...types];
}

const areDistinct = (list) => new Set(list).size === list.length;

function isValid(root) {
  const types = typesIn(root);
  const named = types.filter((type) => type.name);

  // The specification has no way to name a type without a namespace from inside a namespace.
  const canNameAll = (type) => !type.namespace || (typesIn(type).every((inner) => inner.namespace !== "") && type.aliases.every((alias) => alias.namespace));

  return areDistinct(named.map(fullName))
    && named.every(canNameAll)
    && types.filter(isUnion).every(({ branches }) => areDistinct(branches.map((branch) => (branch.name ? fullName(branch) : branch.kind))))
    && types.filter(isRecord).every(({ fields }) => areDistinct(fields.map((field) => field.name)));
}
