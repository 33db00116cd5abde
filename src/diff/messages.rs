//! What changed in a message, beside its payload.

use super::change::Lead;
use super::{Change, Differ, Kind, Step};
use crate::model::{Definition, HEADERS};
use crate::schema::Shape;

impl Differ {
    pub(super) fn messages(&mut self, old: Definition, new: Definition) -> Vec<Change> {
        let (Some(before), Some(after)) = (&old.data().message, &new.data().message) else {
            return Vec::new();
        };
        let mut changes = Vec::new();
        if old.headers().or(new.headers()).is_some() {
            let has_both = old.headers().and(new.headers()).is_some();
            let [old, new] = [old, new].map(|side| Shape::all_of(side.headers()));
            for change in self.shapes(&old, &new).iter() {
                // Headers are an object, whether or not a schema says so.
                if has_both || !(change.path.is_empty() && change.kind == Kind::TypeChanged) {
                    // An example is of a payload, so none is sought for these.
                    changes.push(Change { lead: Lead::default(), ..change.inside(HEADERS) });
                }
            }
        }
        if let (Some(from), Some(to)) = (&before.content_type, &after.content_type)
            && from != to
        {
            changes.push(
                Change::new(
                    Kind::TypeChanged,
                    Step::Major,
                    format!("content type changed from {from} to {to}"),
                )
                .breaking(true),
            );
        }
        if before.correlation_id != after.correlation_id {
            changes.push(Change::new(
                Kind::Annotation,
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
