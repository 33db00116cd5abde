//! Reads the keys of an event definition that begin with `_`: its abbreviation, its link types, its
//! history and its examples.
//!
//! A *link type* says that an event may point to earlier events, and of which types those may be.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use indexmap::IndexSet;
use serde_json::Value;

use crate::finding::{Code, Finding, did_you_mean};
use crate::inventory::TypeAndVersion;
use crate::model::{Example, HistoryEntry, Link, TypeId, Version};
use crate::read::found::FoundSchema;
use crate::read::node::{Node, Report};
use crate::schema::{DocumentId, Location, SchemaSet};
use crate::source::{Digest, Document, digest_of};

/// What one version of an event declares.
pub(super) struct Declarations {
    pub(super) abbreviation: Option<String>,
    pub(super) links: Arc<[Link]>,
    pub(super) history: Arc<[HistoryEntry]>,
    pub(super) examples: Arc<[Example]>,
    /// What is wrong with the declarations.
    pub(super) findings: Vec<Finding>,
}

impl Declarations {
    /// Reads the declarations of `found`. Under `serve`, the result is kept from one load to the
    /// next.
    pub(super) fn of(
        found: &FoundSchema,
        schemas: &SchemaSet,
        link_targets: &LinkTargets,
    ) -> Arc<Declarations> {
        let reader = DeclarationReader {
            name: &found.defines.name,
            scope: &found.defines.scope,
            version: &found.defines.version,
            document: found.location.document,
            link_targets,
        };
        let root = schemas.at(&found.location);
        root.derive(reader, |root, reader| reader.read(root.source()))
    }
}

/// The types that a link may target, which are all the types in this format.
pub(super) struct LinkTargets<'a> {
    /// The types in order of name, which is also the order of their ids.
    types: Vec<&'a TypeAndVersion>,
    /// The id of the first of `types`.
    first_id: usize,
    /// A digest of the other fields. It spares hashing every name again for each file.
    digest: Digest,
}

impl<'a> LinkTargets<'a> {
    /// `by_type` has the versions of each type, with the types in order of name.
    pub(super) fn new(by_type: &'a [Vec<FoundSchema>], first_id: usize) -> Self {
        let types: Vec<_> = by_type.iter().map(|versions| &versions[0].defines).collect();
        let keys: Vec<_> = types.iter().map(|ty| ty.type_key()).collect();
        let digest = digest_of((first_id, keys));
        LinkTargets { types, first_id, digest }
    }

    /// Returns the type called `name`. Of several, it prefers the one in `scope`.
    fn find(&self, name: &str, scope: &[String]) -> Option<TypeId> {
        let start = self.types.partition_point(|ty| ty.name.as_str() < name);
        let end = self.types.partition_point(|ty| ty.name.as_str() <= name);
        if start == end {
            return None;
        }

        let in_scope = (start..end).find(|&index| self.types[index].scope == scope);
        Some(TypeId(self.first_id + in_scope.unwrap_or(start)))
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.types.iter().map(|ty| ty.name.as_str())
    }
}

impl Hash for LinkTargets<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.digest.hash(state);
    }
}

/// All that the declarations of one file depend on, besides the file. It is also their cache key.
struct DeclarationReader<'a> {
    name: &'a str,
    scope: &'a [String],
    version: &'a Version,
    document: DocumentId,
    link_targets: &'a LinkTargets<'a>,
}

impl Hash for DeclarationReader<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Naming every field here keeps a new one from being left out of the key.
        let DeclarationReader { name, scope, version, document, link_targets } = self;
        (name, scope, version.as_str(), document, link_targets).hash(state);
    }
}

