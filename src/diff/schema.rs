//! Compares two schemas value by value, through `$ref`s and combinators.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::change::{ProofStatus, Side};
use super::kinds::{self, Kinds};
use super::settle::Inquiries;
use super::{Change, Step, constraints};
use crate::model::Definition;
use crate::schema::{Draft, ScopedSchemaId, Shape, knows_format};
use crate::source::{Digest, Memo};

/// A type that is used in very many places would repeat each of its changes without end.
const MOST_CHANGES: usize = 2000;

/// The two shapes, and the draft whose formats count.
type Key = ([Digest; 2], Option<Draft>);

/// The changes between pairs of shapes that are the same whoever asks, for all the comparisons in one catalog.
#[derive(Clone, Default)]
pub(crate) struct DiffCache(Arc<Memo<Key, Arc<[Change]>>>);

impl std::fmt::Debug for DiffCache {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("DiffCache").finish_non_exhaustive()
    }
}

/// Remembers each pair of shapes, so that a shared type is compared once and recursion ends.
#[derive(Default)]
pub(crate) struct Differ {
    shared: DiffCache,
    /// Whether the present pair's changes depend on the versions that are compared, or on where a recursion was entered.
    pub(super) needs_context: bool,
    /// The formats that each version uses.
    formats: FxHashMap<ScopedSchemaId, BTreeSet<String>>,
    known: FxHashMap<Key, Known>,
    /// The pairs whose changes lack those of a pair that is still being compared.
    provisional: Vec<Key>,
    /// How many pairs have been begun.
    begun: usize,
    /// The earliest unfinished pair that the present one has led back to.
    leads_back_to: Option<usize>,
    /// How many options and branches the present one is inside.
    pub(super) parts_deep: usize,
    pub(super) subject: Subject,
    pub(super) inquiries: Inquiries,
}

struct Known {
    changes: Arc<[Change]>,
    leads_back_to: Option<usize>,
    needs_context: bool,
}

/// What is being compared.
#[derive(Default)]
pub(super) struct Subject {
    pub(super) versions: [String; 2],
    /// The field that has the type's name.
    pub(super) type_field: Option<String>,
    /// The draft whose formats both versions assert, if they do.
    pub(super) formats: Option<Draft>,
    /// The constants that only spell out their own version, before and after.
    pub(super) stamps: Vec<[String; 2]>,
}

/// The old and the new schema for one value, or for one option or branch of it.
#[derive(Clone, Copy)]
pub(super) struct Pair<'p, 'a> {
    /// All that holds for the value there.
    pub(super) whole: [&'p Shape<'a>; 2],
    /// The part of that whose choices, conditions and words are still to be compared.
    pub(super) own: [&'p Shape<'a>; 2],
}

impl Differ {
    pub(crate) fn sharing(shared: &DiffCache) -> Differ {
        Differ { shared: shared.clone(), ..Differ::default() }
    }

    pub(super) fn definitions(&mut self, old: Definition, new: Definition) -> Vec<Change> {
        let [before, after] = [old, new].map(Definition::asserted_formats);
        let formats = before.min(after);
        self.subject.versions = [old, new].map(|side| side.version().to_string());
        self.subject.type_field =
            new.envelope().type_field.as_ref().map(|path| path.last().to_owned());
        self.subject.formats = formats;
        self.subject.stamps.clear();
        let mut changes = self.shapes(&old.shape(), &new.shape()).to_vec();
        if before != after {
            let (side, more) = if before > after { (old, before) } else { (new, after) };
            let is_checked = |name: &str, draft: Option<Draft>| {
                draft.is_some_and(|draft| knows_format(draft, name))
            };
            let names =
                self.formats.entry(side.schema().scoped_id()).or_insert_with(|| formats_in(side));
            if names.iter().any(|name| is_checked(name, more) != is_checked(name, formats)) {
                let change = Change::undecided("validators check other formats in this draft");
                changes.push(change.with_status(ProofStatus::Declared));
            }
        }
        changes
    }

