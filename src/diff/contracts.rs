//! Compares two contracts, each of which is all that a document says about one thing.
//!
//! Every term that differs gives a change. The term's role decides the step, and a term without a
//! rule is undecided. The message of a change names the term, and its path is left to the caller.

use std::collections::BTreeSet;

use serde_json::Value;

use super::cache::DiffCache;
use super::schemas::{Context, SchemaDiffer, SubsetProofs};
use crate::model::change::{Change, ChangeKind, ExampleSearch, OldNew, Step, Subject};
use crate::model::{Catalog, Contract, Term, TermRole, TermValue, literal};
use crate::schema::{Location, Shape, flatten, keyword};
use crate::source::number::is_same_value;

/// A value that has more bytes than this is cut short in a message.
const MAX_VALUE_LENGTH: usize = 400;

/// Where two values begin alike at length, a message shows this many bytes before they differ.
const CONTEXT_LENGTH: usize = 50;

/// Returns the changes between two contracts, each of which is from the catalog of its side.
pub(super) fn compare(contracts: OldNew<&Contract>, catalogs: OldNew<&Catalog>) -> Vec<Change> {
    let names: BTreeSet<_> = contracts.into_iter().flat_map(|one| one.terms.keys()).collect();

    let mut changes = Vec::new();
    for name in names {
        let terms = contracts.map(|contract| contract.terms.get(name));
        let Some(Term { role, .. }) = terms.new.or(terms.old) else { continue };

        if let Some(locations) = terms.map(schema_location).transpose() {
            changes.extend(compare_schemas(name, *role, locations, catalogs));
        } else {
            let values = OldNew::from_fn(|side| Some(plain_value(terms[side]?, catalogs[side])));
            changes.extend(compare_values(name, *role, values.as_ref().map(Option::as_ref)));
        }
    }
    changes
}

/// Returns the change to the term `name`, if its values differ. A side without the term has none.
pub(super) fn compare_values(
    name: &str,
    role: TermRole,
    values: OldNew<Option<&Value>>,
) -> Option<Change> {
    let message = match (values.old, values.new) {
        (None, None) => return None,
        (Some(old), Some(new)) if is_same_value(old, new) => return None,
        (Some(old), Some(new)) => {
            let words = difference_in_words(OldNew { old, new });
            format!("{name} changed from {} to {}", words.old, words.new)
        }
        (None, Some(new)) => format!("{name} {} added", in_words(new)),
        (Some(old), None) => format!("{name} {} removed", in_words(old)),
    };

    let change = match role {
        TermRole::Prose => {
            return Some(
                Change::reworded().with_message(format!("{name} changed")).edited_under(name),
            );
        }
        TermRole::Note => Change::new(ChangeKind::Annotation, Step::None, message),
        TermRole::Address => route_changed(message),
        TermRole::Route if values.old.is_some() => route_changed(message),
        TermRole::LegalValues if values.new.is_some() && values.old.is_none() => {
            route_changed(message)
        }
        TermRole::LegalValues if values.new.is_some() && loses_an_item(values) => {
            route_changed(message)
        }
        TermRole::Offers if loses_an_item(values) => route_changed(message),
        _ => Change::undecided(&message),
    };
    Some(change.editing(name, values.old, values.new))
}

/// Returns a change after which messages no longer arrive where, or as, they did.
pub(super) fn route_changed(message: String) -> Change {
    Change::new(ChangeKind::RouteChanged, Step::Major, message)
}

/// Says that `change` is in `place`, such as "operation sendOrder", which its path does not name.
/// `key` stands for that place in the change's id.
pub(super) fn within(change: Change, place: &str, key: &str) -> Change {
    let message = format!("{} (in {place})", change.message);
    change.with_message(message).edited_under(key)
}

/// Returns whether the old list has an item that the new one lacks.
fn loses_an_item(lists: OldNew<Option<&Value>>) -> bool {
    let items = lists.map(|list| list.and_then(Value::as_array).map_or(&[][..], Vec::as_slice));
    items.old.iter().any(|old| !items.new.iter().any(|new| is_same_value(old, new)))
}

/// Returns two values that differ, in words. Of long ones, only the end that differs is given.
fn difference_in_words(values: OldNew<&Value>) -> OldNew<String> {
    let texts = values.map(literal);
    let bytes = texts.old.bytes().zip(texts.new.bytes());
    let common_length = bytes.take_while(|(old, new)| old == new).count();
    if common_length <= 2 * CONTEXT_LENGTH {
        return texts.map(shortened);
    }

    let start = texts.old.floor_char_boundary(common_length - CONTEXT_LENGTH);
    texts.map(|text| shortened(format!("…{}", &text[start..])))
}

fn in_words(value: &Value) -> String {
    shortened(literal(value))
}

fn shortened(mut text: String) -> String {
    if text.len() > MAX_VALUE_LENGTH {
        text.truncate(text.floor_char_boundary(MAX_VALUE_LENGTH));
        text.push('…');
    }
    text
}

fn schema_location(term: Option<&Term>) -> Option<&Location> {
    match &term?.value {
        TermValue::Schema(location) => Some(location),
        TermValue::Plain(_) => None,
    }
}

/// Returns the value of `term`. A schema is given flattened, and without its outermost prose.
fn plain_value(term: &Term, catalog: &Catalog) -> Value {
    let location = match &term.value {
        TermValue::Plain(value) => return value.clone(),
        TermValue::Schema(location) => location,
    };

    let schemas = &catalog.messaging.term_schemas;
    if schemas.is_too_big(location.document) {
        return "a schema".into();
    }

    let mut schema = flatten(schemas.at(location));
    if let Value::Object(keywords) = &mut schema {
        keywords.retain(|key, _| keyword::constrains(key));
    }
    schema
}

/// Compares the two schemas of the term `name` by the values that they accept.
fn compare_schemas(
    name: &str,
    role: TermRole,
    locations: OldNew<&Location>,
    catalogs: OldNew<&Catalog>,
) -> Vec<Change> {
    let sets = catalogs.map(|catalog| &catalog.messaging.term_schemas);
    if OldNew::from_fn(|side| sets[side].is_too_big(locations[side].document)).any(|is_big| is_big)
    {
        let change = Change::undecided(&format!("{name} is too big to be compared"));
        return vec![change.editing(name, (), ())];
    }

    let shapes = OldNew::from_fn(|side| Shape::of(sets[side].at(locations[side])));
    let cache = DiffCache::default();
    let mut proofs = SubsetProofs::default();
    let context = Context::without_versions(sets.new.patterns());

    let changes = SchemaDiffer::new(context, &cache, &mut proofs).compare(&shapes.old, &shapes.new);
    changes.iter().map(|change| as_change_to_term(change, name, role)).collect()
}

/// Turns a change inside the schema of the term `name` into a change to that term.
///
/// The steps of a schema are those of a payload, so they hold only for what travels with a message,
/// as a key does. Even there, a smaller change may send a message to another partition.
fn as_change_to_term(change: &Change, name: &str, role: TermRole) -> Change {
    let keeps_verdict = change.kind == ChangeKind::Documentation
        || change.is_undecided()
        || (role == TermRole::Route && change.step == Step::Major);
    let judged = if keeps_verdict { change.clone() } else { change.recast_as_undecided() };

    let place = judged.clone().inside(name).path;
    let message = format!("{place}: {}", judged.message);

    let mut change_to_term = judged.with_message(message).edited_under(&place);
    change_to_term.path.clear();
    // An example in a report is a payload, so none is sought.
    change_to_term.about(Subject::Other).with_search(ExampleSearch::default())
}
