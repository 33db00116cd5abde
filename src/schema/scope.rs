//! Resolves `$dynamicRef` and `$recursiveRef`, whose target depends on how they were reached.
//!
//! A *resource* is a document, or a schema with its own `$id`. Entering a resource brings its
//! dynamic anchors into force, unless a resource further out has an anchor of the same name. A
//! *scope* is the set of anchors that are in force, and a dynamic reference leads to one of those.
//!
//! Every scope that can be reached is worked out once, when the project is loaded. After that, a
//! `Schema` only carries the id of its scope along.

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::id::ScopeId;
use super::{Identity, Location, Schema, SchemaSet, keyword};
use crate::finding::{Code, Finding};

/// The target of a reference is written out once for each scope in which it is reached, and scopes
/// can multiply. So `explore` follows at most as many references as there are targets times
/// resources with anchors, plus this many.
const MAX_EXTRA_VISITS: usize = 10_000;

/// This maps the name of each anchor to the index in `SchemaSet::targets` of the schema that has
/// it.
type Anchors = BTreeMap<String, usize>;

/// A `$dynamicAnchor`. A `$recursiveAnchor` is treated as one whose name is empty.
pub(super) struct Anchor {
    pub(super) resource: Location,
    pub(super) name: String,
    /// This is the index in `SchemaSet::targets` of the schema that has the anchor.
    pub(super) target: usize,
}

/// All the scopes of a project, and the ways from one to another. It is empty in most projects.
#[derive(Debug, Default)]
pub(super) struct Scopes {
    /// This has the name of the anchor that each dynamic reference asks for. If only one resource
    /// has that name, the reference works like a `$ref`, and is left out.
    requested_anchors: FxHashMap<Identity, String>,
    /// For each schema in a resource that has a requested anchor, this has that resource's number.
    resource_of: FxHashMap<Identity, usize>,
    /// A `ScopeId` is an index into this set.
    scopes: IndexSet<Anchors>,
    /// Given a scope and the number of a resource, this has the scope after entering the resource.
    transitions: FxHashMap<(ScopeId, usize), ScopeId>,
}

impl Scopes {
    /// Returns the scope at `value`, when that is reached from `outer`.
    pub(super) fn enter(&self, outer: ScopeId, value: &Value) -> ScopeId {
        let Some(&resource) = self.resource_of.get(&Identity::of(value)) else { return outer };
        self.transitions.get(&(outer, resource)).copied().unwrap_or(outer)
    }

    /// Returns whether the project has a reference whose target depends on the scope.
    pub(super) fn has_any(&self) -> bool {
        !self.requested_anchors.is_empty()
    }

    /// Returns whether the target of `referrer` depends on the scope.
    pub(super) fn is_dynamic(&self, referrer: Identity) -> bool {
        self.requested_anchors.contains_key(&referrer)
    }

    /// Returns the index of the target of `referrer`, if an anchor in `scope` decides that.
    pub(super) fn dynamic_target(&self, referrer: Identity, scope: ScopeId) -> Option<usize> {
        let name = self.requested_anchors.get(&referrer)?;
        self.scopes.get_index(scope.0 as usize)?.get(name).copied()
    }

    /// Works out every scope of `set`. `resource_roots` are the schemas that have their own `$id`.
    pub(super) fn find(
        set: &SchemaSet,
        anchors: &[Anchor],
        resource_roots: &FxHashSet<Identity>,
    ) -> Result<Scopes, Finding> {
        let mut scopes = Scopes::default();
        let shared_names = shared_names(anchors);
        if shared_names.is_empty() {
            return Ok(scopes);
        }

        set.walk(&mut |schema| {
            if let Some(name) = requested_anchor(schema)
                && shared_names.contains(name)
            {
                scopes.requested_anchors.insert(schema.identity(), name.to_owned());
            }
        });

        let resources = scopes.requested_anchors_by_resource(anchors);
        for (number, location) in resources.keys().enumerate() {
            scopes.add_resource(number, set.at(location).value, resource_roots);
        }

        let resources: Vec<Anchors> = resources.into_values().collect();
        scopes.explore(set, &resources)?;
        Ok(scopes)
    }

