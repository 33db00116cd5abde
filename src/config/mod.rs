//! `site.toml`.

mod dialect;
mod diff;
mod export;
mod layout;
mod levels;
mod pattern;
mod target;
mod values;

use std::sync::Arc;

use indexmap::IndexMap;
use serde::Deserialize;

pub use diff::FailOn;
pub(crate) use export::{
    ExportOptions, GraphqlOptions, JavaOptions, MarkdownOptions, OpenapiOptions, ProtobufOptions,
};
pub(crate) use layout::{Layout, Parts, PathPattern};
pub(crate) use levels::Levels;
pub(crate) use pattern::Pattern;
pub(crate) use target::Target;
use values::one_or_many;
pub(crate) use values::{BaseUrl, WebUrl};

use crate::finding::{Code, Finding, did_you_mean};
use crate::model::{Color, Envelope};
use crate::source::{Document, Limits, SourcePath, Text};

/// Where a site goes unless `output` says otherwise.
pub(crate) const DEFAULT_OUTPUT: &str = "public";

/// Every setting. `docs/configuration.md` describes them.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Config {
    pub(crate) title: Option<String>,
    pub(crate) description: Option<String>,
    pub(crate) base_url: Option<BaseUrl>,
    pub(crate) repository: Option<WebUrl>,
    pub(crate) branch: Option<String>,
    /// The way from the top of the repository to the root. Unless it is given, loading finds it out.
    pub(crate) repository_folder: Option<String>,
    pub(crate) logo: Option<String>,
    pub(crate) accent: Option<Color>,
    #[serde(deserialize_with = "one_or_many")]
    pub(crate) definitions: Vec<String>,
    pub(crate) exclude: Vec<Pattern>,
    dialect: Option<toml::Spanned<dialect::DialectName>>,
    pub(crate) layout: Layout,
    /// A folder for each beginning of a URL.
    pub(crate) refs: IndexMap<String, String>,
    pub(crate) envelope: Option<Envelope>,
    /// Whether the addresses that earlier releases gave are kept. They are by default.
    pub(crate) former_addresses: Option<bool>,
    pub(crate) old_versions: OldVersions,
    pub(crate) output: Option<String>,
    pub(crate) guides: Option<Vec<Pattern>>,
    pub(crate) groups: Vec<GroupRule>,
    pub(crate) services: Vec<toml::Spanned<ServiceRule>>,
    pub(crate) hidden_links: Option<Vec<String>>,
    pub(crate) checks: Levels,
    pub(crate) diff: diff::DiffOptions,
    pub(crate) export: ExportOptions,
    pub(crate) limits: Limits,
    /// Parts of the paths of files to skip, from the command line.
    #[serde(skip)]
    pub(crate) ignore: Vec<String>,
    /// The file that this was read from.
    #[serde(skip)]
    text: Option<Arc<Text>>,
}

/// How much the page of an old version has.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum OldVersions {
    /// Full, unless the catalog is too big for that.
    #[default]
    Auto,
    Full,
    Brief,
}

/// One of `[[services]]`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ServiceRule {
    pub(crate) name: String,
    pub(crate) description: Option<String>,
    pub(crate) owner: Option<String>,
    #[serde(default)]
    pub(crate) sends: Vec<EventPattern>,
    #[serde(default)]
    pub(crate) receives: Vec<EventPattern>,
}

/// A glob over the names of events, with or without `@version`.
#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct EventPattern {
    pub(crate) written: String,
    pub(crate) names: Pattern,
    pub(crate) version: Option<String>,
}

impl TryFrom<String> for EventPattern {
    type Error = globset::Error;

    fn try_from(written: String) -> Result<Self, Self::Error> {
        let (names, version) = match written.rsplit_once('@') {
            Some((names, version)) if !names.is_empty() => (names, Some(version.to_owned())),
            _ => (written.as_str(), None),
        };
        Ok(EventPattern { names: Pattern::try_from(names.to_owned())?, version, written })
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GroupRule {
    pub(crate) name: String,
    #[serde(alias = "colour")]
    pub(crate) color: Option<Color>,
    pub(crate) types: Vec<Pattern>,
}

impl Config {
    pub(crate) fn parse(text: Text) -> Result<Config, Finding> {
        match toml::from_str::<Config>(&text.content) {
            Ok(config) => Ok(Config { text: Some(Arc::new(text)), ..config }),
            Err(error) => {
                let span = error.span().unwrap_or_default();
                Err(text.mark(span.start, span.len(), explain(error.message())))
            }
        }
    }

    /// Whether the file at `path` is not to be taken for a definition.
    pub(crate) fn excludes(&self, path: &SourcePath) -> bool {
        self.exclude.iter().any(|pattern| pattern.covers(path.as_str()))
            || self.ignore.iter().any(|text| path.as_str().contains(text))
    }

    /// `words` as a document, whose findings go to their first mention after the byte `from`.
    pub(crate) fn excerpt(&self, from: usize, words: &str) -> Document {
        let text = self.text.clone().expect("a setting comes from a file");
        let rest = &text.content[text.content.floor_char_boundary(from)..];
        let quoted = ['"', '\'']
            .iter()
            .filter_map(|quote| rest.find(&format!("{quote}{words}{quote}")))
            .min();
        Document::from_value_at(text.clone(), from + quoted.unwrap_or(0), words.into())
    }

    /// ImplementationPaths `finding` at the first mention of `words` in the file.
    pub(crate) fn mark(&self, words: &str, finding: Finding) -> Finding {
        let Some(text) = &self.text else { return finding };
        let quoted = ['"', '\''].iter().find_map(|q| text.content.find(&format!("{q}{words}{q}")));
        match quoted.map(|at| at + 1).or_else(|| text.content.find(words)) {
            Some(offset) => text.mark(offset, words.len(), finding),
            None => finding.in_file(&text.path),
        }
    }
}

fn explain(complaint: &str) -> Finding {
    // serde quotes the unknown name first, and then each one that it expected.
    let mut quoted = complaint.split('`').skip(1).step_by(2);
    match quoted.next() {
        Some(key) if complaint.starts_with("unknown field") => {
            let known: Vec<_> = quoted.collect();
            let list = format!("the keys here are {}", known.join(", "));
            Finding::new(Code::Config, format!("unknown key `{key}`"))
                .help(did_you_mean(key, known, &list))
        }
        _ => Finding::new(Code::Config, complaint.trim_end())
            .help("docs/configuration.md shows the form of each setting"),
    }
}
