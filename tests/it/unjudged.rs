//! An event passes only when it was judged by the type that it claims to be. An error in the project
//! stops only the events that it may bear on.

use serde_json::{Value, json};

use crate::support::Project;

fn door_event(name: &str, floor: Value) -> String {
    json!({"properties": {"type": {"const": name}, "floor": floor}}).to_string()
}

fn doors() -> Project {
    Project::new()
        .file("definitions/Opened.json", door_event("opened", json!({"type": "integer"})))
        .file("definitions/Closed.json", door_event("closed", json!({"type": "integer"})))
}

const OPENED: &str = r#"{"type": "opened", "floor": 3}"#;
const TORN: &str = r#"{"properties": {"type": {"const": "jammed"}, "#;
const JAMMED: &str = r#"{"type": "jammed", "floor": 3}"#;

#[test]
fn an_error_stops_only_the_events_that_need_its_file() {
    let to_floor = door_event("jammed", json!({"$ref": "../Floor.yml"}));
    let sound = door_event("jammed", json!({}));
    for (jammed, other_file, other_content, reason) in [
        (&*to_floor, "Other.yml", "type: object", "1.0.0.json:1 has an error"),
        (&to_floor, "Floor.yml", "type: integer\nrequired: 1", "Floor.yml:2 has an error"),
        (&sound, "Jammed/1.0.0.yml", "type: object", "this is also defined by"),
        (TORN, "Other.yml", "type: object", "could not be read, because"),
    ] {
        let project = doors()
            .file("definitions/Jammed/1.0.0.json", jammed)
            .file(&format!("definitions/{other_file}"), other_content);

        project.pipe("validate - --strict", OPENED).succeeds().says(&["The project has 1 error"]);
        project.pipe("validate -", JAMMED).exits(1).says(&[reason, "1 event: 1 error"]);
    }
}

#[test]
fn an_event_does_not_pass_as_another_type_because_its_own_cannot_be_read() {
    let project = Project::new()
        .file("definitions/Lax.json", json!({"properties": {"type": {}, "floor": {}}}).to_string())
        .file("definitions/Jammed.json", TORN);
    project.pipe("validate -", JAMMED).exits(1).says(&["Jammed.json:1 has an error"]);
    project.pipe("validate - --type Lax", JAMMED).succeeds();
}

/// Returns an AsyncAPI document with the messages `Opened`, which is sound, and `Jammed`.
fn door_service(jammed: Value) -> String {
    let opened = json!({"payload": {"properties": {"door": {}, "floor": {"type": "integer"}}}});
    let document = json!({
        "asyncapi": "3.0.0",
        "info": {"title": "Doors", "version": "1"},
        "channels": {"doors": {"messages": {"Opened": opened, "Jammed": jammed}}},
        "operations": {"tell": {"action": "send", "channel": {"$ref": "#/channels/doors"}}},
    });
    document.to_string()
}

#[test]
fn an_invalid_keyword_stops_only_the_events_that_reach_it() {
    for invalid in [json!({"type": "text"}), json!({"patternProperties": {"(": {}}})] {
        let jammed = json!({"payload": {"properties": {"cause": invalid}}});
        let in_one_document = Project::new().file("asyncapi.json", door_service(jammed));

        let parts = json!({
            "$schema": "https://json-schema.org/draft/2020-12/schema",
            "$defs": {"floor": {"type": "integer"}, "cause": invalid},
        });
        let to_floor = json!({"properties": {"floor": {"$ref": "Parts.json#/$defs/floor"}}});
        let to_cause = json!({"properties": {"cause": {"$ref": "Parts.json#/$defs/cause"}}});
        let with_shared_parts = Project::new()
            .file("Parts.json", parts.to_string())
            .file("Opened.json", to_floor.to_string())
            .file("Jammed.json", to_cause.to_string());

        for project in [in_one_document, with_shared_parts] {
            project.pipe("validate - --strict", r#"{"floor": 3}"#).succeeds();
            project.pipe("validate -", r#"{"floor": "3"}"#).exits(1).says(&["`floor`"]);
            project.pipe("validate -", r#"{"cause": {}}"#).exits(1).says(&["json:1 has an error"]);
        }
    }
}

#[test]
fn a_guess_comes_with_a_warning_where_another_type_was_not_read() {
    let on_the_web = json!({"$ref": "https://example.com/jammed.json"});
    let in_raml = json!({"schemaFormat": "application/raml+yaml;version=1.0", "schema": "a"});
    for (jammed, other_content, code) in [
        (on_the_web.clone(), "{}", "[outside-ref]"),
        (json!({"payload": on_the_web}), "{}", "[outside-ref]"),
        (json!({"payload": in_raml}), "{}", "[unread-payload]"),
        (json!({}), r#"{"title": "Stuck", "#, "[skipped-file]"),
    ] {
        let project = Project::new()
            .file("asyncapi.json", door_service(jammed))
            .file("other.json", other_content);

        let event = r#"{"door": 1, "cause": "ice"}"#;
        project.pipe("validate -", event).succeeds().says(&[code, "whose type was guessed"]);
        project.pipe("validate - --strict", event).exits(1);
        project.pipe("validate - --strict --type Opened", event).succeeds();
    }
}

#[test]
fn a_version_that_cannot_be_read_stops_only_its_own_events() {
    let project = Project::small().define("OrderPlaced/1.1.0", "a: [");
    let event = |version: &str| {
        let meta = json!({"id": "a", "type": "OrderPlaced", "version": version});
        json!({"meta": meta, "data": {}, "links": []}).to_string()
    };
    project.pipe("validate -", event("1.0.0")).succeeds();
    project.pipe("validate -", event("1.1.0")).exits(1).says(&["OrderPlaced@1.1.0 cannot be used"]);
}

#[test]
fn a_version_that_does_not_exist_is_not_judged_as_another() {
    let fields = json!({"$schema": {}, "kind": {"const": "a"}, "revision": {}});
    let project = Project::new()
        .file("A/1.0.0.json", json!({"$id": "/a/1.0.0", "properties": fields}).to_string())
        .file("site.toml", "[envelope]\ntype = 'kind'\nversion = 'revision'");

    let event = r#"{"$schema": "/a/1.0.0", "kind": "a", "revision": "9.0.0"}"#;
    for command in ["validate -", "validate - --type A"] {
        project.pipe(command, event).exits(1).says(&["`A` has no version 9.0.0"]);
    }
    project.pipe("validate - --type A@1.0.0", event).succeeds();
}

#[test]
fn a_schema_that_does_not_exist_is_not_made_up_for_by_a_guess() {
    let schema = json!({"$id": "/click/1.0.0", "properties": {"$schema": {}, "page": {}}});
    let project = Project::new().file("click/1.0.0.json", schema.to_string());

    project.pipe("validate - --strict", r#"{"$schema": "/click/1.0.0", "page": 1}"#).succeeds();
    let run = project.pipe("validate -", r#"{"$schema": "/click/9.0.0", "page": 1}"#).exits(1);
    run.says(&["[unknown-type]", "`/click/9.0.0`, which is not in the project"]);
}

#[test]
fn a_named_type_judges_the_data_of_a_self_describing_event() {
    let project = Project::case("repositories/self-describing-name");
    let event = json!({"schema": "iglu:org.example/cart_add/jsonschema/1-0-1", "data": {"sku": 1}});
    project.pipe("validate - --type cart_add", event.to_string()).exits(1).says(&["`sku`"]);
}
