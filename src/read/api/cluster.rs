//! Decides which messages, or which named schemas, of AsyncAPI and OpenAPI documents are one type.
//!
//! Only those with the same name can be one type. Among them:
//!
//! - the ones in different versions of a service are versions of one type;
//! - the ones with the same rules are copies, as when a sender and a receiver both describe a
//!   message.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use indexmap::IndexMap;

use super::fingerprint::{Fingerprint, fingerprint};
use super::scope::Scope;
use crate::model::{DefinitionData, Kind, TypeData};
use crate::naming;
use crate::schema::{Location, SchemaSet};

/// This is a message or a named schema, which will become a version of a type or a copy of one.
pub(super) struct Candidate {
    pub(super) name: String,
    /// This tells the candidate from another of the same name in the same file.
    pub(super) key: String,
    pub(super) scope: Scope,
    /// The first schema defines the type. A copy must be equal in the others too, such as headers.
    pub(super) schemas: Vec<Location>,
    /// This is anything besides the schemas that must be equal in a copy.
    pub(super) extra_content: String,
    /// This is true for a message that some service sends. Between equal clusters, one that has
    /// such a candidate is kept, and so gives the type its descriptions.
    pub(super) is_preferred: bool,
}

/// This has the candidates that make up one type, as indices into the list of all candidates. Its
/// *module* tells the type from others of the same name. That is the name of a service or the path
/// of a file, followed by the candidate's key if one file has namesakes that differ.
pub(super) struct Cluster {
    /// The oldest version comes first. Each is a list of equal candidates, of which the first
    /// defines the version and the rest are its copies.
    pub(super) versions: Vec<Vec<usize>>,
    module: String,
    /// These are the modules of the clusters that were merged into this one as copies.
    merged_modules: Vec<String>,
}

impl Cluster {
    /// Returns the model's record of the type, which takes its name from the newest version.
    pub(super) fn to_type(&self, kind: Kind, candidates: &[Candidate]) -> TypeData {
        let definitions =
            self.versions.iter().map(|equals| to_definition(equals, candidates)).collect();

        let newest_version = &self.versions[self.versions.len() - 1];
        let Candidate { name, key, scope, .. } = &candidates[newest_version[0]];
        let merged_keys =
            self.merged_modules.iter().map(|module| format!("{module}/{name}")).collect();

        TypeData {
            subject_folders: Vec::from_iter(scope.qualifier.clone()),
            merged_keys,
            other_names: vec![key.clone()],
            ..TypeData::new(name.clone(), kind, Some(self.module.clone()), definitions)
        }
    }
}

/// Returns the model's record of the version that the candidates at `equals` share.
fn to_definition(equals: &[usize], candidates: &[Candidate]) -> DefinitionData {
    let first = &candidates[equals[0]];
    let copies = equals[1..].iter().map(|&copy| candidates[copy].schemas[0].clone()).collect();
    DefinitionData {
        copies,
        ..DefinitionData::new(first.scope.version.clone(), first.schemas[0].clone())
    }
}

/// Returns the types that `candidates` make up, in order of name.
pub(super) fn clusters(candidates: &[Candidate], schemas: &SchemaSet) -> Vec<Cluster> {
    let mut by_name = BTreeMap::<&str, Vec<usize>>::new();
    for (index, candidate) in candidates.iter().enumerate() {
        by_name.entry(&candidate.name).or_default().push(index);
    }

    let mut clusters = Vec::new();
    for indices in by_name.into_values() {
        let namesakes = Namesakes::new(indices, candidates, schemas);
        clusters.extend(namesakes.merge_copies(namesakes.cluster_by_module()));
    }
    clusters
}

/// These are the candidates that have one name.
struct Namesakes<'a> {
    /// This is the list of all candidates, of any name.
    candidates: &'a [Candidate],
    indices: Vec<usize>,
    /// For each of `indices`, this has a hash of the candidate's rules, which is equal for copies.
    fingerprints: HashMap<usize, Fingerprint>,
}

/// This identifies one version in a list of clusters.
#[derive(Clone, Copy)]
struct VersionIndex {
    cluster: usize,
    version: usize,
}

