//! What a schema says about a value, in words. No keyword goes unmentioned.

use serde::Serialize;
use serde_json::Value;

use super::{Definition, Kind, Label, Row};
use crate::schema::keyword::{self, Holds};
use crate::schema::{BRANCH_NAMES, Choice, DESCRIPTION, Role, Schema, Shape, VALUE_DESCRIPTIONS};

/// One statement: a label, then literal values, then plain words.
#[derive(Clone, Debug, PartialEq, Hash, Serialize)]
pub(crate) struct Fact {
    pub(crate) label: String,
    pub(crate) values: Vec<String>,
    pub(crate) text: String,
    /// Where its value leads, if that is a web address.
    pub(crate) url: Option<String>,
}

impl Fact {
    pub(crate) fn values(label: &str, values: impl IntoIterator<Item = String>) -> Fact {
        Fact {
            label: label.to_owned(),
            values: values.into_iter().collect(),
            text: String::new(),
            url: None,
        }
    }

    pub(crate) fn words(label: &str, text: &str) -> Fact {
        Fact { text: text.to_owned(), ..Fact::values(label, []) }
    }
}

/// A value as people would type it: text bare, unless it could be taken for something else.
pub(crate) fn literal(value: &Value) -> String {
    match value {
        Value::String(text) if is_unmistakable(text) => text.clone(),
        _ => value.to_string(),
    }
}

fn is_unmistakable(text: &str) -> bool {
    !text.is_empty()
        && text.trim() == text
        && !text.contains(char::is_control)
        && serde_json::from_str::<serde::de::IgnoredAny>(text).is_err()
}

/// The label of each keyword whose value speaks for itself.
const LABELS: [(&str, &str); 18] = [
    ("format", "Format"),
    ("pattern", "Pattern"),
    ("default", "Default"),
    ("minimum", "At least"),
    ("maximum", "At most"),
    ("exclusiveMinimum", "Greater than"),
    ("exclusiveMaximum", "Less than"),
    ("multipleOf", "Multiple of"),
    ("minLength", "Min length"),
    ("maxLength", "Max length"),
    ("minItems", "Min items"),
    ("maxItems", "Max items"),
    ("minProperties", "Min fields"),
    ("maxProperties", "Max fields"),
    ("contentEncoding", "Encoding"),
    ("contentMediaType", "Media type"),
    ("x-aliases", "Aliases"),
    ("x-unknown-symbols", "Unknown symbols are read as"),
];

/// Keywords that a row shows by other means.
const SHOWN_ELSEWHERE: [&str; 9] = [
    BRANCH_NAMES,
    "type",
    "title",
    "required",
    "enum",
    "const",
    "deprecated",
    "readOnly",
    "writeOnly",
];

/// Keywords that follow from the name of a type that was translated, such as `long`.
const IMPLIED: [&str; 5] = ["format", "minimum", "maximum", "minLength", "maxLength"];

