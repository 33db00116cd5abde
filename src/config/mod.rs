//! The settings of a project, as its `site.toml` gives them.
//!
//! Start reading at [`Config`], which has a field for each top-level key. The larger tables have
//! files of their own, such as `levels.rs` for `[checks]`. `parse_error.rs` explains a file that
//! does not parse. `docs/configuration.md` describes each setting for users.

mod dialect;
mod diff;
mod export;
mod former_addresses;
mod layout;
mod levels;
mod parse_error;
mod pattern;
mod services;
mod values;

use std::sync::Arc;

use indexmap::IndexMap;
use serde::Deserialize;

pub(crate) use diff::AcceptedChange;
pub use diff::FailOn;
pub(crate) use export::{ExportConfig, ExportKeys, OptionsType};
pub(crate) use former_addresses::FormerAddresses;
pub(crate) use layout::{Layout, Parts, PathPattern};
pub(crate) use levels::Levels;
use parse_error::{ParseError, finding_at_span};
pub(crate) use pattern::Pattern;
pub(crate) use services::{EventPattern, ServiceRule};
pub(crate) use values::{BaseUrl, WebUrl, one_or_many};

use crate::finding::Finding;
use crate::model::{Color, Envelope};
use crate::source::{Document, Limits, SourcePath, Text};

/// The site is built into this folder unless `output` names another.
pub(crate) const DEFAULT_OUTPUT: &str = "public";

/// A TOML string is between two of either of these.
const QUOTES: [char; 2] = ['"', '\''];

/// Every setting of a project. The message about an unknown key lists the keys in this order.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Config {
    pub(crate) title: Option<String>,
    /// Markdown for the home page.
    pub(crate) description: Option<String>,
    pub(crate) base_url: Option<BaseUrl>,
    /// The web page of the git repository, for links to source files.
    pub(crate) repository: Option<WebUrl>,
    pub(crate) branch: Option<String>,
    /// The path from the top of the repository to the project's root. If it is not given, loading
    /// fills it in.
    pub(crate) repository_folder: Option<String>,
    pub(crate) logo: Option<String>,
    pub(crate) accent: Option<Color>,

    /// The folders or files to read definitions from.
    #[serde(deserialize_with = "one_or_many")]
    pub(crate) definitions: Vec<String>,
    /// The files that are not definitions, wherever they are.
    pub(crate) exclude: Vec<Pattern>,
    /// The input format of the definitions, such as `avro`. [`Config::dialect_among`] reads it.
    dialect: Option<toml::Spanned<dialect::DialectName>>,
    pub(crate) layout: Layout,
    /// For each URL prefix, the folder that has local copies of the schemas below it.
    pub(crate) refs: IndexMap<String, String>,
    /// The *envelope* is the fields that all events share. This says which of them hold an event's
    /// type, its version, its id and its links to other events.
    pub(crate) envelope: Option<Envelope>,

    /// Whether the page URLs and the names in generated code that eventbook's first release gave to
    /// types are kept.
    pub(crate) former_addresses: FormerAddresses,
    pub(crate) old_versions: OldVersions,
    /// The folder that the site is built into.
    pub(crate) output: Option<String>,
    /// The Markdown files to publish. With None, they are those that `README.md` links to.
    pub(crate) guides: Option<Vec<Pattern>>,
    pub(crate) groups: Vec<GroupRule>,
    pub(crate) services: Vec<toml::Spanned<ServiceRule>>,
    /// The link types, which are the kinds of link from one event to another, that overview
    /// diagrams leave out. With None, they are guessed.
    pub(crate) hidden_links: Option<Vec<String>>,

    pub(crate) checks: Levels,
    pub(crate) diff: diff::DiffSettings,
    pub(crate) export: ExportConfig,
    pub(crate) limits: Limits,

    /// A file is skipped if its path contains one of these texts, which come from `--ignore`.
    #[serde(skip)]
    pub(crate) ignore: Vec<String>,
    /// The file that these settings were read from, if there is one. Findings point into it.
    #[serde(skip)]
    text: Option<Arc<Text>>,
}

/// How much the page of an old version of a type shows.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum OldVersions {
    /// The pages are full, unless the project has too many versions for that.
    #[default]
    Auto,
    Full,
    Brief,
}

/// One entry of `[[groups]]`. A group is a section of the navigation, and a colour in diagrams.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GroupRule {
    pub(crate) name: String,
    #[serde(alias = "colour")]
    pub(crate) color: Option<Color>,
    /// Globs over the names of the types that belong to the group.
    pub(crate) types: Vec<Pattern>,
}

impl Config {
    /// Parses the text of a `site.toml`. The error points at its first mistake.
    ///
    /// `export_keys` says which tables the export targets add to `[export]`.
    pub(crate) fn parse(text: Text, export_keys: &ExportKeys) -> Result<Config, Finding> {
        let config = toml::from_str(&text.content).map_err(|error| finding_at_span(&text, &error));

        match (config, export_keys.read(&text)) {
            (Ok(config), Ok(export_values)) => {
                let mut config = Config { text: Some(Arc::new(text)), ..config };
                config.export.values = export_values;
                Ok(config)
            }
            // Findings are ordered by their positions.
            (Err(general), Err(in_export)) => Err(general.min(in_export)),
            (Err(mistake), Ok(_)) | (Ok(_), Err(mistake)) => Err(mistake),
        }
    }

    /// Returns whether the user has said that the file at `path` is not a definition.
    pub(crate) fn excludes(&self, path: &SourcePath) -> bool {
        self.exclude.iter().any(|pattern| pattern.covers(path.as_str()))
            || self.ignore.iter().any(|text| path.as_str().contains(text))
    }

    /// Places `finding` where the file first has `value`, which is a key or the value of a setting.
    ///
    /// Most settings do not keep their positions, so the text is searched. A mention in quotes is
    /// preferred, because a bare one may be a part of a longer word.
    pub(crate) fn mark(&self, value: &str, finding: Finding) -> Finding {
        let Some(text) = &self.text else {
            return finding;
        };

        for quote in QUOTES {
            if let Some(opening_quote) = find_quoted(&text.content, value, quote) {
                return text.mark(opening_quote + 1, value.len(), finding);
            }
        }
        match text.content.find(value) {
            Some(offset) => text.mark(offset, value.len(), finding),
            None => finding.in_file(&text.path),
        }
    }

    /// Wraps the string `value` in a document, so that code which reports findings about the values
    /// of a document can report them about a setting. Such a finding points into `site.toml`, at
    /// the first quoted `value` after the byte offset `start`.
    pub(crate) fn excerpt(&self, start: usize, value: &str) -> Document {
        let text = self.text.clone().expect("a setting comes from a file");
        let rest = &text.content[text.content.floor_char_boundary(start)..];

        let mentions = QUOTES.into_iter().filter_map(|quote| find_quoted(rest, value, quote));
        let offset = start + mentions.min().unwrap_or(0);
        Document::from_value_at(text, offset, value.into())
    }
}

/// Returns the offset of the first `quote` in `text` that begins a string with exactly `value` in
/// it.
fn find_quoted(text: &str, value: &str, quote: char) -> Option<usize> {
    text.find(&format!("{quote}{value}{quote}"))
}
