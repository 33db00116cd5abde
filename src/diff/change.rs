//! One change, and the evidence for it.

use std::sync::Arc;

use serde::Serialize;
use serde_json::{Value, json};

use super::Step;
use crate::config::FailOn;
use crate::generate::{with_field, with_item};

const CANNOT_TELL: &str = "; cannot tell if this allows more or less";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Kind {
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
    /// Something that no validator reads, other than words.
    Annotation,
    Documentation,
}

/// One of the two versions. It is also their place in a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Side {
    Old,
    New,
}

impl Side {
    /// This side's part of `pair`, and then the other's.
    pub(super) fn first<T>(self, [old, new]: [T; 2]) -> [T; 2] {
        if self == Side::Old { [old, new] } else { [new, old] }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Change {
    /// A field's dotted path, or `links.<TYPE>`. Empty for the type as a whole.
    pub(crate) path: String,
    pub(crate) kind: Kind,
    pub(crate) step: Step,
    pub(crate) message: String,
    /// Whether something that was valid no longer is.
    pub(crate) breaks_producers: bool,
    #[serde(flatten)]
    pub(crate) proof: Option<Box<Proof>>,
    #[serde(skip)]
    pub(super) standing: Standing,
    #[serde(skip)]
    pub(super) lead: Lead,
}

/// A whole value that only one of the two versions accepts.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Proof {
    pub(crate) example: Value,
    pub(crate) valid_in: Side,
}

/// How far a change has been checked against the other rules for the same value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Standing {
    /// One rule differs. The others may make up for it.
    Open,
    /// The other changes may have an effect in the opposite direction too.
    Precaution,
    /// The same, but only if a schema that is still being compared turns out to differ.
    IfRecursionChanged,
    Settled,
    /// It is about what the schema tells its readers, whatever values it accepts.
    Declared,
}

/// Where to look for a proof.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Lead {
    /// For each side, a schema for the values that only it is likely to accept.
    clues: [Option<Arc<Clue>>; 2],
    /// The name of a newly declared field.
    unsent: Option<Arc<str>>,
    /// From the value that the clues are for, outwards.
    trail: Vec<Turn>,
}

/// A schema. The commonest are kept as a field's name, since few are ever followed.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) enum Clue {
    Having(String),
    Lacking(String),
    Schema(Value),
}

impl Clue {
    fn schema(&self) -> Value {
        match self {
            Clue::Having(name) => with_field(name, json!({})),
            Clue::Lacking(name) => json!({"type": "object", "properties": {name: false}}),
            Clue::Schema(schema) => schema.clone(),
        }
    }
}

