//! Fields that one part of an `allOf` declares, and that another part refuses.

use crate::finding::{Code, Finding};
use crate::schema::{Schema, Shape};

pub(super) fn check(root: Schema) -> Vec<Finding> {
    let mut findings = Vec::new();
    root.walk(&mut |schema| {
        if schema.rule("allOf").is_some()
            || schema.target().is_some() && schema.rule("properties").is_some()
        {
            findings.extend(refused(schema));
        }
    });
    findings
}

fn refused(schema: Schema) -> Option<Finding> {
    let shape = Shape::of(schema);
    let own_fields = |member: Schema<'_>, name: &str| {
        member.rule("properties").is_some_and(|fields| fields.get(name).is_some())
            || member
                .named_rules("patternProperties")
                .any(|(pattern, _)| member.patterns().matches(pattern, name))
    };
    let closed = shape.members().filter(|member| {
        member.rule("additionalProperties").is_some_and(|rule| rule.value == false)
    });
    let closed: Vec<_> = closed.collect();
    let mut declared = shape.members().flat_map(|member| member.named_rules("properties"));
    let (name, field) = declared.find(|(name, field)| {
        field.value != false && closed.iter().any(|member| !own_fields(*member, name))
    })?;
    let message = format!(
        "`{name}` can never be sent here: `additionalProperties: false` sees only the `properties` beside it"
    );
    let finding = Finding::new(Code::RefusedField, message).help(
        "use `unevaluatedProperties: false` around all the parts, or list the field there too",
    );
    Some(
        if field.document == schema.document { field } else { schema }
            .mark_key(finding.with_group_key("closed")),
    )
}
