//! Asks a build of eventbook what it offers, in a form that can be compared between builds.

use std::collections::BTreeSet;
use std::hash::Hasher;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

use super::repository;
use crate::support::{Project, Run, Site, program};

pub(super) type Facts = BTreeSet<String>;

/// This repository's own protocol, and the projects in `tests/examples`.
pub(super) const SUBJECTS: [&str; 8] =
    ["parcel", "json-schema", "layouts", "hard", "domain", "service", "graphql", "messaging"];

pub(super) struct Program {
    pub(super) binary: PathBuf,
    pub(super) checkout: PathBuf,
}

impl Program {
    pub(super) fn current() -> Program {
        Program { binary: program().into(), checkout: repository().into() }
    }

    pub(super) fn run(&self, project: &Project, arguments: &str) -> Run {
        let mut command = Command::new(&self.binary);
        command.current_dir(project.path("")).args(arguments.split_whitespace());
        Run::of(command, b"")
    }

    pub(super) fn generate(&self, project: &Project, arguments: &str) -> Site {
        let out = Project::new();
        self.run(project, &format!("{arguments} --out {}", out.path("out").display())).succeeds();
        Site::open(&out.path("out"))
    }
}

pub(super) fn subject(name: &str) -> Project {
    if name != "parcel" {
        return Project::example(name);
    }
    let project = Project::new();
    for folder in ["definitions", "guides", "samples"] {
        for (path, content) in Site::open(&repository().join(folder)).files {
            project.write(&format!("{folder}/{path}"), content);
        }
    }
    for file in ["site.toml", "logo.svg", "event_manifest.yml"] {
        project.write(file, std::fs::read(repository().join(file)).unwrap());
    }
    project
}

/// FNV-1a, which gives the same number in every release of Rust.
struct Digest(u64);

