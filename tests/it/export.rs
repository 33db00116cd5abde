//! What `export` and `convert` write. `tests/proofs` hands the same output to other tools.

use serde_json::{Value, json};

use crate::support::{Project, Site, assert_has, event};

fn exported(project: &Project, arguments: &str) -> Site {
    project.run(&format!("export {arguments} --out ../out")).succeeds();
    Site::open(&project.path("../out"))
}

fn with_fields(project: Project, fields: &str) -> Project {
    project.define("OrderPlaced/1.0.0", &event("OP", fields, "{}"))
}

#[test]
fn protobuf_numbers_never_shift_and_removed_ones_are_reserved() {
    let project = with_fields(Project::small(), "{b: {type: string}, c: {enum: [x, y]}}");
    assert_has(
        exported(&project, "protobuf").text("schema.proto"),
        &[" b = 1;", " c = 2;", "_Y = 2;"],
    );
    let project = with_fields(project, "{a: {type: string}, c: {enum: [w, y]}}");
    project.run("export protobuf --out ../out --check").exits(1);
    let second = exported(&project, "protobuf");
    assert_has(
        second.text("schema.proto"),
        &[" a = 3;", " c = 2;", "reserved 1;", "_W = 3;", "_Y = 2;"],
    );
    project.run("export protobuf --out ../out --check").succeeds();
}

#[test]
fn a_damaged_lock_is_refused_and_kept() {
    let project = Project::small().file("protobuf.lock.json", "{\"format\": 1,\n<<<<<<< HEAD\n");
    project.run("export protobuf --out ../out").exits(1).says(&["protobuf.lock.json:2"]);
    assert_has(&project.read("protobuf.lock.json"), &["<<<<<<<"]);
}

#[test]
fn what_a_target_cannot_express_is_a_warning_that_names_the_field() {
    let run = Project::example("hard").run("export graphql java protobuf --out ../out").succeeds();
    run.says(&[
        "`Awkward.pair`: Java cannot express a tuple",
        "`Awkward.labels`: GraphQL cannot express a map",
        "`Awkward.grid`: Protobuf cannot express",
        "Awkward.yaml:23",
    ]);
}

#[test]
fn a_shared_type_is_generated_once_and_descriptions_become_comments() {
    let code = exported(&Project::small(), "typescript");
    assert_eq!(code.text("index.ts").matches("export interface Meta ").count(), 1);
    assert_has(code.text("index.ts"), &["/** Something happened. */", "export type AnyEvent"]);
}

#[test]
fn code_is_for_the_latest_versions_or_for_an_edition() {
    let project = Project::small()
        .define("OrderPlaced/2.0.0", &event("OP", "{article: {type: string}}", "{}"))
        .file("event_manifest.yml", "- {name: First, tag: first, events: {OrderPlaced: 1.0.0}}");
    let has = |arguments, field| exported(&project, arguments).text("index.ts").contains(field);
    assert!(has("typescript", "article?") && !has("typescript", "sku?"));
    assert!(has("typescript --edition first", "sku?"));
    project.run("export typescript --edition firts --out ../out").exits(2).says(&["first"]);
}

#[test]
fn info_has_fields_by_dotted_path_and_links() {
    let info = exported(&Project::small(), "info");
    let read = |path| serde_json::from_str::<Value>(info.text(path)).unwrap();
    let placed = read("OrderPlaced/1.0.0.json");
    assert_eq!(
        (&placed["abbreviation"], &placed["fields"]["data.sku"]["type"]),
        (&json!("OP"), &json!("string"))
    );
    assert_eq!(read("OrderShipped/1.0.0.json")["links"]["ORDER"]["required"], true);
}

#[test]
fn listed_targets_become_downloads() {
    let project = Project::small().file("site.toml", "[export]\ntargets = ['typescript', 'java']");
    let site = project.build();
    site.crawl();
    let downloads: Vec<_> =
        site.files.keys().filter(|path| path.starts_with("downloads/")).collect();
    assert_eq!(downloads.len(), 2);
    for path in downloads {
        assert_has(site.text("events/OrderPlaced/index.html"), &[path]);
    }
    assert_has(site.text("llms.txt"), &["OrderPlaced", "catalog.json"]);
}

#[test]
fn markdown_keeps_patterns_exact_and_its_template_can_be_replaced() {
    let project = Project::example("hard");
    assert_has(
        exported(&project, "markdown").text("Tree.md"),
        &["`^<id>$|^[a-z]+$`", "- that goes on"],
    );
    let project = project.file("theme/type.md", "Only {{ type.name }}");
    assert_eq!(exported(&project, "markdown").text("Tree.md").trim(), "Only Tree");
}

