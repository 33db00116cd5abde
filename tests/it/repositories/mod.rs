//! Repositories that were laid out without eventbook in mind.

mod broken;
mod data;
mod envelopes;
mod examples;
mod files;
mod findings;
mod names;
mod references;
mod slips;

use serde_json::json;

use crate::support::Project;

fn case(name: &str) -> Project {
    Project::case(&format!("repositories/{name}"))
}

/// A schema of an object with these text fields.
fn schema(fields: &[&str]) -> String {
    let fields: serde_json::Map<_, _> =
        fields.iter().map(|name| ((*name).to_owned(), json!({"type": "string"}))).collect();
    json!({"$schema": "http://json-schema.org/draft-07/schema#", "type": "object", "properties": fields}).to_string()
}

/// Each row of `list`, as `path role`, and then its type if it has one.
fn listed(project: &Project) -> Vec<String> {
    let answer = project.run("list --format json").succeeds().json();
    let line = |file: &serde_json::Value| {
        assert!(file["reason"].as_str().is_some_and(|reason| !reason.is_empty()), "{file}");
        ["path", "role", "type"]
            .iter()
            .filter_map(|key| file[key].as_str())
            .collect::<Vec<_>>()
            .join(" ")
    };
    answer["files"].as_array().unwrap().iter().map(line).collect()
}