impl Hasher for Digest {
    fn write(&mut self, bytes: &[u8]) {
        for byte in bytes {
            self.0 = (self.0 ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3);
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

fn digest(content: &[u8]) -> String {
    let mut digest = Digest(0xcbf2_9ce4_8422_2325);
    digest.write(content);
    format!("{:016x}", digest.finish())
}

/// Every file of the site and of the exports of data, each anchor of a type's page, and the
/// content of each schema.
pub(super) fn addresses(program: &Program, name: &str) -> Facts {
    let project = subject(name);
    let site = program.generate(&project, "build");
    let mut facts = Facts::new();
    for (path, content) in &site.files {
        facts.insert(path.clone());
        if path.starts_with("schemas/") {
            facts.insert(format!("{path} {}", digest(content)));
        }
        let is_type = path.starts_with("events/") || path.starts_with("types/");
        if is_type && path.ends_with("/index.html") {
            let ids = site.page(&site.follow(path)).attributes("main [id]", "id");
            let anchors = ids.into_iter().filter(|id| !id.starts_with("eb-"));
            facts.extend(anchors.map(|id| format!("{path}#{id}")));
        }
    }
    let exports = program.generate(&project, "export schemas info markdown");
    facts.extend(exports.files.keys().map(|path| format!("export {path}")));
    facts
}

/// Each command, with each flag and each value of a flag that its help shows.
pub(super) fn flags(program: &Program) -> Facts {
    let project = Project::new();
    let help = program.run(&project, "--help").succeeds().stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let listed = listed.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    let mut facts = Facts::new();
    for command in listed.filter_map(|line| line.split_whitespace().next()) {
        let mut flag = String::new();
        for line in program.run(&project, &format!("help {command}")).stdout.lines() {
            let words: Vec<_> = line.split_whitespace().collect();
            let is_flag = line.len() - line.trim_start().len() <= 6;
            match words[..] {
                [name, ..] if is_flag && name.starts_with("--") => flag = name.to_owned(),
                ["-", value, ..] => {
                    facts.insert(format!("{command} {flag} {}", value.trim_end_matches(':')));
                }
                _ => {}
            }
            facts.insert(format!("{command} {flag}").trim().to_owned());
        }
    }
    facts
}

/// The path of each key in `value`. Where the keys are the user's names, they are `*`.
fn key_paths(prefix: &str, value: &Value, facts: &mut Facts) {
    match value {
        Value::Array(items) => {
            items.iter().for_each(|item| key_paths(&format!("{prefix}[]"), item, facts));
        }
        Value::Object(entries) => {
            let is_map = ["fields", "links", "versions", "arguments", "keywords"]
                .iter()
                .any(|map| prefix.ends_with(map) && !prefix.ends_with("schema.fields"));
            for (key, inner) in entries {
                let path = format!("{prefix}.{}", if is_map { "*" } else { key });
                if !prefix.ends_with("keywords") {
                    key_paths(&path, inner, facts);
                }
                facts.insert(path);
            }
        }
        _ => {}
    }
}

pub(super) fn json_keys(program: &Program) -> Facts {
    let mut facts = Facts::new();
    for name in SUBJECTS {
        let model = program.generate(&subject(name), "export model");
        let model: Value = serde_json::from_str(model.text("catalog.json")).unwrap();
        key_paths("catalog.json ", &model, &mut facts);
    }
    let project = subject("parcel")
        .file("definitions/Odd/1.0.0.yml", "mexLength: 1")
        .file("event.json", r#"{"meta": {"id": "a", "type": "ShipmentBooked"}}"#);
    for command in ["check", "list", "links SB", "diff kraft twine", "validate event.json"] {
        let answer = program.run(&project, &format!("{command} --format json")).json();
        key_paths(&format!("{command} "), &answer, &mut facts);
    }
    facts
}

/// The word after each `marker` in `text`.
fn words_after<'a>(text: &'a str, marker: &'a str) -> impl Iterator<Item = &'a str> {
    let is_end = |letter: char| !(letter.is_alphanumeric() || letter == '_');
    text.split(marker).skip(1).filter_map(move |rest| rest.split(is_end).next())
}

/// Templates are replaced by ones that print all that they are given.
pub(super) fn templates(program: &Program) -> Facts {
    let theme = Site::open(&program.checkout.join("theme"));
    let mut facts = Facts::new();
    for name in theme.files.keys() {
        for kind in [" block ", " component "] {
            let declared =
                theme.text(name).split("{%").skip(1).map(|tag| tag.trim_start_matches('-'));
            let declared = declared
                .filter_map(|tag| words_after(tag, kind).next().filter(|_| tag.starts_with(kind)));
            facts.extend(declared.map(|word| format!("{name}{kind}{word}")));
        }
    }
    for name in ["parcel", "domain", "service", "messaging"] {
        let project = subject(name);
        for template in theme
            .files
            .keys()
            .filter(|name| !["components.html", "base.html"].contains(&name.as_str()))
        {
            let dump = format!("context of {template} {{{{ __tera_context | json | safe }}}}");
            project.write(&format!("theme/{template}"), dump);
        }
        let site = program.generate(&project, "build --base-url https://example.com");
        let markdown = program.generate(&project, "export markdown");
        for content in site.files.values().chain(markdown.files.values()) {
            let text = String::from_utf8_lossy(content);
            let dump = text.strip_prefix("context of ").and_then(|rest| rest.split_once(' '));
            if let Some((template, json)) = dump {
                key_paths(
                    &format!("{template} "),
                    &serde_json::from_str(json).unwrap(),
                    &mut facts,
                );
            }
        }
    }
    facts
}

/// The types of each language, and the components of each API description.
pub(super) fn generated_names(program: &Program, name: &str) -> Facts {
    let targets = "export typescript java graphql protobuf asyncapi";
    let code = program.generate(&subject(name), targets);
    let mut facts = Facts::new();
    for path in code.files.keys() {
        let (target, file) = path.split_once('/').unwrap();
        let markers: &[&str] = match target {
            "typescript" => &["\nexport interface ", "\nexport type ", "\nexport function "],
            "graphql" => {
                &["\ntype ", "\ninput ", "\nenum ", "\nunion ", "\nscalar ", "\ninterface "]
            }
            "protobuf" => &["\nmessage ", "\nenum ", "\nservice ", "  rpc "],
            "asyncapi" => &["#/components/schemas/", "#/components/messages/"],
            _ => {
                facts.insert(format!("{target} {file}"));
                continue;
            }
        };
        let names = markers.iter().flat_map(|marker| words_after(code.text(path), marker));
        facts.extend(names.map(|name| format!("{target} {name}")));
    }
    facts
}
