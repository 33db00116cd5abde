//! Seeded property tests of loading and of diff. Those of `$ref`s are in `flattening`, and those of
//! diagrams are beside the layout.

use std::path::Path;

use eventbook::{Error, Options};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::flattening::{any_instance, any_schema};
use crate::support::{Project, Site, seeded};

/// What an edit puts in the place of a value.
const SCRAPS: [&str; 22] = [
    "",
    "[]",
    "{}",
    "null",
    "true",
    "-1",
    "1e999",
    "''",
    "[[]]",
    "[null]",
    "{$ref: '#'}",
    "{$ref: 5}",
    "'#/'",
    "../..",
    "*a",
    "!include x",
    "{allOf: [{$ref: '#'}]}",
    "{oneOf: []}",
    "{type: [], enum: []}",
    "é\u{0}",
    "'[a](é#%)'",
    "\"",
];

/// `EVENTBOOK_FUZZ` is a number of cases to try with a new seed, instead of the usual few.
fn effort() -> ProptestConfig {
    match std::env::var("EVENTBOOK_FUZZ") {
        Ok(cases) => ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Random,
            max_shrink_iters: 50,
            ..seeded(cases.parse().unwrap())
        },
        Err(_) => seeded(60),
    }
}

fn example(name: &str) -> Project {
    let top = Path::new(env!("CARGO_MANIFEST_DIR"));
    if name != "own" {
        return Project::example(name);
    }
    let parts = ["definitions", "guides", "samples"].into_iter().flat_map(|folder| {
        Site::open(&top.join(folder))
            .files
            .into_iter()
            .map(move |(path, content)| (format!("{folder}/{path}"), content))
    });
    let single = ["site.toml", "event_manifest.yml", "logo.svg"]
        .map(|path| (path.to_owned(), std::fs::read(top.join(path)).unwrap()));
    parts
        .chain(single)
        .fold(Project::new(), |project, (path, content)| project.file(&path, content))
}

/// Changes one line: its value, or else by dropping it, cutting it short or giving it another's value.
fn damage(text: &str, at: Index, other: Index, how: usize) -> String {
    let mut lines: Vec<_> = text.split('\n').map(str::to_owned).collect();
    let (at, other) = (at.index(lines.len()), other.get(&lines).clone());
    let key = lines[at].split(':').next().unwrap().to_owned();
    lines[at] = match (SCRAPS.get(how), how % 4) {
        (Some(scrap), _) => format!("{key}: {scrap}"),
        (None, 0) => String::new(),
        (None, 1) => lines[at].chars().take(other.len() / 2).collect(),
        (None, 2) => {
            format!("{}{}", " ".repeat(key.len() - key.trim_start().len()), other.trim_start())
        }
        (None, _) => format!("{key}:{}", other.split_once(':').unwrap_or_default().1),
    };
    lines.join("\n")
}

proptest! {
    #![proptest_config(effort())]

    #[test]
    fn damaged_input_gives_a_site_or_errors_with_a_remedy(
        name in prop::sample::select(&["own", "json-schema", "hard", "domain", "service", "graphql", "markup", "messaging", "messaging"][..]),
        edits in prop::collection::vec((any::<Index>(), any::<Index>(), any::<Index>(), 0..2 * SCRAPS.len()), 1..4),
    ) {
        let project = example(name);
        let paths: Vec<_> = Site::open(&project.path("")).files.into_keys().collect();
        for (file, at, other, how) in edits {
            let path = file.get(&paths);
            project.write(path, damage(&project.read(path), at, other, how));
        }
        match eventbook::Project::load(&Options::new(project.path(""))).and_then(|loaded| loaded.site()) {
            Ok(site) => {
                prop_assert!(site.get("index.html").is_some());
                let run = project.run("export markdown typescript java graphql protobuf openapi asyncapi --out ../out");
                prop_assert!(matches!(run.status, Some(0 | 1)), "{}", run.stderr);
            }
            Err(Error::Input(findings)) => {
                let errors = findings.iter().filter(|finding| finding.severity() == eventbook::Severity::Error);
                prop_assert!(errors.count() > 0 && findings.iter().all(|finding| finding.hint().is_some()), "{findings:?}");
            }
            Err(other) => prop_assert!(false, "{other}"),
        }
    }

    #[test]
    fn versions_that_judge_a_value_differently_have_a_change(
        old in any_schema(), new in any_schema(), values in prop::collection::vec(any_instance(), 20),
    ) {
        let [old, new] = [old, new].map(|schema| {
            let text = schema.to_string().replace("b.json#", "#").replace("a.json", "b.json");
            let mut schema: serde_json::Value = text.replace("b.json", "#/definitions/inner").parse().unwrap();
            schema["definitions"] = serde_json::json!({"inner": {"type": "integer"}});
            // With nothing but definitions, a file is a group of types.
            schema["minLength"] = 0.into();
            schema
        });
        let project = Project::new().file("T/1.0.0.json", old.to_string()).file("T/1.0.1.json", old.to_string()).file("T/2.0.0.json", new.to_string());
        let changes = |to: &str| project.run(&format!("diff T@1.0.0 T@{to} --dialect json-schema --format json"));
        let same = changes("1.0.1");
        // A random schema may refer to itself without end. No other failure is passed over.
        prop_assume!(!(same.status == Some(1) && same.stderr.contains("error[ref-cycle]")));
        prop_assert_eq!(same.status, Some(0), "{}", same.stderr);
        prop_assert!(!same.stdout.contains("\"message\""), "{}", same.stdout);
        let [before, after] = [&old, &new].map(|schema| jsonschema::validator_for(schema).unwrap());
        if values.iter().any(|value| before.is_valid(value) != after.is_valid(value)) {
            prop_assert!(changes("2.0.0").stdout.contains("\"message\""), "{old} to {new}");
        }
    }
}
