//! Rewrites the JSON result of a GraphQL introspection query in the schema definition language
//! (SDL), so that one parser reads both.
//!
//! A JSON string is also a valid GraphQL string, so descriptions and reasons are copied with their
//! quotes and escapes.

use apollo_compiler::Name;
use serde_json::Value;

use super::options::is_internal;
use crate::finding::{Code, Finding};
use crate::source::{Document, Text};

const BUILT_IN_SCALARS: [&str; 5] = ["String", "Int", "Float", "Boolean", "ID"];

/// Returns whether `value` is an introspection result, with or without its `data` wrapper.
pub(crate) fn is_introspection(value: &Value) -> bool {
    schema_in(value).is_some()
}

/// Returns whether `text` is JSON rather than GraphQL. A GraphQL query may begin with `{` too, but
/// its `{` cannot be followed by a quotation mark.
pub(super) fn is_json(text: &Text) -> bool {
    if text.path.extension() == "json" {
        return true;
    }
    let after_brace = text.content.trim_start().strip_prefix('{');
    after_brace.is_some_and(|rest| rest.trim_start().starts_with('"'))
}

/// Returns the SDL for the introspection result in `document`, or a finding about the first part of
/// it that is incomplete.
pub(super) fn to_sdl(document: &Document) -> Result<String, Finding> {
    write_schema(&document.value).map_err(|Incomplete { value, missing }| {
        let message = format!("this is not a whole introspection result: it lacks {missing}");
        let finding = Finding::new(Code::InvalidDefinition, message)
            .help("save the answer to the standard introspection query");
        document.mark(value, finding)
    })
}

/// A part of an introspection result that lacks something.
struct Incomplete<'a> {
    value: &'a Value,
    /// These words complete the message "it lacks …".
    missing: &'static str,
}

/// A piece of SDL, or the reason why it cannot be written.
type Sdl<'a> = Result<String, Incomplete<'a>>;

fn schema_in(result: &Value) -> Option<&Value> {
    result.get("data").unwrap_or(result).get("__schema")
}

fn write_schema(result: &Value) -> Sdl<'_> {
    let schema = schema_in(result).ok_or(Incomplete { value: result, missing: "`__schema`" })?;
    let mut sdl = write_root_operations(schema)?;

    let Some(types) = schema["types"].as_array() else {
        return Err(Incomplete { value: schema, missing: "a list of `types`" });
    };
    for ty in types {
        let name = name_of(ty)?;
        if !is_internal(name) && !BUILT_IN_SCALARS.contains(&name) {
            sdl += &write_definition(ty)?;
        }
    }
    Ok(sdl)
}

/// Writes a block such as `schema { query: Query }`, or nothing if there is no root type.
fn write_root_operations(schema: &Value) -> Sdl<'_> {
    let mut roots = String::new();
    for operation in ["query", "mutation", "subscription"] {
        let root = &schema[format!("{operation}Type")];
        if !root.is_null() {
            roots += &format!("{operation}: {} ", name_of(root)?);
        }
    }

    if roots.is_empty() {
        return Ok(String::new());
    }
    Ok(format!("{}schema {{ {roots}}}\n", write_description(schema)))
}

/// Writes the definition of one named type.
fn write_definition(ty: &Value) -> Sdl<'_> {
    let (keyword, body) = match ty["kind"].as_str() {
        Some("OBJECT") => ("type", write_object_body(ty)?),
        Some("INTERFACE") => ("interface", write_object_body(ty)?),
        Some("INPUT_OBJECT") => ("input", BLOCK.write(&ty["inputFields"], write_field)?),
        Some("UNION") => ("union", UNION_MEMBERS.write(&ty["possibleTypes"], write_type)?),
        Some("ENUM") => ("enum", BLOCK.write(&ty["enumValues"], write_enum_value)?),
        Some("SCALAR") => ("scalar", write_specified_by(ty)),
        _ => return Err(Incomplete { value: ty, missing: "a known `kind`" }),
    };
    Ok(format!("{}{keyword} {}{body}\n", write_description(ty), name_of(ty)?))
}

