use crate::support::{Project, Site, event};

#[test]
fn every_error_comes_at_once_and_the_old_site_stays() {
    let project = Project::small();
    let before = project.build();
    let project = project
        .define("Broken/1.0.0", "type: object\nproperties:\n  a: [1, 2\n")
        .define("Dangling/1.0.0", "properties:\n  meta:\n    $ref: ../Meta/1.0.1.yml\n")
        .define("Lost/1.0.0", "_links:\n  ORDER:\n    targets: [Broken, OrderPlased]\n");
    project.run("build").exits(1).says(&[
        "error[syntax]: malformed YAML",
        "definitions/Broken/1.0.0.yml:4:1",
        "definitions/Dangling/1.0.0.yml:3:11",
        "did you mean `definitions/Meta/1.0.0.yml`?",
        "\
error[unknown-target]: the link target `OrderPlased` is not defined
 --> definitions/Lost/1.0.0.yml:3:23
  |
3 |     targets: [Broken, OrderPlased]
  |                       ^^^^^^^^^^^
  |
  = help: did you mean `OrderPlaced`?",
        "the input has 3 errors",
    ]);
    assert!(Site::open(&project.path("public")) == before);
}

#[test]
fn each_kind_of_fault_has_a_code_and_a_line() {
    for (yaml, expected) in [
        ("", "[invalid-definition]: expected a mapping, found nothing"),
        ("- a\n", "[invalid-definition]: expected a mapping, found a list"),
        ("```yaml\n", "cannot start any token, while scanning for the next token\n"),
        ("_name: Other\n", "[name-mismatch]"),
        ("_version: 1.10\n", "`_version` is `1.10`"),
        ("_links: [A]\n", "[invalid-definition]: expected a mapping"),
        ("_links: {A: {required: true}}\n", "`targets` is missing"),
        ("_links: {A: {required: maybe, targets: []}}\n", "expected `true` or `false`"),
        ("_history: {version: 1}\n", "expected a list"),
        ("_description: {a: b}\n", "`_description` must be text"),
        ("items: {$ref: '#/$defs/Nope'}\n", "[dangling-ref]"),
        ("items: {$ref: }\n", "`$ref` must be text"),
        ("$ref: '#'\n", "[ref-cycle]"),
        ("allOf: [{$ref: '#'}]\n", "[ref-cycle]"),
    ] {
        let run = Project::small().define("Bad/1.0.0", yaml).run("build");
        run.exits(1).says(&[expected, "--> definitions/Bad/1.0.0.yml:1:", "= help:"]);
    }
}

#[test]
fn one_version_in_two_files_is_refused() {
    let project = Project::small().file("definitions/Meta/1.0.0.json", "{}");
    project.run("build").exits(1).says(&[
        "[duplicate-version]",
        "Meta/1.0.0.json",
        "Meta/1.0.0.yml",
    ]);
}

#[test]
fn a_misnamed_definition_is_a_warning() {
    let project = Project::small().define("OrderPlaced/1.0.0 copy", &event("OP", "{}", "{}"));
    project.run("build").succeeds().says(&["[skipped-file]", "1.0.0 copy.yml"]);
    project.run("build --strict").exits(1);
}

#[test]
fn an_empty_project_says_where_definitions_go() {
    Project::new()
        .run("build")
        .exits(1)
        .says(&["[no-definitions]", "definitions/<Name>/1.0.0.yml"]);
    Project::new().run("build --root nowhere").exits(2).says(&["nowhere"]);
    Project::new().run("build --frobnicate").exits(2);
}

#[test]
fn faults_in_the_configuration_are_placed() {
    for (toml, expected) in [
        ("titel = 'x'", "did you mean `title`?"),
        ("accent = 'red; }'", "is not a colour"),
        ("repository = 'javascript:x'", "is not a URL"),
        ("definitions = 'nope'", "`nope` is not a folder"),
        ("logo = 'nope.png'", "leads nowhere"),
        ("guides = ['a[']", "unclosed character class"),
        ("output = '../elsewhere'", "is outside the project"),
    ] {
        let project = Project::small().file("site.toml", format!("# settings\n{toml}\n"));
        project.run("build").exits(1).says(&["error[config]", expected, "site.toml:2:"]);
    }
}

#[test]
fn an_edition_must_name_versions_that_exist() {
    let manifest = "- tag: one\n  events:\n    OrderPlaced: 2.0.0\n    OrderShiped: 1.0.0\n";
    Project::small().file("event_manifest.yml", manifest).run("build").exits(1).says(&[
        "event_manifest.yml:3:18",
        "its versions are 1.0.0",
        "did you mean `OrderShipped`?",
    ]);
}

#[test]
fn a_fault_in_a_template_is_placed() {
    let project = Project::small().file("theme/home.html", "<p>\n{{ nope }}</p>");
    project.run("build").exits(1).says(&["error[template]", "theme/home.html:2:4"]);
}
