//! The dialects other than events, each on its project in `tests/examples`.

use serde_json::{Value, json};

use crate::support::{Project, assert_has};

const DIALECTS: [&str; 4] = ["json-schema", "domain", "service", "graphql"];

#[test]
fn each_is_detected_and_gets_a_whole_site() {
    for dialect in DIALECTS {
        let project = Project::example(dialect);
        project.run("check --strict").succeeds();
        let site = project.build();
        assert_has(&site.crawl().page("index.html").text(".actions"), &[" type"]);
        assert!(!site.files.keys().any(|path| path.starts_with("events/")));
        project.run(&format!("build --dialect {dialect}")).succeeds().says(&["0 written"]);
    }
}

#[test]
fn json_schemas_have_groups_versions_and_edges() {
    let project =
        Project::example("json-schema").file("package.json", r#"{"name": "x", "type": "module"}"#);
    project.run("check --strict").succeeds();
    let site = project.build();
    assert_eq!(site.page("index.html").texts("h2.group"), ["common/units", "recipes"]);
    assert_eq!(
        site.type_page("Recipe").at("heat"),
        "heat integer or null Temperature In degrees Celsius."
    );
    assert_has(&site.type_page("Menu").at("date"), &["since 1.1.0"]);
    assert_has(&project.run("links amount").stdout, &["ingredients.amount  from Recipe"]);
    assert_eq!(
        project.flattened("Amount/latest")["$schema"],
        "http://json-schema.org/draft-07/schema#"
    );
    let recipe = |unit| json!({"name": "Tea", "ingredients": [{"what": "Water", "amount": {"value": 1, "unit": unit}}]});
    project.pipe("validate - --type recipe", recipe("ml").to_string()).succeeds();
    project
        .pipe("validate - --type recipe", recipe("mll").to_string())
        .exits(1)
        .says(&["did you mean `ml`?"]);
}

#[test]
fn a_shared_type_is_not_unfolded_without_bound() {
    let fields = |count, schema: Value| json!({"properties": Value::from_iter((0..count).map(|at| (format!("f{at}"), schema.clone())))});
    let project = Project::new()
        .file("big.json", fields(60, json!({"type": "string"})).to_string())
        .file("user.json", fields(40, json!({"$ref": "big.json"})).to_string());
    let page = project.build().type_page("user");
    assert_eq!(page.texts(".field").len(), 40);
    assert_eq!(page.attributes("#f0 a.kind", "href"), ["../../types/big/index.html"]);
}

#[test]
fn a_version_that_spells_out_its_own_number_has_not_changed() {
    let schema = |version| format!("properties: {{kind: {{const: thing.{version}}}}}");
    Project::new()
        .file("A/1.0.0.yml", schema("1.0.0"))
        .file("A/1.0.1.yml", schema("1.0.1"))
        .run("check --strict")
        .succeeds();
}

#[test]
fn a_domain_model_shows_its_notes_and_rolls_its_errors_up() {
    let site = Project::example("domain").build();
    let problems = |path: &str| site.page(path).texts(".problems li");
    assert_eq!(problems("types/Loan/index.html"), ["WRONG Renewals are counted twice"]);
    assert_eq!(problems("groups/Lending.html"), ["WRONG Schema 'Loan' has 1 validation error"]);
    assert_eq!(problems("index.html"), ["WRONG Module 'Lending' has 1 validation error"]);
    let home = site.page("index.html");
    assert_has(&home.text("main"), &["Town Library", "Model reservations"]);
    assert_eq!(home.attributes(".notes a", "href"), ["groups/Lending.html"]);
    assert_eq!(home.texts("svg .node title"), ["Catalog", "Fees", "Lending"]);
    assert_eq!(site.page("groups/Lending.html").texts(".cards strong"), ["Loan", "Fee"]);
    assert_has(&site.type_page("Book").at("copies.state"), &["ON_SHELF Can be borrowed"]);
    let loan = site.type_page("Loan");
    assert_has(&loan.at("book"), &["References Book"]);
    assert_eq!(loan.texts("svg .label title"), ["fees [*]", "book [1]"]);
    assert_eq!(loan.texts(".legend > span:not(.end)"), ["aggregates", "references"]);
    assert!(site.files.contains_key("types/BookCopiesItemsState/index.html"));
}

#[test]
fn a_relation_follows_from_what_its_two_ends_are() {
    for (source, target, kind, warns) in [
        ("Other", "Entity", "REFERENCES", false),
        ("Entity", "Aggregate", "REFERENCES", true),
        ("Entity", "ValueObject", "CONTAINS", false),
        ("Aggregate", "Entity", "CONTAINS", false),
        ("ValueObject", "Entity", "REFERENCES", true),
    ] {
        let schema = |name, category, fields| {
            format!(
                "$id: /Catalog/{name}.yaml\ntitle: {name}\nx-schema-type: {category}\ntype: object\nexamples: [{{}}]\nproperties: {fields}"
            )
        };
        let project = Project::example("domain")
            .file("Catalog/A.yaml", schema("A", source, "{required: {$ref: B.yaml}}"))
            .file("Catalog/B.yaml", schema("B", target, "{}"));
        assert_eq!(
            project.run("links A --format json").succeeds().json()["outgoing"][0]["kind"],
            kind
        );
        assert_eq!(
            project.run("check --format json").findings().len(),
            usize::from(warns),
            "{source} {target}"
        );
    }
}

#[test]
fn faults_in_every_dialect_are_placed_and_come_at_once() {
    let domain = Project::example("domain")
        .edit("Catalog/Book.yaml", "'2021-05-04'", "May, extra: 1")
        .edit("Catalog/Book.yaml", ", LENT: Is with a member", "")
        .edit("Lending/Loan.yaml", "/Lending/Loan", "/Loan")
        .edit("Lending/Loan.yaml", "Book.yaml", "Boook.yaml")
        .edit("Lending/Fees/Fee.yaml", "ValueObject", "Value")
        .file("Loose/A.yaml", "{$id: /Loose/A.yaml, title: A, x-schema-type: Other}");
    let service = Project::example("service")
        .edit("models/bike-service.yml", "{$ref: Serial}", "{$ref: Cereal}")
        .edit("models/bike-service.yml", "    items: {$ref: Bike}\n", "")
        .file("models/other.json", "[{\"id\": \"Fine\"},\n{\"properties\": {}}]")
        .file("models/more.yml", "id: More\nproperties: !include gone.yml");
    let graphql = Project::example("graphql")
        .edit("schema.graphql", "at: Instant", "at: Instnat")
        .edit("changes.graphql", "Stop!", "Halt!");
    let schemas = Project::example("json-schema").file("a.json", "{\"$defs\": {}\n,}").edit(
        "recipes/Recipe.schema.json",
        "/Amount",
        "/Amuont",
    );
    let unparsable = Project::example("graphql").edit("schema.graphql", "trams: Int", "trams Int");
    for (project, expected) in [
        (
            domain,
            &[
                "error enum-description Catalog/Book.yaml:17",
                "error schema Catalog/Book.yaml:22",
                "error schema Catalog/Book.yaml:22",
                "error invalid-definition Lending/Fees/Fee.yaml:4",
                "error name-mismatch Lending/Loan.yaml:1",
                "error unknown-target Lending/Loan.yaml:10",
                "error invalid-definition Loose/A.yaml:1",
            ][..],
        ),
        (
            service,
            &[
                "warning empty-definition models/bike-service.yml:4",
                "error dangling-ref models/bike-service.yml:10",
                "error unreadable models/more.yml:2",
                "error invalid-definition models/other.json:2",
            ],
        ),
        (
            graphql,
            &["error dangling-ref changes.graphql:2", "error dangling-ref schema.graphql:22"],
        ),
        (schemas, &["error syntax a.json:2", "error dangling-ref recipes/Recipe.schema.json:20"]),
        (unparsable, &["error syntax schema.graphql:18"]),
    ] {
        assert_eq!(project.run("check --format json").exits(1).findings(), expected);
    }
}

#[test]
fn a_service_lists_its_calls_and_takes_its_model_from_other_files() {
    let project = Project::example("service");
    let page = project.build().type_page("Bike");
    assert_has(
        &page.at("link-freeBikes"),
        &["returns array of object BikeList", "station string Serial required", "limit integer"],
    );
    assert_eq!(
        page.attributes("#link-hire a", "href"),
        ["../../types/Bike/index.html", "../../types/Hire/index.html"]
    );
    assert_eq!(page.at("position.latitude"), "position.latitude number");
    let flat = project.flattened("Bike/latest");
    assert_eq!(
        (&flat["properties"]["number"], flat.get("service")),
        (&json!({"type": "string"}), None)
    );
}

#[test]
fn a_graphql_schema_is_read_across_files() {
    let site = Project::example("graphql").build();
    assert_has(
        &site.type_page("Query").at("link-stop"),
        &["returns object or null Stop", "One stop, by its id.", "id string ID required"],
    );
    assert_has(&site.type_page("Depot").text(".fields"), &["address"]);
    assert_has(
        &site.type_page("Stop").text(".fields"),
        &[
            "Arguments first integer or null Format int32 Default 3",
            "deprecated Deprecated: Use id.",
        ],
    );
}

#[test]
fn the_calls_shape_has_whole_defaults_and_no_dangling_reference() {
    let sdl = "enum E { A } input In { e: E, all: [E] = [], n: Int = 1 }\n\
        type Query { again(a: In = {e: A}, b: [[E]] = [[A]], c: E = null, d: [ID] = 4): Query }";
    let schema = Project::new().pipe("convert - --to json-schema", sdl).succeeds().json();
    let field = &schema["properties"]["Query"]["properties"]["again"]["properties"];
    let defaults =
        ["a", "b", "c", "d"].map(|name| field["arguments"]["properties"][name]["default"].clone());
    assert_eq!(
        defaults,
        [json!({"e": "A", "all": [], "n": 1}), json!([["A"]]), json!(null), json!(["4"])]
    );
    jsonschema::validator_for(&schema).unwrap();
}

#[test]
fn the_data_shape_tells_real_responses_from_wrong_ones() {
    let schema = Project::example("graphql")
        .run("convert schema.graphql --to json-schema --shape data")
        .succeeds()
        .json();
    let accepts = |data: Value| {
        jsonschema::is_valid(&schema, &data)
            && jsonschema::is_valid(&schema, &json!({"data": data}))
    };
    assert!(accepts(
        json!({"stop": null, "search": [{"id": "1"}, {"__typename": "Depot", "trams": null}]})
    ));
    assert!(accepts(
        json!({"stop": {"departures": [{"at": "2026-01-01T00:00:00Z", "state": "LATE"}]}})
    ));
    for wrong in [
        json!({"search": null}),
        json!({"search": [{"__typename": "Depot", "trams": 1.5}]}),
        json!({"stop": {"departures": [{"at": null}]}}),
        json!({"stop": {"departures": [{"state": "EARLY"}]}}),
    ] {
        assert!(!accepts(wrong.clone()), "{wrong}");
    }
    assert_eq!(schema["$defs"]["Stop"]["properties"]["code"]["deprecated"], true);
    assert_eq!(schema["$defs"]["Area"]["required"], json!(["centre"]));
}

#[test]
fn a_broken_introspection_result_is_refused_with_its_place() {
    let json = "{\"data\": {\"__schema\": {\"types\": [\n{\"name\": \"A\"}]}}}";
    Project::new()
        .pipe("convert - --to json-schema", json)
        .exits(1)
        .says(&["<stdin>:2:1", "a known `kind`"]);
}
