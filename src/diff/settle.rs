//! Holds the changes to one value's rules against what its two schemas accept as wholes.
//!
//! A rule may be dropped that others imply, or replaced by one that says the same. So a change is
//! withdrawn if the two schemas are proved not to differ in its direction, and one whose direction is
//! open is given it by a proof or by a value.

use std::cell::{LazyCell, OnceCell};
use std::collections::HashMap;

use serde_json::{Value, json};

use super::change::{ExampleSearch, ProofStatus, Side};
use super::conditions::has_branches;
use super::fields::named_anywhere;
use super::proof::{Judges, restamp};
use super::{Change, ChangeKind, Differ, Step};
use crate::schema::{Reducer, Shape, covers, keyword};
use crate::source::Memo;

/// The most subschemas that a proof is tried on, and that a value is looked for in.
const MOST_PROVED: usize = 1500;
const MOST_SEARCHED: usize = 50_000;
/// For one value, only so many changes have a value looked for.
const MOST_SEARCHES: usize = 24;

/// What has been found out about each pair of schemas. Versions repeat the same pairs.
#[derive(Default)]
pub(super) struct Inquiries(HashMap<[String; 2], Inquiry>);

struct Inquiry {
    rules: [Value; 2],
    /// For each side, whether it accepts a value that the other does not, if that is proved.
    has_own_values: [Option<bool>; 2],
    judges: OnceCell<Option<Judges>>,
    found: HashMap<(Side, Vec<Value>), Option<Value>>,
}

impl Inquiry {
    fn may_have_own(&self, side: Side) -> bool {
        self.has_own_values[side as usize] != Some(false)
    }

    /// A value that fits `clues`, and that only `side` accepts.
    fn value(&mut self, side: Side, clues: Vec<Value>) -> Option<Value> {
        let judges = self.judges.get_or_init(|| Judges::of_rules(&self.rules)).as_ref()?;
        let search = |(side, clues): &(Side, Vec<Value>)| {
            judges.find(*side, self.rules.each_ref(), &Vec::from_iter(clues), &[])
        };
        self.found.entry((side, clues)).or_insert_with_key(search).clone()
    }
}

/// Whether its rules for the value as a whole can bear on those for its fields.
fn is_entangled(shape: &Shape) -> bool {
    let keys =
        ["minProperties", "maxProperties", "propertyNames", "dependentRequired", "const", "enum"];
    has_branches(shape) || keys.into_iter().any(|key| shape.get(key).is_some())
}

/// A proof takes the square of the number of options.
fn has_wide_choice(rules: &Value) -> bool {
    const MOST_OPTIONS: usize = 32;
    let is_wide = |key| {
        rules.get(key).and_then(Value::as_array).is_some_and(|options| options.len() > MOST_OPTIONS)
    };
    is_wide("oneOf")
        || is_wide("anyOf")
        || keyword::subschemas(rules).any(|(.., inner)| has_wide_choice(inner))
}

fn is_unsettled(change: &Change) -> bool {
    matches!(change.status, ProofStatus::Open | ProofStatus::Precaution)
}

impl Differ {
    pub(super) fn settle(&mut self, shapes: [&Shape; 2], mut changes: Vec<Change>) -> Vec<Change> {
        let is_entangled = || shapes.into_iter().any(is_entangled);
        // A tuple's places may lie past its `maxItems`.
        let is_bounded = || shapes.iter().any(|shape| shape.get("maxItems").is_some());
        let is_needed = |change: &Change| match change.status {
            ProofStatus::Open if change.kind == ChangeKind::RequiredChanged => is_entangled(),
            ProofStatus::Settled => {
                (change.widens() || change.kind == ChangeKind::Undecided)
                    && (is_entangled() || is_bounded())
            }
            _ => is_unsettled(change),
        };
        let everywhere = LazyCell::new(|| shapes.map(named_anywhere));
        let has_moved = |change: &Change| {
            matches!(change.kind, ChangeKind::FieldAdded | ChangeKind::FieldRemoved)
                && shapes.into_iter().any(has_branches)
                && everywhere.iter().all(|names| names.contains(change.path.as_str()))
        };
        if changes.iter().any(|change| is_needed(change) || has_moved(change)) {
            let stamps = self.subject.stamps.clone();
            if let Some(inquiry) = self.inquiry(shapes, changes.iter().any(is_unsettled)) {
                if inquiry.has_own_values == [Some(false); 2] {
                    changes.retain(|change| !has_moved(change));
                }
                let mut settler = Settler { inquiry, all: &changes, stamps, searches: 0 };
                changes = changes.iter().flat_map(|change| settler.settle(change)).collect();
            }
        }
        for change in changes.iter_mut().filter(|change| is_unsettled(change)) {
            change.status = ProofStatus::Settled;
        }
        changes
    }

