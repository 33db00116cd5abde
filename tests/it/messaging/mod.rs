//! AsyncAPI, Avro and webhooks, and the services that send and receive events.

mod avro;
mod checks;
mod contracts;
mod documents;
mod export;
mod fields;
mod gate;
mod pages;
mod webhooks;

use serde_json::Value;

use crate::support::{Project, Site};

fn bistro() -> Project {
    Project::example("messaging")
}

/// Each line is a service, what it does, the event's id and the channel.
fn traffic(site: &Site) -> Vec<String> {
    let catalog: Value = serde_json::from_str(site.text("catalog.json")).unwrap();
    let text = |value: &Value| value.as_str().unwrap_or("-").to_owned();
    let mut lines = Vec::new();
    for service in catalog["services"].as_array().unwrap() {
        for verb in ["sends", "receives"] {
            for one in service[verb].as_array().unwrap() {
                lines.push(format!(
                    "{} {verb} {} {}",
                    text(&service["name"]),
                    text(&one["type"]),
                    text(&one["channel"])
                ));
            }
        }
    }
    lines
}

/// A document of version 2 with one operation. `message` is YAML on one line.
fn document(title: &str, verb: &str, address: &str, message: &str) -> String {
    format!(
        "asyncapi: 2.6.0\ninfo: {{title: {title}, version: 1.0.0}}\nchannels:\n  '{address}':\n    {verb}:\n      message: {message}\n"
    )
}
