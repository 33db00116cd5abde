//! This file turns the fields of objects into the `Member`s of generated code, and the operations
//! of services into its `Call`s. It also writes their comments.
//!
//! The parameter `owner` is the version of a project's type that the field or the operation belongs
//! to.

use super::Lowering;
use crate::export::code::declaration::{Call, Member, TypeExpr};
use crate::export::code::identifiers::pascal_case;
use crate::export::code::usage::Usage;
use crate::model::{Definition, Fact, FactKind, shape_facts};
use crate::schema::{Field, Role, Shape};

impl<'a> Lowering<'a> {
    /// Returns a member for each field of the object `shape`, whose declaration is called `name`.
    pub(super) fn members(
        &mut self,
        shape: &Shape<'a>,
        name: &str,
        owner: Definition<'a>,
    ) -> Vec<Member<'a>> {
        let mut fields = shape.fields();
        for (role, part) in shape.parts() {
            // None of the exported languages has types that depend on a condition.
            if matches!(role, Role::If | Role::Not | Role::DependentOn(_))
                && let Some(schema) = part.members().next()
            {
                self.program.warnings.push(Usage::of_schema(name, schema).cannot_express(
                    "generated code",
                    &format!("`{}`", role.keyword()),
                    "only `validate` checks this rule",
                ));
            }

            // A field that the object has only under a condition becomes an optional member.
            if matches!(role, Role::Then | Role::Else | Role::DependentOn(_)) {
                for field in part.fields() {
                    if fields.iter().all(|known| known.name != field.name) {
                        fields.push(Field { required: false, ..field });
                    }
                }
            }
        }

        fields.into_iter().filter_map(|field| self.member(field, name, owner)).collect()
    }

    /// Adds the calls that `owner` declares to the program.
    pub(super) fn add_calls(&mut self, owner: Definition<'a>) {
        for call in owner.calls() {
            let name = pascal_case(&call.operation.name);
            let signature = &call.signature;

            let arguments = call
                .arguments()
                .into_iter()
                .filter_map(|argument| self.member(argument, &name, owner))
                .collect();
            let request = signature
                .field("request")
                .map(|request| self.value_type(&request, &format!("{name}Request"), owner));
            let result_field = signature.fields().into_iter().find(|field| field.name == "result");
            let result = result_field.and_then(|field| self.member(field, &name, owner));

            self.program.calls.push(Call {
                owner,
                operation: call.operation,
                doc: description(signature),
                arguments,
                request,
                result,
            });
        }
    }

    /// Returns the member for a `field` of the declaration or call that is named `parent`, or
    /// `None` if the field has no schema.
    fn member(
        &mut self,
        field: Field<'a>,
        parent: &str,
        owner: Definition<'a>,
    ) -> Option<Member<'a>> {
        let Field { name, required, shape } = field;

        let mut suffix = pascal_case(name);
        if suffix.is_empty() {
            suffix = "Field".to_owned();
        }
        let ty = self.value_type(&shape, &format!("{parent}{suffix}"), owner);

        let member = Member {
            name,
            required,
            doc: member_doc(&shape, &ty, owner),
            ty,
            deprecated: shape.flag("deprecated"),
            default: shape.get("default"),
            schema: shape.members().next()?,
        };
        if shape.get("x-arguments").is_some() {
            self.program.warnings.push(Usage::of_member(parent, &member).cannot_express(
                "generated code",
                "a field's arguments",
                "its comment has them",
            ));
        }
        Some(member)
    }
}

/// Returns the description of `shape`, or an empty string.
pub(super) fn description(shape: &Shape) -> String {
    let text = shape.description().and_then(|description| description.value.as_str());
    text.unwrap_or_default().trim().to_owned()
}

/// Returns the comment for a member of type `ty`: its description, and then a line for each rule
/// that the type does not express.
fn member_doc(shape: &Shape, ty: &TypeExpr, owner: Definition) -> String {
    let mut rules = Vec::new();
    if let Some(form) = shape.form().and_then(|form| form.value.as_str()) {
        rules.push(format!("Format: {}", form.trim()));
    }

    let mut facts = shape_facts(shape);
    if let Some(items) = shape.items() {
        facts.extend(shape_facts(&items));
    }
    for fact in facts {
        if !is_expressed_in_code(&fact, ty, owner) {
            rules.push(format!("{}: {}{}", fact.label, fact.values.join(", "), fact.text));
        }
    }

    if shape.get("contains").is_some() {
        rules.push("Must contain an item of a certain kind; see the schema.".to_owned());
    }
    format!("{}\n\n{}", description(shape), rules.join("\n")).trim().to_owned()
}

/// Returns whether a comment can leave `fact` out. An enum lists its own values, and a keyword that
/// the input format adds to JSON Schema has been dealt with when the input was read.
fn is_expressed_in_code(fact: &Fact, ty: &TypeExpr, owner: Definition) -> bool {
    match &fact.kind {
        FactKind::LegalValues => !matches!(ty, TypeExpr::Literals(_)),
        FactKind::VerbatimKeyword(keyword) => {
            owner.of().data().conventions.keywords.contains(&keyword.as_str())
        }
        _ => false,
    }
}
