// Writes the schemas of `avro-pairs.mjs` as JSON, in three ways.
import { branchesOf, fullName, hasValidLogicalType } from "./avro-pairs.mjs";

/** As an author might: a name or an alias may be relative or full, and a primitive may be an object. */
export const asWritten = (root, random) => spell(root, { choose: () => random.oneIn(2) });

/** In one fixed way, so that two schemas are the same exactly if their JSON is. */
export const canonical = (root) => spell(root, { choose: () => false });

/**
 * In that fixed way, which the package `avro` needs: it misreads a relative alias, and a `name` with a dot.
 * Invalid defaults and logical types are left out, as the specification ignores them. A valid logical type is under `meaning`.
 */
export const forJudge = (root) => spell(root, { choose: () => false, isForJudge: true });

function spell(root, style) {
  return spellType(root, "", { ...style, defined: new Set() });
}

function spellType(type, namespace, style) {
  if (type.branches) return type.branches.map((branch) => spellType(branch, namespace, style));
  if (style.defined.has(type)) return spellName(type, namespace, style);

  const json = { type: type.kind, ...type.attributes, ...spellLogicalType(type, style) };
  if (type.type) json[type.kind === "array" ? "items" : "values"] = spellType(type.type, namespace, style);
  if (type.name) Object.assign(json, spellDefinition(type, namespace, style));
  return Object.keys(json).length === 1 && !style.choose() ? type.kind : json;
}

function spellName(named, namespace, style) {
  return named.namespace === namespace && style.choose() ? named.name : fullName(named);
}

function spellDefinition(type, outerNamespace, style) {
  style.defined.add(type);
  const json = style.choose() ? { name: spellName(type, outerNamespace, style) } : { name: type.name, namespace: type.namespace };

  const aliases = new Map(type.aliases.map((alias) => [fullName(alias), spellName(alias, type.namespace, style)]));
  if (aliases.size > 0) json.aliases = [...aliases.values()];
  if (type.size) json.size = type.size;
  if (type.symbols) json.symbols = type.symbols;
  if (type.hasDefault) json.default = type.symbols[0];
  if (type.fields) json.fields = type.fields.map((field) => spellField(field, type.namespace, style));
  return json;
}

function spellField(field, namespace, style) {
  const json = { name: field.name, type: spellType(field.type, namespace, style), ...field.attributes };
  if (field.aliases.length > 0) json.aliases = [...new Set(field.aliases)];
  if (!json.order && style.choose()) json.order = "ascending";

  if (field.default === "valid") json.default = validValue(field.type, []);
  if (field.default === "invalid" && !style.isForJudge) json.default = invalidValue(field.type);
  return json;
}

function spellLogicalType(type, style) {
  if (!type.logical) return {};
  if (style.isForJudge) return hasValidLogicalType(type) ? { meaning: type.logical } : {};

  const [logicalType, precision, scale] = type.logical.split(" ");
  if (!precision) return { logicalType };
  const omitsScale = scale === "0" && hasValidLogicalType(type) && style.choose();
  return { logicalType, precision: Number(precision), scale: omitsScale ? undefined : Number(scale) };
}

/** Returns undefined if a record always contains itself. `within` has the records around the value. */
function validValue(type, within) {
  // Since Avro 1.12, the default of a union need not be of its first branch.
  if (type.branches) return type.branches.map((branch) => validValue(branch, within)).findLast((value) => value !== undefined);
  if (type.symbols) return type.symbols.at(-1);
  if (type.size) return "ÿ".repeat(type.size);
  if (!type.fields) return { null: null, int: -(2 ** 31), long: 2 ** 31, float: 1, double: 0.5, string: "€", bytes: "ÿ", array: [], map: {} }[type.kind];

  if (within.includes(type)) return undefined;
  const entries = type.fields.map((field) => [field.name, validValue(field.type, [...within, type])]);
  return entries.some(([, value]) => value === undefined) ? undefined : Object.fromEntries(entries);
}

/** Returns a near miss where there is one. No generated type is a boolean, so `true` fits nothing. */
function invalidValue(type) {
  const [only, other] = branchesOf(type);
  if (other) return true;
  if (only.fields?.length > 0) return { [only.fields[0].name]: true };
  return { int: 2 ** 31, long: 0.5, float: "1", string: null, bytes: "€", fixed: "ÿ", enum: "E", array: [true], map: { key: true } }[only.kind] ?? true;
}
