//! This file describes the fields of a type for the template `type.md`, which gives each a heading.

use serde::Serialize;

use super::writer::{TypeLink, Writer};
use crate::model::{Definition, Envelope, Fact, Label, Row, Section, literal};
use crate::schema::Shape;

/// Markdown has no deeper heading than this.
const MAX_HEADING_LEVEL: usize = 6;

/// One entry in the flat list of a type's contents: a field at any depth, or a part such as an
/// option of a `oneOf`.
#[derive(Serialize)]
pub(super) struct Field<'a> {
    /// This is `data` in an event's payload, and `meta` or `links` in its *envelope*, which is the
    /// structure that all events have around their payloads. It is empty in a type that has no such
    /// sections.
    section: &'a str,
    heading: String,
    /// The heading has this many `#`.
    level: usize,
    #[serde(rename = "type")]
    type_name: String,
    reference: Option<TypeLink<'a>>,
    /// This is `None` for a row that is not a field.
    required: Option<bool>,
    flags: Vec<&'static str>,
    /// This is the author's description of the value's format, in words.
    form: String,
    facts: Vec<Fact>,
    description: String,
}

/// Describes the `rows` of `definition`, except for the first, which is the type itself.
pub(super) fn describe_all<'a>(
    writer: &Writer<'a>,
    definition: Definition<'a>,
    rows: &[Row<'a>],
) -> Vec<Field<'a>> {
    let has_usual_envelope = definition.envelope() == Envelope::usual().as_ref();
    let mut fields = Vec::new();

    // A branch is a top-level row, followed by the rows inside it.
    for branch in rows.get(1..).unwrap_or_default().chunk_by(|_, next| next.depth > 1) {
        let top = &branch[0];
        let (section, shown_rows) = match (top.label, definition.section(top.name())) {
            // In the usual envelope, each of `meta`, `data` and `links` is a section, whose heading
            // replaces the field's own row.
            (Label::Field(name), Section::Payload | Section::Common(_)) if has_usual_envelope => {
                (name, &branch[1..])
            }
            (Label::Field(_), Section::Payload) => ("data", branch),
            (Label::Field(_), Section::Common(_)) => ("meta", branch),
            _ => ("", branch),
        };
        fields.extend(shown_rows.iter().map(|row| describe(writer, definition, row, section)));
    }
    fields
}

pub(super) fn describe<'a>(
    writer: &Writer<'a>,
    definition: Definition<'a>,
    row: &Row<'a>,
    section: &'a str,
) -> Field<'a> {
    let heading = match row.role_name() {
        Some(role) => format!("{} {role} {}", row.path, row.name()).trim().to_owned(),
        None => row.path.clone(),
    };
    let level = if section.is_empty() { row.depth + 2 } else { row.depth + 1 };
    let required = match row.label {
        Label::Field(_) => Some(row.required),
        _ => None,
    };

    // The description of the type itself is at the top of its page already.
    let description = match row.label {
        Label::Root => None,
        _ => row.layers.iter().find_map(Shape::description),
    };
    let form = row.layers.iter().find_map(Shape::form);

    let mut facts = row.facts(definition);
    facts.extend(value_descriptions(row));

    Field {
        section,
        heading,
        level: level.min(MAX_HEADING_LEVEL),
        type_name: row.type_name(),
        reference: row.refers_to(definition).map(|target| writer.type_link(target.of())),
        required,
        flags: row.flags(),
        form: writer.prose(form.map(|form| form.value)),
        facts,
        description: writer.prose(description.map(|description| description.value)),
    }
}

/// Returns a fact for each legal value of `row` that has a description of its own.
fn value_descriptions(row: &Row) -> Vec<Fact> {
    let mut facts = Vec::new();
    for layer in &row.layers {
        let descriptions = layer.value_descriptions();
        for value in layer.values().unwrap_or_default() {
            if let Some(description) = descriptions.get(value)
                && let Some(text) = description.value.as_str()
            {
                facts.push(Fact::words(&literal(value), text));
            }
        }
    }
    facts
}
