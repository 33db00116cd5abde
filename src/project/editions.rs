//! Brings `event_manifest.yml` into line with the git tags, for `eventbook editions`.
//!
//! An *edition* is a named release of the whole protocol, and is marked by a git tag. The manifest
//! lists each edition with the version that each event has in it. Start reading at
//! [`Project::manifest_update`].

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde_json::{Map, Value, json};

use super::Project;
use crate::config::Pattern;
use crate::export::api::yaml::block_text;
use crate::finding::{Error, Result};
use crate::inventory::MANIFESTS;
use crate::model::literal;
use crate::output::{self, Inputs};
use crate::source::{Document, Entry, Repository, SourcePath, Tag, Text, encode_like};

/// This is the text of a manifest that lists no edition yet.
const EMPTY_MANIFEST: &str = "---\n";

/// How the manifest differs from the tags, and what it should hold instead.
pub(crate) struct ManifestUpdate {
    pub(crate) path: PathBuf,
    /// The tags that the manifest lacks.
    pub(crate) missing_tags: Vec<String>,
    /// There is a sentence for each listed version that is not the version at its tag.
    pub(crate) wrong_versions: Vec<String>,
    /// The listed tags that git does not have. An edition may be listed before it is released.
    pub(crate) unknown_tags: Vec<String>,
    /// Whether `content` keeps all of the file's text, including its comments.
    pub(crate) only_adds: bool,
    content: Vec<u8>,
    /// The files that the project is made from, apart from the manifest.
    inputs: Inputs,
}

/// How much of the manifest may be changed.
#[derive(Clone, Copy)]
pub(crate) enum ManifestMode {
    /// Nothing is written.
    Check,
    /// Editions may be added at the end.
    Add,
    /// The file may be written anew, which loses its comments.
    Rewrite,
}

pub(crate) enum ManifestOutcome {
    UpToDate,
    /// The manifest differs from the tags, and the mode did not allow the change that it needs.
    Differs,
    Written,
}

impl ManifestUpdate {
    /// Writes the manifest, if it differs from the tags and `mode` allows the change.
    pub(crate) fn apply(&self, mode: ManifestMode) -> Result<ManifestOutcome> {
        if self.missing_tags.is_empty() && self.wrong_versions.is_empty() {
            return Ok(ManifestOutcome::UpToDate);
        }

        let may_write = match mode {
            ManifestMode::Check => false,
            ManifestMode::Add => self.only_adds,
            ManifestMode::Rewrite => true,
        };
        if !may_write {
            return Ok(ManifestOutcome::Differs);
        }

        output::replace(&self.path, &self.content, &self.inputs)?;
        Ok(ManifestOutcome::Written)
    }
}

impl Project {
    /// Compares the manifest with the git tags. The editions are those that it lists already, and
    /// the tags that `pattern` matches.
    pub(crate) fn manifest_update(&self, pattern: &Pattern) -> Result<ManifestUpdate> {
        let existing_path = self.existing_manifest();
        let document =
            existing_path.as_ref().map(|path| self.sources.document(path)).transpose()?;
        let mut editions = self.listed_editions(document.as_deref())?;
        let listed_tags: Vec<_> = editions.iter().map(|edition| literal(&edition["tag"])).collect();

        let repository = self.repository()?;
        let tags = edition_tags(&repository, &listed_tags, pattern)?;

        // Each listed edition is corrected, and each other one is added at the end.
        let mut missing_tags = Vec::new();
        let mut wrong_versions = Vec::new();
        for tag in &tags {
            let events = self.events_at(&repository, tag)?;
            if let Some(index) = listed_tags.iter().position(|listed| *listed == tag.name) {
                wrong_versions.extend(differences(&tag.name, &editions[index]["events"], &events));
                editions[index]["events"] = events.into();
            } else {
                editions.push(new_edition(tag, pattern, events));
                missing_tags.push(tag.name.clone());
            }
        }

        // Appending to the text keeps its comments. That is enough if no version is wrong, and if
        // the longer text parses as it should.
        let path = existing_path.clone().unwrap_or(SourcePath::new(MANIFESTS[0]));
        let old_text = document.as_ref().map_or(EMPTY_MANIFEST, |old| &old.text().content);
        let appended = with_editions_appended(old_text, &editions[listed_tags.len()..]);
        let only_adds = wrong_versions.is_empty()
            && self.count_editions(&path, &appended) == Some(editions.len());
        let text =
            if only_adds { appended } else { with_editions_appended(EMPTY_MANIFEST, &editions) };

        // The new content has the encoding and the line ends of the old.
        let old_bytes = match &existing_path {
            Some(path) => self.sources.bytes(path)?,
            None => Vec::new(),
        };
        let mut unknown_tags = listed_tags;
        unknown_tags.retain(|listed| !tags.iter().any(|tag| tag.name == *listed));

        let path = self.options.root.join(path.as_str());
        let mut inputs = self.inputs()?;
        inputs.allow_update(&path);

        Ok(ManifestUpdate {
            path,
            inputs,
            missing_tags,
            wrong_versions,
            unknown_tags,
            only_adds,
            content: encode_like(&old_bytes, &text),
        })
    }

