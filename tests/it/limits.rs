//! Input past a limit is refused by name with little memory, and input just under one is built.

use std::process::Command;

use serde_json::{Map, Value, json};

use crate::support::{Project, Run, program};

/// Runs eventbook with 1 GiB of address space, where a shell can arrange that.
pub(crate) fn capped(project: &Project, arguments: &str) -> Run {
    if !cfg!(target_os = "linux") {
        return project.run(arguments);
    }
    let mut command = Command::new("sh");
    command.args(["-c", &format!("ulimit -v 1048576; exec \"$0\" {arguments}"), &program()]);
    // Each thread's stack counts, so the machine's size must not.
    command.current_dir(project.path("")).env("RAYON_NUM_THREADS", "2");
    Run::of(command, b"")
}

/// A schema of `length` definitions, each made by `link` from a reference to the next.
fn chain(length: usize, link: impl Fn(Value) -> Value) -> String {
    let to = |index: usize| json!({"$ref": format!("#/$defs/d{index}")});
    let mut definitions: Map<_, _> =
        (0..length).map(|at| (format!("d{at}"), link(to(at + 1)))).collect();
    definitions.insert(format!("d{length}"), json!({"type": "string"}));
    json!({"type": "object", "properties": {"first": to(0)}, "$defs": definitions}).to_string()
}

fn nested(levels: usize, inner: Value) -> Value {
    (0..levels).fold(inner, |inner, _| json!({"items": inner}))
}

#[test]
fn each_limit_is_refused_by_name() {
    let yaml = |rest: String| format!("type: object\n{rest}");
    let doubling: String =
        (1..60).map(|at| format!("a{at}: &a{at} [*a{0}, *a{0}]\n", at - 1)).collect();
    let aliases = |anchored: String| yaml(format!("a: &a {anchored}\nb: [{}]", "*a,".repeat(5000)));
    let cases = [
        ("a.yml", "#".repeat(17 << 20), "`file_bytes`"),
        ("a.yml", yaml(format!("x: {}", "[".repeat(4_000_000))), "`nesting`"),
        ("a.yml", yaml(format!("x:\n{}a", "- ".repeat(4_000_000))), "`nesting`"),
        ("a.json", "[".repeat(4_000_000), "`nesting`"),
        ("a.yml", yaml(format!("x:\n{}", "-\n".repeat(8_000_000))), "`document_nodes`"),
        ("a.yml", yaml(format!("a0: &a0 [x, x]\n{doubling}")), "`document_nodes`"),
        ("a.yml", aliases(format!("[{}]", "1,".repeat(5000))), "`document_nodes`"),
        ("a.yml", aliases("x".repeat(1 << 20)), "`document_bytes`"),
        (
            "a.json",
            chain(50, |next| json!({"properties": {"a": next, "b": next}})),
            "`schema_nodes`",
        ),
        ("a.json", chain(50, |next| json!({"allOf": [next, next]})), "`schema_nodes`"),
        ("a.json", chain(5000, |next| next), "`nesting`"),
        ("a.json", chain(120, |next| nested(120, next)), "`nesting`"),
        ("a.graphql", format!("type Query {{ a: {} }}", "[".repeat(100_000)), "`nesting`"),
    ];
    for (name, content, limit) in cases {
        capped(&Project::new().file(name, content), "build").exits(1).says(&[
            "error[limit]",
            name,
            limit,
        ]);
    }
}

#[test]
fn includes_that_double_are_refused() {
    let project = (0..40).fold(Project::new(), |project, at| {
        project.file(
            &format!("parts/{at}.yml"),
            format!("a: !include {0}.yml\nb: !include {0}.yml", at + 1),
        )
    });
    let project = project
        .file("parts/40.yml", "type: string")
        .file("models/a.yml", "id: A\nproperties: !include ../parts/0.yml");
    capped(&project, "build --definitions models").exits(1).says(&["error[limit]", "`!include`"]);
}

#[test]
fn just_under_the_limits_everything_works() {
    let deep = nested(126, json!({"type": "string"})).to_string();
    let long = chain(126, |next| json!({"properties": {"a": nested(2, next)}}));
    let project = Project::new()
        .file("Deep/1.0.0.yml", &deep)
        .file("Deep/2.0.0.json", deep.replace("string", "integer"))
        .file("Long/1.0.0.json", &long)
        .file("Long/2.0.0.json", long.replace("string", "integer"));
    let everything =
        "export markdown info typescript java graphql protobuf openapi asyncapi --out ../out";
    for command in ["build", "diff Long@1.0.0 Long@2.0.0", everything] {
        capped(&project, command).succeeds();
    }
}

#[test]
fn a_limit_can_be_changed() {
    let project = Project::new().file("a.json", nested(200, json!({})).to_string());
    project.run("check").exits(1);
    project.file("site.toml", "[limits]\nnesting = 256").run("check").succeeds();
}

#[test]
fn findings_have_their_lines_in_a_project_whose_text_is_kept_compressed() {
    let (project, padding) = (Project::new(), " ".repeat(1 << 20));
    for number in 10..24 {
        let schema = format!("{{\"type\": \"object\",{padding}\n\n\"$ref\": \"#/nowhere\"}}");
        project.write(&format!("T{number}.schema.json"), schema);
    }
    let expected: Vec<_> =
        (10..24).map(|number| format!("error dangling-ref T{number}.schema.json:3")).collect();
    assert_eq!(project.findings(), expected);
}

#[test]
fn a_guide_that_is_past_a_limit_is_all_that_is_reported() {
    let project = Project::new()
        .file("a.schema.json", r#"{"properties": {"name": {"type": "string", "default": 1}}}"#)
        .file("guide.md", "Short.")
        .file("site.toml", "guides = ['guide.md']\n[limits]\nfile_bytes = 1000");
    assert_eq!(project.findings().len(), 1);
    let findings = project.file("guide.md", "Long. ".repeat(200)).findings();
    assert_eq!(findings, ["error limit guide.md:null"]);
}

#[test]
fn graphql_with_too_many_tokens_names_its_limit() {
    let project = Project::new()
        .file("a.graphql", "scalar A scalar B scalar C")
        .file("site.toml", "[limits]\ndocument_nodes = 4");
    project.run("check").exits(1).says(&["error[limit]", "a.graphql", "`document_nodes`"]);
}

#[test]
#[cfg(target_os = "linux")]
fn schemas_that_are_too_big_together_for_the_cap_on_memory_are_refused_by_name() {
    let schema = format!(r#"{{"enum": [{}""]}}"#, r#""","#.repeat(700_000));
    let project = Project::new();
    for number in 0..8 {
        project.write(&format!("s{number}.schema.json"), &schema);
    }
    capped(&project, "build").exits(1).says(&["error[limit]", ".schema.json", "`project_nodes`"]);
}

#[test]
fn the_limit_on_the_nodes_of_a_project_can_be_set() {
    let project = Project::new().file("a.schema.json", r#"{"enum": [1, 2]}"#);
    project.write("site.toml", "[limits]\nproject_nodes = 5");
    project.run("check").succeeds();
    project.write("site.toml", "[limits]\nproject_nodes = 4");
    assert_eq!(project.findings(), ["error limit a.schema.json:null"]);
}
