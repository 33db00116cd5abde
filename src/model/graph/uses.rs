//! This file finds the other types that a definition uses, by following the references in its
//! schema.
//!
//! Each field that leads to another type is one *use*, which becomes one edge of the catalog's
//! graph. An order with `billing.address` and `shipping.address` uses `Address` twice.

use std::hash::{Hash, Hasher};
use std::rc::Rc;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::outline::dotted;
use crate::model::{Catalog, Definition, DefinitionId, Relation, RelationKind};
use crate::schema::keyword::Subschema;
use crate::schema::{Location, Schema, ScopedSchemaId, Shape, keyword};
use crate::source::{Digest, Step, digest_of};

/// This is one relation of a definition to a version of another type.
pub(super) struct Use {
    pub(super) target: DefinitionId,
    pub(super) relation: Relation,
}

/// This is the cache key of a schema's uses. It has all that they depend on, apart from the files
/// that its references reach.
struct UsesInput<'a> {
    definition: Definition<'a>,
    /// This is a hash of the location of every definition. Those locations decide which type a
    /// `$ref` is a use of.
    definition_locations: Digest,
}

impl Hash for UsesInput<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let UsesInput { definition, definition_locations } = self;
        definition.id.hash(hasher);
        definition_locations.hash(hasher);
    }
}

/// Returns the uses of each definition, in the order of [`Catalog::definitions`].
pub(super) fn of_every_definition(catalog: &Catalog) -> Vec<Arc<Vec<Use>>> {
    let definitions: Vec<_> = catalog.definitions().collect();

    let locations = definitions.iter().map(|definition| {
        let data = definition.data();
        (definition.id, &data.schema, &data.copies)
    });
    let definition_locations = digest_of(Vec::from_iter(locations));

    definitions.par_iter().map(|definition| uses_of(*definition, definition_locations)).collect()
}

/// Returns the uses of one definition. Where possible, the result is cached until the schema's
/// files change.
fn uses_of(definition: Definition, definition_locations: Digest) -> Arc<Vec<Use>> {
    let catalog = definition.catalog;
    let data = definition.data();

    // A format that has its own rules for relations has found them already.
    if let Some(relations) = &data.relations {
        let uses = relations.iter().map(|(ty, relation)| Use {
            target: catalog.get(*ty).latest().id,
            relation: relation.clone(),
        });
        return Arc::new(uses.collect());
    }

    // Operations, arguments and interfaces are outside the schema, so a result that depends on them
    // cannot be cached with it.
    if !data.operations.is_empty() || !data.arguments.is_empty() || !data.implements.is_empty() {
        return Arc::new(find_uses(definition));
    }

    let input = UsesInput { definition, definition_locations };
    definition.schema().derive_following(input, |_, input| find_uses(input.definition))
}

/// Finds the uses in a definition's schema, its operations, its arguments and its interfaces.
fn find_uses(definition: Definition) -> Vec<Use> {
    let data = definition.data();
    let mut search = Search { definition, times_entered: FxHashMap::default(), found: Vec::new() };

    search.search_schema(definition.schema());
    for operation in &data.operations {
        search.search_under_name(&operation.signature, &operation.name);
    }
    for arguments in &data.arguments {
        search.search_under_name(&arguments.schema, &arguments.field);
    }

    let mut uses = search.found;
    for interface in &data.implements {
        uses.push(Use {
            target: definition.catalog.get(*interface).latest().id,
            relation: relation_of_whole_type(RelationKind::Implements),
        });
    }

    let mut seen = FxHashSet::default();
    uses.retain(|used| seen.insert((used.target, used.relation.label.clone())));
    uses
}

/// Returns a relation that a type has as a whole, and not through one of its fields.
fn relation_of_whole_type(kind: RelationKind) -> Relation {
    Relation { kind, label: String::new(), required: true, multiple: false }
}

/// This is a depth-first search through the schemas of one definition.
struct Search<'a> {
    definition: Definition<'a>,
    /// This counts how often each local schema has been entered. A *local* schema is the target of
    /// a reference that belongs to no other type, such as an entry of the definition's `$defs`.
    times_entered: FxHashMap<ScopedSchemaId, usize>,
    found: Vec<Use>,
}

/// This is a schema that is still to be searched.
#[derive(Clone)]
struct Pending<'a> {
    schema: Schema<'a>,
    /// If the schema has a `$ref` to another type, this is the relation to record.
    relation: Relation,
    /// This is the value's schema with its `$ref` and `allOf` merged in, which tells which of its
    /// fields are required. It is `None` if the value itself is optional, since then nothing in it
    /// is required.
    required_shape: Option<Rc<Shape<'a>>>,
    /// These are the local schemas that were entered on the way here.
    entered: Vec<ScopedSchemaId>,
}

