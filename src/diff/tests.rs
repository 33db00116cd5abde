//! Tests that the changes between two versions do not depend on what else has been compared.
//!
//! The projects here are made of a few fields that each have a few forms, so the same two
//! subschemas meet in many comparisons. Whether a field is a version constant (a `const` that only
//! spells out its own version), and where a recursion is entered, differs from one comparison to
//! the next.

use std::fs;
use std::path::Path;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Map, Value, json};

use super::{DiffCache, Differ};
use crate::model::change::OldNew;
use crate::{Options, Project};

const TYPES: [&str; 3] = ["Ordered", "Paid", "Shipped"];
const VERSIONS: [&str; 3] = ["1.0.0", "1.1.0", "2.0.0"];

/// Each version of each type is compared with each other version of that type.
const PAIR_COUNT: usize = TYPES.len() * VERSIONS.len() * (VERSIONS.len() - 1);

/// Formats are asserted in the first of these drafts, and not in the second.
const DRAFTS: [&str; 2] =
    ["http://json-schema.org/draft-07/schema#", "https://json-schema.org/draft/2020-12/schema"];

proptest! {
    #![proptest_config(Config {
        cases: 12,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    })]

    #[test]
    fn a_batch_in_any_order_equals_its_pairs_compared_alone(
        schemas in schemas(),
        order in Just(Vec::from_iter((0..PAIR_COUNT).chain(0..PAIR_COUNT))).prop_shuffle(),
    ) {
        let folder = tempfile::tempdir().unwrap();
        write_project(folder.path(), &schemas);
        let project = Project::load(&Options::new(folder.path())).unwrap();

        let mut pairs = Vec::new();
        for ty in project.catalog().types().filter(|ty| TYPES.contains(&ty.name())) {
            for old in ty.versions() {
                let others = ty.versions().filter(|new| new.id != old.id);
                pairs.extend(others.map(|new| OldNew { old, new }));
            }
        }
        assert_eq!(pairs.len(), PAIR_COUNT);

        let alone: Vec<_> =
            pairs.iter().map(|pair| Differ::default().compare(pair.old, pair.new)).collect();

        // Two differs take turns, so each meets both its own results and those of the other.
        let cache = DiffCache::default();
        let mut differs = [Differ::sharing(&cache), Differ::sharing(&cache)];
        for (turn, index) in order.into_iter().enumerate() {
            let OldNew { old, new } = pairs[index];
            let in_batch = differs[turn % 2].compare(old, new);
            assert_eq!(in_batch, alone[index], "from {old:?} to {new:?}");
        }
    }
}

/// Makes a schema for each version of each type, in that order.
fn schemas() -> impl Strategy<Value = Vec<Value>> {
    TYPES.iter().flat_map(|_| VERSIONS.map(schema)).collect::<Vec<_>>()
}

fn schema(version: &'static str) -> impl Strategy<Value = Value> {
    // The order of the fields decides which are compared before a version constant is met.
    let fields = fields(version).prop_shuffle();
    (select(&DRAFTS[..]), fields).prop_map(|(draft, fields)| {
        json!({"$schema": draft, "type": "object", "properties": Map::from_iter(fields)})
    })
}

fn fields(version: &'static str) -> impl Strategy<Value = Vec<(String, Value)>> {
    // The version in whose file a constant stands is the likeliest, but any other may be there too.
    let texts = [version, version, VERSIONS[0], VERSIONS[1]];
    let metas = texts.map(|text| json!({"properties": {"schemaVersion": {"const": text}}}));
    let releases = texts.map(|text| json!({"enum": [text, "nightly"]}));
    let histories = releases.clone().map(|release| json!({"items": release}));
    let times = [json!({"type": "string"}), json!({"type": "string", "format": "date-time"})];
    let folders = ["1.0.0", "2.0.0"].map(|one| json!({"$ref": format!("../Folder/{one}.json")}));
    let files = ["1.0.0", "2.0.0"].map(|one| json!({"$ref": format!("../File/{one}.json")}));

    let drives = folders.clone().map(|folder| json!({"items": folder}));

    let forms_by_name: [(&str, &[Value]); 7] = [
        ("meta", &metas),
        ("release", &releases),
        ("history", &histories),
        ("time", &times),
        ("folder", &folders),
        ("file", &files),
        ("drive", &drives),
    ];
    let mut fields = Vec::new();
    for (name, forms) in forms_by_name {
        fields.push((Just(name.to_owned()), select(forms.to_vec())));
    }
    fields
}

fn write_project(root: &Path, schemas: &[Value]) {
    assert_eq!(schemas.len(), TYPES.len() * VERSIONS.len());
    for (name, versions) in TYPES.iter().zip(schemas.chunks(VERSIONS.len())) {
        for (version, schema) in VERSIONS.iter().zip(versions) {
            write_schema(root, name, version, schema);
        }
    }

    // These two types refer to each other, and both change.
    for (version, limit) in [("1.0.0", 10), ("2.0.0", 20)] {
        for (name, other) in [("Folder", "File"), ("File", "Folder")] {
            let reference = json!({"$ref": format!("../{other}/{version}.json")});
            let fields = json!({"name": {"maxLength": limit}, "next": reference});
            write_schema(root, name, version, &json!({"type": "object", "properties": fields}));
        }
    }
}

fn write_schema(root: &Path, name: &str, version: &str, schema: &Value) {
    let folder = root.join(name);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join(format!("{version}.json")), schema.to_string()).unwrap();
}
