//! Describes one difference between two versions of a type or a service, as plain data.
//!
//! `diff` makes most changes. A format that has its own rules of compatibility makes them too,
//! through [`CompatibilityRules`], which is why these types are a part of the model. Start reading
//! at [`Change`].

mod compatibility;
mod edit;
mod evidence;
mod sides;
mod step;

use std::ops::Range;
use std::sync::Arc;

use serde::Serialize;
use serde_json::Value;

pub(crate) use compatibility::CompatibilityRules;
use edit::Edit;
pub(crate) use edit::SchemaPart;
pub(crate) use evidence::{ExampleSearch, Hint, PathSegment, Proof, ProofStatus};
pub(crate) use sides::{OldNew, Side};
pub use step::Step;

/// The remark that `Change::undecided` adds to a message.
const CANNOT_TELL: &str = "; cannot tell if this allows more or less";

/// The reason that `Change::given_up` adds to such a remark.
const GAVE_UP: &str = ", because the search for a proof gave up";

/// One difference between two versions, with the version step that it needs: major, minor, patch or
/// none.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Change {
    /// A field's dotted path, or `links.<TYPE>`. The path is empty for the type as a whole.
    pub(crate) path: String,
    pub(crate) kind: ChangeKind,
    pub(crate) step: Step,
    /// The change in words, for people. Code goes by `kind` and `subject` instead.
    pub(crate) message: String,
    /// Whether a value that the old version accepts is rejected by the new one.
    pub(crate) breaks_producers: bool,
    #[serde(flatten)]
    pub(crate) proof: Option<Box<Proof>>,
    /// Whether `proof` is missing because the search for an example ran out of its budget.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) example_given_up: bool,
    /// The rule that was edited, with its values. Give each change one, with [`Change::editing`].
    #[serde(skip)]
    pub(crate) edit: Option<Edit>,
    #[serde(skip)]
    pub(crate) subject: Subject,
    #[serde(skip)]
    pub(crate) status: ProofStatus,
    #[serde(skip)]
    pub(crate) search: ExampleSearch,
    /// The remark in `message` that the effect of the change is not known, if there is one.
    #[serde(skip)]
    remark: Option<Remark>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Remark {
    /// The bytes of the message that the remark takes up.
    place: Range<usize>,
    /// Whether the remark ends in `GAVE_UP`.
    has_reason: bool,
}

/// The category of a change, as the JSON report names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ChangeKind {
    TypeAdded,
    TypeRemoved,
    FieldAdded,
    FieldRemoved,
    FieldRenamed,
    TypeChanged,
    RequiredChanged,
    ValuesNarrowed,
    ValuesWidened,
    /// One rule has replaced another, and which allows more cannot be decided.
    Undecided,
    LinkAdded,
    LinkRemoved,
    LinkChanged,
    TargetAdded,
    TargetRemoved,
    ServiceAdded,
    ServiceRemoved,
    OperationAdded,
    OperationRemoved,
    ChannelAdded,
    ChannelRemoved,
    /// Messages go to another place, or in another way, as when a topic or a protocol changes.
    RouteChanged,
    /// Something changed that is not prose, and that no validator reads, such as a `default`.
    Annotation,
    /// Only prose changed.
    Documentation,
}

/// What a change is about, for the changes that other code has to recognise.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    /// Whether the value is deprecated, or the details of its deprecation.
    Deprecation,
    /// The list of the CloudEvents types that the value is the payload of.
    EventTypes,
    /// The JSON types of the value, by the names that they have in each version.
    JsonTypes(Arc<OldNew<Vec<&'static str>>>),
    /// One string that is a legal value in only one of the versions.
    Constant(Arc<str>),
    /// Anything else.
    Other,
}

impl Subject {
    /// Returns the subject of a change that adds or removes the one legal value `value`.
    pub(crate) fn of_constant(value: &Value) -> Subject {
        match value {
            Value::String(text) => Subject::Constant(text.as_str().into()),
            _ => Subject::Other,
        }
    }
}

/// The parts of a change that a reader sees. Two changes with equal keys would look like a
/// repetition.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct DedupKey {
    path: String,
    message: String,
    breaks_producers: bool,
}

impl Change {
    /// Returns a change to the value as a whole that breaks no producer.
    pub(crate) fn new(kind: ChangeKind, step: Step, message: impl Into<String>) -> Change {
        let status = match kind {
            ChangeKind::TypeChanged
            | ChangeKind::RequiredChanged
            | ChangeKind::ValuesNarrowed
            | ChangeKind::ValuesWidened
            | ChangeKind::Undecided => ProofStatus::Open,
            _ => ProofStatus::Declared,
        };

        Change {
            path: String::new(),
            kind,
            step,
            message: message.into(),
            breaks_producers: false,
            proof: None,
            example_given_up: false,
            edit: None,
            subject: Subject::Other,
            status,
            search: ExampleSearch::default(),
            remark: None,
        }
    }