impl<'a> Search<'a> {
    /// Searches the schema at `location`, and labels every use in it with `name` instead of its
    /// path.
    fn search_under_name(&mut self, location: &Location, name: &str) {
        let first_new = self.found.len();
        self.search_schema(self.definition.catalog.schemas.at(location));

        for used in &mut self.found[first_new..] {
            name.clone_into(&mut used.relation.label);
        }
    }

    /// Finds the uses in `root`, in the order in which they are written.
    fn search_schema(&mut self, root: Schema<'a>) {
        // The input decides how deep a schema is, so the search has a stack and does not recurse.
        let mut stack = vec![Pending {
            schema: root,
            relation: relation_of_whole_type(RelationKind::Uses),
            required_shape: Some(Rc::new(Shape::of(root))),
            entered: Vec::new(),
        }];

        while let Some(pending) = stack.pop() {
            let first_new = stack.len();
            self.follow_reference(&pending, &mut stack);
            pending.push_subschemas(&mut stack);

            // What is written first must come off the stack first.
            stack[first_new..].reverse();
        }
    }

    /// Records a use if the schema refers to a type. If it refers to a local schema, that is
    /// searched next.
    fn follow_reference(&mut self, pending: &Pending<'a>, stack: &mut Vec<Pending<'a>>) {
        let Some(target) = pending.schema.target() else { return };

        if let Some(used) = self.definition_used_by(target) {
            self.found.push(Use { target: used, relation: pending.relation.clone() });
        } else if self.try_to_enter(target, &pending.entered) {
            let mut next = Pending { schema: target, ..pending.clone() };
            next.entered.push(target.scoped_id());
            stack.push(next);
        }
    }

    /// Returns the definition that a reference to `target` is a use of, unless `target` is local.
    fn definition_used_by(&self, target: Schema) -> Option<DefinitionId> {
        let catalog = self.definition.catalog;
        if let Some(whole) = catalog.defined_by(target) {
            return Some(whole.id);
        }

        // A reference to a part of another type is a use of that type.
        let owner = catalog.owner(target)?;
        if owner.id == self.definition.id { None } else { Some(owner.id) }
    }

    /// Decides whether to search the local schema `target`, and counts it if so.
    ///
    /// Each path to a local schema gives uses with other labels, and paths multiply. So the first
    /// visit is always allowed, but a later one is refused after `MAX_PATHS` visits, inside
    /// `MAX_DEPTH` other local schemas, or from inside `target` itself.
    fn try_to_enter(&mut self, target: Schema, entered: &[ScopedSchemaId]) -> bool {
        const MAX_PATHS: usize = 32;
        const MAX_DEPTH: usize = 4;

        let count = self.times_entered.entry(target.scoped_id()).or_default();
        let is_past_a_limit = *count >= MAX_PATHS || entered.len() >= MAX_DEPTH;
        if *count > 0 && (is_past_a_limit || entered.contains(&target.scoped_id())) {
            return false;
        }

        *count += 1;
        true
    }
}

impl<'a> Pending<'a> {
    /// Pushes each subschema that applies to the value and may have a reference in it.
    fn push_subschemas(&self, stack: &mut Vec<Pending<'a>>) {
        // Most schemas have no such subschema, so this is worked out only on demand.
        let mut required_fields = None;

        for Subschema { keyword, step, value } in keyword::subschemas(self.schema.value) {
            let subschema = self.schema.with(value);
            let is_effective = keyword == "properties" || self.schema.is_effective(keyword);
            if is_effective && subschema.may_refer() && !keyword::DEFINITIONS.contains(&keyword) {
                let required_fields = required_fields.get_or_insert_with(|| self.required_fields());
                stack.push(self.descend(subschema, keyword, step, required_fields));
            }
        }
    }

    /// Returns the fields of the value that every instance of the definition has.
    fn required_fields(&self) -> FxHashSet<&'a str> {
        match &self.required_shape {
            Some(shape) => shape.required().into_iter().collect(),
            None => FxHashSet::default(),
        }
    }

    /// Returns the state of the search at `subschema`, which is at `step` under `keyword`.
    fn descend(
        &self,
        subschema: Schema<'a>,
        keyword: &str,
        step: Option<Step>,
        required_fields: &FxHashSet<&str>,
    ) -> Self {
        let mut next = Pending { schema: subschema, ..self.clone() };
        match (keyword, step) {
            ("properties", Some(Step::Key(name))) => {
                next.relation.label = dotted(&self.relation.label, name);
                next.required_shape = match &self.required_shape {
                    Some(shape) if required_fields.contains(name) => shape.field(name).map(Rc::new),
                    _ => None,
                };
            }
            // A member of `allOf` describes the same value.
            ("allOf", _) => {}
            ("items" | "additionalProperties" | "patternProperties", _) => {
                next.relation.multiple = true;
                if self.required_shape.is_some() {
                    next.required_shape = Some(Rc::new(Shape::of(subschema)));
                }
            }
            // An option or a condition need not apply.
            _ => next.required_shape = None,
        }

        next.relation.required = next.required_shape.is_some();
        next
    }
}
