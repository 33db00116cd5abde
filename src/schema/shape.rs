//! A schema as a reader thinks of it: `$ref` and `allOf` merged into one set of fields and rules.
//!
//! A shape is one level deep and makes the next level on request, so recursion is its user's to
//! bound.

use std::collections::HashSet;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use serde_json::Value;

use super::{Identity, Schema, keyword};

/// The keys that hold a description, in the order in which they win.
pub(crate) const DESCRIPTION: [&str; 3] = ["_description", "_docs", "description"];
/// The keys that describe the form of a value.
pub(crate) const FORM: [&str; 2] = ["_format", "_typehint"];

/// Schemas that all apply to one value, the nearest first.
#[derive(Clone, Default)]
pub(crate) struct Shape<'a> {
    members: Vec<Schema<'a>>,
    /// How many of the last members count only for their fields.
    lenders: usize,
}

pub(crate) struct Field<'a> {
    pub(crate) name: &'a str,
    pub(crate) required: bool,
    pub(crate) shape: Shape<'a>,
}

/// How a subschema that is neither a field nor the items bears on the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role<'a> {
    /// Alternative number `.0`, from 0.
    OneOf(usize),
    AnyOf(usize),
    /// The fields that are not named.
    OtherFields,
    FieldsMatching(&'a str),
    FieldNames,
    /// The item at this index of a tuple.
    Item(usize),
    /// The items after a tuple's.
    OtherItems,
    Contains,
    Not,
    If,
    Then,
    Else,
    /// What holds when this field is present.
    With(&'a str),
    /// What a string holds once it is decoded.
    Content,
}

impl Role<'_> {
    pub(crate) fn is_option(self) -> bool {
        matches!(self, Role::OneOf(_) | Role::AnyOf(_))
    }

    /// The keyword that gives this role, in the newest draft.
    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Role::OneOf(_) => "oneOf",
            Role::AnyOf(_) => "anyOf",
            Role::OtherFields => "additionalProperties",
            Role::FieldsMatching(_) => "patternProperties",
            Role::FieldNames => "propertyNames",
            Role::Item(_) => "prefixItems",
            Role::OtherItems => "items",
            Role::Contains => "contains",
            Role::Not => "not",
            Role::If => "if",
            Role::Then => "then",
            Role::Else => "else",
            Role::With(_) => "dependentSchemas",
            Role::Content => "contentSchema",
        }
    }
}

impl<'a> Shape<'a> {
    pub(crate) fn of(schema: Schema<'a>) -> Self {
        Shape::all_of([schema])
    }

    pub(crate) fn all_of(schemas: impl IntoIterator<Item = Schema<'a>>) -> Self {
        let mut stack: Vec<_> = schemas.into_iter().collect();
        stack.reverse();
        let (mut members, mut seen) = (Vec::with_capacity(2), FxHashSet::default());
        while let Some(schema) = stack.pop() {
            members.push(schema);
            let first = stack.len();
            stack.extend(schema.target().filter(|target| seen.insert(target.identity())));
            stack.extend(schema.list("allOf").chain(or_null(schema)));
            stack[first..].reverse();
        }
        Shape { members, lenders: 0 }
    }

    /// This shape as an object that also has the fields of `other`, but none of its choices.
    pub(crate) fn with_fields_of(mut self, other: &Shape<'a>) -> Self {
        self.lenders += other.members.len();
        self.members.extend(other.members());
        self
    }

    pub(crate) fn lends_fields(&self) -> bool {
        self.lenders > 0
    }

    pub(crate) fn members(&self) -> impl Iterator<Item = Schema<'a>> + '_ {
        self.members.iter().copied()
    }

    pub(crate) fn identity(&self) -> Option<Identity> {
        self.members.first().map(|schema| schema.identity())
    }

