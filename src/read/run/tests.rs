//! Shows that a format needs nothing but its two `impl`s and its place in a list of readers.
//!
//! The format here is the example under "Adding an input format" in `CONTRIBUTING.md`.

use std::path::Path;
use std::sync::Arc;

use serde_json::{Map, json};

use super::run_readers;
use crate::config::Config;
use crate::finding::{Code, Finding};
use crate::inventory::{Evidence, File, Format, Input, Inventory, Recognition};
use crate::model::Reading;
use crate::read::found::FoundSchema;
use crate::read::json_schema::JsonSchema;
use crate::read::node::Report;
use crate::read::reader::{Context, Reader};
use crate::schema::{Draft, Location, Resolver};
use crate::source::{Document, SourcePath, Sources};

/// A `.fields` file is one type. Each line is a field's name and its JSON type.
struct Fields;

impl Format for Fields {
    fn name(&self) -> &'static str {
        "fields"
    }

    fn description(&self) -> &'static str {
        "Lists of fields"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["fields"]
    }

    fn recognise(&self, evidence: Evidence) -> Option<Recognition> {
        match evidence {
            Evidence::Extension => Some(Recognition::Definition("it is a list of fields")),
            Evidence::Value(_) | Evidence::BrokenText(_) => None,
        }
    }
}

impl Reader for Fields {
    fn add_documents(
        &self,
        files: &[&File],
        resolver: &mut Resolver,
        context: &mut Context,
    ) -> Vec<FoundSchema> {
        let mut schemas = Vec::new();
        for file in files {
            // The inventory has guessed the type's name and version from the path.
            let Some(defines) = file.defines.clone() else { continue };
            schemas.push(match translate(context.input.sources, &file.path) {
                Ok(document) => {
                    let document = resolver.add(Arc::new(document));
                    FoundSchema::new(defines, Location::root(document))
                }
                Err(error) => {
                    FoundSchema::unreadable(defines, &file.path, error, resolver, context.report)
                }
            });
        }
        schemas
    }
}

/// Reads the file at `path`, and returns the JSON Schema that it stands for.
fn translate(sources: &Sources, path: &SourcePath) -> Result<Document, Finding> {
    let text = sources.text(path)?;

    let mut properties = Map::new();
    let mut offset = 0;
    for line in text.content.lines() {
        let Some((name, json_type)) = line.split_once(' ') else {
            let finding = Finding::new(Code::Syntax, "this field has no type")
                .help("write a name and a type, such as `id string`");
            return Err(text.mark(offset, line.len(), finding));
        };
        properties.insert(name.to_owned(), json!({"type": json_type}));
        offset += line.len() + 1;
    }

    let schema = json!({"$schema": Draft::V2020.uri(), "type": "object", "properties": properties});
    Ok(Document::from_value(text, schema))
}

/// What became of a project.
struct Outcome {
    inventory: Inventory,
    reading: Reading,
    findings: Vec<Finding>,
}

impl Outcome {
    /// Reads a project of `files` with the readers of JSON Schema and [`Fields`].
    fn of(files: &[(&str, &str)], dialect: Option<&'static dyn Format>) -> Outcome {
        let root = tempfile::tempdir().unwrap();
        for (path, content) in files {
            let path = root.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, content).unwrap();
        }

        Outcome::of_folder(root.path(), &Config::default(), dialect)
    }

    fn of_folder(root: &Path, config: &Config, dialect: Option<&'static dyn Format>) -> Outcome {
        let readers: [&dyn Reader; 2] = [&JsonSchema, &Fields];
        let formats: Vec<&dyn Format> = readers.iter().map(|reader| *reader as _).collect();
        let input = Input {
            sources: &Sources::new(root, Arc::default()).unwrap(),
            folders: &[SourcePath::default()],
            is_named: false,
            config,
            formats: &formats,
            dialect,
        };

        let inventory = Inventory::take(&input);
        let report = Report::default();
        let (reading, _) = run_readers(&readers, &input, &inventory, &[], &report);
        Outcome { inventory, reading, findings: report.into_inner() }
    }

    /// Returns each type's name, followed by its versions.
    fn types(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for ty in &self.reading.types {
            let versions: Vec<_> = ty.definitions.iter().map(|one| one.version.as_str()).collect();
            lines.push(format!("{} {}", ty.name, versions.join(" ")));
        }
        lines
    }

    fn reason(&self, path: &str) -> &str {
        &self.inventory.files.iter().find(|file| file.path.as_str() == path).unwrap().reason
    }
}

