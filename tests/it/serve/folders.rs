//! Edits that change the site, though they touch no file that the server has read.

use std::fs;

use crate::support::{Project, Server, eventually};

const CATALOG: &str = "/catalog.json";

fn schema(description: &str) -> String {
    format!("{{type: object, description: {description}, properties: {{id: {{type: string}}}}}}")
}

#[test]
fn a_folder_of_examples_comes_and_goes() {
    let project = Project::new()
        .file("site.toml", "definitions = ['api/schemas']")
        .file("api/schemas/order.yaml", schema("First"));
    let server = Server::start(&project, "--port 0 --watch");

    for folder in ["examples", "api/examples"] {
        project.write(&format!("{folder}/order.json"), r#"{"id": "a-real-order"}"#);
        server.comes_to_show("/types/order/", "a-real-order");
        fs::rename(project.path(folder), project.path("unused")).unwrap();
        eventually("no example", || !server.get("/types/order/").body.contains("a-real-order"));
        fs::remove_dir_all(project.path("unused")).unwrap();
    }
}

#[test]
fn a_folder_far_above_the_definitions_is_replaced() {
    let project = Project::new()
        .file("site.toml", "definitions = ['../other/shared/v1/schemas']")
        .file("../other/shared/v1/schemas/order.yaml", schema("First"))
        .file("../other/next/v1/schemas/order.yaml", schema("Second"));
    let server = Server::start(&project, "--port 0 --watch");

    fs::rename(project.path("../other/shared"), project.path("../other/old")).unwrap();
    fs::rename(project.path("../other/next"), project.path("../other/shared")).unwrap();
    server.comes_to_show(CATALOG, "Second");
}

#[test]
#[cfg(unix)]
fn each_link_of_a_chain_is_followed_even_while_it_leads_nowhere() {
    let project = Project::new()
        .file("site.toml", "definitions = ['schemas']")
        .file("schemas/order.yaml", schema("First"))
        .file("store/two/parcel.yaml", schema("Third"))
        .symlink("schemas/parcel.yaml", "../links/current/parcel.yaml")
        .symlink("links/current", "../store/one")
        .symlink("links/next", "../store/two")
        .symlink("schemas/cycle", "cycle");
    let server = Server::start(&project, "--port 0 --watch");

    project.write("store/one/parcel.yaml", schema("Second"));
    server.comes_to_show(CATALOG, "Second");
    fs::rename(project.path("links/next"), project.path("links/current")).unwrap();
    server.comes_to_show(CATALOG, "Third");
}

#[test]
fn a_repository_is_made_around_the_project() {
    let project = Project::new()
        .file("site.toml", "repository = 'https://github.com/shop/events'")
        .file("order.yaml", schema("First"));
    let server = Server::start(&project, "--port 0 --watch");

    fs::create_dir(project.path("../.git")).unwrap();
    server.comes_to_show("/types/order/", "/root/order.yaml");
}
