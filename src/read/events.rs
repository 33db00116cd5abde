//! Event definitions: `<Name>/<version>.yml`, JSON Schema with keys that begin with `_`.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::node::{Node, Report};
use super::versions::{self, Found};
use crate::finding::{Code, Finding, did_you_mean};
use crate::inventory::Place;
use crate::model::{DefinitionData, Example, HistoryEntry, Kind, Link, Reading, TypeId, Version};
use crate::schema::{DocumentId, HashedAs, Location, Schema, SchemaSet};
use crate::source::{Document, digest_of};

pub(super) fn read(files: Vec<Found>, reading: &mut Reading, report: &Report) {
    if files.is_empty() {
        return;
    }
    let schemas = &reading.schemas;
    let (found, referrers) = (versions::by_type(files, schemas, report), referrers(schemas));
    let places: Vec<_> = found.iter().map(|versions| &versions[0].place).collect();
    let names = Names { places: &places, first: reading.types.len() };
    let all_names = digest_of((names.first, Vec::from_iter(places.iter().map(|one| one.key()))));
    let read = found.par_iter().map(|versions| {
        let mut findings = Vec::new();
        let own: Vec<_> = versions.iter().map(|one| one.schema.document).collect();
        let declares = |key| own.iter().any(|id| schemas.document(*id).value.get(key).is_some());
        let mut users = own.iter().filter_map(|id| referrers.get(id)).flatten();
        let is_event =
            declares("_links") || declares("_abbrev") || users.all(|user| own.contains(user));
        let definitions = versions.iter().map(|one| {
            let reader = Reader { place: &one.place, id: one.schema.document, names: &names };
            let root = schemas.at(&one.schema);
            let given = (all_names, reader.id, one.place.key(), one.place.version.as_str());
            let declared = root.derive(HashedAs { value: &reader, key: given }, |root, reader| {
                reader.value.declared(root.source())
            });
            let Declared { abbreviation, links, history, examples, faults } = (*declared).clone();
            findings.extend(faults);
            DefinitionData { abbreviation, links, history, examples, ..one.definition(schemas) }
        });
        let kind = if is_event { Kind::Event } else { Kind::Shared };
        (versions[0].of_type(kind, definitions.collect()), findings)
    });
    let (types, findings): (Vec<_>, Vec<_>) = read.unzip();
    report.borrow_mut().extend(findings.concat());
    reading.types.extend(types);
}

/// For each document, the others that refer to it.
fn referrers(schemas: &SchemaSet) -> FxHashMap<DocumentId, Vec<DocumentId>> {
    struct Targets(Vec<DocumentId>);
    fn targets_of(root: Schema) -> Targets {
        let mut targets = Vec::new();
        root.visit_targets(&mut |target| targets.push(target.document));
        targets.retain(|target| *target != root.document);
        Targets(targets)
    }
    let roots: Vec<_> = schemas.roots().collect();
    let all = roots.par_iter().map(|root| root.derive_following((), |root, ()| targets_of(root)));
    let mut referrers = FxHashMap::<_, Vec<_>>::default();
    for (root, targets) in roots.iter().zip(all.collect::<Vec<_>>()) {
        targets.0.iter().for_each(|to| referrers.entry(*to).or_default().push(root.document));
    }
    referrers
}

/// The names that a link may target.
struct Names<'a> {
    /// Sorted, and in the order of the types' ids.
    places: &'a [&'a Place],
    /// The id of the first.
    first: usize,
}

struct Reader<'a> {
    place: &'a Place,
    id: DocumentId,
    names: &'a Names<'a>,
}

/// What the keys that begin with `_` say.
#[derive(Clone)]
struct Declared {
    abbreviation: Option<String>,
    links: Arc<[Link]>,
    history: Arc<[HistoryEntry]>,
    examples: Arc<[Example]>,
    faults: Vec<Finding>,
}

