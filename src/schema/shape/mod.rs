//! A schema as a reader thinks of it: `$ref` and `allOf` merged into one set of fields and rules.
//!
//! It is the one account of what a schema means, for pages, edges, diffs and code. It leaves out
//! what validators ignore. A shape is one level deep and makes the next level on request, so recursion is its user's to
//! bound.

mod null;
mod options;
mod parts;
mod values;
mod words;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use serde_json::Value;
use smallvec::SmallVec;

pub(crate) use parts::{Choice, Role};
pub(crate) use values::is_of_type;
pub(crate) use words::{AVRO, DESCRIPTION, FORM, TYPE_NAME, VALUE_DESCRIPTIONS};
pub(super) use words::{has_unquoted_words, is_passed_over};

use super::{Identity, Schema, ScopedSchemaId, keyword};
use null::or_null;

/// Schemas that all apply to one value, the nearest first.
#[derive(Clone, Default)]
pub(crate) struct Shape<'a> {
    members: Members<'a>,
    /// How many of the last members count only for their fields.
    outer_members: usize,
}

/// Nearly every shape is one schema, or a reference and its target.
type Members<'a> = SmallVec<[Member<'a>; 2]>;

#[derive(Clone, Copy)]
struct Member<'a> {
    schema: Schema<'a>,
    /// How many references were followed to it. The words of the nearest win.
    distance: u16,
    /// Whether no other member brought it in.
    is_root: bool,
}

pub(crate) struct Field<'a> {
    pub(crate) name: &'a str,
    pub(crate) required: bool,
    pub(crate) shape: Shape<'a>,
}

impl<'a> Shape<'a> {
    pub(crate) fn of(schema: Schema<'a>) -> Self {
        Shape::all_of([schema])
    }

    pub(crate) fn all_of(schemas: impl IntoIterator<Item = Schema<'a>>) -> Self {
        Shape::at_distances(schemas.into_iter().map(|schema| (schema, 0)))
    }

    fn at_distances(roots: impl Iterator<Item = (Schema<'a>, u16)>) -> Self {
        let mut stack: Members =
            roots.map(|(schema, distance)| Member { schema, distance, is_root: true }).collect();
        stack.reverse();
        let (mut members, mut seen) = (Members::new(), FxHashSet::default());
        while let Some(member) = stack.pop() {
            members.push(member);
            if !may_bring_in_others(member.schema) {
                continue;
            }
            let (Member { schema, distance, .. }, first) = (member, stack.len());
            let inner = |distance| move |schema| Member { schema, distance, is_root: false };
            let target = schema.target().filter(|target| seen.insert(target.scoped_id()));
            stack.extend(target.map(inner(distance.saturating_add(1))));
            stack.extend(schema.rules("allOf").chain(or_null(schema)).map(inner(distance)));
            stack[first..].reverse();
        }
        Shape { members, outer_members: 0 }
    }

    /// The shape of a value inside this one. `find` gives the schemas that a member has for it.
    pub(crate) fn inner<I: IntoIterator<Item = Schema<'a>>>(
        &self,
        find: impl Fn(Schema<'a>) -> I,
    ) -> Self {
        let found = |member: &Member<'a>| {
            find(member.schema).into_iter().zip(std::iter::repeat(member.distance))
        };
        Shape::at_distances(self.members.iter().flat_map(found))
    }

    /// What holds when both this shape and `other` do.
    pub(crate) fn and(&self, other: &Shape<'a>) -> Self {
        Shape { members: [&self.members[..], &other.members].concat().into(), outer_members: 0 }
    }

    /// This shape as an object that also has the fields of `other`, but none of its choices.
    pub(crate) fn with_fields_of(mut self, other: &Shape<'a>) -> Self {
        self.outer_members += other.members.len();
        self.members.extend_from_slice(&other.members);
        self
    }

    pub(crate) fn has_outer_fields(&self) -> bool {
        self.outer_members > 0
    }

    pub(crate) fn members(&self) -> impl Iterator<Item = Schema<'a>> + '_ {
        self.members.iter().map(|member| member.schema)
    }

    /// For each member, how many references were followed to it.
    pub(crate) fn distances(&self) -> impl Iterator<Item = u16> {
        self.members.iter().map(|member| member.distance)
    }

    /// The members that count for more than their fields.
    fn own_members(&self) -> impl Iterator<Item = Schema<'a>> + '_ {
        self.members().take(self.members.len() - self.outer_members)
    }

    /// The schemas that it was made from.
    pub(super) fn roots(&self) -> impl Iterator<Item = Schema<'a>> + '_ {
        self.members.iter().filter(|member| member.is_root).map(|member| member.schema)
    }

    /// What tells it from every other shape.
    pub(crate) fn scoped_ids(&self) -> Vec<ScopedSchemaId> {
        self.members().map(Schema::scoped_id).collect()
    }

    pub(crate) fn identity(&self) -> Option<Identity> {
        self.members().next().map(Schema::identity)
    }

