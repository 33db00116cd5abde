//! The checks that need more than one event: that no two events have the same id, and that each
//! link points to an event of a type that its link type allows. The id of a CloudEvent need be
//! unique only within its `source`.
//!
//! A link names its target by id, and the target may come before it or after it. The target is
//! looked for in the link's own file first. If it is not there, it is looked for at the end of the
//! run, and counts only if exactly one file has it. A target that is in no file is no fault.
//!
//! An event's *definition* is the version of a type that it was checked against. It declares the
//! event's link types, such as `CAUSE`, and the types that each may target.

use std::mem;

use rustc_hash::FxHashMap;

use super::event::{CheckedEvent, LinkType, LocatedEvent};
use super::id::EventId;
use super::links::link_pointer;
use super::seen_ids::{Occurrence, SeenIds};
use crate::finding::{Code, Finding, Position};
use crate::model::{Catalog, DefinitionId, Envelope, FieldPath, Link, TypeId};

/// Compares the events of one run with each other. They must be added in the order of their files.
pub(super) struct CrossCheck<'a> {
    catalog: &'a Catalog,
    /// The last of these is the current file.
    file_names: Vec<String>,
    seen_ids: SeenIds,
    /// This is true if any definition declares a link type.
    has_links: bool,
    /// These links of the current file have targets that may yet come in it. The key is the
    /// target's id.
    waiting: FxHashMap<EventId, Vec<PendingLink>>,
    /// These links of earlier files have targets that were not in their own file.
    unresolved: Vec<(EventId, Vec<PendingLink>)>,
}

/// A link whose target has yet to be checked. A run may hold millions, so its numbers have 32 bits.
struct PendingLink {
    /// The id of the event that has the link.
    source: Option<EventId>,
    /// The definition of that event.
    definition: DefinitionId,
    /// The index of the link's type among those that the definition declares.
    link_type: u32,
    /// The index of the link in the event's list of links.
    index: u32,
    file: u32,
    line: u32,
}

impl<'a> CrossCheck<'a> {
    pub(super) fn new(catalog: &'a Catalog) -> Self {
        CrossCheck {
            catalog,
            file_names: Vec::new(),
            seen_ids: SeenIds::new(),
            has_links: catalog.definitions().any(|one| !one.data().links.is_empty()),
            waiting: FxHashMap::default(),
            unresolved: Vec::new(),
        }
    }

    /// Makes `name` the current file.
    pub(super) fn begin_file(&mut self, name: &str) {
        self.end_file();
        self.file_names.push(name.to_owned());
    }

    /// Takes the next event of the current file, and reports the faults that are certain by now.
    /// Returns whether an earlier event has its id.
    pub(super) fn add(&mut self, located: &LocatedEvent, report: &mut dyn FnMut(Finding)) -> bool {
        let mut is_duplicate = false;
        if let Some(id) = &located.event.id {
            is_duplicate = self.add_id(id, located, report);
        }
        self.add_links(&located.event, report);
        is_duplicate
    }

    /// Checks the links whose targets were not in the link's own file.
    pub(super) fn finish(mut self, report: &mut dyn FnMut(Finding)) {
        self.end_file();

        let mut resolved = Vec::new();
        for (target_id, links) in &self.unresolved {
            if let Some(target) = self.seen_ids.get(target_id)
                && !target.is_in_several_files
            {
                resolved.extend(links.iter().map(|link| (link, target_id, target)));
            }
        }

        // The links came out of a hash map, and the findings must have the same order every time.
        resolved.sort_by_key(|(link, target_id, _)| {
            (link.file, link.line, link.index, *target_id, &link.source)
        });
        for (link, target_id, target) in resolved {
            self.check_target(link, target_id, target, report);
        }
    }

    fn end_file(&mut self) {
        self.unresolved.extend(mem::take(&mut self.waiting));
    }

    fn current_file(&self) -> u32 {
        saturating_u32(self.file_names.len() - 1)
    }

