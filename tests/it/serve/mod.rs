//! `eventbook serve`: what it answers, and how it follows edits.

mod connections;
mod folders;
#[cfg(unix)]
mod random_edits;

use std::fs;
use std::net::TcpListener;

use crate::support::{Project, Server, Site, assert_has, event, eventually};

const PAGE: &str = "/events/OrderPlaced/";
const FILE: &str = "definitions/OrderPlaced/1.0.0.yml";
const STATE: &str = "/__eventbook/state";

#[test]
fn answers_from_memory_with_the_right_types() {
    let project = Project::small();
    let server = Server::start(&project, "--port 0");
    assert!(server.address.starts_with("127.0.0.1:"));
    for (path, kind) in [
        ("/?a=b", "text/html; charset=utf-8"),
        ("/style.css", "text/css"),
        ("/site.js", "javascript"),
        ("/graph/overview.svg", "image/svg+xml"),
        ("/schemas/OrderPlaced/1.0.0.json", "application/json"),
        ("/schemas.zip", "application/zip"),
    ] {
        assert_has(&server.get(path).head, &["200 OK", kind]);
    }
    assert!(!project.path("public").exists());
    assert_eq!(server.get(PAGE).body, project.build().text("events/OrderPlaced/index.html"));
    assert_has(
        &server.get("/events/OrderPlaced").head,
        &["302", "Location: /events/OrderPlaced/\r"],
    );
    assert_eq!(server.request("HEAD /", "localhost").body, "");
    assert_eq!(server.request("POST /", "localhost").status, 405);
}

#[test]
fn serves_nothing_but_the_site_and_only_to_this_machine() {
    let project = Project::small().file("site.toml", "");
    let server = Server::start(&project, "--port 0");
    for path in
        ["/no/such/page", "/site.toml", "/../site.toml", "/%2e%2e/site.toml", "/a%0d%0aX:%20y"]
    {
        let response = server.get(path);
        assert_eq!(response.status, 404);
        assert_has(&response.body, &["Page not found", "href=\"/index.html\""]);
    }
    for (host, status) in [("example.com", 403), ("localhost.example.com", 403), ("[::1]:1", 200)] {
        assert_eq!(server.request("GET /", host).status, status, "{host}");
    }
}

#[test]
fn a_busy_port_is_skipped_unless_it_was_asked_for() {
    let project = Project::small();
    let (first, second) = (Server::start(&project, ""), Server::start(&project, ""));
    assert_ne!(first.address, second.address);
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port();
    project
        .run(&format!("serve --port {port}"))
        .exits(2)
        .says(&[&format!("port {port} is already in use")]);
}

#[test]
fn follows_every_way_of_saving() {
    let project = Project::small();
    let server = Server::start(&project, "--watch --port 0");
    project.write(FILE, "_docs: In place");
    server.comes_to_show(PAGE, "In place");
    for text in ["Renamed once", "Renamed twice"] {
        project.write("definitions/OrderPlaced/.new", format!("_docs: {text}"));
        fs::rename(project.path("definitions/OrderPlaced/.new"), project.path(FILE)).unwrap();
        server.comes_to_show(PAGE, text);
    }
    project.write("definitions/deep/New/1.0.0.yml", "_docs: Brand new");
    server.comes_to_show("/events/New/", "Brand new");
    fs::remove_dir_all(project.path("definitions/deep")).unwrap();
    eventually("a 404", || server.get("/events/New/").status == 404);
    for text in ["Checked out", "Checked out again"] {
        fs::remove_dir_all(project.path("definitions")).unwrap();
        project.write(FILE, format!("_docs: {text}"));
        server.comes_to_show(PAGE, text);
        project.write(FILE, "_docs: Edited after");
        server.comes_to_show(PAGE, "Edited after");
    }
}

