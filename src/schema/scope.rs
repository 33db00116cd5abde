//! `$dynamicRef` and `$recursiveRef`, whose target depends on the resources that were passed through
//! on the way to them.

use std::collections::{BTreeMap, HashMap};

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::{Identity, Location, Schema, SchemaSet, keyword};
use crate::finding::{Code, Finding};

/// The most pairs of a schema and a scope. Each such pair is flattened by itself.
const MOST_VISITS: usize = 10_000;

/// For the name of each anchor, the place in `SchemaSet::targets` of the schema that has it.
type Anchors = BTreeMap<String, usize>;

/// Which anchors are in force. At first none is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Scope(u32);

/// A `$dynamicAnchor`, or a `$recursiveAnchor`, whose name is empty.
pub(super) struct Anchor {
    pub(super) resource: Location,
    pub(super) name: String,
    pub(super) target: usize,
}

#[derive(Debug, Default)]
pub(super) struct Scopes {
    /// The name that each reference asks for, if several resources have it.
    names: FxHashMap<Identity, String>,
    /// For each schema in a resource that has such an anchor, that resource.
    resource_of: FxHashMap<Identity, usize>,
    scopes: IndexSet<Anchors>,
    after_entering: FxHashMap<(Scope, usize), Scope>,
}

impl Scopes {
    /// The scope at `value`, for one who comes from `scope`.
    pub(super) fn enter(&self, scope: Scope, value: &Value) -> Scope {
        let resource = self.resource_of.get(&Identity::of(value));
        let next = resource.and_then(|resource| self.after_entering.get(&(scope, *resource)));
        next.copied().unwrap_or(scope)
    }

    pub(super) fn has_any(&self) -> bool {
        !(self.names.is_empty() && self.resource_of.is_empty())
    }

    pub(super) fn is_dynamic(&self, referrer: Identity) -> bool {
        self.names.contains_key(&referrer)
    }

    pub(super) fn target(&self, referrer: Identity, scope: Scope) -> Option<usize> {
        let name = self.names.get(&referrer)?;
        self.scopes.get_index(scope.0 as usize)?.get(name).copied()
    }

    /// Works out every scope that can be reached. `is_resource` tells where another resource begins.
    pub(super) fn find(
        set: &SchemaSet,
        anchors: &[Anchor],
        is_resource: &dyn Fn(Identity) -> bool,
    ) -> Result<Scopes, Finding> {
        let mut counts = HashMap::<&str, usize>::new();
        anchors.iter().for_each(|anchor| *counts.entry(&anchor.name).or_default() += 1);
        let mut found = Scopes::default();
        if counts.values().all(|count| *count < 2) {
            return Ok(found);
        }
        set.walk(&mut |schema| {
            let name = asked_for(schema).filter(|name| counts.get(name) > Some(&1));
            found.names.extend(name.map(|name| (schema.identity(), name.to_owned())));
        });
        let used: FxHashSet<_> = found.names.values().cloned().collect();
        let mut resources = indexmap::IndexMap::<&Location, Anchors>::new();
        for anchor in anchors.iter().filter(|anchor| used.contains(&anchor.name)) {
            resources
                .entry(&anchor.resource)
                .or_default()
                .insert(anchor.name.clone(), anchor.target);
        }
        for (index, location) in resources.keys().enumerate() {
            let mut waiting = vec![set.at(location).value];
            while let Some(value) = waiting.pop() {
                found.resource_of.insert(Identity::of(value), index);
                let inner = keyword::subschemas(value).map(|(.., inner)| inner);
                waiting.extend(inner.filter(|inner| !is_resource(Identity::of(inner))));
            }
        }
        found.explore(set, &resources.into_values().collect::<Vec<_>>())?;
        Ok(found)
    }

    fn explore(&mut self, set: &SchemaSet, resources: &[Anchors]) -> Result<(), Finding> {
        self.scopes.insert(Anchors::new());
        let mut waiting = Vec::new();
        set.walk(&mut |schema| {
            if self.resource_of.contains_key(&schema.identity()) {
                waiting.push((schema, Scope::default()));
            }
        });
        let (mut seen, mut visits) = (FxHashSet::default(), 0);
        let plain = set.targets.len() * resources.len();
        while let Some((schema, outer)) = waiting.pop() {
            let scope = self.work_out_entering(outer, schema.identity(), resources);
            if !seen.insert((schema.identity(), scope)) {
                continue;
            }
            let fixed = set.references.get(&schema.identity()).copied();
            if let Some(target) = self.target(schema.identity(), scope).or(fixed) {
                waiting.push((set.at(&set.targets[target].location), scope));
                visits += 1;
            }
            if visits > MOST_VISITS + plain {
                let finding =
                    Finding::new(Code::Limit, "dynamic anchors combine in too many ways here")
                        .help("use fewer names for `$dynamicAnchor`, or use `$ref`");
                return Err(schema.mark(finding));
            }
            waiting.extend(
                keyword::subschemas(schema.value).map(|(.., inner)| (schema.with(inner), scope)),
            );
        }
        Ok(())
    }

    fn work_out_entering(
        &mut self,
        outer: Scope,
        schema: Identity,
        resources: &[Anchors],
    ) -> Scope {
        let Some(&resource) = self.resource_of.get(&schema) else { return outer };
        *self.after_entering.entry((outer, resource)).or_insert_with(|| {
            // The outermost resource that has a name decides what it means.
            let mut anchors = resources[resource].clone();
            anchors.extend(self.scopes[outer.0 as usize].clone());
            Scope(self.scopes.insert_full(anchors).0 as u32)
        })
    }
}

/// The anchor that `schema` refers to, if it leaves its target open. Where the reference first
/// leads must have that anchor too.
fn asked_for(schema: Schema<'_>) -> Option<&str> {
    let target = schema.target()?.value;
    if schema.get("$recursiveRef").is_some() {
        return (target["$recursiveAnchor"] == true).then_some("");
    }
    let (_, name) = schema.get("$dynamicRef")?.value.as_str()?.split_once('#')?;
    (target["$dynamicAnchor"] == name).then_some(name)
}
