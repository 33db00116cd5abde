//! What can be exported.

use std::str::FromStr;

use crate::finding::did_you_mean;

#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Deserialize)]
#[serde(try_from = "String")]
pub(crate) enum Target {
    Schemas,
    Info,
    Model,
    Markdown,
    Typescript,
    Java,
    Graphql,
    Protobuf,
    Openapi,
    Asyncapi,
    /// The user's own template, by its path.
    Template(String),
}

/// Each built-in target with its name, and what a page calls it.
const BUILT_IN: [(Target, &str, &str); 10] = [
    (Target::Schemas, "schemas", "JSON Schemas"),
    (Target::Info, "info", "Info"),
    (Target::Model, "model", "Model"),
    (Target::Markdown, "markdown", "Markdown"),
    (Target::Typescript, "typescript", "TypeScript"),
    (Target::Java, "java", "Java"),
    (Target::Graphql, "graphql", "GraphQL"),
    (Target::Protobuf, "protobuf", "Protobuf"),
    (Target::Openapi, "openapi", "OpenAPI"),
    (Target::Asyncapi, "asyncapi", "AsyncAPI"),
];

impl Target {
    pub(crate) fn name(&self) -> &'static str {
        BUILT_IN.iter().find(|(target, ..)| target == self).map_or("template", |(_, name, _)| name)
    }

    /// Whether a file at `path` in its folder is of a kind that it writes with the generated line.
    pub(crate) fn could_write(&self, path: &str) -> bool {
        let has = |extensions: &[&str]| {
            path.rsplit_once('.').is_some_and(|(_, own)| extensions.contains(&own))
        };
        let is_at_top = !path.contains('/');
        match self {
            Target::Markdown => is_at_top && has(&["md"]),
            Target::Java => has(&["java"]),
            Target::Graphql if is_at_top => has(&["graphql", "gql"]),
            Target::Graphql => path.starts_with("queries/") && has(&["gql", "js", "mjs"]),
            Target::Protobuf => is_at_top && has(&["proto"]),
            Target::Openapi => path == "openapi.yaml" || path.ends_with(".openapi.yaml"),
            Target::Asyncapi => path.starts_with("services/") && path.ends_with(".asyncapi.yaml"),
            _ => false,
        }
    }

    pub(crate) fn title(&self) -> &str {
        match self {
            Target::Template(path) => {
                path.rsplit(['/', '\\']).next().unwrap_or(path).trim_end_matches(".tera")
            }
            _ => {
                BUILT_IN.iter().find(|(target, ..)| target == self).map_or("", |(.., title)| title)
            }
        }
    }
}

impl FromStr for Target {
    type Err = String;

    fn from_str(text: &str) -> Result<Target, String> {
        if let Some(path) = text.strip_prefix("template=").filter(|path| !path.is_empty()) {
            return Ok(Target::Template(path.to_owned()));
        }
        BUILT_IN
            .into_iter()
            .find(|(_, name, _)| *name == text)
            .map(|(target, ..)| target)
            .ok_or_else(|| {
                let names = BUILT_IN.map(|(_, name, _)| name);
                let all = format!("the targets are {} and template=FILE", names.join(", "));
                format!("there is no target `{text}`; {}", did_you_mean(text, names, &all))
            })
    }
}

impl TryFrom<String> for Target {
    type Error = String;

    fn try_from(text: String) -> Result<Target, String> {
        text.parse()
    }
}
