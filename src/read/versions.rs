//! Types that are kept as one file for each version.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde_json::json;

use super::node::Report;
use crate::config::Dialect;
use crate::finding::{Code, Finding};
use crate::inventory::{Inventory, Place, Role, is_filler};
use crate::model::{DefinitionData, Kind, TypeData, Version};
use crate::schema::{Location, Resolver, SchemaSet};
use crate::source::{Document, SourcePath, Text};

/// One version of one type, in a document that the resolver has.
pub(super) struct Found {
    pub(super) place: Place,
    pub(super) schema: Location,
    pub(super) is_unreadable: bool,
}

/// Gives the resolver the event definitions and the plain schemas, and returns where each is.
pub(super) fn add_documents(
    inventory: &Inventory,
    resolver: &mut Resolver,
    report: &Report,
) -> [Vec<Found>; 2] {
    let mut placed: Vec<_> =
        inventory.files.iter().filter_map(|file| Some((file, file.place.as_ref()?))).collect();
    // The resolver takes the last of the documents that share an identifier for the newest.
    placed.sort_by_key(|(_, place)| (!place.is_working(), &place.name, &place.version));
    placed.retain(|(file, _)| {
        use Dialect::{Events, JsonSchema};
        file.document.is_some()
            && matches!(file.role, Role::Definition(Events | JsonSchema) | Role::WorkingCopy(_))
    });
    let documents =
        placed.iter().map(|(file, _)| file.parsed().cloned().unwrap_or_else(|| empty(&file.path)));
    let ids = resolver.add_all_unnamed(documents.collect());
    let (mut events, mut plain, mut added) = (Vec::new(), Vec::new(), FxHashMap::default());
    for ((file, place), document) in placed.into_iter().zip(ids) {
        match &file.document {
            Some(Err(finding)) => report_broken(&file.path, finding, resolver, report),
            _ => resolver.add_copy(&file.path, document),
        }
        added.insert(&file.path, document);
        let found = Found {
            place: place.clone(),
            schema: Location::root(document),
            is_unreadable: file.parsed().is_none(),
        };
        match file.role {
            Role::Definition(Dialect::Events) => events.push(found),
            Role::Definition(_) => plain.push(found),
            _ => {}
        }
    }
    for file in &inventory.files {
        match (&file.role, file.parsed()) {
            (Role::Copy(original), _) if added.contains_key(original) => {
                resolver.add_copy(&file.path, added[original])
            }
            (Role::Skipped | Role::Data, Some(document)) => resolver.offer(document.clone()),
            _ => {}
        }
    }
    [events, plain]
}

/// Reports a file that does not parse, and gives the resolver an empty schema in its place.
pub(super) fn add_broken(
    path: &SourcePath,
    finding: &Finding,
    resolver: &mut Resolver,
    report: &Report,
) -> Location {
    report_broken(path, finding, resolver, report);
    Location::root(resolver.add_unnamed(empty(path)))
}

fn report_broken(path: &SourcePath, finding: &Finding, resolver: &mut Resolver, report: &Report) {
    resolver.add_broken(path.clone(), finding.clone());
    report.borrow_mut().push(finding.clone());
}

fn empty(path: &SourcePath) -> Arc<Document> {
    let text = Text { path: path.clone(), content: String::new() };
    Arc::new(Document::from_value(text, json!({})))
}

/// The versions of each type, oldest first, in order of name. One that is there twice is reported.
pub(super) fn by_type(
    mut found: Vec<Found>,
    schemas: &SchemaSet,
    report: &Report,
) -> Vec<Vec<Found>> {
    found.sort_by(|a, b| (a.place.key(), &a.place.version).cmp(&(b.place.key(), &b.place.version)));
    let mut types: Vec<Vec<Found>> = Vec::new();
    for one in found {
        let Some(versions) = types.last_mut().filter(|all| all[0].place.key() == one.place.key())
        else {
            types.push(vec![one]);
            continue;
        };
        let before = &versions[versions.len() - 1];
        if before.place.version.is(one.place.version.as_str()) {
            let message = format!(
                "this is also defined by `{}`",
                schemas.document(before.schema.document).path()
            );
            let finding = Finding::new(Code::DuplicateVersion, message)
                .help("remove or rename one of the two files");
            report.borrow_mut().push(schemas.at(&one.schema).mark(finding));
        } else {
            versions.push(one);
        }
    }
    types
}

impl Found {
    pub(super) fn definition(&self, schemas: &SchemaSet) -> DefinitionData {
        let (version, path) = (&self.place.version, schemas.document(self.schema.document).path());
        DefinitionData {
            is_unreadable: self.is_unreadable,
            is_fixed: path.stem() == version.as_str() && Version::semantic(path.stem()).is_some(),
            ..DefinitionData::new(version.clone(), self.schema.clone())
        }
    }

    /// The type that this is a version of.
    pub(super) fn of_type(&self, kind: Kind, definitions: Vec<DefinitionData>) -> TypeData {
        let Place { name, scope, twin, .. } = &self.place;
        let mut subjects: Vec<_> = scope
            .iter()
            .filter(|folder| !is_filler(folder) && Version::recognise(folder).is_none())
            .cloned()
            .collect();
        // `ping/ping.9.json` has a folder only to keep its versions together.
        subjects.pop_if(|folder| folder == name && self.place.version.is_numbered());
        let module = (!scope.is_empty()).then(|| scope.join("/"));
        TypeData {
            subjects,
            twin: twin.clone(),
            ..TypeData::new(name.clone(), kind, module, definitions)
        }
    }
}
