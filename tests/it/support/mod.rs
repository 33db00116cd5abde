//! A project in a temporary folder, and ways to run eventbook on it and read what came out.

mod server;
mod site;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
pub(crate) use server::{Server, eventually};
pub(crate) use site::Site;
use tempfile::TempDir;

/// The program to test: the one that `EVENTBOOK` names, or else the one that cargo has just built.
pub(crate) fn program() -> String {
    std::env::var("EVENTBOOK").unwrap_or_else(|_| env!("CARGO_BIN_EXE_eventbook").to_owned())
}

pub(crate) fn eventbook(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(program());
    command.current_dir(folder).args(arguments.split_whitespace());
    command
}

pub(crate) struct Project {
    /// Holds the root, so that there is also a place outside the project.
    outer: TempDir,
}

impl Project {
    pub(crate) fn new() -> Self {
        let project = Project { outer: TempDir::new().unwrap() };
        fs::create_dir(project.path("")).unwrap();
        project
    }

    /// Two events, one of which links to the other, and a shared type.
    pub(crate) fn small() -> Self {
        Project::new()
            .define("Meta/1.0.0", META)
            .define("OrderPlaced/1.0.0", &event("OP", "{sku: {type: string}}", "{}"))
            .define(
                "OrderShipped/1.0.0",
                &event("OS", "{}", "{ORDER: {required: true, targets: [OrderPlaced]}}"),
            )
    }

    /// A copy of one of the projects in `tests/examples`.
    pub(crate) fn example(name: &str) -> Self {
        Project::copy_of(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/examples").join(name))
    }

    /// A copy of one of the small projects in `tests/cases`.
    pub(crate) fn case(name: &str) -> Self {
        Project::copy_of(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(name))
    }

    /// The findings of `check`, each as `severity code file:line`.
    pub(crate) fn findings(&self) -> Vec<String> {
        self.run("check --format json").findings()
    }

    pub(crate) fn copy_of(folder: &Path) -> Self {
        Site::open(folder)
            .files
            .iter()
            .fold(Project::new(), |project, (path, content)| project.file(path, content))
    }

    /// Replaces `old`, which must be there, with `new` in a file.
    #[track_caller]
    pub(crate) fn edit(self, path: &str, old: &str, new: &str) -> Self {
        let text = self.read(path);
        assert_has(&text, &[old]);
        self.file(path, text.replacen(old, new, 1))
    }

    pub(crate) fn path(&self, path: &str) -> PathBuf {
        self.outer.path().join("root").join(path)
    }

    pub(crate) fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        let path = self.path(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub(crate) fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
    }

    pub(crate) fn file(self, path: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(path, content);
        self
    }

    /// Adds `definitions/<name>.yml`.
    pub(crate) fn define(self, name: &str, yaml: &str) -> Self {
        self.file(&format!("definitions/{name}.yml"), yaml)
    }

    #[cfg(unix)]
    pub(crate) fn symlink(self, path: &str, target: &str) -> Self {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        std::os::unix::fs::symlink(target, self.path(path)).unwrap();
        self
    }

    pub(crate) fn run(&self, arguments: &str) -> Run {
        self.pipe(arguments, "")
    }

    pub(crate) fn pipe(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        Run::of(eventbook(&self.path(""), arguments), input.as_ref())
    }

    pub(crate) fn build(&self) -> Site {
        self.run("build").succeeds();
        Site::open(&self.path("public"))
    }

    /// The flattened schema of `<Name>/<version>`.
    pub(crate) fn flattened(&self, name: &str) -> Value {
        self.run("export schemas --out ../flat").succeeds();
        serde_json::from_str(&self.read(&format!("../flat/{name}.json"))).unwrap()
    }
}

const META: &str = "\
properties:
  id: {type: string}
  type: {type: string}
  version: {type: string}
";

/// An event with the usual envelope. `fields` and `links` are YAML mappings on one line.
pub(crate) fn event(abbreviation: &str, fields: &str, links: &str) -> String {
    format!(
        "_abbrev: {abbreviation}\n\
         _description: Something happened.\n\
         type: object\n\
         properties:\n  \
           meta: {{$ref: ../Meta/1.0.0.yml}}\n  \
           data: {{type: object, properties: {fields}}}\n  \
           links: {{type: array}}\n\
         _links: {links}\n"
    )
}

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Run {
    pub(crate) fn of(mut command: Command, input: &[u8]) -> Run {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        });
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    pub(crate) fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub(crate) fn succeeds(self) -> Self {
        self.exits(0)
    }

    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// The findings of a JSON report, each as `severity code file:line`.
    #[track_caller]
    pub(crate) fn findings(&self) -> Vec<String> {
        let line = |finding: &Value| {
            let [severity, code, file] =
                ["severity", "code", "file"].map(|key| finding[key].as_str().unwrap());
            assert!(finding["hint"].is_string(), "{finding}");
            format!("{severity} {code} {file}:{}", finding["line"])
        };
        self.json()["findings"].as_array().unwrap().iter().map(line).collect()
    }

    /// Asserts that stderr has each of `parts`.
    #[track_caller]
    pub(crate) fn says(self, parts: &[&str]) -> Self {
        assert_has(&self.stderr, parts);
        self
    }
}

#[track_caller]
pub(crate) fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "expected {part:?} in:\n{text}");
    }
}

/// A property test that runs the same cases every time.
pub(crate) fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
