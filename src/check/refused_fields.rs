//! Finds the fields that one part of an `allOf` declares, and that another part refuses.
//!
//! `additionalProperties: false` sees only the `properties` that are written beside it. A schema
//! that has it therefore cannot be extended with more fields, through `allOf` or through `$ref`.

use crate::finding::{Code, Finding};
use crate::schema::{Schema, Shape};

/// Checks `root` and every schema that is written inside it.
pub(super) fn check(root: Schema) -> Vec<Finding> {
    let mut findings = Vec::new();
    root.walk(&mut |schema| {
        let extends_its_target = schema.target().is_some() && schema.rule("properties").is_some();
        if extends_its_target || schema.rule("allOf").is_some() {
            findings.extend(first_refused_field(schema));
        }
    });
    findings
}

/// Looks at the members of `schema`, which are itself and all that its `$ref` and `allOf` bring in.
/// Returns a finding for the first field that one member declares and another refuses.
fn first_refused_field(schema: Schema) -> Option<Finding> {
    let shape = Shape::of(schema);
    let closed_members: Vec<_> = shape.members().filter(|member| is_closed(*member)).collect();

    // A field whose own schema is `false` is meant to be refused.
    let mut fields = shape.members().flat_map(|member| member.named_rules("properties"));
    let (name, field) = fields.find(|(name, field)| {
        field.value != false && closed_members.iter().any(|member| !knows_field(*member, name))
    })?;

    let message = format!(
        "`{name}` can never be sent here: `additionalProperties: false` sees only the `properties` beside it"
    );
    let finding = Finding::new(Code::RefusedField, message)
        .help(
            "use `unevaluatedProperties: false` around all the parts, or list the field there too",
        )
        .with_group_key("closed");

    // A field from another file may be fine there, so the finding goes where the parts are
    // combined.
    let place = if field.document == schema.document { field } else { schema };
    Some(place.mark_key(finding))
}

fn is_closed(member: Schema) -> bool {
    member.rule("additionalProperties").is_some_and(|rule| rule.value == false)
}

/// Returns whether `member` itself names the field, or has a pattern that matches its name.
fn knows_field(member: Schema, name: &str) -> bool {
    let is_named = member.rule("properties").is_some_and(|fields| fields.get(name).is_some());
    let mut patterns = member.named_rules("patternProperties");
    is_named || patterns.any(|(pattern, _)| member.patterns().matches(pattern, name))
}