impl DeclarationReader<'_> {
    fn read(&self, document: &Document) -> Declarations {
        let report = Report::default();
        let root = Node::root(document, &report);

        // `true` and `false` are schemas too.
        if !root.value.is_boolean() && root.is_mapping() {
            self.compare_with_path(&root);
        }

        let links = root.get("_links").map(|links| links.entries()).unwrap_or_default();
        let abbreviation = root.text_at("_abbrev");
        let links = links.iter().filter_map(|(name, node)| self.link(name, node)).collect();
        let history =
            root.list("_history").iter().filter_map(|node| self.history_entry(node)).collect();
        let examples =
            root.list("_examples").iter().filter_map(|node| self.example(node)).collect();

        Declarations { abbreviation, links, history, examples, findings: report.take() }
    }

    /// Reports a `_name` or a `_version` that disagrees with the file's path.
    fn compare_with_path(&self, root: &Node) {
        if let Some(node) = root.get("_name")
            && let Some(written) = node.text()
            && written != self.name
        {
            let message =
                format!("`_name` is `{written}`, but the folder is called `{}`", self.name);
            let hint = "rename one of them, or remove `_name`: it is optional";
            node.report(Finding::new(Code::NameMismatch, message).help(hint));
        }

        if let Some(node) = root.get("_version")
            && let Some(written) = node.text()
            && !self.version.is(&written)
        {
            let message =
                format!("`_version` is `{written}`, but the file is called `{}`", self.version);
            let hint = "rename one of them, or remove `_version`: it is optional";
            node.report(Finding::new(Code::VersionMismatch, message).help(hint));
        }
    }

    /// Reads the link type `name` under `_links`.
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
        let listed = listed_targets(&targets);
        let any_type = targets.flag("any_type");

        // Exactly one of the two must say what the link may target.
        let is_well_formed = targets.value.is_array() || targets.value.is_object();
        if any_type && !listed.is_empty() {
            let message = format!("`{name}` has both `any_type` and a list of `types`");
            let hint = "keep one of the two";
            targets.report_key(Finding::new(Code::ConflictingTargets, message).help(hint));
        } else if !any_type && listed.is_empty() && is_well_formed {
            let message = format!("`{name}` may target nothing");
            let hint = "list its targets, or write `any_type: true`";
            targets.report_key(Finding::new(Code::NoTargets, message).help(hint));
        }

        let ids: IndexSet<_> = listed.iter().filter_map(|target| self.target(target)).collect();
        Some(Link {
            name: name.to_owned(),
            description: self.text_location(node, &["description", "_description", "_docs"]),
            required: node.flag("required"),
            multiple: node.flag("multiple"),
            experimental: node.flag("experimental"),
            any_type,
            targets: if any_type { Vec::new() } else { ids.into_iter().collect() },
        })
    }

    /// Returns the type that `node` names, and reports it if there is none.
    fn target(&self, node: &Node) -> Option<TypeId> {
        let name = node.text()?;
        if let Some(id) = self.link_targets.find(&name, self.scope) {
            return Some(id);
        }

        let message = format!("the link target `{name}` is not defined");
        let otherwise = "define that event, or remove it from `targets`";
        let hint = did_you_mean(&name, self.link_targets.names(), otherwise);
        node.report(Finding::new(Code::UnknownTarget, message).help(hint));
        None
    }

    /// Reads one item of `_history`.
    fn history_entry(&self, node: &Node) -> Option<HistoryEntry> {
        node.allow_keys(&["version", "changes", "introduced_in"]);
        Some(HistoryEntry {
            version: node.required_text("version")?,
            changes: self.text_location(node, &["changes"]),
            introduced_in: self.text_location(node, &["introduced_in"]),
        })
    }

    /// Reads one item of `_examples`.
    fn example(&self, node: &Node) -> Option<Example> {
        node.allow_keys(&["title", "url"]);
        node.require("url")?;

        let title = node.text_at("title").unwrap_or_else(|| "Example".to_owned());
        Some(Example { title, url: self.text_location(node, &["url"])? })
    }

    /// Returns the location of the text under the first of `keys` that `node` has.
    ///
    /// The model keeps the location and not the text, because links in the text are followed later,
    /// and a dead one is reported there.
    fn text_location(&self, node: &Node, keys: &[&str]) -> Option<Location> {
        let node = keys.iter().find_map(|key| node.get(key))?;
        node.text()?;
        Some(Location { document: self.document, pointer: node.pointer })
    }
}

/// Returns the names in `targets: [A, B]`, or in `targets: {types: [A, B]}`.
fn listed_targets<'a>(targets: &Node<'a>) -> Vec<Node<'a>> {
    match targets.value {
        Value::Array(_) => targets.items(),
        Value::Object(_) => targets.list("types"),
        _ => {
            let hint = "write `targets: [Name]`, or `targets: {any_type: true}`";
            targets.expected("a list of events", hint);
            Vec::new()
        }
    }
}
