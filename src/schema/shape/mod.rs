//! Shows a schema as a reader thinks of it, with its `$ref` and `allOf` merged into one set of
//! fields and rules, and without what validators ignore.
//!
//! Pages, diagrams, diffs and generated code all read schemas in this way, so they agree on what
//! one means. Validators do not: they are compiled from a flattened schema. Start reading at
//! [`Shape`]. Each other file adds the methods for one kind of question, such as those about fields
//! (`fields.rs`) or about `oneOf` and `anyOf` (`choices.rs`).

mod choices;
mod descriptions;
mod digest;
mod fields;
mod keywords;
mod null;
mod option_name;
mod parts;
mod reference;
mod types;
mod values;

use rustc_hash::FxHashSet;
use serde_json::Value;
use smallvec::SmallVec;

pub(crate) use choices::Choice;
pub(crate) use descriptions::{AVRO, DESCRIPTION, FORM, TYPE_NAME, VALUE_DESCRIPTIONS};
pub(super) use digest::DigestCache;
pub(crate) use fields::Field;
pub(crate) use parts::Role;
pub(crate) use types::{is_of_type, type_of};

use super::{Identity, Schema, ScopedSchemaId, keyword};
use choices::non_null_option;

/// All the schemas that apply to one value. They are called its *members*.
///
/// A shape is made from one schema or several, which are its *roots*. Each member brings in the
/// target of its `$ref`, the schemas in its `allOf`, and the `X` of a choice between `X` and null.
///
/// A shape is one level deep, and makes the shape of a field or an item only on request. So code
/// that descends into a recursive schema must bound its own recursion.
#[derive(Clone, Default)]
pub(crate) struct Shape<'a> {
    /// Each member comes before those that it brings in.
    members: Members<'a>,
    /// This many members at the end were added by [`Shape::with_fields_of`].
    outer_member_count: usize,
}

/// Nearly every shape is one schema, or a reference and its target.
type Members<'a> = SmallVec<[Member<'a>; 2]>;

#[derive(Clone, Copy)]
struct Member<'a> {
    schema: Schema<'a>,
    /// This many references were followed to reach the schema. Where members disagree, for example
    /// on the description, the *nearest* wins, which is the one with the least distance.
    distance: u16,
    is_root: bool,
}

impl<'a> Member<'a> {
    fn root(schema: Schema<'a>, distance: u16) -> Self {
        Member { schema, distance, is_root: true }
    }

    fn brought_in(schema: Schema<'a>, distance: u16) -> Self {
        Member { schema, distance, is_root: false }
    }
}

/// These methods make shapes.
impl<'a> Shape<'a> {
    pub(crate) fn of(schema: Schema<'a>) -> Self {
        Shape::all_of([schema])
    }

    /// Returns the shape of a value that must fit all of `schemas`.
    pub(crate) fn all_of(schemas: impl IntoIterator<Item = Schema<'a>>) -> Self {
        Shape::from_roots(schemas.into_iter().map(|schema| Member::root(schema, 0)))
    }

    /// Collects `roots` and all that they bring in, depth first.
    fn from_roots(roots: impl IntoIterator<Item = Member<'a>>) -> Self {
        // The next member is at the end of the stack, so each batch is pushed in reverse.
        let mut stack: Members = roots.into_iter().collect();
        stack.reverse();

        let mut members = Members::new();
        let mut seen_targets = FxHashSet::default();
        while let Some(member) = stack.pop() {
            members.push(member);
            let Member { schema, distance, .. } = member;
            if !may_bring_in_others(schema) {
                continue;
            }

            let batch_start = stack.len();
            if let Some(target) = schema.target()
                && seen_targets.insert(target.scoped_id())
            {
                stack.push(Member::brought_in(target, distance.saturating_add(1)));
            }
            stack
                .extend(merged_subschemas(schema).map(|inner| Member::brought_in(inner, distance)));
            stack[batch_start..].reverse();
        }
        Shape { members, outer_member_count: 0 }
    }

    /// Returns the shape of a value inside this one, such as a field or an item. `find` returns the
    /// schemas that one member has for that value.
    pub(crate) fn inner<I: IntoIterator<Item = Schema<'a>>>(
        &self,
        find: impl Fn(Schema<'a>) -> I,
    ) -> Self {
        let roots = self.members.iter().flat_map(|member| {
            find(member.schema).into_iter().map(|schema| Member::root(schema, member.distance))
        });
        Shape::from_roots(roots)
    }