#[test]
fn follows_every_kind_of_input() {
    let project = Project::small().define("A/1.0.0", "_docs: '[guide](/docs/deep/a.md)'");
    let server = Server::start(&project, "--watch --port 0");
    for word in ["First", "Second"] {
        for (file, content, path) in [
            ("docs/deep/a.md", word.to_owned(), "/guides/docs/deep/a.html"),
            ("site.toml", format!("title = '{word}'"), "/"),
            ("static/extra/a.txt", word.to_owned(), "/extra/a.txt"),
            ("theme/type.html", format!("Template {word}"), PAGE),
        ] {
            project.write(file, &content);
            server.comes_to_show(path, if file == "site.toml" { word } else { &content });
        }
    }
}

#[test]
fn a_broken_edit_keeps_the_last_good_site() {
    let project = Project::small().file(FILE, "a: [");
    Project::new().file("site.toml", "a =").run("serve --port 0").exits(1).says(&["[config]"]);
    let server = Server::start(&project, "--watch --port 0");
    assert_has(&server.get(STATE).body, &["error[syntax]", FILE]);
    assert_has(&server.get(PAGE).body, &["This definition has errors", "reload.js"]);
    assert_has(&server.get("/events/OrderShipped/index.html").body, &["Something happened."]);
    project.write(FILE, "_docs: Good");
    server.comes_to_show(STATE, "\"problem\":null");
    project.write(FILE, "$ref: gone.yml");
    server.comes_to_show(STATE, "dangling-ref");
    assert_has(&server.get(PAGE).body, &["Good"]);
}

#[test]
fn every_file_is_that_of_a_full_build_after_edits() {
    let project = Project::small();
    let server = Server::start(&project, "--port 0 --watch");
    let project =
        project.edit("definitions/Meta/1.0.0.yml", "id:", "identity:").edit(FILE, "sku", "article");
    server.comes_to_show(PAGE, "article");
    assert_serves_a_full_build(&server, &project);
}

#[test]
fn what_is_kept_of_an_old_file_follows_the_files_around_it() {
    let links = "{NEXT: {targets: [OrderPlaced], description: 'See [it](../../guide.md).'}}";
    let project = Project::small().define("Zed/1.0.0", &event("Z", "{}", links));
    let long_ago = std::time::SystemTime::now() - std::time::Duration::from_secs(60);
    let age = |path: &str| {
        let file = std::fs::File::options().write(true).open(project.path(path)).unwrap();
        file.set_modified(long_ago).unwrap();
    };
    Site::open(&project.path("")).files.keys().for_each(|path| age(path));
    let server = Server::start(&project, "--port 0 --watch");

    // A first type moves every other one's number, and the link now leads somewhere.
    project.write("guide.md", "# Guide");
    project.write("definitions/Aardvark/1.0.0.yml", event("A", "{}", "{}"));
    server.comes_to_show("/", "Aardvark");
    assert_serves_a_full_build(&server, &project);

    if cfg!(unix) {
        project.write(FILE, project.read(FILE).replace("sku", "ean"));
        age(FILE);
        server.comes_to_show(PAGE, "data.ean");
    }
}

