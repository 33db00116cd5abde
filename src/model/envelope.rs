//! Where an event keeps its type, version, id, payload and links.

use std::fmt;
use std::sync::{Arc, LazyLock};

use serde::Deserialize;
use serde_json::Value;

use crate::schema::{Shape, keyword, push_pointer};

/// The way from an event to one of its fields, such as `context.type`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct FieldPath(Vec<String>);

impl FieldPath {
    pub(crate) fn new(names: &[&str]) -> FieldPath {
        FieldPath(names.iter().map(|name| (*name).to_owned()).collect())
    }

    /// Never empty.
    pub(crate) fn names(&self) -> &[String] {
        &self.0
    }

    pub(crate) fn first(&self) -> &str {
        &self.0[0]
    }

    pub(crate) fn last(&self) -> &str {
        &self.0[self.0.len() - 1]
    }

    /// The field `name` of the object that this field is in.
    pub(crate) fn sibling(&self, name: &str) -> FieldPath {
        FieldPath([&self.0[..self.0.len() - 1], &[name.to_owned()]].concat())
    }

    pub(crate) fn value_in<'v>(&self, event: &'v Value) -> Option<&'v Value> {
        self.0.iter().try_fold(event, |value, name| keyword::get(value, name))
    }

    pub(crate) fn text_in<'v>(&self, event: &'v Value) -> Option<&'v str> {
        self.value_in(event)?.as_str()
    }

    pub(crate) fn shape_in<'a>(&self, event: &Shape<'a>) -> Option<Shape<'a>> {
        self.0[1..].iter().try_fold(event.field(self.first())?, |shape, name| shape.field(name))
    }

    pub(crate) fn pointer(&self) -> String {
        let mut pointer = String::new();
        self.0.iter().for_each(|name| push_pointer(&mut pointer, name));
        pointer
    }

    /// Whether `dotted` is this path.
    pub(crate) fn is(&self, dotted: &str) -> bool {
        dotted.split('.').eq(self.0.iter().map(String::as_str))
    }
}

impl TryFrom<String> for FieldPath {
    type Error = String;

    fn try_from(dotted: String) -> Result<Self, String> {
        let names: Vec<_> = dotted.split('.').collect();
        if names.contains(&"") {
            return Err(format!("`{dotted}` is not the path of a field, such as `context.type`"));
        }
        Ok(FieldPath::new(&names))
    }
}

impl fmt::Display for FieldPath {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.join("."))
    }
}

/// `[envelope]`, or what is inferred in its place.
#[derive(Clone, Debug, Default, PartialEq, Hash, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Envelope {
    #[serde(rename = "type")]
    pub(crate) type_field: Option<FieldPath>,
    pub(crate) version: Option<FieldPath>,
    pub(crate) id: Option<FieldPath>,
    /// Pages put the field that it is in first.
    pub(crate) payload: Option<FieldPath>,
    /// A list, in each item of which are the next two.
    pub(crate) links: Option<FieldPath>,
    link_type: Option<FieldPath>,
    link_target: Option<FieldPath>,
    /// The fields that every event has alike, which pages fold.
    #[serde(skip)]
    pub(crate) common: Vec<String>,
    /// Whether the schemas describe only the payload, and not the envelope around it.
    #[serde(skip)]
    pub(crate) is_around: bool,
}

/// Where an event has its links.
#[derive(Clone, Copy)]
pub(crate) struct LinkFields<'a> {
    pub(crate) list: &'a FieldPath,
    pub(crate) name: &'a FieldPath,
    pub(crate) target: &'a FieldPath,
}

static DEFAULT: LazyLock<Arc<Envelope>> = LazyLock::new(|| {
    let path = |names| Some(FieldPath::new(names));
    Arc::new(Envelope {
        type_field: path(&["meta", "type"]),
        version: path(&["meta", "version"]),
        id: path(&["meta", "id"]),
        payload: path(&["data"]),
        links: path(&["links"]),
        link_type: path(&["type"]),
        link_target: path(&["target"]),
        common: vec!["meta".to_owned(), "links".to_owned()],
        is_around: false,
    })
});

impl Envelope {
    /// That of event definitions, unless the project says otherwise.
    pub(crate) fn usual() -> &'static Arc<Envelope> {
        &DEFAULT
    }

    /// A CloudEvent around a payload.
    pub(crate) fn cloud_event() -> Envelope {
        let path = |name| Some(FieldPath::new(&[name]));
        Envelope {
            type_field: path("type"),
            id: path("id"),
            payload: path("data"),
            is_around: true,
            ..Envelope::default()
        }
    }

    /// What it does not say about links is as usual.
    pub(crate) fn link_fields(&self) -> LinkFields<'_> {
        let or_usual = |pick: fn(&Envelope) -> &Option<FieldPath>| {
            pick(self)
                .as_ref()
                .or(pick(Envelope::usual()).as_ref())
                .expect("the usual envelope has links")
        };
        LinkFields {
            list: or_usual(|one| &one.links),
            name: or_usual(|one| &one.link_type),
            target: or_usual(|one| &one.link_target),
        }
    }
}

/// How one definition shows itself in an event.
#[derive(Debug, Default)]
pub(crate) struct Wire {
    pub(crate) envelope: Option<Arc<Envelope>>,
    /// What the envelope's type field may say.
    pub(crate) names: Vec<String>,
    /// What its version field says, if the schema has a constant for that.
    pub(crate) version: Option<String>,
    /// What a field such as `$schema` may say to name the definition.
    pub(crate) identifiers: Vec<String>,
    /// Whether the flattened schema fixes the type field, and the version field, to its own.
    pub(crate) pins_type: bool,
    pub(crate) pins_version: bool,
}

/// Which part of an event one of its top-level fields is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Section {
    Payload,
    /// By its place among those that every event has.
    Common(usize),
    Other,
}