    /// The changes, with paths from these shapes.
    pub(super) fn shapes<'a>(&mut self, old: &Shape<'a>, new: &Shape<'a>) -> Arc<[Change]> {
        let key = ([old, new].map(Shape::digest), self.subject.formats);
        if key.0[0] == key.0[1] {
            return Arc::default();
        }
        if let Some(known) = self.known.get(&key) {
            self.leads_back_to = earliest(self.leads_back_to, known.leads_back_to);
            self.needs_context |= known.needs_context;
            return known.changes.clone();
        }
        let has_stamps = !self.subject.stamps.is_empty();
        if !has_stamps && let Some(changes) = self.shared.0.get(&key) {
            return changes;
        }
        let outer_needs_context = std::mem::replace(&mut self.needs_context, has_stamps);
        self.begun += 1;
        let (number, first_provisional) = (self.begun, self.provisional.len());
        self.known.insert(
            key,
            Known { changes: Arc::default(), leads_back_to: Some(number), needs_context: true },
        );
        let outer = (self.leads_back_to.take(), std::mem::take(&mut self.parts_deep));
        let mut changes = self.work_out(old, new);
        let leads_back_to = self.leads_back_to.filter(|earlier| *earlier < number);
        if leads_back_to.is_none() {
            close_recursion(&mut changes);
            for key in self.provisional.split_off(first_provisional) {
                self.known.remove(&key);
            }
        } else {
            self.provisional.push(key);
        }
        (self.leads_back_to, self.parts_deep) = (earliest(outer.0, leads_back_to), outer.1);
        let mut changes = self.settle([old, new], changes);
        if changes.len() > MOST_CHANGES {
            changes.sort_by_key(|change| std::cmp::Reverse((change.step, change.breaks_producers)));
            let breaking =
                changes[MOST_CHANGES..].iter().find(|change| change.breaks_producers).cloned();
            changes.splice(MOST_CHANGES.., breaking);
        }
        let changes = Arc::<[Change]>::from(changes);
        let needs_context = self.needs_context;
        if !needs_context {
            self.shared.0.insert(key, changes.clone());
        }
        self.needs_context |= outer_needs_context;
        self.known.insert(key, Known { changes: changes.clone(), leads_back_to, needs_context });
        changes
    }

    /// The result of `work`, and whether that left out a pair that is still being compared.
    pub(super) fn noting_recursion<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let outer = self.leads_back_to.take();
        let result = work(self);
        let is_recursive = self.leads_back_to.is_some();
        self.leads_back_to = earliest(outer, self.leads_back_to);
        (result, is_recursive)
    }

    fn work_out<'a>(&mut self, old: &Shape<'a>, new: &Shape<'a>) -> Vec<Change> {
        let nulls = [old, new].map(Shape::accepts_null);
        let anything = || serde_json::json!({});
        match [old.is_never() && !nulls[0], new.is_never() && !nulls[1]] {
            [false, false] => {}
            [true, true] => return Vec::new(),
            [false, true] => {
                return vec![Change::narrowed("no longer allowed").clue(Side::Old, anything())];
            }
            [true, false] => {
                return vec![Change::widened("now allowed").clue(Side::New, anything())];
            }
        }
        let mut changes = self.pair(Pair { whole: [old, new], own: [old, new] }, nulls);
        kinds::add_null([old, new], nulls, &mut changes);
        self.unevaluated([old, new], &mut changes);
        changes
    }

    /// The changes for values other than null, which is judged once for the whole. `nulls` is only for
    /// the words of a change of type.
    pub(super) fn pair(&mut self, pair: Pair, nulls: [bool; 2]) -> Vec<Change> {
        let mut changes = Vec::new();
        let choices = pair.own.map(super::choices::of);
        let goes_by_option = super::choices::goes_by_option(pair, &choices);
        if !goes_by_option {
            changes.extend(kinds::compare(pair.whole, nulls));
            let [old, new] = pair.whole.map(Kinds::of);
            let shared = old.and(new);
            if shared == Kinds::NONE && old != new {
                // Everything about it differs, and the one change says so.
                return changes;
            }
            constraints::compare(pair.whole, shared, self.subject.formats, &mut changes);
            constraints::annotations(pair.own, &mut changes);
            if shared.has(Kinds::OBJECT) {
                self.fields(pair, &mut changes);
            }
            if shared.has(Kinds::ARRAY) {
                self.items(pair.whole, &mut changes);
            }
        } else {
            constraints::annotations(pair.own, &mut changes);
        }
        let plain = changes.len();
        self.choices(pair, choices, goes_by_option, &mut changes);
        self.conditions(pair, &mut changes);
        // Each option repeats the changes to what it shares with the others.
        if changes.len() > plain {
            let mut seen = HashSet::new();
            changes.retain(|change| seen.insert(change.gist()));
        }
        changes
    }

    /// The changes between two options or two branches, each with all else that holds in `outer`.
    pub(super) fn parts<'a>(&mut self, outer: Pair<'_, 'a>, own: [&Shape<'a>; 2]) -> Vec<Change> {
        /// A branch may refer to the schema that it is in.
        const DEEPEST: usize = 32;
        if self.parts_deep >= DEEPEST {
            return vec![
                Change::undecided("conditions are nested too deeply")
                    .with_status(ProofStatus::IfRecursionChanged),
            ];
        }
        let [old, new] = [0, 1].map(|side| outer.whole[side].and(own[side]));
        self.parts_deep += 1;
        let changes = self.pair(Pair { whole: [&old, &new], own }, [false; 2]);
        self.parts_deep -= 1;
        changes
    }
}

fn formats_in(definition: Definition) -> BTreeSet<String> {
    let (mut waiting, mut seen, mut names) =
        (vec![definition.schema()], HashSet::new(), BTreeSet::new());
    while let Some(next) = waiting.pop() {
        next.walk(&mut |schema| {
            names.extend(
                schema.rule("format").and_then(|held| held.value.as_str()).map(str::to_owned),
            );
            waiting.extend(schema.target().filter(|target| seen.insert(target.scoped_id())));
        });
    }
    names
}

fn earliest(one: Option<usize>, other: Option<usize>) -> Option<usize> {
    one.into_iter().chain(other).min()
}

/// Now all of a recursion has been compared, so it is known whether anything in it changed.
fn close_recursion(changes: &mut Vec<Change>) {
    let is_waiting = |change: &Change| change.status == ProofStatus::IfRecursionChanged;
    let has_changed = changes.iter().any(|change| change.step > Step::None && !is_waiting(change));
    changes.retain(|change| has_changed || !is_waiting(change));
    for change in changes.iter_mut().filter(|change| is_waiting(change)) {
        change.status = ProofStatus::Precaution;
    }
}
