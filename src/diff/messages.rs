//! What changed in a message, beside its payload.

use super::change::ExampleSearch;
use super::{Change, ChangeKind, Differ, Step};
use crate::model::{Definition, HEADERS};
use crate::schema::Shape;

impl Differ {
    /// The changes to the headers, with paths from there.
    pub(super) fn headers(&mut self, old: Definition, new: Definition) -> Vec<Change> {
        if old.headers().or(new.headers()).is_none() {
            return Vec::new();
        }
        let has_both = old.headers().and(new.headers()).is_some();
        let [old, new] = [old, new].map(|side| Shape::all_of(side.headers()));
        let mut changes = self.shapes(&old, &new).to_vec();
        // Headers are an object, whether or not a schema says so.
        changes.retain(|change| {
            has_both || !(change.path.is_empty() && change.kind == ChangeKind::TypeChanged)
        });
        changes
    }

    pub(super) fn messages(&mut self, old: Definition, new: Definition) -> Vec<Change> {
        let (Some(before), Some(after)) = (&old.data().message, &new.data().message) else {
            return Vec::new();
        };
        // An example is of a payload, so none is sought for a header.
        let in_headers =
            |change: &Change| change.clone().inside(HEADERS).with_search(ExampleSearch::default());
        let mut changes: Vec<_> = self.headers(old, new).iter().map(in_headers).collect();
        let [from, to] = [old, new]
            .map(|side| side.data().original.as_ref().map_or("JSON Schema", |own| own.title));
        if from != to && before.unread.is_none() && after.unread.is_none() {
            let message = format!("payload changed from {from} to {to}");
            changes.push(
                Change::new(ChangeKind::TypeChanged, Step::Major, message).breaking_producers(true),
            );
        }
        if before.bindings != after.bindings {
            changes.push(Change::undecided("bindings changed"));
        }
        if let (Some(from), Some(to)) = (&before.content_type, &after.content_type)
            && from != to
        {
            changes.push(
                Change::new(
                    ChangeKind::TypeChanged,
                    Step::Major,
                    format!("content type changed from {from} to {to}"),
                )
                .breaking_producers(true),
            );
        }
        if before.correlation_id != after.correlation_id {
            changes.push(Change::new(
                ChangeKind::Annotation,
                Step::Patch,
                "the correlation id has another place",
            ));
        }
        if before.unread != after.unread {
            changes.push(Change::undecided("a payload in a format that is not read has changed"));
        }
        changes
    }
}
