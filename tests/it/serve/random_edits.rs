//! A seeded run of random edits. After each, the server must come to show what a fresh build gives.

use std::path::Path;
use std::{fs, io};

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::Value;

use super::{STATE, first_stale_file};
use crate::support::{Project, Server, Site, eventually, seeded};

/// A file, and what may be written to it. `@` stands for the number of the step.
#[derive(Clone, Copy, Debug)]
struct File {
    path: &'static str,
    content: &'static str,
}

const fn file(path: &'static str, content: &'static str) -> File {
    File { path, content }
}

const ORDER: &str = "{type: object, description: 'Step @. See [it](/docs/deep/guide.md).', \
    properties: {id: {type: string}}}";
const SCHEMA: &str = "{type: object, description: Step @, properties: {field@: {type: string}}}";
const REFERRING: &str = "{type: object, properties: {part@: {$ref: ../parts/deep/part.yaml}}}";

const FILES: &[File] = &[
    file("definitions/order.yaml", ORDER),
    file("definitions/more/deep/parcel.yaml", SCHEMA),
    file("definitions/more/CACHEDIR.TAG", ""),
    file("api/schemas/order.yaml", ORDER),
    file("api/schemas/examples/order.json", r#"{"id": "inner-@"}"#),
    file("api/examples/order.json", r#"{"id": "beside-@"}"#),
    file("examples/order.json", r#"{"id": "top-@"}"#),
    file("store/one/box.yaml", SCHEMA),
    file("store/one/deep/guide.md", "# Stored @"),
    file("store/two/box.yaml", REFERRING),
    file("store/parts/deep/part.yaml", SCHEMA),
    file("../other/shared/v1/payment.yaml", SCHEMA),
    file("../other/next/v1/payment.yaml", SCHEMA),
    file("docs/deep/guide.md", "# Guide @\n\n![A plan](../images/plan.svg)"),
    file("docs/images/plan.svg", "<svg xmlns='http://www.w3.org/2000/svg'><text>@</text></svg>"),
    file("README.md", "# Readme @"),
    file("static/extra/note.txt", "@"),
    file("theme/type.html", "Template @"),
    file(".gitignore", "store/"),
    file(".gitignore", "examples/\nmore/"),
    file("definitions/.gitignore", "deep/"),
    file("site.toml", "title = 'Step @'"),
    file("site.toml", "definitions = ['api/schemas']"),
    file("site.toml", "definitions = ['definitions']\nguides = ['docs/**/*.md']"),
    file("site.toml", "definitions = ['api/schemas', '../other/shared/v1']"),
];

/// The content of each of these is the target of a symbolic link.
const LINKS: &[File] = &[
    file("links/current", "../store/one"),
    file("links/current", "../store/two"),
    file("definitions", "store/one"),
    file("definitions/linked", "../links/current"),
    file("api/schemas/box.yaml", "../../links/current/box.yaml"),
    file("static/box.txt", "../links/current/box.yaml"),
    file("docs", "links/current"),
    file("../other/shared", "next"),
];

#[derive(Clone, Debug)]
enum Edit {
    /// Writes a file in place, an instant after making its folders.
    Write(File),
    SaveByRenaming(File),
    Link(File),
    Remove(&'static str),
    MoveAway(&'static str),
    /// Fills a folder elsewhere, and moves it to this path.
    Replace(&'static str),
    /// Builds the site into this folder of the project.
    Build(&'static str),
    Rename {
        from: &'static str,
        to: &'static str,
    },
}

#[test]
fn after_each_edit_every_file_is_that_of_a_fresh_build() {
    let config = effort();
    let steps = config.cases;
    let mut runner = TestRunner::new(config);

    let project = Project::new();
    restore_definitions(&project, 0);
    let server = Server::start(&project, "--port 0 --watch");
    let mut shown = Shown { site: fresh_build(&project).unwrap(), build_id: build_id(&server) };

    let mut changes = 0;
    for step in 1..=steps {
        let edit = any_edit().new_tree(&mut runner).unwrap().current();
        println!("{step}: {edit:?}");
        // An edit may be impossible, such as a write through a link that leads nowhere.
        let _ = apply(&edit, &project, step);

        let site = fresh_build(&project).unwrap_or_else(|| {
            eventually("an error", || state(&server)["problem"].is_string());
            restore_definitions(&project, step);
            fresh_build(&project).expect("the restored project builds")
        });

        wait_until_shown(&server, &site, &shown);
        if site != shown.site {
            changes += 1;
        }
        shown = Shown { site, build_id: build_id(&server) };
    }
    assert!(changes >= steps / 5, "only {changes} edits changed the site");
}

/// `EVENTBOOK_FUZZ` is a number of edits to make with a new seed, instead of the usual few.
fn effort() -> Config {
    let Ok(steps) = std::env::var("EVENTBOOK_FUZZ") else { return seeded(25) };
    let seed = std::process::id().into();
    println!("seed: {seed}");
    Config { rng_seed: RngSeed::Fixed(seed), ..seeded(steps.parse().unwrap()) }
}

fn any_edit() -> impl Strategy<Value = Edit> {
    let mut paths = Vec::new();
    let mut folders = Vec::new();
    for file in FILES.iter().chain(LINKS) {
        let above = file.path.match_indices('/').map(|(slash, _)| &file.path[..slash]);
        folders.extend(above.filter(|folder| *folder != ".."));
        paths.push(file.path);
    }
    paths.extend(&folders);

    let two_folders = (select(folders.clone()), select(folders.clone()));
    prop_oneof![
        4 => select(FILES).prop_map(Edit::Write),
        2 => select(FILES).prop_map(Edit::SaveByRenaming),
        2 => select(LINKS).prop_map(Edit::Link),
        1 => select(paths.clone()).prop_map(Edit::Remove),
        1 => select(paths).prop_map(Edit::MoveAway),
        3 => select(folders).prop_map(Edit::Replace),
        1 => select(&["public", "docs"][..]).prop_map(Edit::Build),
        1 => two_folders.prop_map(|(from, to)| Edit::Rename { from, to }),
    ]
}

fn apply(edit: &Edit, project: &Project, step: u32) -> io::Result<()> {
    let spare = project.path("../spare");
    remove(&spare);

    match *edit {
        Edit::Write(file) => write(&project.path(file.path), file.content, step),
        Edit::SaveByRenaming(file) => {
            write(&spare, file.content, step)?;
            rename(&spare, &project.path(file.path))
        }
        Edit::Link(link) => {
            std::os::unix::fs::symlink(link.content, &spare)?;
            rename(&spare, &project.path(link.path))
        }
        Edit::Remove(path) => {
            remove(&project.path(path));
            Ok(())
        }
        Edit::MoveAway(path) => fs::rename(project.path(path), spare),
        Edit::Replace(folder) => {
            for file in FILES {
                if let Ok(below) = Path::new(file.path).strip_prefix(folder) {
                    write(&spare.join(below), file.content, step)?;
                }
            }
            rename(&spare, &project.path(folder))
        }
        Edit::Build(folder) => {
            project.run(&format!("build --out {folder}"));
            Ok(())
        }
        Edit::Rename { from, to } => rename(&project.path(from), &project.path(to)),
    }
}

/// Puts the definitions and the settings into a state that builds.
fn restore_definitions(project: &Project, step: u32) {
    for folder in ["definitions", "api", "store", "../other"] {
        apply(&Edit::Replace(folder), project, step).unwrap();
    }
    if step > 0 && fresh_build(project).is_none() {
        for path in ["site.toml", ".gitignore", "links", "docs", "examples", "static", "theme"] {
            remove(&project.path(path));
        }
    }
}

fn write(path: &Path, content: &str, step: u32) -> io::Result<()> {
    fs::create_dir_all(path.parent().unwrap())?;
    fs::write(path, content.replace('@', &step.to_string()))
}

/// Moves `from` to `to`, in place of whatever is there.
fn rename(from: &Path, to: &Path) -> io::Result<()> {
    fs::symlink_metadata(from)?;
    fs::create_dir_all(to.parent().unwrap())?;
    fs::rename(from, to).or_else(|_| {
        remove(to);
        fs::rename(from, to)
    })
}

/// Removes whatever is at `path`, if anything is.
fn remove(path: &Path) {
    let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
}

/// Returns the site that `build` gives, or `None` if the project has errors.
fn fresh_build(project: &Project) -> Option<Site> {
    // The server watches the folders around the project, but not this one.
    let folder = tempfile::tempdir().unwrap();
    let run = project.run(&format!("build --base-url / --out {}", folder.path().display()));
    assert!(matches!(run.status, Some(0..=2)), "{}", run.stderr);
    if run.status != Some(0) {
        println!("{}", run.stderr);
        return None;
    }
    Some(Site::open(folder.path()))
}

/// What the server showed after the last step.
struct Shown {
    site: Site,
    build_id: Value,
}

fn wait_until_shown(server: &Server, site: &Site, before: &Shown) {
    eventually("the error to go", || state(server)["problem"].is_null());
    if *site != before.site {
        eventually("open tabs to be told", || build_id(server) != before.build_id);
    }
    eventually("the files of a fresh build", || first_stale_file(server, site).is_none());

    for path in before.site.files.keys().filter(|path| !site.files.contains_key(*path)) {
        eventually(&format!("{path} to go"), || server.get(&format!("/{path}")).status == 404);
    }
}

fn build_id(server: &Server) -> Value {
    state(server)["build"].clone()
}

fn state(server: &Server) -> Value {
    serde_json::from_str(&server.get(STATE).body).unwrap()
}
