//! Warns of a file of settings or of editions that is not read because of a slip in its name, such
//! as `site.yml` or `event-manifest.yml`.
//!
//! Other tools have files with such names too, so the content has to fit as well.

use super::Options;
use crate::config::Config;
use crate::export;
use crate::finding::{Code, Finding};
use crate::inventory::{Input, MANIFESTS, is_one_slip_from};
use crate::source::{Document, Entry, SourcePath, Sources, Syntax, Text};

const SETTINGS: &str = "site.toml";

/// A listing leaves hidden files out, so these are looked for by name.
const HIDDEN_NAMES: [&str; 2] = [".site.toml", ".eventbook.toml"];

/// Returns a warning for each file in the root that seems to be meant as one that the project
/// lacks.
pub(super) fn warnings(input: &Input, options: &Options) -> Vec<Finding> {
    let sources = input.sources;
    let lacks_settings = options.config.is_none() && !has_file(sources, SETTINGS);
    let lacks_manifest = !MANIFESTS.iter().any(|name| has_file(sources, name));
    if !lacks_settings && !lacks_manifest {
        return Vec::new();
    }

    let mut paths = sources.walk(&SourcePath::default(), &mut |_| false).files;
    if lacks_settings {
        paths.extend(HIDDEN_NAMES.map(SourcePath::new));
        if !input.is_named {
            paths.push(input.folders[0].join(SETTINGS));
        }
    }

    let mut warnings = Vec::new();
    for path in paths.iter().filter(|path| !input.config.excludes(path)) {
        if lacks_settings && is_named_like_settings(path) && has_settings(sources, path) {
            let hint = "write the settings as TOML, in `site.toml` in the project's root";
            warnings.push(warning(path, SETTINGS, hint));
        } else if lacks_manifest && is_named_like_a_manifest(path) && has_editions(sources, path) {
            let hint = "rename it, or list it under `exclude` in site.toml";
            warnings.push(warning(path, MANIFESTS[0], hint));
        }
    }
    warnings
}

fn has_file(sources: &Sources, name: &str) -> bool {
    sources.entry(&SourcePath::new(name)) != Entry::Missing
}

fn warning(path: &SourcePath, intended: &str, hint: &str) -> Finding {
    let message = format!("this file is not read, because it is not the root's `{intended}`");
    Finding::new(Code::UnreadFile, message).in_file(path).help(hint)
}

/// Returns the file's name up to its first dot, in lower case. A dot at its start is left out.
fn first_word(path: &SourcePath) -> String {
    let name = path.file_name().trim_start_matches('.');
    name.split('.').next().unwrap_or_default().to_lowercase()
}

fn is_named_like_settings(path: &SourcePath) -> bool {
    let name = first_word(path);
    name == "eventbook" || is_one_slip_from(&name, "site")
}

fn is_named_like_a_manifest(path: &SourcePath) -> bool {
    is_one_slip_from(&first_word(path), "event_manifest")
}

/// Returns whether the file has settings of eventbook, and more of those than of anything else.
fn has_settings(sources: &Sources, path: &SourcePath) -> bool {
    let Some(table) = table_in(sources, path) else { return false };
    let settings = table.iter().filter(|(key, value)| is_setting(key, value)).count();

    // Many generators have a `site.yml` with a title and a description among its keys.
    if Syntax::of(&path.extension()).is_some() {
        return settings > 0 && settings == table.len();
    }
    settings > 0 && settings * 2 >= table.len()
}

/// Returns the keys and values of a file in JSON, YAML or TOML.
fn table_in(sources: &Sources, path: &SourcePath) -> Option<toml::Table> {
    let text = sources.lossy_text(path).ok()?;
    if Syntax::of(&path.extension()).is_none() {
        return toml::from_str(&text.content).ok();
    }

    // The first parse keeps to the limits, which the second knows nothing of.
    let document = Document::parse(text, &sources.limits).ok()?;
    serde_yaml::from_str(&document.text().content).ok()
}

fn is_setting(key: &str, value: &toml::Value) -> bool {
    let table = toml::Table::from_iter([(key.to_owned(), value.clone())]);
    let Ok(content) = toml::to_string(&table) else { return false };
    Config::parse(Text { path: SourcePath::default(), content }, &export::config_keys()).is_ok()
}

/// Returns whether the file is a list whose first item has the keys of an edition.
fn has_editions(sources: &Sources, path: &SourcePath) -> bool {
    let Ok(text) = sources.lossy_text(path) else { return false };
    let Ok(document) = Document::parse(text, &sources.limits) else { return false };
    let first = &document.value[0];
    first.get("name").is_some() && first["events"].is_object()
}