    fn inquiry(&mut self, shapes: [&Shape; 2], needs_values: bool) -> Option<&mut Inquiry> {
        let reduce = |most| {
            let rules = |side: usize| {
                Reducer {
                    formats: self.subject.formats,
                    prefix: ["old", "new"][side],
                    max_subschemas: most,
                }
                .reduce(shapes[side])
            };
            Some([rules(0)?, rules(1)?])
        };
        let small = reduce(MOST_PROVED);
        let is_small = small.as_ref().is_some_and(|both| !both.iter().any(has_wide_choice));
        let mut rules = small.or_else(|| needs_values.then(|| reduce(MOST_SEARCHED))?)?;
        restamp(&mut rules[0], &self.subject.stamps, Side::New);
        let key = rules.each_ref().map(Value::to_string);
        Some(self.inquiries.0.entry(key.clone()).or_insert_with(|| {
            static PROVED: Memo<[String; 2], [Option<bool>; 2]> = Memo::new();
            let [old_covers, new_covers] = match is_small {
                _ if rules[0] == rules[1] => [Some(true); 2],
                true => PROVED.get_or_insert_with(key.clone(), || covers(rules.each_ref())),
                false => [None; 2],
            };
            let has_own_values = [new_covers, old_covers].map(|covers| covers.map(|does| !does));
            Inquiry { rules, has_own_values, judges: OnceCell::new(), found: HashMap::new() }
        }))
    }
}

struct Settler<'s> {
    inquiry: &'s mut Inquiry,
    all: &'s [Change],
    stamps: Vec<[String; 2]>,
    searches: usize,
}

impl Settler<'_> {
    /// What `change` comes to.
    fn settle(&mut self, change: &Change) -> Vec<Change> {
        let [may_narrow, may_widen] =
            [Side::Old, Side::New].map(|side| self.inquiry.may_have_own(side));
        let kept = change.clone().breaking_producers(change.breaks_producers && may_narrow);
        match change.status {
            ProofStatus::Declared | ProofStatus::IfRecursionChanged => return vec![kept],
            ProofStatus::Precaution if self.adds_nothing() => return Vec::new(),
            _ => {}
        }
        let is_undecided = change.kind == ChangeKind::Undecided;
        let narrows = may_narrow && (change.breaks_producers || is_undecided);
        let widens = may_widen && (change.widens() || is_undecided);
        let is_open = is_unsettled(change) && self.searches < MOST_SEARCHES;
        match (narrows, widens) {
            (false, false) => Vec::new(),
            (true, false) => {
                let narrowed = if change.step == Step::Patch && !is_undecided {
                    kept
                } else {
                    change.recast(ChangeKind::ValuesNarrowed)
                };
                vec![if is_open { self.with_lead(narrowed, Side::Old) } else { narrowed }]
            }
            _ if !is_open => vec![kept],
            _ if is_undecided => self.decide(change, narrows),
            _ => vec![self.confirm(kept)],
        }
    }

    /// Whether other changes already tell of each direction in which the schemas may differ.
    fn adds_nothing(&self) -> bool {
        let others = || self.all.iter().filter(|other| other.kind != ChangeKind::Undecided);
        (!self.inquiry.may_have_own(Side::Old) || others().any(|other| other.breaks_producers))
            && (!self.inquiry.may_have_own(Side::New)
                || others().any(|other| other.step == Step::Major))
    }

    /// A value that only `side` accepts, on account of `change` and of no other.
    fn value(&mut self, change: &Change, side: Side) -> Option<Value> {
        if !self.inquiry.may_have_own(side) {
            return None;
        }
        self.searches += 1;
        let others =
            self.all.iter().filter(|other| other.gist() != change.gist()).take(MOST_SEARCHES);
        let clues = match change.search.clue(side) {
            Some(own) => vec![own],
            None => others
                .filter_map(|other| other.avoidable(side))
                .map(|clue| json!({"not": clue}))
                .collect(),
        };
        // A change whose direction is known needs no value that is its own alone.
        let may_share = change.kind != ChangeKind::Undecided
            && !change.search.has_clue(side)
            && self.inquiry.has_own_values[side as usize] == Some(true);
        let mut value = self
            .inquiry
            .value(side, clues)
            .or_else(|| may_share.then(|| self.inquiry.value(side, Vec::new()))?)?;
        restamp(&mut value, &self.stamps, side);
        Some(value)
    }

    fn with_lead(&mut self, change: Change, side: Side) -> Change {
        if change.search.has_clue(side) {
            return change;
        }
        let lead = ExampleSearch::to_values(side.first([self.value(&change, side), None]));
        change.with_search(lead)
    }

    /// A widening stands if it is proved, or if a value shows it.
    fn confirm(&mut self, change: Change) -> Change {
        if self.inquiry.has_own_values[Side::New as usize] == Some(true) {
            return self.with_lead(change, Side::New);
        }
        match self.value(&change, Side::New) {
            Some(value) => change.with_search(ExampleSearch::to_values([None, Some(value)])),
            None => {
                change.recast(ChangeKind::Undecided).breaking_producers(change.breaks_producers)
            }
        }
    }

    /// For a change that may widen, and that may narrow too if `may_narrow`.
    fn decide(&mut self, change: &Change, may_narrow: bool) -> Vec<Change> {
        let values = [Side::Old, Side::New].map(|side| self.value(change, side));
        let is_alone = self.all.iter().filter(|other| other.step > Step::None).count() == 1;
        let [narrows, widens] = [0, 1].map(|side| {
            values[side].is_some() || is_alone && self.inquiry.has_own_values[side] == Some(true)
        });
        let change = change.clone().with_search(ExampleSearch::to_values(values));
        if !widens {
            return vec![change.breaking_producers(narrows)];
        }
        let widened = change.recast(ChangeKind::ValuesWidened).breaking_producers(narrows);
        let message = format!("{}; cannot tell if this also refuses something", widened.message);
        let doubt = change.with_message(message).with_search(ExampleSearch::default());
        [widened].into_iter().chain((may_narrow && !narrows).then_some(doubt)).collect()
    }
}