    /// The schema whose `$ref` says what this shape is: its own, or the only one in its `allOf`.
    pub(crate) fn referrer(&self) -> Option<Schema<'a>> {
        let first = *self.members.first()?;
        let mut referrers = first
            .list("allOf")
            .chain(or_null(first))
            .filter(|member| member.target_index().is_some());
        match (first.target_index(), referrers.next(), referrers.next()) {
            (Some(_), ..) => Some(first),
            (None, only, None) => only,
            _ => None,
        }
    }

    /// Whether the shape is no more than the schema that it refers to, descriptions apart.
    pub(crate) fn is_plain_reference(&self) -> bool {
        let Some(target) = self.referrer().and_then(Schema::target) else { return false };
        if self.referrer().is_some_and(Schema::inherits) {
            return false;
        }
        let inherited: FxHashSet<_> = Shape::of(target).members().map(Schema::identity).collect();
        let mut own = self.members().filter(|member| !inherited.contains(&member.identity()));
        own.all(|member| {
            let is_wrapping = |keyword: &str| {
                keyword == "allOf" || keyword.ends_with("Of") && or_null(member).is_some()
            };
            keyword::subschemas(member.value).all(|(keyword, ..)| {
                is_wrapping(keyword) || keyword::DEFINITIONS.contains(&keyword)
            })
        })
    }

    /// Every value of `keyword`, the nearest first.
    pub(crate) fn all(&self, keyword: &'static str) -> impl Iterator<Item = Schema<'a>> + '_ {
        self.members().filter_map(move |member| member.get(keyword))
    }

    /// The nearest value of `keyword`.
    pub(crate) fn get(&self, keyword: &'static str) -> Option<&'a Value> {
        self.all(keyword).next().map(|held| held.value)
    }

    pub(crate) fn flag(&self, keyword: &'static str) -> bool {
        self.get(keyword) == Some(&Value::Bool(true))
    }

    fn text(&self, keys: &[&str]) -> Option<Schema<'a>> {
        let mut found = self.members().flat_map(|m| keys.iter().filter_map(move |key| m.get(key)));
        found.find(|held| !held.value.is_null() && held.value.as_str().map(str::trim) != Some(""))
    }

    /// The nearest description, as the value that holds its Markdown.
    pub(crate) fn description(&self) -> Option<Schema<'a>> {
        self.text(&DESCRIPTION)
    }

    /// The nearest note on the form of the value, as the value that holds its Markdown.
    pub(crate) fn form(&self) -> Option<Schema<'a>> {
        self.text(&FORM)
    }

    /// Whether no value is valid.
    pub(crate) fn is_never(&self) -> bool {
        self.members().any(|member| member.value == false)
            || self.declared_types().is_some_and(|types| types.is_empty())
    }

    /// Whether every value is valid, because nothing is said about it.
    pub(crate) fn is_anything(&self) -> bool {
        let mut keys = self.members().flat_map(|member| member.value.as_object()).flatten();
        !self.is_never() && keys.all(|(key, _)| keyword::is_annotation(key) || key == "$ref")
    }

    /// The JSON types that `type` allows, if it is given.
    pub(crate) fn declared_types(&self) -> Option<Vec<&'a str>> {
        if self.lends_fields() {
            return Some(vec!["object"]);
        }
        let lists = self.all("type").map(|held| match held.value {
            Value::Array(list) => list.iter().filter_map(Value::as_str).collect(),
            one => Vec::from_iter(one.as_str()),
        });
        lists.filter(|list: &Vec<_>| !list.is_empty()).reduce(|left, right| {
            let common = left.into_iter().filter_map(|name| match name {
                _ if right.contains(&name) => Some(name),
                "number" if right.contains(&"integer") => Some("integer"),
                "integer" if right.contains(&"number") => Some("integer"),
                _ => None,
            });
            common.collect()
        })
    }

    /// The JSON types that the author means: those declared, or else those that the other
    /// keywords are about. Empty if anything goes.
    pub(crate) fn types(&self) -> Vec<&'a str> {
        let mut types = self.declared_types().unwrap_or_else(|| {
            let uses = |keywords: &[&'static str]| keywords.iter().any(|k| self.get(k).is_some());
            if let Some(values) = self.values() {
                let types: indexmap::IndexSet<_> = values.into_iter().map(type_of).collect();
                types.into_iter().collect()
            } else if uses(&["properties", "patternProperties", "additionalProperties"]) {
                vec!["object"]
            } else if uses(&["items", "prefixItems"]) {
                vec!["array"]
            } else {
                Vec::new()
            }
        });
        types.extend(
            (self.is_or_null() && !types.is_empty() && !types.contains(&"null")).then_some("null"),
        );
        types
    }

    /// Whether it is written as a choice between one schema and null. It is read as that schema.
    pub(crate) fn is_or_null(&self) -> bool {
        self.members().any(|member| or_null(member).is_some())
    }

    /// The author's words for each legal value that has any.
    pub(crate) fn value_description(&self, value: &Value) -> Option<Schema<'a>> {
        let name = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let of_option = || {
            let mut options = self.members().filter_map(constant_options).flatten();
            let (option, _) = options.find(|(_, own)| *own == value)?;
            option.get("description").or(option.get("title"))
        };
        self.all("x-enum-description").find_map(|all| all.get(&name)).or_else(of_option)
    }

    /// The legal values, if `enum`, `const` or a choice between constants lists them.
    pub(crate) fn values(&self) -> Option<Vec<&'a Value>> {
        let enums = self.all("enum").filter_map(|held| held.value.as_array());
        let lists = enums.map(Vec::from_iter).chain(self.all("const").map(|held| vec![held.value]));
        let chosen =
            self.members().take(self.members.len() - self.lenders).filter_map(constant_options);
        let lists =
            lists.chain(chosen.map(|all| all.into_iter().map(|(_, value)| value).collect()));
        lists.reduce(|left, right| left.into_iter().filter(|one| right.contains(one)).collect())
    }

    /// Whether its options say no more than `values` does.
    pub(crate) fn is_choice_of_constants(&self) -> bool {
        let mut choices =
            self.members().filter(|one| one.get("oneOf").or(one.get("anyOf")).is_some());
        choices.all(|choice| constant_options(choice).is_some())
    }

    /// The names that `required` lists, whether or not they are fields.
    pub(crate) fn required(&self) -> Vec<&'a str> {
        let names = self.members().flat_map(|member| member.list("required"));
        names.filter_map(|name| name.value.as_str()).collect()
    }

    /// Each field whose presence requires others, with their names.
    pub(crate) fn dependent_required(&self) -> Vec<(&'a str, Vec<&'a str>)> {
        let rules = self
            .members()
            .flat_map(|m| m.entries("dependentRequired").chain(m.entries("dependencies")));
        let names = |needs: Schema<'a>| {
            Some(needs.value.as_array()?.iter().filter_map(Value::as_str).collect())
        };
        rules.filter_map(|(field, needs)| Some((field, names(needs)?))).collect()
    }

    pub(crate) fn fields(&self) -> Vec<Field<'a>> {
        let required: HashSet<_> = self.required().into_iter().collect();
        let field = |name, shape| Field { name, required: required.contains(name), shape };
        if self.all("properties").nth(1).is_none() {
            let all = self.members().flat_map(|member| member.entries("properties"));
            return all.map(|(name, schema)| field(name, Shape::of(schema))).collect();
        }
        // What a schema inherits is listed before what it adds, but its own words win.
        let mut by_name: IndexMap<&str, Vec<Schema>> = IndexMap::new();
        let (own, inherited) = self.members.split_at(self.members.len().min(1));
        for member in inherited.iter().chain(own) {
            by_name.extend(member.entries("properties").map(|(name, _)| (name, Vec::new())));
        }
        for (name, schema) in self.members().flat_map(|member| member.entries("properties")) {
            by_name[name].push(schema);
        }
        by_name.into_iter().map(|(name, schemas)| field(name, Shape::all_of(schemas))).collect()
    }

    pub(crate) fn field(&self, name: &str) -> Option<Shape<'a>> {
        let shape = Shape::all_of(self.all("properties").filter_map(|fields| fields.get(name)));
        (!shape.members.is_empty()).then_some(shape)
    }

    /// Whether fields other than the named ones are refused.
    pub(crate) fn is_closed(&self) -> bool {
        let mut others = self.all("additionalProperties").chain(self.all("unevaluatedProperties"));
        others.any(|held| held.value == false)
    }

    /// What every item is, for an array that is not a tuple.
    pub(crate) fn items(&self) -> Option<Shape<'a>> {
        let lists = self.members().filter(|member| member.get("prefixItems").is_none());
        let items = lists.filter_map(|member| member.get("items"));
        let shape = Shape::all_of(items.filter(|items| !items.value.is_array()));
        (!shape.members.is_empty()).then_some(shape)
    }

    /// Whether `member` is here as the parent of another member.
    fn is_inherited(&self, member: Schema) -> bool {
        let parents = self.members().filter(|child| child.inherits()).filter_map(Schema::target);
        parents.map(Schema::identity).any(|parent| parent == member.identity())
    }

    /// Every subschema that is neither a field nor the items, in the order written.
    pub(crate) fn parts(&self) -> Vec<(Role<'a>, Shape<'a>)> {
        use crate::source::Step::{Index, Key};
        let mut parts = Vec::new();
        for member in self.members().take(self.members.len() - self.lenders) {
            let lists_children = self.is_inherited(member);
            for (keyword, step, inner) in keyword::subschemas(member.value) {
                let role = match (keyword, step) {
                    ("oneOf" | "anyOf", _) if lists_children || or_null(member).is_some() => {
                        continue;
                    }
                    ("oneOf", Some(Index(index))) => Role::OneOf(index),
                    ("anyOf", Some(Index(index))) => Role::AnyOf(index),
                    ("items" | "prefixItems", Some(Index(index))) => Role::Item(index),
                    ("items", None) if member.get("prefixItems").is_some() => Role::OtherItems,
                    ("additionalItems" | "unevaluatedItems", _) => Role::OtherItems,
                    ("additionalProperties" | "unevaluatedProperties", _) if inner.is_object() => {
                        Role::OtherFields
                    }
                    ("patternProperties", Some(Key(pattern))) => Role::FieldsMatching(pattern),
                    ("dependentSchemas" | "dependencies", Some(Key(name))) => Role::With(name),
                    ("propertyNames", _) => Role::FieldNames,
                    ("contains", _) => Role::Contains,
                    ("not", _) => Role::Not,
                    ("if", _) => Role::If,
                    ("then", _) => Role::Then,
                    ("else", _) => Role::Else,
                    ("contentSchema", _) => Role::Content,
                    _ => continue,
                };
                parts.push((role, Shape::of(member.with(inner))));
            }
        }
        parts
    }

    /// Every keyword that holds data rather than schemas, the nearest first, without repeats.
    pub(crate) fn keywords(&self) -> Vec<(&'a str, &'a Value)> {
        let mut found: Vec<(&str, &Value)> = Vec::new();
        for member in self.members() {
            let nearer = found.len();
            for (key, value) in member.value.as_object().into_iter().flatten() {
                let repeats = found[..nearer].iter().any(|(known, nearer)| {
                    known == key && (*nearer == value || keyword::is_annotation(key))
                });
                let is_resolved =
                    keyword::REFERENCES.contains(&key.as_str()) && member.target_index().is_some();
                if keyword::holds(key) == keyword::Holds::Data
                    && !(repeats || is_resolved || keyword::is_private(key))
                    && !keyword::IDENTITY.contains(&key.as_str())
                {
                    found.push((key, value));
                }
            }
        }
        found
    }
}