#[test]
fn an_edit_reaches_the_files_that_refer_to_it_through_others() {
    let meta = "{type: object, properties: {type: {$ref: ../Name/1.0.0.yml}, version: {}}}";
    let order = "{_abbrev: O, allOf: [{$ref: ../Base/1.0.0.yml}], properties: {\
        meta: {$ref: ../Meta/1.0.0.yml}, buyer: {$ref: ../Buyer/1.0.0.yml}, \
        price: {$ref: 'https://example.org/price'}}}";
    let project = Project::small()
        .define("Meta/1.0.0", meta)
        .define("Name/1.0.0", "{type: string}")
        .define("Order/1.0.0", order)
        .define("Base/1.0.0", "{$ref: ../Rules/1.0.0.yml}")
        .define("Rules/1.0.0", "{required: []}")
        .define("Buyer/1.0.0", "{_abbrev: B, type: object}");
    let server = Server::start(&project, "--port 0 --watch");
    let edits = [
        ("Name/1.0.0", "{const: order.any}"),
        ("Rules/1.0.0", "{required: [buyer]}"),
        ("Price/1.0.0", "{$id: 'https://example.org/price', type: number}"),
        ("Price/1.0.0", "{$id: 'https://example.org/other', type: number}"),
        ("Buyer/1.0.0", "{_abbrev: B, properties: {last: {$ref: ../Order/1.0.0.yml}}}"),
        ("Name/1.0.0", "{type: string}"),
    ];
    for (number, (name, schema)) in edits.into_iter().enumerate() {
        project.write(&format!("definitions/{name}.yml"), schema);
        project.write("site.toml", format!("title = 'Edit {number}'"));
        server.comes_to_show("/", &format!("Edit {number}"));
        assert_serves_a_full_build(&server, &project);
    }
}

#[test]
#[cfg(unix)]
fn follows_a_link_that_is_moved_and_a_folder_that_is_no_longer_a_cache() {
    let schema = |words: &str| format!("{{type: object, description: {words}}}");
    let project = Project::new()
        .file("one/Order.yaml", schema("First"))
        .file("two/Order.yaml", schema("Second"))
        .file("two/more/Parcel.yaml", schema("Third"))
        .file("two/more/CACHEDIR.TAG", "")
        .symlink("definitions", "one");
    let server = Server::start(&project, "--port 0 --watch");
    let project = project.symlink("next", "two");
    fs::rename(project.path("next"), project.path("definitions")).unwrap();
    server.comes_to_show("/catalog.json", "Second");
    fs::remove_file(project.path("two/more/CACHEDIR.TAG")).unwrap();
    server.comes_to_show("/catalog.json", "Third");
}

fn assert_serves_a_full_build(server: &Server, project: &Project) {
    project.run("build --base-url /").succeeds();
    let site = Site::open(&project.path("public"));
    assert!(site.files.len() > 10);
    assert_eq!(first_stale_file(server, &site), None);
}

/// Returns the first file of `site` for which `server` answers with anything else.
fn first_stale_file<'a>(server: &Server, site: &'a Site) -> Option<&'a str> {
    for (path, content) in site.files.iter().filter(|(path, _)| !path.starts_with(".eventbook")) {
        let mut served = server.get(&format!("/{}", path.replace(' ', "%20"))).body;
        if let Some(start) = served.find("<script src=\"/__eventbook") {
            served.replace_range(start..start + served[start..].find("</script>").unwrap() + 9, "");
        }
        if served != String::from_utf8_lossy(content) {
            return Some(path);
        }
    }
    None
}

#[test]
fn sixty_four_clients_get_whole_pages_during_rebuilds() {
    let project = Project::small();
    let (server, original) = (Server::start(&project, "--port 0 --watch"), project.read(FILE));
    std::thread::scope(|scope| {
        let client = || {
            for response in (0..4).map(|_| server.get(PAGE)) {
                assert_has(
                    &response.head,
                    &["200 OK", &format!("Length: {}\r", response.body.len())],
                );
                assert!(response.body.trim_end().ends_with("</html>"));
            }
        };
        let clients: Vec<_> = (0..64).map(|_| scope.spawn(client)).collect();
        for edit in (0..).take_while(|_| clients.iter().any(|client| !client.is_finished())) {
            project.write(FILE, original.replace("sku", &format!("field{edit}x")));
            server.comes_to_show(PAGE, &format!("field{edit}x"));
        }
    });
}

#[test]
#[cfg(unix)]
fn ctrl_c_stops_it_cleanly() {
    let project = Project::small();
    let mut server = Server::start(&project, "--port 0 --watch");
    let interrupt = format!("kill -INT {}", server.child.id());
    assert!(std::process::Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    assert_eq!(server.child.wait().unwrap().code(), Some(0));
}