impl From<Value> for Clue {
    fn from(schema: Value) -> Clue {
        Clue::Schema(schema)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Turn {
    Field(Arc<str>),
    Item(usize),
    /// The value also fits this schema, which picks an option.
    Also(Arc<Value>),
}

impl Lead {
    pub(super) fn has_clue(&self, side: Side) -> bool {
        self.clues[side as usize].is_some()
    }

    /// The clue for `side`, as a schema for the outermost value.
    pub(super) fn clue(&self, side: Side) -> Option<Value> {
        Some(self.wrapped(self.clues[side as usize].as_deref()?.schema()))
    }

    fn wrapped(&self, inner: Value) -> Value {
        self.trail.iter().fold(inner, |inner, turn| match turn {
            Turn::Field(name) => with_field(name, inner),
            Turn::Item(index) => with_item(*index, inner),
            Turn::Also(rule) => json!({"allOf": [rule, inner]}),
        })
    }

    /// The values themselves, one for each side.
    pub(super) fn to_values(values: [Option<Value>; 2]) -> Lead {
        Lead {
            clues: values.map(|value| Some(Arc::new(json!({"const": value?}).into()))),
            ..Lead::default()
        }
    }
}

impl Change {
    pub(super) fn new(kind: Kind, step: Step, message: impl Into<String>) -> Change {
        use Kind::{RequiredChanged, TypeChanged, Undecided, ValuesNarrowed, ValuesWidened};
        let is_about_values =
            [TypeChanged, RequiredChanged, ValuesNarrowed, ValuesWidened, Undecided]
                .contains(&kind);
        Change {
            path: String::new(),
            kind,
            step,
            message: message.into(),
            breaks_producers: false,
            proof: None,
            standing: if is_about_values { Standing::Open } else { Standing::Declared },
            lead: Lead::default(),
        }
    }

    pub(super) fn narrowed(message: impl Into<String>) -> Change {
        Change::new(Kind::ValuesNarrowed, Step::Patch, message).breaking(true)
    }

    pub(super) fn widened(message: impl Into<String>) -> Change {
        Change::new(Kind::ValuesWidened, Step::Major, message)
    }

    /// It needs at least a patch step, and every step is that.
    pub(super) fn undecided(message: &str) -> Change {
        Change::new(Kind::Undecided, Step::Patch, format!("{message}{CANNOT_TELL}"))
    }

    pub(super) fn reworded() -> Change {
        Change::new(Kind::Documentation, Step::None, "documentation changed")
    }

    /// The same change, now that more is known of what it does.
    pub(super) fn recast(&self, kind: Kind) -> Change {
        let message = self.message.replace(CANNOT_TELL, "");
        let change = match kind {
            Kind::ValuesWidened => Change::widened(message),
            Kind::ValuesNarrowed => Change::narrowed(message),
            _ => Change::undecided(&message),
        };
        Change { path: self.path.clone(), lead: self.lead.clone(), ..change }
    }

    /// Whether it may break those who receive, or those who send.
    pub(super) fn is_breaking(&self) -> bool {
        self.step == Step::Major || self.breaks_producers
    }

    pub(crate) fn is_caught_by(&self, kind: FailOn) -> bool {
        match kind {
            FailOn::Major => self.step == Step::Major,
            FailOn::Minor => self.step >= Step::Minor,
            FailOn::Producers => self.breaks_producers,
            FailOn::Undecided => self.kind == Kind::Undecided,
        }
    }

    /// Whether it says that the whole type is now deprecated, or no longer.
    pub(crate) fn is_about_deprecation(&self) -> bool {
        self.path.is_empty() && self.kind == Kind::Annotation && self.message.contains("deprecat")
    }

    /// Whether it says that a value is valid that was not.
    pub(super) fn widens(&self) -> bool {
        self.step == Step::Major && self.standing != Standing::Declared
    }

    pub(super) fn breaking(self, breaks_producers: bool) -> Change {
        Change { breaks_producers, ..self }
    }

    pub(super) fn standing(self, standing: Standing) -> Change {
        Change { standing, ..self }
    }

    /// Opens a change that was settled for one rule, when others may apply to the same value.
    pub(super) fn reopened(self) -> Self {
        if self.standing == Standing::Settled { self.standing(Standing::Open) } else { self }
    }

    /// `clue` is a schema for the values that only `side` is likely to accept.
    pub(super) fn clue(mut self, side: Side, clue: impl Into<Clue>) -> Change {
        self.lead.clues[side as usize] = Some(Arc::new(clue.into()));
        self
    }

    /// The same change, with its clues one step further in.
    pub(super) fn by(mut self, turn: Turn) -> Change {
        self.lead.trail.push(turn);
        self
    }

    /// The same change, in a part of the value that has no path of its own.
    pub(super) fn under(self, part: &str) -> Change {
        Change { message: format!("{} (in {part})", self.message), ..self }
    }

    /// The same change, seen from one level further out.
    pub(super) fn inside(&self, name: &str) -> Change {
        let dot = if name.is_empty() || self.path.is_empty() { "" } else { "." };
        Change { path: [name, dot, &self.path].concat(), ..self.clone() }
    }

    /// A schema for the values that differ between the sides on its account, and that `side` accepts.
    pub(super) fn avoidable(&self, side: Side) -> Option<Value> {
        self.lead.clue(side).or_else(|| {
            Some(self.lead.wrapped(with_field(self.lead.unsent.as_deref()?, json!({}))))
        })
    }

    /// Marks a field that producers are taken not to have sent, though they could.
    pub(super) fn unsent(mut self, name: &str) -> Change {
        self.lead.unsent = Some(name.into());
        self
    }

    /// What makes two changes the same to a reader.
    pub(super) fn gist(&self) -> (String, String, bool) {
        (self.path.clone(), self.message.clone(), self.breaks_producers)
    }
}
