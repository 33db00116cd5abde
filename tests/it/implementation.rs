//! `check --java-src` and `check --openapi-spec`.

use crate::support::{Project, assert_has};

const LOAN: &str = "src/com/example/lending/model/Loan.java";

/// The example model, with its own generated Java in `src`.
fn implemented() -> Project {
    let project = Project::example("domain");
    project.run("export java --out src").succeeds();
    project
}

fn messages(project: &Project, flags: &str) -> Vec<String> {
    let report = project.run(&format!("check --format json {flags}")).json();
    let errors =
        report["findings"].as_array().unwrap().iter().filter(|one| one["severity"] == "error");
    errors.map(|one| one["message"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn records_and_wildcard_imports_are_understood() {
    let record = "package com.example.lending.model;\nimport java.util.*;\nimport com.example.lending.fees.model.*;\n\
        public record Loan(String book, Integer renewals, Collection<Fee> fees) { static class Helper {} }";
    assert_eq!(messages(&implemented().file(LOAN, record), "--java-src src"), [""; 0]);
}

#[test]
fn what_is_missing_extra_or_of_the_wrong_type_is_an_error() {
    let project = implemented()
        .edit(LOAN, "private Integer renewals;", "private String renewals;")
        .edit(LOAN, "private String book;", "private String volume;");
    std::fs::remove_file(project.path("src/com/example/catalog/model/Book.java")).unwrap();
    project.run("check --java-src src").exits(1);
    assert_has(
        &messages(&project, "--java-src src").join("\n"),
        &["renewals", "'book'", "'volume'", "model.Book'"],
    );
}

#[test]
fn a_file_that_cannot_be_parsed_is_one_finding() {
    let project = implemented().file(LOAN, "package x;\npublic class Loan { int = ; }");
    let findings = project.run("check --java-src src --format json").exits(1).findings();
    let errors: Vec<_> = findings.iter().filter(|one| one.starts_with("error")).collect();
    assert!(matches!(errors[..], [one] if one.ends_with("Loan.java:2")), "{errors:?}");
}

#[test]
fn build_shows_differences_rolled_up_and_exclusions_drop_them() {
    let project = implemented()
        .edit(LOAN, "private String book;", "private String book, volume;")
        .file("site.toml", "[export.java]\nsources = ['src']");
    project.run("check").exits(1);
    let site = project.build();
    assert_has(site.text("types/Loan/index.html"), &["volume"]);
    assert_has(site.text("groups/Lending.html"), &["has 2 validation errors"]);
    assert_has(site.text("index.html"), &["validation error"]);
    let exclusion =
        "\nexclusions: [{type: NOT_IN_DOMAIN_MODEL, textPattern: volume, idPattern: Loan}]\n";
    project.write(
        "index.yaml",
        project.read("index.yaml").split("\nexclusions").next().unwrap().to_owned() + exclusion,
    );
    project.run("check").succeeds();
}

#[test]
fn our_own_openapi_passes_and_a_changed_one_does_not() {
    let project = Project::example("domain");
    project.run("export openapi --out ../api").succeeds();
    let (file, flags) = (
        "../api/Lending/Lending.openapi.yaml",
        "--openapi-spec Lending=../api/Lending/Lending.openapi.yaml",
    );
    assert_eq!(messages(&project, flags), [""; 0]);
    let project = project.edit(file, "renewals:", "extensions:");
    assert_has(
        &messages(&project, flags).concat(),
        &["'renewals' must exist", "'extensions' must not exist"],
    );
    project.run(&format!("check --openapi-spec Lendin={file}")).exits(2).says(&["Lending"]);
}