    /// Groups the anchors that some reference asks for by their resource.
    fn requested_anchors_by_resource<'a>(
        &self,
        anchors: &'a [Anchor],
    ) -> IndexMap<&'a Location, Anchors> {
        let requested: FxHashSet<&String> = self.requested_anchors.values().collect();

        let mut by_resource = IndexMap::<_, Anchors>::new();
        for anchor in anchors.iter().filter(|anchor| requested.contains(&anchor.name)) {
            let in_resource = by_resource.entry(&anchor.resource).or_default();
            in_resource.insert(anchor.name.clone(), anchor.target);
        }
        by_resource
    }

    /// Records that the schemas from `root` down to the next resources belong to resource `number`.
    fn add_resource(&mut self, number: usize, root: &Value, resource_roots: &FxHashSet<Identity>) {
        let mut pending = vec![root];
        while let Some(schema) = pending.pop() {
            self.resource_of.insert(Identity::of(schema), number);
            for inner in keyword::subschema_values(schema) {
                if !resource_roots.contains(&Identity::of(inner)) {
                    pending.push(inner);
                }
            }
        }
    }

    /// Follows every subschema and reference from the resources, and records each scope on the way.
    fn explore(&mut self, set: &SchemaSet, resources: &[Anchors]) -> Result<(), Finding> {
        // The default scope comes first, and has no anchors.
        self.scopes.insert(Anchors::new());

        let mut pending = Vec::new();
        set.walk(&mut |schema| {
            if self.resource_of.contains_key(&schema.identity()) {
                pending.push((schema, ScopeId::default()));
            }
        });

        let max_visits = MAX_EXTRA_VISITS + set.targets.len() * resources.len();
        let mut visits = 0;
        let mut seen = FxHashSet::default();
        while let Some((schema, outer)) = pending.pop() {
            let identity = schema.identity();
            let scope = self.add_transition(outer, identity, resources);
            if !seen.insert((identity, scope)) {
                continue;
            }

            let static_target = set.references.get(&identity).copied();
            if let Some(target) = self.dynamic_target(identity, scope).or(static_target) {
                visits += 1;
                if visits > max_visits {
                    return Err(schema.mark(too_many_scopes()));
                }
                pending.push((set.at(&set.targets[target].location), scope));
            }

            for inner in keyword::subschema_values(schema.value) {
                pending.push((schema.with(inner), scope));
            }
        }
        Ok(())
    }

    /// Returns the scope at `schema` when that is reached from `outer`, and records it for `enter`.
    fn add_transition(
        &mut self,
        outer: ScopeId,
        schema: Identity,
        resources: &[Anchors],
    ) -> ScopeId {
        let Some(&resource) = self.resource_of.get(&schema) else { return outer };

        *self.transitions.entry((outer, resource)).or_insert_with(|| {
            // The outermost resource that has a name decides what it means.
            let mut anchors = resources[resource].clone();
            anchors.extend(self.scopes[outer.0 as usize].clone());

            let (index, _) = self.scopes.insert_full(anchors);
            ScopeId(index as u32)
        })
    }
}

/// Returns the names that more than one of `anchors` has.
fn shared_names(anchors: &[Anchor]) -> FxHashSet<&str> {
    let mut seen = FxHashSet::default();
    let names = anchors.iter().map(|anchor| anchor.name.as_str());
    names.filter(|name| !seen.insert(*name)).collect()
}

/// Returns the name of the anchor that `schema` refers to dynamically. By the specification, a
/// reference is dynamic only if the schema that it leads to at first has that anchor too.
fn requested_anchor(schema: Schema<'_>) -> Option<&str> {
    let first_target = schema.target()?.value;
    if schema.get("$recursiveRef").is_some() {
        return if first_target["$recursiveAnchor"] == true { Some("") } else { None };
    }

    let reference = schema.get("$dynamicRef")?.value.as_str()?;
    let (_, name) = reference.split_once('#')?;
    if first_target["$dynamicAnchor"] == name { Some(name) } else { None }
}

fn too_many_scopes() -> Finding {
    Finding::new(Code::Limit, "dynamic anchors combine in too many ways here")
        .help("use fewer names for `$dynamicAnchor`, or use `$ref`")
}
