//! Records the first events of a validation run as a *flow*, which is the graph of those events and
//! the links between them. A *link* is an entry in an event that names another event by its id,
//! under a link type such as `CAUSE`.
//!
//! Every run records its flow. `src/diagram/` draws it for `validate --diagram`, and for the
//! examples on a site's pages.

use super::event::{CheckedEvent, EventLink, LinkType};
use super::id::EventId;
use crate::finding::Finding;
use crate::model::{Catalog, Definition, Flow, FlowEvent, FlowLink};

/// A picture of more events than this cannot be read.
const MAX_EVENTS: usize = 80;

/// Keeps the first events of a run, and counts the rest.
#[derive(Default)]
pub(super) struct FlowRecorder {
    events: Vec<RecordedEvent>,
    left_out: usize,
}

struct RecordedEvent {
    /// This is the number of the event's file, counted in the order in which the run read the
    /// files.
    file: usize,
    event: CheckedEvent,
    /// This is true if an earlier event has the same id.
    has_duplicate_id: bool,
}

impl FlowRecorder {
    pub(super) fn record(&mut self, file: usize, event: CheckedEvent, has_duplicate_id: bool) {
        if self.events.len() < MAX_EVENTS {
            self.events.push(RecordedEvent { file, event, has_duplicate_id });
        } else {
            self.left_out += 1;
        }
    }

    /// Returns the recorded events, with those of their links whose targets were recorded too.
    pub(super) fn flow(&self, catalog: &Catalog) -> Flow {
        let mut flow = Flow { left_out: self.left_out, ..Flow::default() };

        for (from, RecordedEvent { event, has_duplicate_id, .. }) in self.events.iter().enumerate()
        {
            flow.events.push(FlowEvent {
                id: event.id.as_ref().map(EventId::to_string).unwrap_or_default(),
                ty: event.ty,
                // An illegal target marks the link's arrow, and not the event.
                is_faulty: *has_duplicate_id || event.findings.iter().any(Finding::is_error),
            });

            if let Some(definition) = event.definition {
                let definition = catalog.definition(definition);
                let links = event.links.iter();
                flow.links.extend(links.filter_map(|link| self.flow_link(from, definition, link)));
            }
        }
        flow
    }

    /// Returns the arrow for one link of the event at index `from`, or `None` if `find_target` does
    /// not find its target.
    ///
    /// `definition` is the version of a type that the event was checked against. It declares which
    /// link types the event may have.
    fn flow_link(&self, from: usize, definition: Definition, link: &EventLink) -> Option<FlowLink> {
        let to = self.find_target(&link.target, self.events[from].file)?;

        let declaration = match &link.link_type {
            LinkType::Declared(index) => &definition.data().links[*index],
            LinkType::Undeclared(name) => {
                let name = name.to_string();
                return Some(FlowLink {
                    from,
                    to,
                    name,
                    required: false,
                    fault: Some("undeclared"),
                });
            }
        };

        let target_type = self.events[to].event.ty;
        let fault = if target_type.is_some_and(|ty| !declaration.allows(ty)) {
            Some("illegal target")
        } else if link.is_repeated {
            // The event has an earlier link of this type, and the type allows only one.
            Some("repeated")
        } else {
            None
        };
        let name = declaration.name.clone();
        Some(FlowLink { from, to, name, required: declaration.required, fault })
    }

    /// Returns the index of the event that a link in `file` means by `id`.
    ///
    /// The rule is that of `cross_check.rs`, but only the recorded events are searched. The target
    /// is the first event with that id in the same file, or else the first in another file,
    /// provided that only one file has the id.
    fn find_target(&self, id: &EventId, file: usize) -> Option<usize> {
        let with_id: Vec<usize> = (0..self.events.len())
            .filter(|&index| self.events[index].event.id.as_ref() == Some(id))
            .collect();
        if let Some(&index) = with_id.iter().find(|&&index| self.events[index].file == file) {
            return Some(index);
        }

        let first = *with_id.first()?;
        if with_id.iter().any(|&other| self.events[other].file != self.events[first].file) {
            return None;
        }
        Some(first)
    }
}