    /// The schema whose `$ref` says what this shape is: its own, or the only one in its `allOf`.
    pub(crate) fn referrer(&self) -> Option<Schema<'a>> {
        let first = self.members().next()?;
        let mut referrers = first
            .rules("allOf")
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
        self.members().filter_map(move |member| member.rule(keyword))
    }

    /// The nearest value of `keyword`.
    pub(crate) fn get(&self, keyword: &'static str) -> Option<&'a Value> {
        let found =
            self.members.iter().filter_map(|one| Some((one.schema.rule(keyword)?, one.distance)));
        found.min_by_key(|(_, distance)| *distance).map(|(held, _)| held.value)
    }

    pub(crate) fn flag(&self, keyword: &'static str) -> bool {
        self.get(keyword) == Some(&Value::Bool(true))
    }

    /// Whether no value is valid.
    pub(crate) fn is_never(&self) -> bool {
        self.members().any(|member| member.value == false)
            || self.declared_types().is_some_and(|types| types.is_empty())
    }

    /// Whether every value is valid, because nothing is said about it.
    pub(crate) fn is_anything(&self) -> bool {
        let says_nothing = |member: Schema| {
            let mut keys =
                member.value.as_object().into_iter().flat_map(|keywords| keywords.keys());
            keys.all(|key| {
                !keyword::is_rule(key)
                    || key == "$ref" && member.target().is_some()
                    || !member.is_effective(key)
            })
        };
        !self.is_never() && self.members().all(says_nothing)
    }

    /// The JSON types that `type` allows, if it is given.
    pub(crate) fn declared_types(&self) -> Option<Vec<&'a str>> {
        if self.has_outer_fields() {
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
        if types.len() > 1
            && types.contains(&"null")
            && self.values().is_some_and(|values| !values.contains(&&Value::Null))
        {
            types.retain(|name| *name != "null");
        }
        types.extend(
            (self.is_or_null() && !types.is_empty() && !types.contains(&"null")).then_some("null"),
        );
        types
    }

    /// The names that `required` lists, whether or not they are fields.
    pub(crate) fn required(&self) -> Vec<&'a str> {
        let names = self.members().flat_map(|member| member.rules("required"));
        names.filter_map(|name| name.value.as_str()).collect()
    }

    /// Each field whose presence requires others, with their names.
    pub(crate) fn dependent_required(&self) -> Vec<(&'a str, Vec<&'a str>)> {
        let rules = self
            .members()
            .flat_map(|m| m.named_rules("dependentRequired").chain(m.named_rules("dependencies")));
        let names = |needs: Schema<'a>| {
            Some(needs.value.as_array()?.iter().filter_map(Value::as_str).collect())
        };
        rules.filter_map(|(field, needs)| Some((field, names(needs)?))).collect()
    }

    /// Beside a `$ref` in an old draft, `properties` has no effect. It still describes fields.
    pub(crate) fn fields(&self) -> Vec<Field<'a>> {
        let required: FxHashSet<_> = self.required().into_iter().collect();
        let field = |name, shape| Field { name, required: required.contains(name), shape };
        if self.members().filter_map(|member| member.get("properties")).nth(1).is_none() {
            let all = self.members().flat_map(|member| member.entries("properties"));
            return all.map(|(name, schema)| field(name, Shape::of(schema))).collect();
        }
        // What a schema inherits is listed before what it adds, but its own words win.
        let mut by_name: IndexMap<&str, Vec<(Schema, u16)>> = IndexMap::new();
        let (own, inherited) = self.members.split_at(1);
        for member in inherited.iter().chain(own) {
            by_name.extend(member.schema.entries("properties").map(|(name, _)| (name, Vec::new())));
        }
        for member in &self.members {
            for (name, schema) in member.schema.entries("properties") {
                by_name[name].push((schema, member.distance));
            }
        }
        by_name
            .into_iter()
            .map(|(name, roots)| field(name, Shape::at_distances(roots.into_iter())))
            .collect()
    }

    pub(crate) fn field(&self, name: &str) -> Option<Shape<'a>> {
        let shape =
            self.inner(|member| member.get("properties").and_then(|fields| fields.get(name)));
        (!shape.members.is_empty()).then_some(shape)
    }

    /// Whether fields other than the named ones are refused.
    pub(crate) fn is_closed(&self) -> bool {
        let mut others = self.all("additionalProperties").chain(self.all("unevaluatedProperties"));
        others.any(|held| held.value == false)
    }

    /// What every item is, for an array that is not a tuple.
    pub(crate) fn items(&self) -> Option<Shape<'a>> {
        let shape = self.inner(|member| {
            member
                .rule("items")
                .filter(|items| !items.value.is_array() && member.rule("prefixItems").is_none())
        });
        (!shape.members.is_empty()).then_some(shape)
    }
}

/// One look at its keys, which spares most schemas a search for each of these.
fn may_bring_in_others(schema: Schema) -> bool {
    let mut keys = schema.value.as_object().into_iter().flat_map(|keywords| keywords.keys());
    keys.any(|key| key.ends_with("Of")) || schema.target_index().is_some()
}

/// The JSON Schema type of a value.
pub(crate) fn type_of(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(number) if number.as_str().contains(['.', 'e', 'E']) => "number",
        Value::Number(_) => "integer",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    }
}
