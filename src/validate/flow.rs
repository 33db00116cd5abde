//! A run of events as a graph of their links, for drawing.

use super::id::Id;
use super::judge::Event;
use crate::model::{Catalog, Flow, FlowEvent, FlowLink};

/// More than this cannot be read as a picture.
const MOST_EVENTS: usize = 80;

/// Keeps the first events of a run.
#[derive(Default)]
pub(super) struct Recorder {
    /// Each with the number of its file.
    events: Vec<(usize, Event)>,
    left_out: usize,
}

impl Recorder {
    pub(super) fn record(&mut self, file: usize, event: Event) {
        match self.events.len() < MOST_EVENTS {
            true => self.events.push((file, event)),
            false => self.left_out += 1,
        }
    }

    /// As in the ledger: the first in the same file, or else in the only other file that has it.
    fn target(&self, file: usize, id: &Id) -> Option<usize> {
        let all = || (0..self.events.len()).filter(|&at| self.events[at].1.id.as_ref() == Some(id));
        let is_alone =
            |first: &usize| all().all(|other| self.events[other].0 == self.events[*first].0);
        all().find(|&at| self.events[at].0 == file).or_else(|| all().next().filter(is_alone))
    }

    pub(super) fn flow(&self, catalog: &Catalog) -> Flow {
        let mut flow = Flow { left_out: self.left_out, ..Flow::default() };
        for (from, (file, event)) in self.events.iter().enumerate() {
            let id = event.id.as_ref().map(ToString::to_string).unwrap_or_default();
            let is_faulty = event.findings.iter().any(|finding| finding.is_error());
            flow.events.push(FlowEvent { id, ty: event.ty, is_faulty });
            let Some(definition) = event.definition.map(|id| catalog.definition(id)) else {
                continue;
            };
            for sent in &event.links {
                let declared = sent.declared.as_ref().map(|place| &definition.data().links[*place]);
                let is_legal = |to: usize| {
                    self.events[to].1.ty.is_none_or(|ty| declared.is_ok_and(|l| l.allows(ty)))
                };
                let Some(to) = self.target(*file, &sent.target) else { continue };
                let fault = match declared {
                    Err(_) => Some("undeclared"),
                    Ok(_) if !is_legal(to) => Some("illegal target"),
                    Ok(_) => sent.is_repeated.then_some("repeated"),
                };
                let name = declared.map_or_else(|name| name.to_string(), |link| link.name.clone());
                flow.links.push(FlowLink {
                    from,
                    to,
                    name,
                    required: declared.is_ok_and(|l| l.required),
                    fault,
                });
            }
        }
        flow
    }
}
