//! What a build works out once for many pages must come out as if each had been made by itself.

use proptest::prelude::*;

use crate::brief::{reworded, versioned};
use crate::support::{Project, Site, assert_has, event, seeded};

pub(crate) fn assert_sharing_changes_nothing(project: Project) {
    let shared = project.build();
    // `export` describes each version by itself.
    project.run("export info --out ../info").succeeds();
    let infos = Site::open(&project.path("../info"));
    assert!(!infos.files.is_empty());
    for path in infos.files.keys().filter(|path| !path.starts_with('.')) {
        assert_eq!(shared.text(&format!("info/{path}")), infos.text(path), "{path}");
    }
    // With a template of its own, a project's pages are all rendered from data.
    let apart = project.file("theme/unused.html", "").build();
    for (path, content) in &shared.files {
        let [shared, apart] = [content, &apart.files[path]].map(|one| String::from_utf8_lossy(one));
        assert_eq!(shared, apart, "{path}");
    }
}

#[test]
fn pages_are_the_same_whether_or_not_their_parts_are_shared() {
    let examples = ["hard", "messaging", "graphql"].map(Project::example);
    examples.into_iter().chain([versioned(), reworded()]).for_each(assert_sharing_changes_nothing);
}

#[test]
fn the_same_words_lead_elsewhere_from_another_folder() {
    let schema =
        "{type: object, properties: {a: {properties: {b: {description: '[It](notes.md)'}}}}}";
    let project = ["v1", "v2"].into_iter().fold(Project::new(), |project, folder| {
        project
            .file(&format!("schemas/{folder}/order.yaml"), schema)
            .file(&format!("schemas/{folder}/notes.md"), format!("# Notes on {folder}"))
    });
    assert_eq!(project.build().types().len(), 1);
    assert_sharing_changes_nothing(project);
}

#[test]
fn one_type_is_shown_as_each_of_its_users_has_it() {
    let object = |rest: &str| format!("{{type: object, {rest}}}");
    let base = "required: [id], properties: {id: {description: Of the base.}}";
    let child = "allOf: [{$ref: Base.yaml}], properties: {id: {description: Of the child.}}";
    let users = [
        "additionalProperties: {$ref: Base.yaml}",
        "properties: {'*': {$ref: Base.yaml}}",
        "properties: {x: {$ref: Child.yaml}}",
        "properties: {x: {allOf: [{allOf: [{$ref: Base.yaml}]}, {$ref: Child.yaml}]}}",
    ];
    let project = Project::new().file("Base.yaml", object(base)).file("Child.yaml", object(child));
    for (name, user) in ["A", "B", "C", "D"].into_iter().zip(users) {
        project.write(&format!("{name}.yaml"), object(user));
    }
    assert_sharing_changes_nothing(project);
}

#[test]
fn words_that_parse_as_the_same_number_stay_as_they_are_written() {
    let project = [("1.0.0", "1.1"), ("2.0.0", "1.10")].into_iter().fold(
        Project::small(),
        |project, (version, words)| {
            let fields = format!("{{a: {{_description: {words} }}}}");
            project.define(&format!("OrderHeld/{version}"), &event("OH", &fields, "{}"))
        },
    );
    assert_has(&project.build().event("OrderHeld").at("data.a"), &["1.10"]);
    assert_sharing_changes_nothing(project);
}

/// Fields that say much the same, and must still be shown differently.
const FIELDS: [&str; 10] = [
    "{$ref: ../Meta/1.0.0.yml}",
    "{$ref: ../Meta/1.0.0.yml, required: [version]}",
    "{oneOf: [{$ref: ../Meta/1.0.0.yml}, {type: 'null'}]}",
    "{items: {$ref: ../Meta/1.0.0.yml}}",
    "{properties: {type: {}, version: {}}}",
    "{properties: {type: {}, version: {}, id: {_description: 'See [it](#data).'}}}",
    "{properties: {first: {$ref: '../A/1.0.0.yml#/$defs/word'}}}",
    "{properties: {again: {$ref: ../A/1.0.0.yml}}}",
    "{$ref: '../A/1.0.0.yml#/$defs/pair'}",
    "{anyOf: [{properties: {id: {}}, required: [id]}, {type: string}]}",
];

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn versions_that_are_nearly_alike_keep_their_differences(
        choices in prop::collection::vec(prop::array::uniform2(prop::sample::select(&FIELDS[..])), 16)
    ) {
        let own = "{word: {type: string}, pair: {properties: {one: {$ref: '#/$defs/word'}}}}";
        let mut project = Project::small();
        for (at, [meta, data]) in choices.into_iter().enumerate() {
            let name = ["A", "B"][at % 2];
            let schema = format!("{{_abbrev: {name}, properties: {{meta: {meta}, data: {data}}}, $defs: {own}}}");
            project = project.define(&format!("{name}/{}.0.0", 1 + at / 2), &schema);
        }
        assert_sharing_changes_nothing(project);
    }
}
