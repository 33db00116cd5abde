//! Whether a receiver's schema refuses something that a sender's allows.

use serde_json::Value;

use super::change::Side;
use super::proof::Judges;
use super::{Change, Differ, Step, avro};
use crate::model::{Definition, HEADERS};
use crate::schema::{Rules, Schema, Shape};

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
    let by_example = |changes: &[Change], [old, new]: [Schema; 2], part: &str| {
        let reduce = |schema, side: Definition, prefix| {
            Rules { formats: side.asserted_formats(), prefix, most: 200_000 }.of(&Shape::of(schema))
        };
        let rules = [reduce(old, received, "old")?, reduce(new, sent, "new")?];
        let judges = Judges::of_rules(&rules)?;
        changes.iter().take(super::proof::MOST_PROOFS).find_map(|change| {
            let example =
                judges.find(Side::New, rules.each_ref(), &[change.lead.clue(Side::New)?], &[])?;
            Some(Refusal { reason: reason(&change.inside(part)), example: Some(example) })
        })
    };
    let payloads = [received.schema(), sent.schema()];
    let of_payload = match avro::compare(received.schema(), sent.schema()) {
        _ if is_unread(sent) || is_unread(received) => None,
        Some(by_avro) => by_avro.iter().find(|change| change.step == Step::Major).map(|fault| {
            let there: Vec<_> =
                changes.iter().filter(|change| change.path == fault.path).cloned().collect();
            Refusal {
                reason: reason(fault),
                example: by_example(&there, payloads, "").and_then(|found| found.example),
            }
        }),
        None => by_example(&changes, payloads, ""),
    };
    of_payload.or_else(|| {
        let headers = [received.headers()?, sent.headers()?];
        by_example(&differ.shapes(&Shape::of(headers[0]), &Shape::of(headers[1])), headers, HEADERS)
    })
}

fn reason(change: &Change) -> String {
    if change.path.is_empty() {
        change.message.clone()
    } else {
        format!("`{}` {}", change.path, change.message)
    }
}