/// Writes what follows the name of an object or an interface.
fn write_object_body(ty: &Value) -> Sdl<'_> {
    let interfaces = INTERFACES.write(&ty["interfaces"], write_type)?;
    let fields = BLOCK.write(&ty["fields"], write_field)?;
    Ok(interfaces + &fields)
}

/// Writes a field, an argument or an input field. The three have the same syntax.
fn write_field(field: &Value) -> Sdl<'_> {
    let arguments = ARGUMENTS.write(&field["args"], write_field)?;
    let ty = field.get("type").ok_or(Incomplete { value: field, missing: "a `type`" })?;
    let ty = write_type(ty)?;
    let name = name_of(field)?;

    // A default value is given as a string that holds a GraphQL literal.
    let default = match field["defaultValue"].as_str() {
        Some(literal) => format!(" = {literal}"),
        None => String::new(),
    };

    let description = write_description(field);
    let deprecation = write_deprecation(field);
    Ok(format!("{description}{name}{arguments}: {ty}{default}{deprecation}"))
}

fn write_enum_value(value: &Value) -> Sdl<'_> {
    Ok(format!("{}{}{}", write_description(value), name_of(value)?, write_deprecation(value)))
}

/// Writes a use of a type, such as `[User!]`.
fn write_type(ty: &Value) -> Sdl<'_> {
    match ty["kind"].as_str() {
        Some("NON_NULL") => Ok(format!("{}!", write_wrapped_type(ty)?)),
        Some("LIST") => Ok(format!("[{}]", write_wrapped_type(ty)?)),
        _ => Ok(name_of(ty)?.to_owned()),
    }
}

/// Writes the type inside a list type or a non-null type.
fn write_wrapped_type(wrapper: &Value) -> Sdl<'_> {
    let inner = wrapper.get("ofType").ok_or(Incomplete { value: wrapper, missing: "`ofType`" })?;
    write_type(inner)
}

fn write_description(value: &Value) -> String {
    match &value["description"] {
        quoted @ Value::String(_) => format!("{quoted}\n"),
        _ => String::new(),
    }
}

fn write_deprecation(value: &Value) -> String {
    if value["isDeprecated"] != true {
        return String::new();
    }
    match &value["deprecationReason"] {
        quoted @ Value::String(_) => format!(" @deprecated(reason: {quoted})"),
        _ => " @deprecated".to_owned(),
    }
}

fn write_specified_by(scalar: &Value) -> String {
    match &scalar["specifiedByURL"] {
        quoted @ Value::String(_) => format!(" @specifiedBy(url: {quoted})"),
        _ => String::new(),
    }
}

/// Returns the `name` of `value`. It goes into the SDL unquoted, so it must be a GraphQL name.
fn name_of(value: &Value) -> Result<&str, Incomplete<'_>> {
    match value["name"].as_str() {
        Some(name) if Name::is_valid_syntax(name) => Ok(name),
        _ => Err(Incomplete { value, missing: "a valid `name`" }),
    }
}

/// The punctuation of one kind of list in SDL.
struct ListSyntax {
    open: &'static str,
    separator: &'static str,
    close: &'static str,
}

const BLOCK: ListSyntax = ListSyntax { open: " {\n", separator: "\n", close: "\n}" };
const ARGUMENTS: ListSyntax = ListSyntax { open: "(", separator: ", ", close: ")" };
const INTERFACES: ListSyntax = ListSyntax { open: " implements ", separator: " & ", close: "" };
const UNION_MEMBERS: ListSyntax = ListSyntax { open: " = ", separator: " | ", close: "" };

impl ListSyntax {
    /// Writes the items of the JSON array `list`. SDL has no empty lists, so without items this
    /// writes nothing.
    fn write<'a>(&self, list: &'a Value, write_item: fn(&'a Value) -> Sdl<'a>) -> Sdl<'a> {
        let items = list.as_array().into_iter().flatten().map(write_item);
        let items: Vec<String> = items.collect::<Result<_, _>>()?;

        if items.is_empty() {
            return Ok(String::new());
        }
        Ok(format!("{}{}{}", self.open, items.join(self.separator), self.close))
    }
}
