//! The result of an introspection query, written as SDL so that one parser reads both.

use serde_json::Value;

use crate::finding::{Code, Finding};
use crate::source::Document;

fn schema_in(value: &Value) -> Option<&Value> {
    value.get("data").unwrap_or(value).get("__schema")
}

pub(crate) fn is_introspection(value: &Value) -> bool {
    schema_in(value).is_some()
}

pub(super) fn to_sdl(document: &Document) -> Result<String, Finding> {
    let write = || {
        let schema = schema_in(&document.value).ok_or((&document.value, "`__schema`"))?;
        let mut sdl = String::new();
        for (operation, key) in [
            ("query", "queryType"),
            ("mutation", "mutationType"),
            ("subscription", "subscriptionType"),
        ] {
            if !schema[key].is_null() {
                sdl += &format!("{operation}: {} ", name(&schema[key])?);
            }
        }
        if !sdl.is_empty() {
            sdl = format!("{}schema {{ {sdl}}}\n", description(schema));
        }
        for ty in schema["types"].as_array().ok_or((schema, "a list of `types`"))? {
            let is_built_in = name(ty)?.starts_with("__")
                || ["String", "Int", "Float", "Boolean", "ID"].contains(&name(ty)?);
            if !is_built_in {
                sdl += &definition(ty)?;
            }
        }
        Ok(sdl)
    };
    write().map_err(|(place, lack): Lack| {
        let finding = Finding::new(
            Code::InvalidDefinition,
            format!("this is not a whole introspection result: it lacks {lack}"),
        );
        document.mark(place, finding.help("save the answer to the standard introspection query"))
    })
}

/// A value, and what it should have had.
type Lack<'a> = (&'a Value, &'static str);

fn name(value: &Value) -> Result<&str, Lack<'_>> {
    value["name"]
        .as_str()
        .filter(|name| apollo_compiler::Name::is_valid_syntax(name))
        .ok_or((value, "a valid `name`"))
}

/// JSON's strings are GraphQL's too.
fn description(value: &Value) -> String {
    if value["description"].is_string() {
        format!("{}\n", value["description"])
    } else {
        String::new()
    }
}

fn deprecation(value: &Value) -> String {
    match (&value["isDeprecated"], &value["deprecationReason"]) {
        (Value::Bool(true), reason @ Value::String(_)) => format!(" @deprecated(reason: {reason})"),
        (Value::Bool(true), _) => " @deprecated".to_owned(),
        _ => String::new(),
    }
}

fn reference(ty: &Value) -> Result<String, Lack<'_>> {
    let inner = || ty.get("ofType").ok_or((ty, "`ofType`")).and_then(reference);
    Ok(match ty["kind"].as_str() {
        Some("NON_NULL") => format!("{}!", inner()?),
        Some("LIST") => format!("[{}]", inner()?),
        _ => name(ty)?.to_owned(),
    })
}

/// The items under `key`, written by `each` between `open` and `close`; nothing if there are none.
fn joined<'a>(
    value: &'a Value,
    key: &str,
    [open, between, close]: [&str; 3],
    each: fn(&'a Value) -> Result<String, Lack<'a>>,
) -> Result<String, Lack<'a>> {
    let items: Vec<_> =
        value[key].as_array().into_iter().flatten().map(each).collect::<Result<_, _>>()?;
    Ok(if items.is_empty() {
        String::new()
    } else {
        format!("{open}{}{close}", items.join(between))
    })
}

/// A field, an argument or an input field.
fn member(value: &Value) -> Result<String, Lack<'_>> {
    let arguments = joined(value, "args", ["(", ", ", ")"], member)?;
    let ty = reference(value.get("type").ok_or((value, "a `type`"))?)?;
    let default =
        value["defaultValue"].as_str().map(|literal| format!(" = {literal}")).unwrap_or_default();
    Ok(format!(
        "{}{}{arguments}: {ty}{default}{}",
        description(value),
        name(value)?,
        deprecation(value)
    ))
}

fn definition(ty: &Value) -> Result<String, Lack<'_>> {
    const BLOCK: [&str; 3] = [" {\n", "\n", "\n}"];
    let fields = || {
        Ok(joined(ty, "interfaces", [" implements ", " & ", ""], reference)?
            + &joined(ty, "fields", BLOCK, member)?)
    };
    let (keyword, body) = match ty["kind"].as_str() {
        Some("OBJECT") => ("type", fields()?),
        Some("INTERFACE") => ("interface", fields()?),
        Some("INPUT_OBJECT") => ("input", joined(ty, "inputFields", BLOCK, member)?),
        Some("UNION") => ("union", joined(ty, "possibleTypes", [" = ", " | ", ""], reference)?),
        Some("ENUM") => {
            let value = |one| Ok(format!("{}{}{}", description(one), name(one)?, deprecation(one)));
            ("enum", joined(ty, "enumValues", BLOCK, value)?)
        }
        Some("SCALAR") if ty["specifiedByURL"].is_string() => {
            ("scalar", format!(" @specifiedBy(url: {})", ty["specifiedByURL"]))
        }
        Some("SCALAR") => ("scalar", String::new()),
        _ => return Err((ty, "a known `kind`")),
    };
    Ok(format!("{}{keyword} {}{body}\n", description(ty), name(ty)?))
}