    fn existing_manifest(&self) -> Option<SourcePath> {
        let mut paths = MANIFESTS.into_iter().map(SourcePath::new);
        paths.find(|path| self.sources.entry(path) != Entry::Missing)
    }

    fn listed_editions(&self, manifest: Option<&Document>) -> Result<Vec<Value>> {
        match manifest.map(|manifest| &manifest.value) {
            None | Some(Value::Null) => Ok(Vec::new()),
            Some(Value::Array(list)) if list.iter().all(Value::is_object) => Ok(list.clone()),
            // Loading the project has already found what is wrong with this manifest.
            Some(_) => Err(Error::Input(self.findings.clone())),
        }
    }

    /// Returns the length of the list in `text`, or None if `text` does not parse as a list.
    fn count_editions(&self, path: &SourcePath, text: &str) -> Option<usize> {
        let text = Text { path: path.clone(), content: text.to_owned() };
        let document = Document::parse(text, &self.config.limits).ok()?;
        Some(document.value.as_array()?.len())
    }

    /// Returns the newest version at `tag` of each of today's events, by name. The definitions may
    /// have been in another format then.
    fn events_at(&self, repository: &Repository, tag: &Tag) -> Result<Map<String, Value>> {
        let project_at_tag = self.at_commit(repository, &format!("refs/tags/{}", tag.name))?;

        let mut events = Map::new();
        for ty in project_at_tag.catalog.types() {
            let version = ty.latest().version();
            if self.has_main_type_named(ty.name()) && version.is_numbered() {
                events.insert(ty.name().to_owned(), version.as_str().into());
            }
        }

        if events.is_empty() {
            return Err(Error::Usage(format!(
                "at the tag `{}`, none of today's events has a version; leave that tag out with --tags",
                tag.name
            )));
        }
        events.sort_keys();
        Ok(events)
    }

    fn has_main_type_named(&self, name: &str) -> bool {
        self.catalog.all_named(name).any(|ty| ty.is_main() && ty.name() == name)
    }
}

/// Returns the tags that mark editions. The list is never empty.
fn edition_tags(repository: &Repository, listed: &[String], pattern: &Pattern) -> Result<Vec<Tag>> {
    let mut tags = repository.tags()?;
    tags.retain(|tag| listed.contains(&tag.name) || pattern.matches(&tag.name));

    if tags.is_empty() {
        return Err(Error::Usage(format!(
            "no git tag matches `{}`; name others with --tags, or in CI, fetch them first (`fetch-depth: 0`)",
            pattern.as_str()
        )));
    }
    Ok(tags)
}

/// Returns a sentence for each event whose version in the manifest is not its version at `tag`.
fn differences(tag: &str, listed: &Value, tagged: &Map<String, Value>) -> Vec<String> {
    let listed = listed.as_object().cloned().unwrap_or_default();
    let names: BTreeSet<_> = listed.keys().chain(tagged.keys()).collect();

    let mut sentences = Vec::new();
    for name in names {
        let in_file = listed.get(name).map(literal);
        let at_tag = tagged.get(name).map(literal);
        if in_file != at_tag {
            let in_file = in_file.as_deref().unwrap_or("no version");
            let at_tag = at_tag.as_deref().unwrap_or("no version");
            sentences.push(format!("{tag} lists {in_file} of {name}, and the tag has {at_tag}"));
        }
    }
    sentences
}

fn new_edition(tag: &Tag, pattern: &Pattern, events: Map<String, Value>) -> Value {
    json!({
        "name": edition_name(&tag.name, pattern),
        "tag": tag.name,
        "release_date": tag.date,
        "events": events,
    })
}

/// Makes a name from a tag, by dropping the part before the pattern's first wildcard.
///
/// With the pattern `edition-*`, the tag `edition-agen-1` gives `Agen-1`. A tag that goes on with
/// a number keeps its prefix, so with `v*`, the tag `v2.0` gives `v2.0`.
fn edition_name(tag: &str, pattern: &Pattern) -> String {
    let prefix = pattern.literal_prefix();
    let mut rest = tag.strip_prefix(prefix).unwrap_or(tag).chars();

    match rest.next() {
        Some(first) if first.is_alphabetic() && !prefix.is_empty() => {
            first.to_uppercase().chain(rest).collect()
        }
        _ => tag.to_owned(),
    }
}

/// Returns `text` with `editions` at the end of its list, indented like the list's first item.
fn with_editions_appended(text: &str, editions: &[Value]) -> String {
    if editions.is_empty() {
        return text.to_owned();
    }

    let indent = match text.lines().find(|line| line.trim_start().starts_with("- ")) {
        Some(item) => &item[..item.len() - item.trim_start().len()],
        None => "  ",
    };

    let mut appended = format!("{}\n", text.trim_end_matches('\n'));
    for line in block_text(&editions.into()).lines() {
        appended += &format!("{indent}{line}\n");
    }
    appended
}
