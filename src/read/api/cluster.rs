//! Which of the schemas that documents have are one type: copies, and versions of each other.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use serde_json::Value;
use xxhash_rust::xxh3::xxh3_128;

use super::services::Home;
use crate::model::{DefinitionData, Kind, TypeData};
use crate::schema::{
    AVRO, Location, Schema, SchemaSet, TYPE_NAME, flatten_with, keyword, normalized,
};

/// A message, or a named schema.
pub(super) struct Candidate {
    pub(super) name: String,
    /// What tells it from a namesake in the same file.
    pub(super) key: String,
    pub(super) home: Home,
    /// Its schema first, and then any other that must be equal too.
    pub(super) schemas: Vec<Location>,
    /// Anything else that must be equal.
    pub(super) remark: String,
    /// Of equal candidates, one that is preferred gives the type its words.
    pub(super) is_preferred: bool,
}

/// One type. Each version is a list of equal candidates, of which the first stands for all.
pub(super) struct Cluster {
    pub(super) versions: Vec<Vec<usize>>,
    module: String,
    merged_keys: Vec<String>,
}

impl Cluster {
    pub(super) fn to_type(&self, kind: Kind, candidates: &[Candidate]) -> TypeData {
        let definition = |equals: &Vec<usize>| {
            let first = &candidates[equals[0]];
            let copies =
                equals[1..].iter().map(|&other| candidates[other].schemas[0].clone()).collect();
            DefinitionData {
                copies,
                ..DefinitionData::new(first.home.version.clone(), first.schemas[0].clone())
            }
        };
        let latest = &candidates[self.versions[self.versions.len() - 1][0]];
        let own = TypeData::new(
            latest.name.clone(),
            kind,
            Some(self.module.clone()),
            self.versions.iter().map(definition).collect(),
        );
        TypeData {
            subject_folders: Vec::from_iter(latest.home.qualifier.clone()),
            merged_keys: self
                .merged_keys
                .iter()
                .map(|module| format!("{module}/{}", latest.name))
                .collect(),
            other_names: vec![latest.key.clone()],
            ..own
        }
    }
}

/// In order of name.
pub(super) fn clusters(candidates: &[Candidate], schemas: &SchemaSet) -> Vec<Cluster> {
    let mut by_name = BTreeMap::<&str, Vec<usize>>::new();
    for (index, candidate) in candidates.iter().enumerate() {
        by_name.entry(&candidate.name).or_default().push(index);
    }
    let mut all = Vec::new();
    for namesakes in by_name.into_values() {
        let content_of = |&index: &usize| {
            (index, if namesakes.len() > 1 { content(&candidates[index], schemas) } else { 0 })
        };
        let contents: HashMap<_, _> = namesakes.iter().map(content_of).collect();
        all.extend(without_copies(
            by_module(&namesakes, candidates, &contents),
            candidates,
            &contents,
        ));
    }
    all
}

/// The versions of one service give the versions of one type.
fn by_module(
    namesakes: &[usize],
    candidates: &[Candidate],
    contents: &HashMap<usize, u128>,
) -> Vec<Cluster> {
    let mut by_file = BTreeMap::<_, indexmap::IndexMap<u128, Vec<usize>>>::new();
    for &index in namesakes {
        let home = &candidates[index].home;
        by_file
            .entry((&home.module, &home.version))
            .or_default()
            .entry(contents[&index])
            .or_default()
            .push(index);
    }
    let mut clusters = BTreeMap::<String, Vec<Vec<usize>>>::new();
    for ((module, _), distinct) in by_file {
        let (count, mut taken) = (distinct.len(), Vec::new());
        for equals in distinct.into_values() {
            let own = if count == 1 {
                module.clone()
            } else {
                format!("{module}/{}", candidates[equals[0]].key)
            };
            let own =
                crate::naming::unique(&own, "-", |name| taken.iter().any(|other| other == name));
            taken.push(own.clone());
            clusters.entry(own).or_default().push(equals);
        }
    }
    clusters
        .into_iter()
        .map(|(module, versions)| Cluster { versions, module, merged_keys: Vec::new() })
        .collect()
}

/// A cluster each of whose versions another has too becomes a part of that one.
fn without_copies(
    mut clusters: Vec<Cluster>,
    candidates: &[Candidate],
    contents: &HashMap<usize, u128>,
) -> Vec<Cluster> {
    clusters.sort_by_key(|cluster| {
        let is_preferred =
            cluster.versions.iter().flatten().any(|&index| candidates[index].is_preferred);
        std::cmp::Reverse((cluster.versions.len(), is_preferred))
    });
    let mut kept: Vec<Cluster> = Vec::new();
    // The cluster that has each content, and its newest version with it.
    let mut places = HashMap::<u128, (usize, usize)>::new();
    for cluster in clusters {
        let found: Option<Vec<_>> = cluster
            .versions
            .iter()
            .map(|equals| places.get(&contents[&equals[0]]).copied())
            .collect();
        match found.filter(|found| found.iter().all(|(other, _)| *other == found[0].0)) {
            Some(found) => {
                kept[found[0].0].merged_keys.push(cluster.module);
                for ((other, version), equals) in found.into_iter().zip(cluster.versions) {
                    kept[other].versions[version].extend(equals);
                }
            }
            None => {
                for (version, equals) in cluster.versions.iter().enumerate().rev() {
                    places.entry(contents[&equals[0]]).or_insert((kept.len(), version));
                }
                kept.push(cluster);
            }
        }
    }
    kept
}

/// The same for candidates that have the same rules, whatever their words and the order of their keys.
fn content(candidate: &Candidate, schemas: &SchemaSet) -> u128 {
    let mut text = candidate.remark.clone();
    for location in &candidate.schemas {
        let schema = schemas.at(location);
        if schemas.is_too_big(location.document) || !schema.refs_resolve() {
            text += &format!("{location:?}");
        } else {
            let sharing =
                crate::schema::FlattenOptions { sibling_url: &|_| None, max_inlined_nodes: 5000 };
            text.extend(type_names(schema));
            let mut rules = normalized(&flatten_with(schema, sharing));
            put_in_order(&mut rules);
            rules.sort_all_objects();
            text += &rules.to_string();
        }
    }
    xxh3_128(text.as_bytes())
}

/// A record's name and a logical type are no rules of JSON Schema, and still tell messages apart.
fn type_names(schema: Schema) -> BTreeSet<String> {
    let (mut names, mut waiting, mut seen) = (BTreeSet::new(), vec![schema], HashSet::new());
    while let Some(next) = waiting.pop() {
        next.walk(&mut |inner| {
            waiting.extend(inner.target().filter(|target| seen.insert(target.identity())));
            if let Some(avro) = inner.value.get(AVRO) {
                names.insert(format!("{} {avro} {}", inner.pointer(), inner.value[TYPE_NAME]));
            }
        });
    }
    names
}

fn put_in_order(schema: &mut Value) {
    let Value::Object(keywords) = schema else { return };
    keywords.retain(|key, _| key != "$schema" && key != "example");
    for key in ["required", "enum", "type"] {
        if let Some(Value::Array(list)) = keywords.get_mut(key) {
            list.sort_by_cached_key(Value::to_string);
        }
    }
    keyword::for_each_subschema(keywords, &mut |_, inner| put_in_order(inner));
}
