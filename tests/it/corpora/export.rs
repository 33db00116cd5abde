use std::collections::BTreeSet;

use serde_json::Value;

use super::dialects::{names, read_json};
use super::eiffel::letters;
use super::{corpus, generate, run};
use crate::support::Site;

/// Each heading of a Markdown file, with the text below it.
fn sections(text: &str) -> Vec<(&str, &str)> {
    let parts = text.split("\n#").skip(1).map(|part| part.split_once('\n').unwrap_or((part, "")));
    parts.collect()
}

#[test]
#[ignore = "needs the corpora"]
fn markdown_has_the_headings_and_facts_of_the_vocabulary() {
    let (theirs, ours) =
        (Site::open(&corpus("eiffel/eiffel-vocabulary")), generate("eiffel", "export markdown"));
    assert_eq!(theirs.files.len(), 24);
    for file in theirs.files.keys() {
        let mut own = sections(ours.text(file)).into_iter();
        let expected = sections(theirs.text(file));
        assert!(expected.len() >= 10, "{file}");
        for (heading, body) in expected {
            let found = own.find(|(own, _)| *own == heading);
            let (_, own_body) = found.unwrap_or_else(|| panic!("{file} lacks #{heading}"));
            let (body, _stock_sentence) =
                body.split_once(" This link type targets an").unwrap_or((body, ""));
            let said = letters(&own_body.replace(" (each item)", "")).to_lowercase();
            for line in body
                .lines()
                .filter(|line| !["| ---", "This section "].iter().any(|own| line.starts_with(own)))
            {
                let fact = match line
                    .trim_end()
                    .strip_prefix("__Type:__ ")
                    .and_then(|ty| ty.strip_suffix("[]"))
                {
                    Some(item) => format!("Type: array of {item}"),
                    None if line.starts_with("> :warning:") => "experimental".to_owned(),
                    None => line
                        .replace("__Description:__", "")
                        .replace("Not yet released in an edition", "No edition yet"),
                };
                assert!(
                    said.contains(&letters(fact.trim()).to_lowercase()),
                    "{file} #{heading}: {line}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs the corpora"]
fn indexed_naming_gives_each_valid_expected_sdl() {
    let folder = "json-schema-to-graphql";
    let mut compared = 0;
    for case in names(folder, ".expected.graphql") {
        let expected =
            std::fs::read_to_string(corpus(&format!("{folder}/{case}.expected.graphql"))).unwrap();
        let whole = format!("{expected}\ntype Query {{ a: Int }}");
        if apollo_compiler::Schema::parse_and_validate(whole, &case).is_err() {
            continue;
        }
        let options = read_json(&format!("{folder}/{case}.options.json"));
        let (root, direction) = (
            options["rootName"].as_str().unwrap(),
            options["direction"].as_str().unwrap_or("output"),
        );
        let flags =
            format!("--to graphql --naming indexed --root-name {root} --direction {direction}");
        assert_eq!(
            run(folder, &format!("convert {case}.input.json {flags}")).succeeds().stdout.trim(),
            expected.trim(),
            "{case}"
        );
        compared += 1;
    }
    assert_eq!(compared, 8);
}

#[test]
#[ignore = "needs the corpora"]
fn the_openapi_comparison_gives_the_expected_errors() {
    let flags = "--format json --openapi-spec Module=../../test-openapi/implemented.openapi.yaml";
    let report = run("domain-model/test-shared/input", &format!("check {flags}")).exits(1).json();
    let texts = |list: &Value, key: &str| -> BTreeSet<String> {
        let texts =
            list.as_array().unwrap().iter().map(|one| one[key].as_str().unwrap().to_owned());
        texts.filter(|text| text.contains("ethod '")).collect()
    };
    let expected = texts(
        &read_json("domain-model/test-openapi/expected.errors.json")["modules"]["/Module"],
        "text",
    );
    assert_eq!((texts(&report["findings"], "message"), 3), (expected.clone(), expected.len()));
}
