use std::collections::BTreeMap;
use std::sync::LazyLock;

use pulldown_cmark::{Event, Parser};

use super::{corpus, generate, run};
use crate::support::{Project, Site};

static SITE: LazyLock<Site> = LazyLock::new(|| generate("eiffel", "build"));

#[test]
#[ignore = "needs the corpora"]
fn every_schema_is_byte_identical() {
    let expected = Site::open(&corpus("eiffel/schemas"));
    assert_eq!(expected.files.len(), 222);
    assert!(generate("eiffel", "export schemas") == expected);
    for (path, content) in &expected.files {
        assert!(SITE.files[&format!("schemas/{path}")] == *content, "{path}");
    }
}

#[test]
#[ignore = "needs the corpora"]
fn the_site_has_no_dead_link_and_is_always_the_same() {
    assert!(*SITE.crawl() == generate("eiffel", "build"));
}

#[test]
#[ignore = "needs the corpora"]
fn composition_defined_lists_its_incoming_links() {
    let page = SITE.event("EiffelCompositionDefinedEvent");
    let names = page.texts("#section-incoming tbody .name");
    let rows = names.iter().zip(page.texts("#section-incoming .types"));
    assert_eq!(
        rows.map(|(link, from)| format!("{link} {from}")).collect::<Vec<_>>(),
        [
            "COMPOSITION EiffelArtifactCreatedEvent",
            "COMPOSITION EiffelArtifactReusedEvent",
            "ELEMENT EiffelCompositionDefinedEvent",
            "IUT EiffelIssueVerifiedEvent",
            "IUT EiffelTestCaseTriggeredEvent",
            "PREVIOUS_VERSION EiffelCompositionDefinedEvent",
            "RUNTIME_ENVIRONMENT EiffelEnvironmentDefinedEvent",
            "SUBJECT EiffelConfidenceLevelModifiedEvent",
            "CAUSE Any event",
        ]
    );
}

/// The words of some Markdown, without white space or punctuation.
pub(super) fn letters(markdown: &str) -> String {
    let texts = Parser::new(markdown).filter_map(|event| match event {
        Event::Text(text) | Event::Code(text) => Some(text.into_string()),
        _ => None,
    });
    squeezed(&texts.collect::<String>())
}

fn squeezed(text: &str) -> String {
    text.chars().filter(|letter| letter.is_alphanumeric()).collect()
}

#[test]
#[ignore = "needs the corpora"]
fn every_row_of_the_vocabulary_is_on_its_page() {
    let vocabulary = Site::open(&corpus("eiffel/eiffel-vocabulary"));
    let (mut fields, mut links, mut versions) = (0, 0, 0);
    for file in vocabulary.files.keys() {
        let page = SITE.event(file.trim_end_matches(".md"));
        for section in vocabulary.text(file).split("\n#").filter(|s| s.contains("__Required:__")) {
            let (heading, body) = section.split_once('\n').unwrap();
            let name = heading.trim_start_matches(['#', ' ']);
            let is_link = body.contains("__Legal targets:__");
            let row = page.at(&if is_link { format!("link-{name}") } else { name.to_owned() });
            // Their generator appends a stock sentence where we show a mark.
            let (body, stock) = body.split_once(" This link type targets an").unwrap_or((body, ""));
            assert!(stock.is_empty() || row.contains("experimental"), "{file} {name}");
            let value = |label: &str| Some(body.split_once(&format!("__{label}:__ "))?.1);
            let line =
                |label: &str| value(label).map(|rest| rest.lines().next().unwrap_or("").trim());
            let marks = page.text(&format!("[id='{name}'] .signature, [id='link-{name}'] .marks"));
            assert_eq!(
                marks.contains("required"),
                line("Required") == Some("Yes"),
                "{file} {name}"
            );
            let said =
                [line("Format"), line("Legal values"), line("Legal targets"), value("Description")];
            for fact in said.into_iter().flatten() {
                assert!(squeezed(&row).contains(&letters(fact)), "{file} {name}: {fact} in {row}");
            }
            if is_link {
                assert_eq!(marks.contains("multiple"), line("Multiple allowed") == Some("Yes"));
                links += 1;
            } else {
                let kind = line("Type").unwrap().to_lowercase();
                let kind =
                    kind.strip_suffix("[]").map_or(kind.clone(), |item| format!("array of {item}"));
                assert!(marks.contains(&kind), "{file} {name}: {kind} in {marks}");
                fields += 1;
            }
        }
        let history = vocabulary.text(file).split_once("## Version History").unwrap().1;
        for line in history.lines().filter(|line| line.starts_with("| ")).skip(2) {
            let cells: Vec<_> = line.split('|').map(str::trim).collect();
            let row = squeezed(&page.at(&format!("version-{}", cells[1])));
            assert!(row.contains(&letters(cells[3])), "{file} {line}");
            assert!(
                !cells[2].contains("edition-") || row.contains(&letters(cells[2])),
                "{file} {line}"
            );
            versions += 1;
        }
    }
    assert!(fields > 500 && links > 100 && versions >= 222, "{fields} {links} {versions}");
}

