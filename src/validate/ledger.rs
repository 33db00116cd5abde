//! The ids seen so far, and the links whose targets have yet to come.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::id::{Id, Key};
use super::judge::{Event, link_pointer};
use crate::finding::{Code, Finding, Position};
use crate::model::{Catalog, DefinitionId, Envelope, FieldPath, Link, TypeId};

/// The first event with an id in the latest file that has it.
#[derive(Clone, Copy)]
struct Sighting {
    file: u32,
    line: u32,
    ty: Option<u32>,
    /// Whether other files have the id too. Links from yet others cannot say which they mean.
    is_reused: bool,
}

/// In many tables, by the last byte of the key. A single one would hold up all the judging whenever it grew, and
/// would for that time take half as much room again.
struct Sightings(Vec<FxHashMap<Key, Sighting>>);

impl Default for Sightings {
    fn default() -> Self {
        Sightings(vec![FxHashMap::default(); 256])
    }
}

impl Sightings {
    fn of(&self, id: &Id) -> Option<&Sighting> {
        let key = id.key();
        self.0[usize::from(key[15])].get(&key)
    }

    /// Notes that `id` is `here`, and returns where it was seen before.
    fn note(&mut self, id: &Id, here: Sighting) -> Option<Sighting> {
        let key = id.key();
        match self.0[usize::from(key[15])].entry(key) {
            Entry::Vacant(slot) => {
                slot.insert(here);
                None
            }
            Entry::Occupied(slot) if slot.get().file == here.file => Some(*slot.get()),
            Entry::Occupied(mut slot) => Some(slot.insert(Sighting { is_reused: true, ..here })),
        }
    }
}

/// A link whose target's type has to be checked.
struct Claim {
    source: Option<Id>,
    definition: DefinitionId,
    declared: u32,
    index: u32,
    file: u32,
    line: u32,
}

pub(super) struct Ledger<'a> {
    catalog: &'a Catalog,
    files: Vec<String>,
    seen: Sightings,
    /// Claims of the current file, which still has first say, by target.
    waiting: FxHashMap<Id, Vec<Claim>>,
    /// Claims that their own file did not settle.
    open: Vec<(Id, Vec<Claim>)>,
}

/// Lines and counts past four thousand million are reported as that.
fn small(number: usize) -> u32 {
    u32::try_from(number).unwrap_or(u32::MAX)
}

impl<'a> Ledger<'a> {
    pub(super) fn new(catalog: &'a Catalog) -> Self {
        let (files, seen, waiting, open) = Default::default();
        Ledger { catalog, files, seen, waiting, open }
    }

    pub(super) fn begin_file(&mut self, name: &str) {
        self.open.extend(std::mem::take(&mut self.waiting));
        self.files.push(name.to_owned());
    }

    pub(super) fn enter(
        &mut self,
        event: &Event,
        start: (usize, usize),
        report: &mut dyn FnMut(Finding),
    ) {
        let file = small(self.files.len() - 1);
        if let Some(id) = &event.id {
            let here = Sighting {
                file,
                line: small(start.0),
                ty: event.ty.map(|ty| small(ty.0)),
                is_reused: false,
            };
            if let Some(first) = self.seen.note(id, here) {
                let place = format!("{}:{}", self.files[first.file as usize], first.line);
                let finding = Finding::new(
                    Code::DuplicateId,
                    format!("the id {id} is also that of the event at {place}"),
                );
                let envelope = event.definition.map_or(Envelope::usual().as_ref(), |id| {
                    self.catalog.definition(id).envelope()
                });
                let pointer = envelope.id.as_ref().map(FieldPath::pointer).unwrap_or_default();
                let finding =
                    finding.help("give each event its own id").about(pointer).of_event(id);
                report(finding.in_file(&self.files[file as usize]).at(Position::bare(start)));
            }
            for claim in self.waiting.remove(id).unwrap_or_default() {
                self.settle(&claim, id, here.ty, report);
            }
        }
        let Some(definition) = event.definition else { return };
        for sent in &event.links {
            let Ok(declared) = sent.declared else { continue };
            let (source, index, line) = (event.id.clone(), small(sent.index), small(sent.line));
            let claim = Claim { source, definition, declared: small(declared), index, file, line };
            if self.link(&claim).any_type {
                continue;
            }
            match self.seen.of(&sent.target).filter(|target| target.file == file) {
                Some(target) => self.settle(&claim, &sent.target, target.ty, report),
                None => self
                    .waiting
                    .entry(sent.target.clone())
                    .or_insert_with(|| Vec::with_capacity(1))
                    .push(claim),
            }
        }
    }

    /// Settles what is left against the other files. A target that is in none of them is normal.
    pub(super) fn close(mut self, report: &mut dyn FnMut(Finding)) {
        self.begin_file("");
        let mut known: Vec<_> = (self.open.iter())
            .filter_map(|(id, claims)| {
                Some((id, self.seen.of(id).filter(|target| !target.is_reused)?, claims))
            })
            .flat_map(|(id, target, claims)| claims.iter().map(move |claim| (claim, id, target)))
            .collect();
        known.sort_by_key(|(claim, id, _)| {
            (claim.file, claim.line, claim.index, *id, &claim.source)
        });
        for (claim, id, target) in known {
            self.settle(claim, id, target.ty, report);
        }
    }

    fn link(&self, claim: &Claim) -> &'a Link {
        &self.catalog.definition(claim.definition).data().links[claim.declared as usize]
    }

    /// A target of an unknown type has been reported already.
    fn settle(&self, claim: &Claim, target: &Id, ty: Option<u32>, report: &mut dyn FnMut(Finding)) {
        let link = self.link(claim);
        let Some(found) = ty.map(|ty| TypeId(ty as usize)).filter(|ty| !link.allows(*ty)) else {
            return;
        };
        let message = format!(
            "the `{}` link of {:?} may not target {target}, which is of type {}",
            link.name,
            self.catalog.definition(claim.definition),
            self.catalog.get(found).label()
        );
        let mut finding = Finding::new(Code::IllegalTarget, message)
            .help(format!("it may target {}", self.catalog.targets_in_words(link)))
            .about(link_pointer(self.catalog.definition(claim.definition), claim.index as usize));
        if let Some(source) = &claim.source {
            finding = finding.of_event(source);
        }
        report(
            finding
                .in_file(&self.files[claim.file as usize])
                .at(Position::bare((claim.line as usize, 1))),
        );
    }
}