impl Row<'_> {
    /// The value's type, such as `array of string`.
    pub(crate) fn type_name(&self) -> String {
        let mut name = String::new();
        for (index, layer) in self.layers.iter().enumerate() {
            let own = type_words(layer);
            match own.as_str() {
                _ if index + 1 == self.layers.len() => name.push_str(&own),
                "array" => name.push_str("array of "),
                "array or null" => name.push_str("nullable array of "),
                _ => name.push_str(&format!("{own}, with items of ")),
            }
        }
        name
    }

    /// What to call a row that is not a field.
    pub(crate) fn role_name(&self) -> Option<String> {
        let Label::Part(role) = self.label else { return None };
        Some(match role {
            Role::OneOf(0, _) => format!("One of: {}", self.layers[0].option_name()),
            Role::AnyOf(0, _) => format!("Any of: {}", self.layers[0].option_name()),
            Role::OneOf(choice, _) => {
                format!("And one of (choice {}): {}", choice + 1, self.layers[0].option_name())
            }
            Role::AnyOf(choice, _) => {
                format!("And any of (choice {}): {}", choice + 1, self.layers[0].option_name())
            }
            Role::OtherFields => "Any other key".to_owned(),
            Role::FieldsMatching(_) => "Keys that match".to_owned(),
            Role::FieldNames => "Every key".to_owned(),
            Role::Item(index) => format!("Item {}", index + 1),
            Role::OtherItems => "Further items".to_owned(),
            Role::Contains => "Contains an item like this".to_owned(),
            Role::Not => "Must not match".to_owned(),
            Role::If => "If".to_owned(),
            Role::Then => "Then".to_owned(),
            Role::Else => "Otherwise".to_owned(),
            Role::With(_) => "Whenever it has".to_owned(),
            Role::Content => "Once decoded".to_owned(),
        })
    }

    /// The name or pattern that the row is about.
    pub(crate) fn name(&self) -> &str {
        match self.label {
            Label::Field(name) | Label::Definition(name) => name,
            Label::Part(Role::FieldsMatching(name) | Role::With(name)) => name,
            Label::Root | Label::Part(_) => "",
        }
    }

    /// What holds for the value and then, so labelled, for its items. Left out are the keywords
    /// that are shown by other means, and those that are only for the project's own tools.
    pub(crate) fn facts(&self, within: Definition) -> Vec<Fact> {
        let understood = within.of().data().conventions.keywords;
        let mut all = Vec::new();
        for (index, layer) in self.layers.iter().enumerate() {
            // Examples of a whole type have their own section on its page.
            let has_page = |member: Schema| {
                within.catalog.defined_by(member).is_some()
                    && member.get("examples").map(|held| held.value) == layer.get("examples")
            };
            let is_object = layer.get("examples").is_some_and(|all| all[0].is_object());
            let mut own = facts(
                layer,
                self.label == Label::Root || is_object && layer.members().any(has_page),
            );
            own.extend(layer.choices().iter().filter_map(choice_of_fields));
            if self.label == Label::Root && within.deprecation().is_some() {
                own.retain(|fact| {
                    ![super::DEPRECATION, "deprecationMessage"].contains(&fact.label.as_str())
                });
            }
            if within.of().data().kind == Kind::Plain {
                let private = layer.private_keywords().into_iter();
                own.extend(private.map(|(key, value)| Fact::values(key, [literal(value)])));
            }
            all.extend(own.into_iter().map(|fact| match index {
                0 => fact,
                _ => Fact { label: format!("{} (each item)", fact.label), ..fact },
            }));
        }
        all.retain(|fact| {
            !within.catalog.own_keywords.contains(fact.label.trim_end_matches(" (each item)"))
        });
        all.retain(|fact| {
            !(fact.label.starts_with("x-")
                && understood.iter().any(|key| fact.label.starts_with(key)))
        });
        all
    }

    /// Short marks beside the name, such as `deprecated`.
    pub(crate) fn flags(&self) -> Vec<&'static str> {
        let marks =
            [("deprecated", "deprecated"), ("readOnly", "read-only"), ("writeOnly", "write-only")];
        let is_set = |keyword| self.layers.iter().any(|layer| layer.flag(keyword));
        marks.into_iter().filter(|(keyword, _)| is_set(keyword)).map(|(_, mark)| mark).collect()
    }
}

/// A choice between lists of required fields, as one sentence.
fn choice_of_fields(choice: &Choice) -> Option<Fact> {
    let lists = choice.required_lists()?;
    let label =
        if choice.is_exclusive { "Requires exactly one of" } else { "Requires at least one of" };
    Some(Fact::values(label, lists.iter().map(|names| names.join(" and "))))
}

fn type_words(shape: &Shape) -> String {
    if shape.is_never() {
        return "not allowed".to_owned();
    }
    if let Some(name) = shape.type_name() {
        return if shape.is_or_null() { format!("{name} or null") } else { name.to_owned() };
    }
    let mut types = shape.types();
    if let [only @ ("string" | "integer" | "number" | "boolean")] = types[..] {
        return only.to_owned();
    }
    let parts = shape.parts();
    if types.is_empty() {
        let options = parts.iter().filter(|(role, _)| role.is_option());
        let options: Vec<_> = options.map(|(_, option)| option.types()).collect();
        if options.is_empty() && shape.members().any(|member| member.outside_url().is_some()) {
            return "outside type".to_owned();
        }
        if options.is_empty() || options.iter().any(Vec::is_empty) {
            return "any".to_owned();
        }
        let all = options.concat().into_iter().chain(shape.is_or_null().then_some("null"));
        types = all.collect::<indexmap::IndexSet<_>>().into_iter().collect();
    }
    let is_map =
        parts.iter().any(|(role, _)| matches!(role, Role::OtherFields | Role::FieldsMatching(_)))
            && shape.fields().is_empty();
    let is_tuple = parts.iter().any(|(role, _)| matches!(role, Role::Item(_)));
    let words = types.into_iter().map(|name| match name {
        "object" if is_map => "map",
        "array" if is_tuple => "tuple",
        name => name,
    });
    words.collect::<Vec<_>>().join(" or ")
}

