//! The other types that a definition's schema refers to.

use std::rc::Rc;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Catalog, Definition, DefinitionId, Relation, RelationKind, TypeId};
use crate::schema::{HashedAs, Schema, ScopedSchemaId, Shape, keyword};
use crate::source::{Step, digest_of};

pub(super) type Used = Vec<(DefinitionId, Relation)>;

/// What each definition uses, in their order.
pub(super) fn of_all(catalog: &Catalog) -> Vec<Arc<Used>> {
    let definitions: Vec<_> = catalog.definitions().collect();
    // They say which definition a reference leads to.
    let places = definitions.iter().map(|one| (one.id, &one.data().schema, &one.data().copies));
    let places = digest_of(Vec::from_iter(places));
    let used = definitions.par_iter().map(|&from| {
        let data = from.data();
        let has_only_a_schema =
            data.operations.is_empty() && data.arguments.is_empty() && data.implements.is_empty();
        match &data.relations {
            Some(declared) => {
                let latest = |(to, relation): &(TypeId, Relation)| {
                    (catalog.get(*to).latest().id, relation.clone())
                };
                Arc::new(declared.iter().map(latest).collect())
            }
            None if has_only_a_schema => {
                let input = HashedAs { value: from, key: (places, from.id) };
                from.schema().derive_following(input, |_, from| uses(from.value))
            }
            None => Arc::new(uses(from)),
        }
    });
    used.collect()
}

fn uses(from: Definition) -> Used {
    let mut uses = Uses { from, followed: FxHashMap::default(), found: Vec::new() };
    let whole = Relation {
        kind: RelationKind::Uses,
        label: String::new(),
        required: true,
        multiple: false,
    };
    uses.search(from.schema(), whole.clone());
    let operations =
        from.data().operations.iter().map(|operation| (&operation.name, &operation.signature));
    for (name, schema) in operations
        .chain(from.data().arguments.iter().map(|arguments| (&arguments.field, &arguments.schema)))
    {
        let first = uses.found.len();
        uses.search(from.catalog.schemas.at(schema), whole.clone());
        uses.found[first..].iter_mut().for_each(|(_, relation)| relation.label.clone_from(name));
    }
    for interface in &from.data().implements {
        let relation = Relation { kind: RelationKind::Implements, ..whole.clone() };
        uses.found.push((from.catalog.get(*interface).latest().id, relation));
    }
    let mut seen = FxHashSet::default();
    uses.found.retain(|(to, relation)| seen.insert((*to, relation.label.clone())));
    uses.found
}

/// Finds the other types that one definition's schema refers to.
struct Uses<'a> {
    from: Definition<'a>,
    /// How often each of its own definitions has been entered.
    followed: FxHashMap<ScopedSchemaId, usize>,
    found: Used,
}

/// A schema that is still to be searched.
#[derive(Clone)]
struct Stop<'a> {
    schema: Schema<'a>,
    /// What a reference in it would be.
    relation: Relation,
    /// All that is said of its value, as long as that value is required.
    whole: Option<Rc<Shape<'a>>>,
    /// The definitions that were entered on the way.
    within: Vec<ScopedSchemaId>,
}

impl<'a> Uses<'a> {
    fn search(&mut self, schema: Schema<'a>, relation: Relation) {
        let catalog = self.from.catalog;
        let whole = Some(Rc::new(Shape::of(schema)));
        let mut waiting = vec![Stop { schema, relation, whole, within: Vec::new() }];
        while let Some(stop) = waiting.pop() {
            let first = waiting.len();
            if let Some(target) = stop.schema.target() {
                let other = catalog.owner(target).filter(|owner| owner.id != self.from.id);
                match catalog.defined_by(target).or(other) {
                    Some(to) => self.found.push((to.id, stop.relation.clone())),
                    None if self.enters(target, &stop.within) => {
                        let within = [&stop.within[..], &[target.scoped_id()]].concat();
                        waiting.push(Stop { schema: target, within, ..stop.clone() });
                    }
                    None => {}
                }
            }
            let mut required = None;
            for (keyword, step, inner) in keyword::subschemas(stop.schema.value) {
                let inner = stop.schema.with(inner);
                let is_heeded = keyword == "properties" || stop.schema.is_effective(keyword);
                if is_heeded && inner.may_refer() && !keyword::DEFINITIONS.contains(&keyword) {
                    let required = required.get_or_insert_with(|| {
                        stop.whole.iter().flat_map(|whole| whole.required()).collect()
                    });
                    waiting.push(stop.descend(inner, keyword, step, required));
                }
            }
            waiting[first..].reverse();
        }
    }

    /// Each way to a definition is a use of its own. The ways multiply, so the many and the deep ones
    /// are left out once there is one.
    fn enters(&mut self, definition: Schema, within: &[ScopedSchemaId]) -> bool {
        const MOST_WAYS: usize = 32;
        const DEEPEST: usize = 4;
        let count = self.followed.entry(definition.scoped_id()).or_default();
        let is_new_way = *count < MOST_WAYS
            && within.len() < DEEPEST
            && !within.contains(&definition.scoped_id());
        let enters = *count == 0 || is_new_way;
        *count += usize::from(enters);
        enters
    }
}

impl<'a> Stop<'a> {
    fn descend(
        &self,
        schema: Schema<'a>,
        keyword: &str,
        step: Option<Step>,
        required: &FxHashSet<&str>,
    ) -> Self {
        let mut inner = Stop { schema, ..self.clone() };
        match (keyword, step) {
            ("properties", Some(Step::Key(name))) => {
                inner.relation.label = super::outline::dotted(&self.relation.label, name);
                let whole = if required.contains(name) { self.whole.as_ref() } else { None };
                inner.whole = whole.and_then(|whole| whole.field(name)).map(Rc::new);
            }
            ("allOf", _) => {}
            ("items" | "additionalProperties" | "patternProperties", _) => {
                inner.relation.multiple = true;
                inner.whole = self.whole.as_ref().map(|_| Rc::new(Shape::of(schema)));
            }
            _ => inner.whole = None,
        }
        inner.relation.required = inner.whole.is_some();
        inner
    }
}