#[test]
fn the_manuals_template_works() {
    let template = include_str!("../../docs/examples/model.py.tera");
    let project = with_fields(Project::small(), "{size: {enum: [S, 'X\"L']}}")
        .file("model.py.tera", template);
    assert_has(
        exported(&project, "template=model.py.tera").text("model.py"),
        &[r#"Literal["S", "X\"L", ]"#, r#""meta": "Meta","#],
    );
    let broken = project.file("model.py.tera", "\n{{ nothing.here }}");
    broken.run("export template=model.py.tera --out ../out").exits(1).says(&["model.py.tera:2"]);
}

#[test]
fn convert_keeps_enums_descriptions_references_and_non_null_items() {
    let schema = json!({
        "title": "Order", "type": "object", "required": ["lines"],
        "properties": {
            "state": {"description": "How far it is.", "enum": ["OPEN", "DONE"]},
            "lines": {"type": "array", "items": {"$ref": "#/$defs/line"}}},
        "$defs": {"line": {"type": "object", "properties": {"count": {"type": "integer"}}}}});
    let run = Project::new().pipe("convert - --to graphql", schema.to_string()).succeeds();
    assert_has(&run.stdout, &["type Order {", "enum OrderState {", "How far it is.", "Line!]!"]);
}

#[test]
fn a_choice_between_constants_is_an_enum_and_a_tuple_keeps_its_length() {
    let fields = "{size: {oneOf: [{const: S, description: Small}, {const: L}]}, \
        point: {prefixItems: [{type: number}, {type: number}], minItems: 2, maxItems: 2}, \
        closed: {prefixItems: [{type: string}], items: false}, \
        row: {prefixItems: [{type: string}], items: {type: number}}, \
        gaps: {items: {type: [string, 'null']}}}";
    let project = with_fields(Project::small(), fields);
    project
        .run("export typescript java protobuf --out ../out")
        .succeeds()
        .says(&["gaps`: Protobuf cannot"]);
    assert_has(
        &project.read("../out/typescript/index.ts"),
        &[
            "/** Small */",
            "point?: [number, number];",
            "closed?: [(string)?];",
            "row?: [(string)?, ...number[]];",
        ],
    );
    assert_has(&project.read("../out/protobuf/schema.proto"), &["enum OrderPlacedDataSize"]);
}

#[test]
fn what_is_exported_into_a_project_is_not_read_as_its_definitions() {
    for name in ["domain", "graphql", "service"] {
        let project = Project::example(name);
        let before = project.run("check").succeeds().stderr;
        project.run("export openapi asyncapi graphql -q -D -b --out generated").succeeds();
        assert_eq!(project.run("check").succeeds().stderr, before);
    }
    let project = Project::example("json-schema");
    project.run("export schemas --out flat").succeeds().says(&["`exclude`"]);
}

#[test]
fn a_flag_that_would_have_no_effect_is_refused() {
    let project = Project::small().file("a.graphql", "type A { a: Int }");
    for (arguments, flag) in [
        ("export typescript --out ../out --lombok", "--lombok"),
        ("export schemas --out ../out --package a.b", "--package"),
        ("export graphql --out ../out --mjs", "--operations"),
        ("convert a.graphql --to json-schema --root-name A", "--root-name"),
    ] {
        project.run(arguments).exits(2).says(&[flag]);
    }
    assert!(!project.path("../out").exists());
    project.run("export typescript java --out ../out --lombok").succeeds();
}

#[test]
fn mjs_means_the_same_as_a_key_and_as_a_flag() {
    let project = Project::example("service");
    project.run("export graphql --out ../flag --operations --mjs").succeeds();
    let project = project.file("site.toml", "[export.graphql]\noperations = true\nmjs = true");
    project.run("export graphql --out ../key").succeeds();
    assert_eq!(project.read("../key/queries/index.mjs"), project.read("../flag/queries/index.mjs"));
}

#[test]
fn any_project_can_ask_for_the_classes_of_a_model() {
    let project = Project::new().file(
        "Order.json",
        r#"{"type": "object", "properties": {"id": {"type": "string", "format": "uuid"}}}"#,
    );
    for (style, field) in [("wire", "String id"), ("model", "UUID id")] {
        project.write("site.toml", format!("export.java.style = '{style}'"));
        project.run("export java --out ../out").succeeds();
        assert_has(&project.read("../out/com/example/model/Order.java"), &[field]);
    }
}

#[test]
fn a_mistake_in_a_targets_options_is_placed_whatever_the_command() {
    for (settings, place, message) in [
        ("[export.java]\npackge = 'a'", "site.toml:2:1", "did you mean `package`?"),
        ("[export.graphql]\nesm = 1", "site.toml:2:7", "expected a boolean"),
        ("[export]\ntargets = ['jav']", "site.toml:2:", "did you mean `java`?"),
        ("[export.cobol]", "site.toml:1:9", "the keys here are targets, file_stem, schemas, "),
        // Of two mistakes, the first is reported, whichever table it is in.
        ("[export.java]\nlombok = 1\n[diff]\nx = 1", "site.toml:2:10", "expected a boolean"),
        ("[diff]\nx = 1\n[export.java]\nlombok = 1", "site.toml:2:1", "unknown key `x`"),
    ] {
        Project::small().file("site.toml", settings).run("list").exits(1).says(&[place, message]);
    }
}