impl<'a> Namesakes<'a> {
    fn new(indices: Vec<usize>, candidates: &'a [Candidate], schemas: &SchemaSet) -> Self {
        let mut fingerprints = HashMap::new();
        if let [only] = indices[..] {
            // A fingerprint is costly, and here there is nothing to compare it with.
            fingerprints.insert(only, Fingerprint::default());
        } else {
            for &index in &indices {
                let Candidate { schemas: locations, extra_content, .. } = &candidates[index];
                fingerprints.insert(index, fingerprint(locations, extra_content, schemas));
            }
        }
        Namesakes { candidates, indices, fingerprints }
    }

    /// Makes a cluster for each module, so that the versions of a service give those of a type.
    fn cluster_by_module(&self) -> Vec<Cluster> {
        let mut by_file = BTreeMap::<_, IndexMap<Fingerprint, Vec<usize>>>::new();
        for &index in &self.indices {
            let scope = &self.candidates[index].scope;
            let variants = by_file.entry((&scope.module, &scope.version)).or_default();
            variants.entry(self.fingerprints[&index]).or_default().push(index);
        }

        let mut by_module = BTreeMap::<String, Vec<Vec<usize>>>::new();
        for ((file_module, _), variants) in by_file {
            // If one file has namesakes that differ, each gets a module of its own, named for its
            // key.
            let has_one_variant = variants.len() == 1;
            let mut taken: Vec<String> = Vec::new();
            for equals in variants.into_values() {
                let preferred = if has_one_variant {
                    file_module.clone()
                } else {
                    format!("{file_module}/{}", self.candidates[equals[0]].key)
                };
                let module =
                    naming::unique(&preferred, "-", |name| taken.iter().any(|other| other == name));
                taken.push(module.clone());
                by_module.entry(module).or_default().push(equals);
            }
        }

        by_module
            .into_iter()
            .map(|(module, versions)| Cluster { versions, module, merged_modules: Vec::new() })
            .collect()
    }

    /// Merges away each cluster whose versions all equal versions of one other cluster. The
    /// fingerprints are compared, and not the version numbers.
    fn merge_copies(&self, mut clusters: Vec<Cluster>) -> Vec<Cluster> {
        // A cluster can only be merged into an earlier one, so the likeliest originals come first.
        clusters.sort_by_key(|cluster| {
            Reverse((cluster.versions.len(), self.has_preferred_candidate(cluster)))
        });

        let mut kept: Vec<Cluster> = Vec::new();
        // For each fingerprint, this has the first kept cluster with it, and that cluster's newest
        // version with it.
        let mut originals = HashMap::<Fingerprint, VersionIndex>::new();
        for cluster in clusters {
            if let Some(targets) = self.originals_in_one_cluster(&cluster, &originals) {
                let original = &mut kept[targets[0].cluster];
                original.merged_modules.push(cluster.module);
                for (target, equals) in targets.into_iter().zip(cluster.versions) {
                    original.versions[target.version].extend(equals);
                }
            } else {
                for (version, equals) in cluster.versions.iter().enumerate().rev() {
                    let index = VersionIndex { cluster: kept.len(), version };
                    originals.entry(self.fingerprints[&equals[0]]).or_insert(index);
                }
                kept.push(cluster);
            }
        }
        kept
    }

    fn has_preferred_candidate(&self, cluster: &Cluster) -> bool {
        cluster.versions.iter().flatten().any(|&index| self.candidates[index].is_preferred)
    }

    /// Returns the original of each version of `cluster`, if they all have one in the same cluster.
    fn originals_in_one_cluster(
        &self,
        cluster: &Cluster,
        originals: &HashMap<Fingerprint, VersionIndex>,
    ) -> Option<Vec<VersionIndex>> {
        let mut found: Vec<VersionIndex> = Vec::new();
        for equals in &cluster.versions {
            let original = *originals.get(&self.fingerprints[&equals[0]])?;
            if found.first().is_some_and(|first| first.cluster != original.cluster) {
                return None;
            }
            found.push(original);
        }
        Some(found)
    }
}
