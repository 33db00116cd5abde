//! `event_manifest.yml`, as the git tags that mark editions say that it should be.

use std::path::PathBuf;

use serde_json::{Map, Value, json};

use super::{Options, Project};
use crate::config::Pattern;
use crate::export::api::yaml::block_text;
use crate::finding::{Error, Result};
use crate::inventory::MANIFESTS;
use crate::model::literal;
use crate::source::{Document, Entry, Repository, SourcePath, Tag, Text, encode_like};

pub(crate) struct Manifest {
    pub(crate) path: PathBuf,
    /// The tags that it lacks.
    pub(crate) missing: Vec<String>,
    /// Each listed version that is not the one at its tag, in words.
    pub(crate) wrong: Vec<String>,
    /// The listed tags that git does not have. An edition may be listed before it is released.
    pub(crate) untagged: Vec<String>,
    /// What the file should hold.
    pub(crate) content: Vec<u8>,
    /// Whether that keeps all of the file's text, comments too.
    pub(crate) only_adds: bool,
}

impl Project {
    /// Its editions are those that it lists already, and the tags that `pattern` matches.
    pub(crate) fn manifest(&self, options: &Options, pattern: &Pattern) -> Result<Manifest> {
        let mut paths = MANIFESTS.into_iter().map(SourcePath::new);
        let found = paths.find(|path| self.sources.entry(path) != Entry::Missing);
        let old = found.as_ref().map(|path| self.sources.document(path)).transpose()?;
        let mut editions = match old.as_ref().map(|old| &old.value) {
            None | Some(Value::Null) => Vec::new(),
            Some(Value::Array(list)) if list.iter().all(Value::is_object) => list.clone(),
            Some(_) => return Err(Error::Input(self.findings.clone())),
        };
        let listed: Vec<_> = editions.iter().map(|edition| literal(&edition["tag"])).collect();

        let repository = Repository::around(&self.sources.absolute(&SourcePath::default()))?;
        let mut tags = repository.tags()?;
        tags.retain(|tag| listed.contains(&tag.name) || pattern.matches(&tag.name));
        if tags.is_empty() {
            return Err(Error::Usage(format!(
                "no git tag matches `{}`; name others with --tags, or in CI, fetch them first (`fetch-depth: 0`)",
                pattern.as_str()
            )));
        }
        let (mut missing, mut wrong) = (Vec::new(), Vec::new());
        for tag in &tags {
            let events = self.events_at(options, &repository, tag)?;
            if let Some(place) = listed.iter().position(|name| *name == tag.name) {
                wrong.extend(differences(&tag.name, &editions[place]["events"], &events));
                editions[place]["events"] = events.into();
            } else {
                let name = name_of(&tag.name, pattern);
                editions.push(json!({"name": name, "tag": tag.name, "release_date": tag.date, "events": events}));
                missing.push(tag.name.clone());
            }
        }

        let path = found.clone().unwrap_or(SourcePath::new(MANIFESTS[0]));
        let old_text = old.as_ref().map_or("---\n", |old| &old.text().content);
        let longer = with_added(old_text, &editions[listed.len()..]);
        let parsed = Document::parse(
            Text { path: path.clone(), content: longer.clone() },
            &self.config.limits,
        );
        let has_all =
            |new: Document| new.value.as_array().is_some_and(|all| all.len() == editions.len());
        let only_adds = wrong.is_empty() && parsed.is_ok_and(has_all);
        let text = if only_adds { longer } else { with_added("---\n", &editions) };
        let saved = found.map(|path| self.sources.bytes(&path)).transpose()?.unwrap_or_default();
        Ok(Manifest {
            path: options.root.join(path.as_str()),
            missing,
            wrong,
            untagged: listed
                .into_iter()
                .filter(|name| tags.iter().all(|tag| tag.name != *name))
                .collect(),
            content: encode_like(&saved, &text),
            only_adds,
        })
    }

    /// The newest version at `tag` of each of today's events, in whatever form the definitions were then.
    fn events_at(
        &self,
        options: &Options,
        repository: &Repository,
        tag: &Tag,
    ) -> Result<Map<String, Value>> {
        let then = self.at_commit(options, repository, &format!("refs/tags/{}", tag.name))?;
        let is_event =
            |name: &str| self.catalog.all_named(name).any(|ty| ty.is_main() && ty.name() == name);
        let types = then
            .catalog
            .types()
            .filter(|ty| is_event(ty.name()) && ty.latest().version().is_numbered());
        let mut events: Map<_, _> =
            types.map(|ty| (ty.name().to_owned(), ty.latest().version().as_str().into())).collect();
        if events.is_empty() {
            return Err(Error::Usage(format!(
                "at the tag `{}`, none of today's events has a version; leave that tag out with --tags",
                tag.name
            )));
        }
        events.sort_keys();
        Ok(events)
    }
}

fn differences(tag: &str, listed: &Value, tagged: &Map<String, Value>) -> Vec<String> {
    let listed = listed.as_object().cloned().unwrap_or_default();
    let names: std::collections::BTreeSet<_> = listed.keys().chain(tagged.keys()).collect();
    let words = |all: &Map<String, Value>, name: &str| {
        all.get(name).map_or("no version".to_owned(), literal)
    };
    let difference = |name: &String| {
        let (in_file, at_tag) = (words(&listed, name), words(tagged, name));
        (in_file != at_tag)
            .then(|| format!("{tag} lists {in_file} of {name}, and the tag has {at_tag}"))
    };
    names.into_iter().filter_map(difference).collect()
}

/// The tag `edition-agen-1` gives `Agen-1`. One that is a number keeps its prefix, as in `v2.0`.
fn name_of(tag: &str, pattern: &Pattern) -> String {
    let prefix = pattern.as_str().split(['*', '?', '[', '{']).next().unwrap_or_default();
    let mut rest = tag.strip_prefix(prefix).unwrap_or(tag).chars();
    match rest.next() {
        Some(first) if first.is_alphabetic() && !prefix.is_empty() => {
            first.to_uppercase().chain(rest).collect()
        }
        _ => tag.to_owned(),
    }
}

/// `text` with more items at the end of its list, indented as its first is.
fn with_added(text: &str, editions: &[Value]) -> String {
    if editions.is_empty() {
        return text.to_owned();
    }
    let first_item = text.lines().find(|line| line.trim_start().starts_with("- "));
    let indent = first_item.map_or("  ", |line| &line[..line.len() - line.trim_start().len()]);
    let added: String =
        block_text(&editions.into()).lines().map(|line| format!("{indent}{line}\n")).collect();
    format!("{}\n{added}", text.trim_end_matches('\n'))
}