/// What holds for a field's value itself.
pub(crate) fn shape_facts(shape: &Shape) -> Vec<Fact> {
    facts(
        shape,
        shape.referrer().is_some() && shape.get("examples").is_some_and(|all| all[0].is_object()),
    )
}

fn facts(shape: &Shape, omits_examples: bool) -> Vec<Fact> {
    let mut facts = Vec::new();
    match shape.legal_values() {
        Some(values) if values.is_empty() => facts.push(Fact::words("Legal values", "none")),
        Some(values) => {
            let label = if values.len() == 1 { "Always" } else { "Legal values" };
            facts.push(Fact::values(label, values.into_iter().map(literal)));
        }
        None => facts.extend(
            shape.known_values().map(|all| Fact::values("Known values", all.iter().map(literal))),
        ),
    }
    for (keyword, value) in shape.keywords() {
        if !(omits_examples && keyword == "examples") {
            facts.extend(keyword_fact(shape, keyword, value));
        }
    }
    for (value, written) in shape.mapping() {
        let target = written.target_name().unwrap_or_else(|| literal(written.value));
        facts.push(Fact {
            text: format!(" for {target}"),
            ..Fact::values("Marked", [value.to_owned()])
        });
    }
    let ignored = shape.ignored().into_iter().map(|(key, value)| match keyword::holds(key) {
        Holds::Data => format!("{key}: {}", literal(value)),
        _ => key.to_owned(),
    });
    facts.extend(
        Some(Fact::values("Ignored by validators", ignored)).filter(|fact| !fact.values.is_empty()),
    );
    let unlisted = shape.required().into_iter().filter(|name| shape.field(name).is_none());
    let unlisted: Vec<_> = unlisted.map(str::to_owned).collect();
    if !unlisted.is_empty() {
        facts.push(Fact::values("Requires", unlisted));
    }
    for (field, needs) in shape.dependent_required() {
        facts.push(Fact::values(
            &format!("With {field}, requires"),
            needs.into_iter().map(str::to_owned),
        ));
    }
    facts
}

fn keyword_fact(shape: &Shape, keyword: &str, value: &Value) -> Option<Fact> {
    let label =
        |keyword: &str| LABELS.iter().find(|(known, _)| *known == keyword).map(|known| known.1);
    let shown = || [literal(value)];
    Some(match (keyword, value) {
        _ if SHOWN_ELSEWHERE.contains(&keyword) || DESCRIPTION.contains(&keyword) => return None,
        _ if VALUE_DESCRIPTIONS.contains(&keyword) && shape.describes_values() => return None,
        _ if IMPLIED.contains(&keyword) && shape.type_name().is_some() => return None,
        ("dependentRequired" | "x-enum-description", _)
        | ("uniqueItems", Value::Bool(false))
        | ("nullable", Value::Bool(_))
        | ("x-extensible-enum", Value::Array(_)) => return None,
        // In draft-04 these are switches on `minimum` and `maximum`.
        ("exclusiveMinimum" | "exclusiveMaximum", Value::Bool(_)) => return None,
        ("minimum", _) if shape.flag("exclusiveMinimum") => Fact::values("Greater than", shown()),
        ("maximum", _) if shape.flag("exclusiveMaximum") => Fact::values("Less than", shown()),
        ("pattern", Value::String(pattern)) => Fact::values("Pattern", [pattern.clone()]),
        ("$ref", Value::String(url))
            if shape.members().any(|member| member.outside_url() == Some(url)) =>
        {
            let is_web = url.starts_with("https://") || url.starts_with("http://");
            Fact { url: is_web.then(|| url.clone()), ..Fact::values("Outside type", [url.clone()]) }
        }
        ("example", _) => Fact::values("Example", shown()),
        ("x-aliases", Value::Array(names)) => Fact::values("Aliases", names.iter().map(literal)),
        ("x-arguments", _) => Fact::values("Arguments", shown()),
        ("discriminator", _) => {
            Fact::values("Told apart by", [literal(value.get("propertyName").unwrap_or(value))])
        }
        ("uniqueItems", _) => Fact::words("Items", "all different"),
        ("minContains", _) => Fact::values("Min matching items", shown()),
        ("maxContains", _) => Fact::values("Max matching items", shown()),
        ("examples", Value::Array(examples)) => {
            Fact::values("Examples", examples.iter().map(literal))
        }
        ("$comment", Value::String(comment)) => Fact::words("Comment", comment),
        _ => Fact::values(label(keyword).unwrap_or(keyword), shown()),
    })
}
