use crate::support::{Project, assert_has, event};

const DRAFT_4: &str = "$schema: 'http://json-schema.org/draft-04/schema#'";
const CONTAINS: &str = "properties: {links: {contains: {properties: {type: {enum: [A]}}}}}";

fn findings(project: &Project) -> Vec<String> {
    project.run("check --format json").findings()
}

#[test]
fn each_mistake_gives_one_finding_on_its_line() {
    for (first, second, expected) in [
        ("title: A", "type: strng", "error invalid-schema"),
        (DRAFT_4, "exclusiveMinimum: 1\nminimum: 0", "error invalid-schema"),
        ("title: A", "pattern: '('", "error invalid-schema"),
        ("title: A", "items: {maxLenght: 1}", "warning unknown-keyword"),
        (DRAFT_4, "const: 1", "warning unknown-keyword"),
        ("title: A", "_descripton: x", "warning unknown-keyword"),
        ("title: A", "items: {_abbrev: x}", "warning unknown-keyword"),
        ("title: A", "_links: {A: {requried: true, targets: [A]}}", "warning unknown-keyword"),
        (DRAFT_4, "items: {$ref: ../Meta/1.0.0.yml, minProperties: 1}", "warning ignored-keyword"),
        ("title: A", "$schema: 'http://example.com/draft'", "warning unknown-draft"),
        ("properties: {name: {}}", "required: [nmae]", "warning unknown-required"),
        ("title: A", "_abbrev: ops", "error duplicate-abbreviation"),
        (
            "title: A",
            "_links: {A: {targets: {any_type: true, types: [A]}}}",
            "error conflicting-targets",
        ),
        ("title: A", "_links: {A: {targets: []}}", "warning no-targets"),
        (CONTAINS, "_links: {A: {targets: [A]}}", "warning contains-mismatch"),
        (
            CONTAINS,
            "_links: {A: {required: true, targets: [A]}, B: {required: true, targets: [A]}}",
            "warning contains-mismatch",
        ),
        ("title: A", "_history: [{version: 0.9.0}]", "warning missing-history"),
        (
            "title: A",
            "_history: [{version: 1.0.0, introduced_in: second}]",
            "warning history-edition",
        ),
        (
            "title: A",
            "_history: [{version: 1.0.0, introduced_in: frist}]",
            "warning history-edition",
        ),
        ("title: A", "_examples: [{url: gone.json}]", "warning missing-example"),
        ("type: string", "examples: [7]", "warning schema"),
    ] {
        let project = Project::small()
            .define("A/1.0.0", &format!("{first}\n{second}\n"))
            .define("0/1.0.0", "_abbrev: OPS")
            .file(
                "event_manifest.yml",
                "[{tag: first, events: {A: 1.0.0}}, {tag: second, events: {A: 1.0.0}}]",
            );
        assert_eq!(
            findings(&project),
            [format!("{expected} definitions/A/1.0.0.yml:2")],
            "{second}"
        );
    }
}

#[test]
fn sound_but_unusual_schemas_raise_no_alarm() {
    let yaml = "x-own: {whatever: 1}\nallOf: [{$ref: ../Meta/1.0.0.yml}]\nrequired: [id]\n\
        properties: {_odd: {default: {typo: 1}, pattern: '^(?!a)\\d+$'}, pair: {items: [{}, {}]}}\n\
        oneOf: [{required: [_odd]}, {required: [pair]}]\n_history: [{version: 1.0.0, introduced_in: Long ago}]";
    let run =
        Project::small().define("A/1.0.0", yaml).run("check --strict --format json").succeeds();
    assert_eq!(run.stdout, "{\"findings\": []}\n");
}

#[test]
fn a_version_step_must_be_as_big_as_its_change() {
    let with = |old: &str, new: &str, fields| {
        Project::small()
            .define(&format!("A/{old}"), &event("A", "{a: {pattern: x}}", "{}"))
            .define(&format!("A/{new}"), &event("A", fields, "{}"))
    };
    with("1.0.0", "1.1.0", "{}").run("check").succeeds().says(&[
        "[version-step]",
        "data.a field removed",
        "call it 2.0.0",
    ]);
    for project in [
        with("1.0.0", "2.0.0", "{}"),
        with("0.1.0", "0.1.1", "{}"),
        with("1.0.0", "1.0.1", "{a: {pattern: xy}}"),
    ] {
        assert_eq!(findings(&project), [""; 0]);
    }
}

#[test]
fn a_linked_example_is_validated() {
    let example =
        "{\"meta\": {\"type\": \"OrderPlaced\", \"version\": \"1.0.0\"},\n\"data\": {\"sku\": 7}}";
    let project = Project::small()
        .define(
            "OrderPlaced/1.0.0",
            &(event("OP", "{sku: {type: string}}", "{}")
                + "_examples: [{url: /a.json}, {url: /b.json}]"),
        )
        .file("a.json", example)
        .file("b.json", "{,}");
    assert_eq!(
        findings(&project),
        ["warning schema a.json:2", "warning unreadable-example b.json:1"]
    );
}

#[test]
fn an_unreadable_file_hides_no_other_finding_and_causes_none() {
    let project = Project::small()
        .define("OrderPlaced/1.0.1", "properties: {meta: {$ref: gone.yml}}\nrequird: []")
        .define("B/1.0.0", "[");
    assert_eq!(
        findings(&project),
        [
            "error syntax definitions/B/1.0.0.yml:1",
            "error dangling-ref definitions/OrderPlaced/1.0.1.yml:1",
            "warning unknown-keyword definitions/OrderPlaced/1.0.1.yml:2"
        ]
    );
}

#[test]
fn levels_are_set_by_code_and_by_path() {
    let project = ["A", "B", "C"]
        .iter()
        .fold(Project::new(), |p, name| p.define(&format!("{name}/1.0.0"), "typo: 1"));
    let project = project.file(
        "site.toml",
        "[checks]\nunknown-keyword = 'error'\n[checks.paths.'definitions/{B,C}/**']\nunknown-keyword = 'warning'\n\
         [checks.paths.'definitions/C']\nunknown-keyword = 'off'",
    );
    assert_eq!(
        findings(&project),
        [
            "error unknown-keyword definitions/A/1.0.0.yml:1",
            "warning unknown-keyword definitions/B/1.0.0.yml:1"
        ]
    );
    project.run("build").exits(1);
    for (line, expected) in
        [("dead-lnk = 'off'", "did you mean `dead-link`?"), ("syntax = 'off'", "always an error")]
    {
        project.write("site.toml", format!("[checks]\n{line}"));
        project.run("check").exits(1).says(&[expected, "site.toml:2:1"]);
    }
}

#[test]
fn annotations_are_one_line_each_and_name_files_from_the_current_folder() {
    let project = Project::new().file("sub/definitions/a,b/1.0.0.yml", "\"x\\n::error::100%\": 1");
    let stdout =
        project.run("check --format github --root sub").succeeds().stdout.replace('\\', "/");
    assert_eq!(stdout.lines().count(), 1);
    assert_has(
        &stdout,
        &[
            "::warning file=sub/definitions/a%2Cb/1.0.0.yml,line=1,col=1,title=unknown-keyword::`x%0A::error::100%25`",
        ],
    );
}