impl Reader<'_> {
    fn declared(&self, document: &Document) -> Declared {
        let report = Report::default();
        let root = &Node::root(document, &report);
        if !root.value.is_boolean() && root.is_mapping() {
            self.compare_with_path(root, &self.place.version);
        }
        let links = root.get("_links").map(|links| links.entries()).unwrap_or_default();
        Declared {
            abbreviation: root.text_at("_abbrev"),
            links: links.iter().filter_map(|(name, link)| self.link(name, link)).collect(),
            history: root.list("_history").iter().filter_map(|e| self.history_entry(e)).collect(),
            examples: root.list("_examples").iter().filter_map(|e| self.example(e)).collect(),
            faults: report.take(),
        }
    }

    fn compare_with_path(&self, root: &Node, version: &Version) {
        let name = self.place.name.as_str();
        let disagree = |key, code, part, right: &str, agrees: &dyn Fn(&str) -> bool| {
            if let Some(node) = root.get(key)
                && let Some(written) = node.text().filter(|written| !agrees(written))
            {
                let message = format!("`{key}` is `{written}`, but the {part} is called `{right}`");
                let hint = format!("rename one of them, or remove `{key}`: it is optional");
                node.report(Finding::new(code, message).help(hint));
            }
        };
        disagree("_name", Code::NameMismatch, "folder", name, &|written| written == name);
        disagree("_version", Code::VersionMismatch, "file", version.as_str(), &|v| version.is(v));
    }

    /// Where the text under `key` stands, to be read as Markdown.
    fn passage(&self, node: &Node, keys: &[&str]) -> Option<Location> {
        let node = keys.iter().find_map(|key| node.get(key))?;
        node.text().map(|_| Location { document: self.id, pointer: node.pointer })
    }

    fn link(&self, name: &str, node: &Node) -> Option<Link> {
        node.allow_keys(&[
            "description",
            "required",
            "multiple",
            "experimental",
            "targets",
            "_description",
            "_docs",
        ]);
        let targets = node.require("targets")?;
        targets.allow_keys(&["any_type", "types"]);
        let listed = match targets.value {
            serde_json::Value::Array(_) => targets.items(),
            serde_json::Value::Object(_) => targets.list("types"),
            _ => {
                let hint = "write `targets: [Name]`, or `targets: {any_type: true}`";
                targets.expected("a list of events", hint);
                Vec::new()
            }
        };
        let any_type = targets.flag("any_type");
        if any_type && !listed.is_empty() {
            let finding = Finding::new(
                Code::ConflictingTargets,
                format!("`{name}` has both `any_type` and a list of `types`"),
            );
            targets.report_key(finding.help("keep one of the two"));
        } else if !any_type
            && listed.is_empty()
            && (targets.value.is_array() || targets.value.is_object())
        {
            let finding = Finding::new(Code::NoTargets, format!("`{name}` may target nothing"));
            targets.report_key(finding.help("list its targets, or write `any_type: true`"));
        }
        let ids: indexmap::IndexSet<_> =
            listed.iter().filter_map(|name| self.target(name)).collect();
        Some(Link {
            name: name.to_owned(),
            description: self.passage(node, &["description", "_description", "_docs"]),
            required: node.flag("required"),
            multiple: node.flag("multiple"),
            experimental: node.flag("experimental"),
            any_type,
            targets: if any_type { Vec::new() } else { ids.into_iter().collect() },
        })
    }

    /// Of two types with one name, the one in the linking event's own module is meant.
    fn target(&self, node: &Node) -> Option<TypeId> {
        let (name, places) = (node.text()?, self.names.places);
        let first = places.partition_point(|known| known.name < name);
        let namesakes = || (first..places.len()).take_while(|&index| places[index].name == name);
        let found = namesakes()
            .find(|&index| places[index].scope == self.place.scope)
            .or(namesakes().next());
        if found.is_none() {
            let known = places.iter().map(|known| known.name.as_str());
            let hint = did_you_mean(&name, known, "define that event, or remove it from `targets`");
            let message = format!("the link target `{name}` is not defined");
            node.report(Finding::new(Code::UnknownTarget, message).help(hint));
        }
        found.map(|index| TypeId(self.names.first + index))
    }

    fn history_entry(&self, node: &Node) -> Option<HistoryEntry> {
        node.allow_keys(&["version", "changes", "introduced_in"]);
        Some(HistoryEntry {
            version: node.required_text("version")?,
            changes: self.passage(node, &["changes"]),
            introduced_in: self.passage(node, &["introduced_in"]),
        })
    }

    fn example(&self, node: &Node) -> Option<Example> {
        node.allow_keys(&["title", "url"]);
        node.require("url")?;
        let title = node.text_at("title").unwrap_or_else(|| "Example".to_owned());
        Some(Example { title, url: self.passage(node, &["url"])? })
    }
}
