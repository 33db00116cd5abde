//! What is kept of an event once it has been checked by itself. Its JSON is dropped, and this much
//! goes on to the checks that compare it with other events.

use super::id::{EventId, SourceKey};
use crate::finding::Finding;
use crate::model::{DefinitionId, TypeId};

/// The result of checking one event by itself. It is empty for an event that was skipped.
#[derive(Default)]
pub(super) struct CheckedEvent {
    pub(super) id: Option<EventId>,
    /// This is set if the id need be unique only among the events of one source.
    pub(super) source: Option<SourceKey>,
    /// The type may be known while the definition is not, if the event states a version that the
    /// type does not have, or could not be checked.
    pub(super) ty: Option<TypeId>,
    /// This is the version of the type that the event was checked against.
    pub(super) definition: Option<DefinitionId>,
    /// This is true if the event does not say what it is, and its type was guessed from its fields.
    pub(super) is_guessed: bool,
    pub(super) links: Vec<EventLink>,
    /// Each finding has a JSON pointer into the event. `batch.rs` or `run.rs` then adds its
    /// position in the file.
    pub(super) findings: Vec<Finding>,
}

/// One entry in an event's list of links to other events.
pub(super) struct EventLink {
    /// The index of the entry in that list.
    pub(super) index: usize,
    /// The line of the entry. It is 0 until `batch.rs` or `run.rs` fills it in.
    pub(super) line: usize,
    pub(super) link_type: LinkType,
    /// This is true if an earlier entry has the same link type, and only one is allowed.
    pub(super) is_repeated: bool,
    pub(super) target: EventId,
}

/// The link type that an entry states, such as `CAUSE`.
pub(super) enum LinkType {
    /// The event's definition declares it, at this index among its link types.
    Declared(usize),
    /// The definition has no link type of this name.
    Undeclared(Box<str>),
}

/// A checked event whose findings and links have their positions in a file.
pub(super) struct LocatedEvent {
    pub(super) event: CheckedEvent,
    /// The event begins at this line and column, which are both counted from 1.
    pub(super) line: usize,
    pub(super) column: usize,
}

/// This is the next event of a file, or a finding that says why it could not be read.
pub(super) type EventResult = Result<LocatedEvent, Finding>;