const PROJECT: [(&str, &str); 5] = [
    ("Order/1.0.0.fields", "id string\n"),
    ("Order/1.1.0.fields", "id string\ntotal number\n"),
    ("Refund.v2.fields", "id string\n"),
    ("Receipt.json", r#"{"properties": {"order": {"$ref": "Order/1.1.0.fields"}}}"#),
    ("tests/Fake.fields", "id string\n"),
];

#[test]
fn a_new_format_is_found_named_and_read() {
    let outcome = Outcome::of(&PROJECT, None);

    assert_eq!(outcome.findings, []);
    assert_eq!(outcome.types(), ["Receipt latest", "Order 1.0.0 1.1.0", "Refund v2"]);
    assert_eq!(outcome.reason("Refund.v2.fields"), "it is a list of fields");
}

#[test]
fn a_reference_leads_into_a_new_format() {
    let Outcome { reading, .. } = Outcome::of(&PROJECT, None);

    let receipt = reading.schemas.at(&reading.types[0].latest().schema);
    let order = receipt.get("properties").unwrap().get("order").unwrap().target().unwrap();
    assert_eq!(order.value["properties"]["total"], json!({"type": "number"}));
}

#[test]
fn a_new_format_can_be_the_only_dialect() {
    let outcome = Outcome::of(&PROJECT, Some(&Fields));

    assert_eq!(outcome.types(), ["Order 1.0.0 1.1.0", "Refund v2"]);
    assert_eq!(outcome.reason("Receipt.json"), "it is not in the format that `dialect` names");
}

#[test]
fn a_broken_file_of_a_new_format_is_reported_and_keeps_its_type() {
    let outcome = Outcome::of(&[("Order.fields", "id string\ntotal\n")], None);

    let [finding] = &outcome.findings[..] else { panic!("{:?}", outcome.findings) };
    assert_eq!((finding.file(), finding.line()), (Some("Order.fields"), Some(2)));
    assert_eq!(outcome.types(), ["Order latest"]);
    assert!(outcome.reading.types[0].latest().is_unreadable);
}

#[test]
fn a_layout_pattern_may_leave_out_the_extension_of_a_new_format() {
    let root = tempfile::tempdir().unwrap();
    std::fs::write(root.path().join("2.0.0-of-Order.fields"), "id string\n").unwrap();

    for pattern in ["{version}-of-{name}", "{version}-of-{name}.fields"] {
        let layout = serde_json::from_value(json!({"definitions": [pattern]})).unwrap();
        let mut config = Config::default();
        config.layout = layout;

        let outcome = Outcome::of_folder(root.path(), &config, None);
        assert_eq!(outcome.types(), ["Order 2.0.0"], "{pattern}");
    }
}

#[cfg(unix)]
#[test]
fn a_file_of_a_new_format_is_read_once_under_the_best_of_its_names() {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join("Order");
    std::fs::create_dir(&folder).unwrap();
    std::fs::write(folder.join("current"), "id string\n").unwrap();
    for link in ["1.0.0.fields", "copy.fields"] {
        std::os::unix::fs::symlink("current", folder.join(link)).unwrap();
    }

    let outcome = Outcome::of_folder(root.path(), &Config::default(), None);
    assert_eq!(outcome.inventory.files.len(), 1);
    assert_eq!(outcome.types(), ["Order 1.0.0"]);
}
