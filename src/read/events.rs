//! Event definitions: `<Name>/<version>.yml`, JSON Schema with keys that begin with `_`.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, HashSet};

use rayon::prelude::*;

use super::node::{Node, Report};
use super::scan::File;
use super::versions::{self, Key};
use super::{Input, Reading};
use crate::finding::{Code, Finding, did_you_mean};
use crate::model::{DefinitionData, Example, HistoryEntry, Kind, Link, TypeData, TypeId, Version};
use crate::schema::{DocumentId, Location, Resolver, SchemaSet};

pub(super) fn read(input: &Input, files: Vec<File>, report: &Report) -> Reading {
    let mut resolver = Resolver::new(input.sources, input.folders);
    let mut found = BTreeMap::<Key, Vec<(Version, Location)>>::new();
    let (mut strays, mut broken) = (Vec::new(), HashSet::new());
    for file in files {
        let place =
            Version::parse(file.path.stem()).map(|version| (versions::key(input, &file), version));
        match (file.document, place) {
            (Ok(document), Some((key, version))) => {
                found
                    .entry(key)
                    .or_default()
                    .push((version, Location::root(resolver.add(document))));
            }
            (Ok(document), None) => {
                resolver.offer(document.clone());
                strays.push(document);
            }
            (Err(finding), place) => {
                resolver.add_broken(file.path, finding.clone());
                // Without a version for a name it may be anything, until a `$ref` needs it.
                let is_definition = place.is_some();
                broken.extend(place.map(|((name, _), _)| name));
                let finding =
                    if is_definition { finding } else { finding.recoded(Code::SkippedFile) };
                report.borrow_mut().push(finding);
            }
        }
    }
    let schemas = resolver.finish(&mut report.borrow_mut());
    let referrers = referrers(&schemas);
    for stray in strays.iter().filter(|stray| !schemas.has(stray)) {
        report_stray(&Node::root(stray, report));
    }

    let keys: Vec<_> = found.keys().cloned().collect();
    let names = Names { keys: &keys, broken: &broken };
    let read = found.into_par_iter().map(|(key, found)| {
        let report = &RefCell::default();
        let versions = versions::in_order(found, &schemas, report);
        let own: Vec<_> = versions.iter().map(|(_, root)| root.document).collect();
        let declares = |key| own.iter().any(|id| schemas.document(*id).value.get(key).is_some());
        let mut users = own.iter().filter_map(|id| referrers.get(id)).flatten();
        let is_event =
            declares("_links") || declares("_abbrev") || users.all(|user| own.contains(user));
        let definitions = versions.into_iter().map(|(version, Location { document: id, .. })| {
            Reader { key: &key, id, names: &names }.definition(
                &Node::root(schemas.document(id), report),
                version,
                is_event,
            )
        });
        let definitions = definitions.collect();
        let (kind, (name, module)) = (if is_event { Kind::Event } else { Kind::Shared }, key);
        (TypeData::new(name, kind, module, definitions), report.take())
    });
    let (types, findings): (Vec<_>, Vec<_>) = read.unzip();
    report.borrow_mut().extend(findings.concat());
    Reading { schemas, types, broken, ..Reading::default() }
}

/// For each document, the others that refer to it.
fn referrers(schemas: &SchemaSet) -> HashMap<DocumentId, Vec<DocumentId>> {
    let pairs = schemas.roots().collect::<Vec<_>>().into_par_iter().flat_map_iter(|root| {
        let mut targets = Vec::new();
        root.walk(&mut |schema| targets.extend(schema.target().map(|to| to.document)));
        targets.into_iter().map(move |target| (target, root.document))
    });
    let mut referrers = HashMap::<_, Vec<_>>::new();
    for (target, referrer) in pairs.filter(|(to, from)| to != from).collect::<Vec<_>>() {
        referrers.entry(target).or_default().push(referrer);
    }
    referrers
}

/// A file that is neither named for a version nor used by one that is.
fn report_stray(root: &Node) {
    let has = |keys: &[&str]| keys.iter().any(|key| root.value.get(key).is_some());
    if has(&["$schema", "properties", "_name", "_version", "_links", "_description"]) {
        let message = "this file is skipped, because its name is not a version";
        let hint = "a definition is `<Name>/<version>.yml`, such as `OrderPlaced/1.0.0.yml`";
        root.report(Finding::new(Code::SkippedFile, message).help(hint));
    }
}

/// The names that a link may target.
struct Names<'a> {
    /// Sorted, and in the order of the types' ids.
    keys: &'a [Key],
    /// Types with a file that could not be parsed. Naming one is not a second mistake.
    broken: &'a HashSet<String>,
}

struct Reader<'a> {
    key: &'a Key,
    id: DocumentId,
    names: &'a Names<'a>,
}

impl Reader<'_> {
    fn definition(&self, root: &Node, version: Version, is_event: bool) -> DefinitionData {
        if !root.value.is_boolean() && root.is_mapping() {
            self.compare_with_path(root, &version);
        }
        let links = root.get("_links").map(|links| links.entries()).unwrap_or_default();
        DefinitionData {
            abbreviation: root.text_at("_abbrev"),
            names_itself: is_event,
            links: links.iter().filter_map(|(name, link)| self.link(name, link)).collect(),
            history: root.list("_history").iter().filter_map(|e| self.history_entry(e)).collect(),
            examples: root.list("_examples").iter().filter_map(|e| self.example(e)).collect(),
            ..DefinitionData::new(version, Location::root(self.id))
        }
    }

    fn compare_with_path(&self, root: &Node, version: &Version) {
        let name = self.key.0.as_str();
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
            targets: ids.into_iter().filter(|_| !any_type).collect(),
        })
    }

    /// Of two types with one name, the one in the linking event's own module is meant.
    fn target(&self, node: &Node) -> Option<TypeId> {
        let (name, keys) = (node.text()?, self.names.keys);
        let first = keys.partition_point(|(known, _)| *known < name);
        let namesakes = || (first..keys.len()).take_while(|&index| keys[index].0 == name);
        let found = namesakes().find(|&index| keys[index].1 == self.key.1).or(namesakes().next());
        if found.is_none() && !self.names.broken.contains(&name) {
            let known = keys.iter().map(|(known, _)| known.as_str());
            let hint = did_you_mean(&name, known, "define that event, or remove it from `targets`");
            let message = format!("the link target `{name}` is not defined");
            node.report(Finding::new(Code::UnknownTarget, message).help(hint));
        }
        found.map(TypeId)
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