    /// Records the id of an event, and checks the links that were waiting for it. Returns whether
    /// an earlier event has the id.
    fn add_id(
        &mut self,
        id: &EventId,
        located: &LocatedEvent,
        report: &mut dyn FnMut(Finding),
    ) -> bool {
        let occurrence = Occurrence {
            file: self.current_file(),
            line: saturating_u32(located.line),
            type_index: located.event.ty.map(|TypeId(index)| saturating_u32(index)),
            is_in_several_files: false,
        };
        let earlier = match located.event.source {
            None => self.seen_ids.insert(id.key(), occurrence),
            Some(source) => {
                // A link names its target by the id alone.
                if self.has_links {
                    self.seen_ids.insert(id.key(), occurrence);
                }
                self.seen_ids.insert(id.key_within(source), occurrence)
            }
        };
        if let Some(earlier) = earlier {
            report(self.duplicate_id(id, located, earlier));
        }

        for link in self.waiting.remove(id).unwrap_or_default() {
            self.check_target(&link, id, &occurrence, report);
        }
        earlier.is_some()
    }

    /// Checks each link of `event` whose target has come in this file, and sets the others aside.
    fn add_links(&mut self, event: &CheckedEvent, report: &mut dyn FnMut(Finding)) {
        let Some(definition) = event.definition else { return };
        let file = self.current_file();

        for link in &event.links {
            let LinkType::Declared(link_type) = link.link_type else { continue };
            let pending = PendingLink {
                source: event.id.clone(),
                definition,
                link_type: saturating_u32(link_type),
                index: saturating_u32(link.index),
                file,
                line: saturating_u32(link.line),
            };
            if self.declaration_of(&pending).any_type {
                continue;
            }

            match self.seen_ids.get(&link.target) {
                Some(target) if target.file == file => {
                    self.check_target(&pending, &link.target, target, report);
                }
                _ => {
                    // Most targets have one link waiting, and an empty `Vec` would grow to four.
                    let waiting = self.waiting.entry(link.target.clone());
                    waiting.or_insert_with(|| Vec::with_capacity(1)).push(pending);
                }
            }
        }
    }

    /// Reports `link` if its link type does not allow the type of its target.
    fn check_target(
        &self,
        link: &PendingLink,
        target_id: &EventId,
        target: &Occurrence,
        report: &mut dyn FnMut(Finding),
    ) {
        // An event of an unknown type has been reported already.
        let Some(type_index) = target.type_index else { return };
        let target_type = TypeId(type_index as usize);
        let declaration = self.declaration_of(link);
        if declaration.allows(target_type) {
            return;
        }

        let definition = self.catalog.definition(link.definition);
        let message = format!(
            "the `{}` link of {definition:?} may not target {target_id}, which is of type {}",
            declaration.name,
            self.catalog.get(target_type).label()
        );
        let mut finding = Finding::new(Code::IllegalTarget, message)
            .help(format!("it may target {}", self.catalog.targets_in_words(declaration)))
            .about(link_pointer(definition, link.index as usize))
            .in_file(self.file_name(link.file))
            .at(Position::bare((link.line as usize, 1)));
        if let Some(source) = &link.source {
            finding = finding.of_event(source);
        }
        report(finding);
    }

    /// Returns the finding for an event of the current file that has the id of an `earlier` one.
    fn duplicate_id(&self, id: &EventId, located: &LocatedEvent, earlier: Occurrence) -> Finding {
        let envelope = match located.event.definition {
            Some(definition) => self.catalog.definition(definition).envelope(),
            None => Envelope::usual().as_ref(),
        };
        let id_pointer = match located.event.source {
            Some(_) => "/id".to_owned(),
            None => envelope.id.as_ref().map(FieldPath::pointer).unwrap_or_default(),
        };

        let message = format!(
            "the id {id} is also that of the event at {}:{}",
            self.file_name(earlier.file),
            earlier.line
        );
        Finding::new(Code::DuplicateId, message)
            // Unrelated edits move the line in the message, so a baseline (a list of accepted
            // findings) matches this finding by the event's id, and not by its message.
            .known_as("")
            .help("give each event its own id")
            .about(id_pointer)
            .of_event(id)
            .in_file(self.file_name(self.current_file()))
            .at(Position::bare((located.line, located.column)))
    }

    /// Returns what the definition of the event that has `link` declares about the link's type.
    fn declaration_of(&self, link: &PendingLink) -> &'a Link {
        &self.catalog.definition(link.definition).data().links[link.link_type as usize]
    }

    fn file_name(&self, file: u32) -> &str {
        &self.file_names[file as usize]
    }
}

/// Narrows a line number or an index. A larger number becomes `u32::MAX`.
fn saturating_u32(number: usize) -> u32 {
    u32::try_from(number).unwrap_or(u32::MAX)
}