#[test]
#[ignore = "needs the corpora"]
fn diff_names_what_changed() {
    for (versions, step, path) in [
        ("ArtC@3.2.0 ArtC@3.3.0", "minor", "data.fileInformation.integrityProtection"),
        ("ArtC@1.1.0 ArtC@2.0.0", "major", "data.gav"),
    ] {
        let report = run("eiffel", &format!("diff {versions} --format json")).succeeds().json();
        assert_eq!(report["step"], step);
        assert!(
            report["changes"]
                .as_array()
                .unwrap()
                .iter()
                .any(|c| c["path"] == path && c["step"] == step)
        );
    }
}

fn count_by_code(findings: &[String]) -> BTreeMap<&str, usize> {
    let mut counts = BTreeMap::new();
    findings
        .iter()
        .for_each(|finding| *counts.entry(finding.split(' ').nth(1).unwrap()).or_default() += 1);
    counts
}

#[test]
#[ignore = "needs the corpora"]
fn check_finds_the_real_faults_and_no_others() {
    let findings = run("eiffel", "check --format json").succeeds().findings();
    let expected = [
        // Guides link to five scripts and an archive, which the corpus leaves out.
        ("dead-link", 6),
        ("illegal-target", 6),
        ("misspelt-link", 7),
        ("unknown-draft", 6),
        ("unknown-keyword", 6),
        ("unknown-link", 1),
        ("version-step", 1),
    ];
    assert_eq!(count_by_code(&findings), expected.into());
    assert!(findings.contains(
        &"warning version-step definitions/EiffelTestCaseFinishedEvent/1.0.1.yml:18".into()
    ));
    run("eiffel", "check --strict").exits(1);
}

#[test]
#[ignore = "needs the corpora"]
fn validate_finds_the_bad_links_in_the_examples() {
    let run = run("eiffel", "validate examples --format json").exits(1);
    assert_eq!(run.json()["events"], 97);
    let expected = [("duplicate-id", 71), ("illegal-target", 6), ("unknown-link", 1)];
    assert_eq!(count_by_code(&run.findings()), expected.into());
    assert!(
        !SITE.page("guides/usage-examples/build-avoidance.html").texts("svg .label.bad").is_empty()
    );
}

#[test]
#[ignore = "needs the corpora"]
fn every_type_can_be_bumped_and_fits_the_editors_schema() {
    let definitions = Site::open(&corpus("eiffel/definitions"));
    let project = Project::new();
    definitions
        .files
        .iter()
        .for_each(|(path, text)| project.write(&format!("definitions/{path}"), text));
    project.run("init").succeeds();
    let schema = serde_json::from_str(&project.read("definition.schema.json")).unwrap();
    let validator = jsonschema::validator_for(&schema).unwrap();
    let bumped = project.run("bump minor * --history-entry Next").succeeds().stdout;
    assert_eq!(bumped.lines().count(), 29);
    for path in bumped.lines() {
        assert!(project.read(path).starts_with("# Copyright"), "{path}");
        validator.validate(&serde_yaml::from_str(&project.read(path)).unwrap()).unwrap();
    }
    project.run("check").succeeds();
}

#[test]
#[ignore = "needs the corpora"]
fn what_its_versions_share_changes_no_page() {
    crate::sharing::assert_sharing_changes_nothing(Project::copy_of(&corpus("eiffel")));
}
