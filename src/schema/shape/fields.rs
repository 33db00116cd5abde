//! Gives the fields of a shape that is an object, and the items of one that is an array.
//!
//! A shape is all the schemas that apply to one value, such as a schema, the target of its `$ref`
//! and those in its `allOf`. They are called its *members*.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use serde_json::Value;

use super::{Member, Shape};

/// A field that `properties` names.
pub(crate) struct Field<'a> {
    pub(crate) name: &'a str,
    pub(crate) required: bool,
    /// This merges what all the members of the object say about the field.
    pub(crate) shape: Shape<'a>,
}

impl<'a> Shape<'a> {
    /// Returns the fields that any member names.
    ///
    /// Beside a `$ref` in an old draft, `properties` has no effect on validators. It still
    /// describes fields, so those are included.
    pub(crate) fn fields(&self) -> Vec<Field<'a>> {
        let required: FxHashSet<_> = self.required().into_iter().collect();

        // Usually only one member has fields, and there is nothing to merge.
        let mut with_fields = self.members().filter(|member| member.get("properties").is_some());
        let Some(first) = with_fields.next() else { return Vec::new() };
        if with_fields.next().is_none() {
            let fields = first.entries("properties").map(|(name, schema)| Field {
                name,
                required: required.contains(name),
                shape: Shape::of(schema),
            });
            return fields.collect();
        }

        let fields = self.roots_by_field().into_iter().map(|(name, roots)| Field {
            name,
            required: required.contains(name),
            shape: Shape::from_roots(roots),
        });
        fields.collect()
    }

    /// Returns the schemas that the members have for each field. The shape must have a member.
    fn roots_by_field(&self) -> IndexMap<&'a str, Vec<Member<'a>>> {
        let mut by_field: IndexMap<_, Vec<_>> = IndexMap::new();

        // The fields that the first member inherits are listed before those that it adds.
        let (first, inherited) = self.members.split_at(1);
        for member in inherited.iter().chain(first) {
            for (name, _) in member.schema.entries("properties") {
                by_field.entry(name).or_default();
            }
        }

        // Within a field, the first member comes first again, so that its description wins.
        for member in &self.members {
            for (name, schema) in member.schema.entries("properties") {
                by_field[name].push(Member::root(schema, member.distance));
            }
        }
        by_field
    }

    /// Returns the shape of the field `name`, if any member names it.
    pub(crate) fn field(&self, name: &str) -> Option<Shape<'a>> {
        self.inner(|member| member.get("properties")?.get(name)).unless_empty()
    }

    /// Returns the names that `required` lists, whether or not they are fields.
    pub(crate) fn required(&self) -> Vec<&'a str> {
        let names = self.members().flat_map(|member| member.rules("required"));
        names.filter_map(|name| name.value.as_str()).collect()
    }

    /// Returns each field whose presence makes other fields required, with the names of those.
    pub(crate) fn dependent_required(&self) -> Vec<(&'a str, Vec<&'a str>)> {
        let mut dependencies = Vec::new();
        for member in self.members() {
            let entries =
                member.named_rules("dependentRequired").chain(member.named_rules("dependencies"));
            for (field, dependency) in entries {
                // `dependencies` may also hold a schema, which `parts` returns.
                if let Value::Array(names) = dependency.value {
                    dependencies.push((field, names.iter().filter_map(Value::as_str).collect()));
                }
            }
        }
        dependencies
    }

    /// Returns whether fields other than the named ones are refused.
    pub(crate) fn is_closed(&self) -> bool {
        let mut others = self.all("additionalProperties").chain(self.all("unevaluatedProperties"));
        others.any(|schema| schema.value == false)
    }

    /// Returns the shape of every item, for an array that is not a tuple.
    pub(crate) fn items(&self) -> Option<Shape<'a>> {
        let shape = self.inner(|member| {
            let items = member.rule("items")?;
            let is_tuple = items.value.is_array() || member.rule("prefixItems").is_some();
            if is_tuple { None } else { Some(items) }
        });
        shape.unless_empty()
    }

    fn unless_empty(self) -> Option<Self> {
        if self.members.is_empty() { None } else { Some(self) }
    }
}
