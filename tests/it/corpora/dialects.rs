use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};

use super::{corpus, generate, run};
use crate::support::{Project, Site};

pub(super) fn read_json(path: &str) -> Value {
    serde_json::from_slice(&fs::read(corpus(path)).unwrap()).unwrap()
}

/// The names of the entries of a folder that end in `suffix`, without it.
pub(super) fn names(folder: &str, suffix: &str) -> BTreeSet<String> {
    let entries = fs::read_dir(corpus(folder))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let names: BTreeSet<_> =
        entries.filter_map(|name| name.strip_suffix(suffix).map(str::to_owned)).collect();
    assert!(!names.is_empty());
    names
}

/// The root of every project in the corpora, apart from Eiffel.
pub(super) fn roots() -> Vec<String> {
    let services = names("services/schemas", "");
    assert_eq!(services.len(), 8);
    let services = services.into_iter().map(|name| format!("services/schemas/{name}"));
    let domains = ["example", "test-shared", "test-exclusions"]
        .map(|name| format!("domain-model/{name}/input"));
    services.chain(domains).chain(["cdevents/schemas".to_owned()]).collect()
}

#[test]
#[ignore = "needs the corpora"]
fn every_corpus_builds_without_a_dead_link() {
    for root in roots().iter().map(String::as_str).chain(["eiffel/schemas"]) {
        generate(root, "build").crawl();
    }
    let cases = Site::open(&corpus("graphql-to-json-schema"));
    let is_input = |name: &str| name.ends_with(".graphql") || name.contains("introspection");
    let inputs: Vec<_> = cases.files.iter().filter(|(name, _)| is_input(name)).collect();
    assert_eq!(inputs.len(), 14);
    for (name, content) in inputs {
        Project::new().file(name, content).build().crawl();
    }
}

#[test]
#[ignore = "needs the corpora"]
fn cdevents_get_pages_and_agree_with_a_validator_that_reads_the_original_files() {
    let (site, events) =
        (generate("cdevents/schemas", "build"), names("cdevents/schemas", ".json"));
    assert_eq!(events.len(), 48);
    let files = Site::open(&corpus("cdevents/schemas"))
        .files
        .into_values()
        .map(|text| serde_json::from_slice::<Value>(&text).unwrap());
    let files = files
        .filter(|file| file.get("$schema").is_some())
        .map(|file| (file["$id"].as_str().unwrap().to_owned(), file));
    let registry = jsonschema::Registry::new().extend(files).unwrap().prepare().unwrap();
    let mut accepted = 0;
    for sample in names("cdevents/conformance", ".json") {
        let (name, event) = (
            sample.replace(['_', '-'], ""),
            read_json(&format!("cdevents/conformance/{sample}.json")),
        );
        assert_eq!(site.type_page(&name).text(".wire code:last-child"), event["context"]["type"]);
        let schema = read_json(&format!("cdevents/schemas/{name}.json"));
        let is_valid =
            jsonschema::options().with_registry(&registry).build(&schema).unwrap().is_valid(&event);
        run("cdevents/schemas", &format!("validate ../conformance/{sample}.json --type {name}"))
            .exits((!is_valid).into());
        accepted += usize::from(is_valid);
    }
    assert!(accepted >= 40, "{accepted}");
}

#[test]
#[ignore = "needs the corpora"]
fn domain_relations_are_the_expected_ones() {
    for model in ["example", "test-shared"] {
        let project = eventbook::Project::load(&eventbook::Options::new(corpus(&format!(
            "domain-model/{model}/input"
        ))))
        .unwrap();
        let mut found = BTreeSet::new();
        for ty in project.catalog().types() {
            for link in ty.links().outgoing {
                found.extend(link.to.iter().map(|to| {
                    json!([ty.name(), to, link.kind, link.link, link.multiple]).to_string()
                }));
            }
        }
        let name = |id: &Value| {
            let (file, part) =
                id.as_str().unwrap().split_once('#').unwrap_or((id.as_str().unwrap(), ""));
            format!("{}{part}", file.rsplit(['/', '.']).nth(1).unwrap())
        };
        let summary = read_json(&format!("domain-model/{model}/expected.summary.json"));
        let expected = summary["relations"].as_array().unwrap().iter().map(|one| {
            json!([
                name(&one["from"]),
                name(&one["to"]),
                one["type"],
                one["property"].as_str().unwrap_or(""),
                one["many"]
            ])
            .to_string()
        });
        assert!(!found.is_empty(), "{model}");
        assert_eq!(found, expected.collect());
    }
}

/// Removes the wording that each implementation gives to its built-in types.
fn without_built_in_words(value: &mut Value, is_built_in: bool) {
    match value {
        Value::Object(map) => {
            map.retain(|key, held| {
                !(is_built_in
                    && held.is_string()
                    && ["description", "title"].contains(&key.as_str()))
            });
            for (key, inner) in map {
                let is_scalar = ["String", "Int", "Float", "Boolean", "ID"].contains(&key.as_str());
                without_built_in_words(inner, is_built_in || is_scalar || key.starts_with("__"));
            }
        }
        Value::Array(list) => {
            list.iter_mut().for_each(|inner| without_built_in_words(inner, is_built_in))
        }
        _ => {}
    }
}

#[test]
#[ignore = "needs the corpora"]
fn graphql_converts_to_the_expected_json_schemas() {
    const FOLDER: &str = "graphql-to-json-schema";
    let cases = names(FOLDER, ".input.graphql")
        .into_iter()
        .map(|name| (format!("{name}.input.graphql"), name));
    for (input, name) in
        cases.chain([("interfaces.introspection.json".to_owned(), "interfaces".to_owned())])
    {
        let options = read_json(&format!("{FOLDER}/{name}.options.json"));
        let flags = [
            if options["nullableArrayItems"] == true { "--nullable-array-items" } else { "" },
            if options["ignoreInternals"] == false { "--keep-internals" } else { "" },
            "--id-type",
            options["idTypeMapping"].as_str().unwrap_or("string"),
        ];
        let mut found =
            run(FOLDER, &format!("convert {input} --to json-schema {}", flags.join(" ")))
                .succeeds()
                .json();
        let mut expected = read_json(&format!("{FOLDER}/{name}.expected.json"));
        [&mut found, &mut expected]
            .into_iter()
            .for_each(|side| without_built_in_words(side, false));
        assert_eq!(found, expected, "{input}");
        let data = run(
            FOLDER,
            &format!("convert {input} --to json-schema --shape data {}", flags.join(" ")),
        )
        .succeeds()
        .json();
        jsonschema::validator_for(&data).unwrap();
    }
}