/// Each option with its value, if `schema` has one choice, and that is between described constants.
fn constant_options(schema: Schema<'_>) -> Option<Vec<(Schema<'_>, &Value)>> {
    let options = only_choice(schema).filter(|options| !options.is_empty())?;
    let constants = options.iter().map(|option| {
        let value = keyword::get(option, "const")?;
        let adds_nothing = |(key, held): (&String, &Value)| {
            key == "const" || keyword::is_annotation(key) || key == "type" && held == type_of(value)
        };
        option.as_object()?.iter().all(adds_nothing).then_some((schema.with(option), value))
    });
    constants.collect()
}

fn only_choice(schema: Schema<'_>) -> Option<&[Value]> {
    match (keyword::get(schema.value, "anyOf"), keyword::get(schema.value, "oneOf")) {
        (Some(options), None) | (None, Some(options)) => options.as_array().map(Vec::as_slice),
        _ => None,
    }
}

/// `X`, if `schema` says "`X` or null" and has no other choice in it.
fn or_null(schema: Schema) -> Option<Schema> {
    match only_choice(schema)? {
        [one, null] | [null, one] if null["type"] == "null" && one["type"] != "null" => {
            Some(schema.with(one))
        }
        _ => None,
    }
}

/// The JSON Schema type of a value.
pub(crate) fn type_of(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(number) if number.is_f64() => "number",
        Value::Number(_) => "integer",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    }
}