    /// Returns the shape of a value that must fit both this shape and `other`.
    pub(crate) fn and(&self, other: &Shape<'a>) -> Self {
        let members = self.members.iter().chain(&other.members).copied().collect();
        Shape { members, outer_member_count: 0 }
    }

    /// Returns this shape as an object that also has the fields of `outer`, but none of its
    /// choices. That is how an option of a `oneOf` gets the fields of the schema around it.
    pub(crate) fn with_fields_of(mut self, outer: &Shape<'a>) -> Self {
        self.outer_member_count += outer.members.len();
        self.members.extend_from_slice(&outer.members);
        self
    }
}

/// These methods read the members.
impl<'a> Shape<'a> {
    pub(crate) fn members(&self) -> impl Iterator<Item = Schema<'a>> + '_ {
        self.members.iter().map(|member| member.schema)
    }

    /// Returns how many references were followed to each member.
    pub(crate) fn distances(&self) -> impl Iterator<Item = u16> {
        self.members.iter().map(|member| member.distance)
    }

    /// Returns the members in order of distance, so what is written in place comes first.
    fn nearest_first(&self) -> impl Iterator<Item = Schema<'a>> + use<'a> {
        let mut members = self.members.clone();
        members.sort_by_key(|member| member.distance);
        members.into_iter().map(|member| member.schema)
    }

    /// Returns the schemas that the shape was made from.
    pub(crate) fn roots(&self) -> impl Iterator<Item = Schema<'a>> + '_ {
        self.members.iter().filter(|member| member.is_root).map(|member| member.schema)
    }

    /// Returns whether [`with_fields_of`](Self::with_fields_of) has added members.
    pub(crate) fn has_outer_fields(&self) -> bool {
        self.outer_member_count > 0
    }

    /// Returns the members that [`with_fields_of`](Self::with_fields_of) did not add.
    fn members_without_outer(&self) -> impl Iterator<Item = Schema<'a>> + '_ {
        self.members().take(self.members.len() - self.outer_member_count)
    }

    /// Returns the ids of the members. Two shapes with the same ids consist of the same schemas,
    /// though the distances of those may differ.
    pub(crate) fn scoped_ids(&self) -> Vec<ScopedSchemaId> {
        self.members().map(Schema::scoped_id).collect()
    }

    /// Returns the identity of the first member, if there is one.
    pub(crate) fn identity(&self) -> Option<Identity> {
        self.members().next().map(Schema::identity)
    }

    /// Returns the value of `keyword` in each member where it has an effect.
    pub(crate) fn all(&self, keyword: &'static str) -> impl Iterator<Item = Schema<'a>> + '_ {
        self.members().filter_map(move |member| member.rule(keyword))
    }

    /// Returns the value of `keyword` in the nearest member where it has an effect.
    pub(crate) fn get(&self, keyword: &'static str) -> Option<&'a Value> {
        self.find_nearest(|member| member.rule(keyword)).map(|found| found.value)
    }

    /// Returns whether the nearest value of `keyword` is `true`.
    pub(crate) fn flag(&self, keyword: &'static str) -> bool {
        self.get(keyword) == Some(&Value::Bool(true))
    }

    /// Returns what `find` gives for the nearest member for which it gives anything.
    fn find_nearest(&self, find: impl Fn(Schema<'a>) -> Option<Schema<'a>>) -> Option<Schema<'a>> {
        let found = self.members.iter().filter_map(|one| Some((find(one.schema)?, one.distance)));
        found.min_by_key(|(_, distance)| *distance).map(|(value, _)| value)
    }
}

/// Returns the subschemas of `schema` that become members of its shape.
fn merged_subschemas(schema: Schema<'_>) -> impl Iterator<Item = Schema<'_>> {
    schema.rules("allOf").chain(non_null_option(schema))
}

/// Returns false if `schema` has no reference, `allOf`, `anyOf` or `oneOf`. Most schemas have none,
/// and one pass over their keys is much quicker than looking each of those up.
fn may_bring_in_others(schema: Schema) -> bool {
    keyword::entries(schema.value).any(|(key, _)| key.ends_with("Of")) || schema.has_target()
}
