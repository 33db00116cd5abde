//! Whether a receiver's schema refuses something that a sender's allows.

use serde_json::Value;

use super::change::Side;
use super::fields::{named_anywhere, rule_for};
use super::proof::{Judges, MOST_PROOFS};
use super::{Change, Differ, Step};
use crate::model::{Definition, HEADERS};
use crate::schema::{Reducer, Shape};

pub(crate) struct Refusal {
    /// The difference, as a change from the receiver's schema to the sender's.
    pub(crate) reason: String,
    /// A payload, or headers, that only the sender's schema allows. Not every fault of Avro shows in JSON.
    pub(crate) example: Option<Value>,
}

/// None unless it is proven, by an example or by Avro's rules.
pub(crate) fn refusal(sent: Definition, received: Definition) -> Option<Refusal> {
    let is_unread = |side: Definition| {
        side.data().message.as_ref().is_some_and(|message| message.unread.is_some())
    };
    let mut differ = Differ::default();
    let changes = differ.definitions(received, sent);
    let by_example = |changes: &[Change], [old, new]: &[Shape; 2]| {
        let reduce = |shape, side: Definition, prefix| {
            Reducer { formats: side.asserted_formats(), prefix, max_subschemas: 200_000 }
                .reduce(shape)
        };
        let rules = [reduce(old, received, "old")?, reduce(new, sent, "new")?];
        let judges = Judges::of_rules(&rules)?;
        changes.iter().take(MOST_PROOFS).find_map(|change| {
            let clue = change.search.clue(Side::New)?;
            let found = judges.find(Side::New, rules.each_ref(), &[&clue], &[])?;
            let mut declared = found.clone();
            drop_undeclared(&mut declared, new);
            let example = match judges.verdicts(&declared) {
                [true, true] => return None,
                [false, true] => declared,
                _ => found,
            };
            Some(Refusal { reason: reason(change), example: Some(example) })
        })
    };
    let payloads = [received.shape(), sent.shape()];
    let of_payload = match received
        .compatibility_rules_with(sent)
        .map(|rules| rules.compare(received.schema(), sent.schema()))
    {
        _ if is_unread(sent) || is_unread(received) => None,
        Some(by_avro) => by_avro.iter().find(|change| change.step == Step::Major).map(|fault| {
            let there: Vec<_> =
                changes.iter().filter(|change| change.path == fault.path).cloned().collect();
            let example = by_example(&there, &payloads).and_then(|found| found.example);
            Refusal { reason: reason(fault), example }
        }),
        None => by_example(&changes, &payloads),
    };
    of_payload.or_else(|| {
        let headers = [received, sent].map(|side| Shape::all_of(side.headers()));
        let changes = differ.headers(received, sent);
        let changes: Vec<_> = changes.iter().map(|change| change.clone().inside(HEADERS)).collect();
        let found = by_example(&changes, &headers)?;
        // A sender that declares no headers sends none.
        let is_empty = found.example.as_ref()?.as_object()?.is_empty();
        (is_empty || sent.headers().is_some()).then_some(found)
    })
}

/// As in a comparison of versions, a sender is taken not to send a field that it does not declare.
/// An object that declares no fields, or has a rule for the others, may have any.
fn drop_undeclared(value: &mut Value, shape: &Shape) {
    match value {
        Value::Object(fields) => {
            let declared = named_anywhere(shape);
            fields.retain(|name, _| {
                declared.is_empty()
                    || declared.contains(name.as_str())
                    || !rule_for(shape, name).is_anything()
            });
            for (name, inner) in fields {
                drop_undeclared(inner, &rule_for(shape, name));
            }
        }
        Value::Array(items) => {
            let rule = shape.items().unwrap_or_default();
            items.iter_mut().for_each(|item| drop_undeclared(item, &rule));
        }
        _ => {}
    }
}

fn reason(change: &Change) -> String {
    if change.path.is_empty() {
        change.message.clone()
    } else {
        format!("`{}` {}", change.path, change.message)
    }
}
