//! For each change, a whole value that one version accepts and the other refuses.

use std::cell::LazyCell;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use serde_json::{Value, json};

use super::change::{Proof, Side};
use super::{Change, Step};
use crate::generate::{Generator, at_path, pinned};
use crate::model::Definition;
use crate::schema::{Draft, Reducer, SHARED, Validator, keyword};
use crate::source::Digest;

/// In one comparison, only the first so many changes get a proof. Each costs a look at the whole.
pub(super) const MOST_PROOFS: usize = 200;

/// The validators of the old and the new schema.
pub(super) struct Judges([Rc<Validator>; 2]);

impl Judges {
    pub(super) fn of_rules(rules: &[Value; 2]) -> Option<Judges> {
        let [old, new] = rules
            .each_ref()
            .map(|rules| Validator::new(rules.clone(), true, &SHARED).ok().map(Rc::new));
        Some(Judges([old?, new?]))
    }

    /// Whether the old schema accepts `value`, and whether the new one does.
    pub(super) fn verdicts(&self, value: &Value) -> [bool; 2] {
        self.0.each_ref().map(|validator| validator.accepts(value))
    }

    /// A value that fits `clues` and that only `side` accepts, even with the other's `stamps`.
    pub(super) fn find(
        &self,
        side: Side,
        rules: [&Value; 2],
        clues: &[&Value],
        stamps: &[[String; 2]],
    ) -> Option<Value> {
        let ([own, other], [accepting, refusing]) =
            (side.first(rules), side.first(self.0.each_ref()));
        let generator = Generator::new(&rules, &SHARED);
        let is_proof = |value: &Value| {
            let is_only_stamped = || {
                let mut restamped = value.clone();
                restamp(&mut restamped, stamps, side.first([Side::Old, Side::New])[1]);
                refusing.accepts(&restamped)
            };
            accepting.accepts(value)
                && !refusing.accepts(value)
                && (stamps.is_empty() || !is_only_stamped())
        };
        let mut goal: Vec<_> = [&[own], clues].concat();
        // The clues are usually enough. If not, the search must steer clear of the other schema too.
        let first = generator.value(&goal)?;
        if is_proof(&first) {
            return Some(first);
        }
        let mut refused = json!({"not": other});
        restamp(&mut refused, stamps, side);
        goal.push(&refused);
        generator.value(&goal).filter(is_proof)
    }
}

/// Gives each stamp in `value` the text that `side` has for it.
pub(super) fn restamp(value: &mut Value, stamps: &[[String; 2]], side: Side) {
    match value {
        _ if stamps.is_empty() => {}
        Value::String(text) => {
            let mut pairs = stamps.iter().map(|stamp| side.first(stamp.each_ref()));
            if let Some([own, _]) = pairs.find(|[_, other]| *other == text) {
                text.clone_from(own);
            }
        }
        Value::Array(list) => list.iter_mut().for_each(|inner| restamp(inner, stamps, side)),
        Value::Object(map) => map.values_mut().for_each(|inner| restamp(inner, stamps, side)),
        _ => {}
    }
}

/// Keeps each version's rules for the next comparison. Versions that differ only in their links share them.
#[derive(Default)]
pub(crate) struct Prover {
    versions: HashMap<(Digest, Option<Draft>), Option<Reduced>>,
}

/// A version's schema, without the name and version that are fixed in an event's. By those alone, each version
/// would refuse every event of the other.
#[derive(Clone)]
struct Reduced {
    rules: Rc<Value>,
    /// As `validate` has it, and so not made from the rules, which leave some things out.
    validator: Rc<Validator>,
}

impl Prover {
    fn reduced(&mut self, definition: Definition) -> Option<Reduced> {
        let prefix = &format!("v{}-", self.versions.len());
        let (shape, formats) = (definition.shape(), definition.asserted_formats());
        let reduce = || {
            let rules = Reducer { formats, prefix, max_subschemas: 200_000 }.reduce(&shape)?;
            let validator =
                Validator::new(definition.compact_unpinned(), formats.is_some(), &SHARED).ok()?;
            Some(Reduced { rules: Rc::new(rules), validator: Rc::new(validator) })
        };
        self.versions.entry((shape.digest(), formats)).or_insert_with(reduce).clone()
    }

    /// Gives a proof to each of `changes`, from `old` to `new`, for which one is found.
    pub(crate) fn prove(
        &mut self,
        old: Definition,
        new: Definition,
        changes: &mut [Change],
    ) -> Option<()> {
        let has_lead = |change: &&mut Change| {
            [Side::Old, Side::New].into_iter().any(|side| change.search.has_clue(side))
        };
        let mut wanted = changes.iter_mut().filter(has_lead).take(MOST_PROOFS).peekable();
        wanted.peek()?;
        let (before, after) = (self.reduced(old)?, self.reduced(new)?);
        let judges = Judges([before.validator, after.validator]);
        let rules = [&*before.rules, &*after.rules];
        let stamps = stamps(rules, [old, new].map(|side| side.version().as_str()));
        let needs = [old, new]
            .map(|side| LazyCell::new(move || (pinned(side.pins()), required_links(side))));
        for change in wanted {
            let sides = if change.step < Step::Major && change.breaks_producers {
                [Side::Old, Side::New]
            } else {
                [Side::New, Side::Old]
            };
            change.proof = sides.into_iter().find_map(|side| {
                let (clue, (pins, links)) = (change.search.clue(side)?, &*needs[side as usize]);
                let clues: Vec<_> = std::iter::once(&clue).chain(pins).collect();
                let with_links = links.as_ref().map(|links| [&clues[..], &[links]].concat());
                // The change may be to such a constant itself.
                let stamps: Vec<_> = stamps
                    .iter()
                    .filter(|stamp| !change.message.ends_with(&stamp[side as usize]))
                    .cloned()
                    .collect();
                let find = |clues: &[&Value]| judges.find(side, rules, clues, &stamps);
                let example = with_links.and_then(|clues| find(&clues)).or_else(|| find(&clues))?;
                Some(Box::new(Proof { example, valid_in: side }))
            });
        }
        Some(())
    }
}

/// The constants of the old schema that the new one has with its own version in them.
fn stamps(rules: [&Value; 2], [from, to]: [&str; 2]) -> Vec<[String; 2]> {
    fn constants<'v>(schema: &'v Value, version: &str, found: &mut BTreeSet<&'v str>) {
        let only = match keyword::get(schema, "enum").and_then(Value::as_array).map(Vec::as_slice) {
            Some([only]) => Some(only),
            _ => None,
        };
        let only = keyword::get(schema, "const").or(only);
        found.extend(only.and_then(Value::as_str).filter(|text| text.contains(version)));
        keyword::visit_subschemas(schema, |inner| constants(inner, version, found));
    }
    let (mut before, mut after) = (BTreeSet::new(), BTreeSet::new());
    constants(rules[0], from, &mut before);
    if !before.is_empty() {
        constants(rules[1], to, &mut after);
    }
    let pairs = before.into_iter().map(|old| [old.to_owned(), old.replace(from, to)]);
    pairs.filter(|[old, new]| old != new && after.contains(new.as_str())).collect()
}

/// A schema for the events that have the links that `validate` asks for, if it asks for any.
fn required_links(definition: Definition) -> Option<Value> {
    let fields = definition.envelope().link_fields();
    let required = definition.data().links.iter().filter(|link| link.required);
    let each: Vec<_> = required
        .map(|link| json!({"contains": at_path(fields.name.names(), json!({"const": link.name}))}))
        .collect();
    (!each.is_empty())
        .then(|| at_path(fields.list.names(), json!({"type": "array", "allOf": each})))
}