    /// Returns a change after which fewer values are valid. Consumers are safe, so a patch step is
    /// enough, but producers may break.
    pub(crate) fn narrowed(message: impl Into<String>) -> Change {
        Change::new(ChangeKind::ValuesNarrowed, Step::Patch, message).breaking_producers(true)
    }

    /// Returns a change after which more values are valid. It needs a major step, because a
    /// consumer may now receive a value that it cannot handle.
    pub(crate) fn widened(message: impl Into<String>) -> Change {
        Change::new(ChangeKind::ValuesWidened, Step::Major, message)
    }

    /// Returns a change whose effect is not known, with a remark that says so after `message`.
    /// It is given a patch step, which is the least that it can need.
    pub(crate) fn undecided(message: &str) -> Change {
        Change::new(ChangeKind::Undecided, Step::Patch, message).doubting(CANNOT_TELL)
    }

    /// Ends the message with `remark`, which says what is not known, in place of an earlier remark.
    pub(crate) fn doubting(self, remark: &str) -> Change {
        let message = self.message_without_remark();
        let place = message.len()..message.len() + remark.len();
        Change {
            message: message + remark,
            remark: Some(Remark { place, has_reason: false }),
            ..self
        }
    }

    /// Makes an undecided change say that a budget ran out. Any other change stays as it is.
    pub(crate) fn given_up(mut self) -> Change {
        if let Some(remark) = &mut self.remark
            && !remark.has_reason
        {
            self.message.insert_str(remark.place.end, GAVE_UP);
            remark.place.end += GAVE_UP.len();
            remark.has_reason = true;
        }
        self
    }

    /// Returns a change to prose alone.
    pub(crate) fn reworded() -> Change {
        Change::new(ChangeKind::Documentation, Step::None, "documentation changed").editing(
            "description",
            (),
            (),
        )
    }

    /// Sets whether a value that the old version accepts is rejected by the new one.
    pub(crate) fn breaking_producers(self, breaks_producers: bool) -> Change {
        Change { breaks_producers, ..self }
    }

    pub(crate) fn about(self, subject: Subject) -> Change {
        Change { subject, ..self }
    }

    pub(crate) fn with_message(self, message: String) -> Change {
        Change { message, remark: None, ..self }
    }

    /// Returns this change as it is seen from one level further out. A change at `city`, inside
    /// `address`, is a change at `address.city`.
    pub(crate) fn inside(mut self, name: &str) -> Change {
        let dot = if name.is_empty() || self.path.is_empty() { "" } else { "." };
        self.path = [name, dot, &self.path].concat();
        self
    }

    /// Returns the message without the remark that the effect of the change is not known.
    fn message_without_remark(&self) -> String {
        let mut message = self.message.clone();
        if let Some(remark) = &self.remark {
            message.replace_range(remark.place.clone(), "");
        }
        message
    }

    pub(crate) fn dedup_key(&self) -> DedupKey {
        DedupKey {
            path: self.path.clone(),
            message: self.message.clone(),
            breaks_producers: self.breaks_producers,
        }
    }

    /// Returns whether this change may break those who receive the type or those who send it.
    pub(crate) fn is_breaking(&self) -> bool {
        self.step == Step::Major || self.breaks_producers
    }

    /// Returns whether the effect of this change is not known.
    pub(crate) fn is_undecided(&self) -> bool {
        self.kind == ChangeKind::Undecided
    }

    /// Returns whether this change is to the deprecation of the whole type, and not of a field.
    pub(crate) fn is_about_deprecation(&self) -> bool {
        self.path.is_empty() && self.subject == Subject::Deprecation
    }

    /// Returns whether this change is to the list of the CloudEvents types of the whole type.
    pub(crate) fn is_about_event_types(&self) -> bool {
        self.path.is_empty() && self.subject == Subject::EventTypes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_added_remark_is_taken_out_of_a_message() {
        let authors_words = format!("pattern {CANNOT_TELL} added");
        let change = Change::undecided(&authors_words).in_part(SchemaPart::Then);
        assert_eq!(change.message_without_remark(), format!("{authors_words} (in then)"));

        let change = change.given_up().given_up();
        assert_eq!(change.message, format!("{authors_words}{CANNOT_TELL}{GAVE_UP} (in then)"));
        assert_eq!(change.message_without_remark(), format!("{authors_words} (in then)"));
    }
}
