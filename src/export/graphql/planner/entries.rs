//! This file plans the fields, arguments and enum values of a GraphQL schema, and gives them legal
//! names.

use super::{Planner, defaults};
use crate::export::code::{EnumValue, Member, NameScope, Usage, identifier};
use crate::export::graphql::schema::{Direction, Entry, TypeRef};

impl<'a> Planner<'_, 'a> {
    /// Returns an entry for each of the `members` of the type or the operation that is named
    /// `parent`. A member that can have no value is left out.
    pub(super) fn fields(
        &mut self,
        parent: &str,
        members: &[Member<'a>],
        direction: Direction,
    ) -> Vec<Entry> {
        let members: Vec<&Member> = members.iter().filter(|member| member.is_allowed()).collect();
        let json_names = members.iter().map(|member| member.name);
        let names = NameScope::case_sensitive().claim_all(json_names, legal_name);

        let mut fields = Vec::new();
        for (member, name) in members.into_iter().zip(names) {
            let usage = Usage::of_member(parent, member);
            let ty = self.member_type(member, direction, usage);

            let mut field = self.named_entry(name, member.name, usage);
            if !self.style.is_minimal {
                self.add_details(&mut field, member, &ty, direction);
            }
            field.ty = Some(ty);
            fields.push(field);
        }
        fields
    }

    fn member_type(&mut self, member: &Member<'a>, direction: Direction, usage: Usage) -> TypeRef {
        if member.required {
            return self.type_ref(&member.ty, direction, usage);
        }

        // The records around an optional field do not require what is inside it.
        let outer_chain = std::mem::take(&mut self.required_chain);
        let ty = self.type_ref(&member.ty, direction, usage);
        self.required_chain = outer_chain;
        ty.nullable().clone()
    }

    /// Gives `field`, whose type is `ty`, the description, default and deprecation of `member`.
    fn add_details(&self, field: &mut Entry, member: &Member, ty: &TypeRef, direction: Direction) {
        field.doc = member.doc.clone();

        match direction {
            Direction::Output => field.deprecated = member.deprecated,
            Direction::Input => {
                // GraphQL forbids deprecating an input that must be given.
                field.deprecated = member.deprecated && !ty.is_non_null();
                field.default =
                    member.default.and_then(|value| defaults::literal(&self.schema, value, ty));
            }
        }
    }

    pub(super) fn enum_values(&mut self, values: &[EnumValue], usage: Usage) -> Vec<Entry> {
        let scope = NameScope::case_sensitive().reserving("true false null");
        let names = scope.claim_all(values.iter().map(|value| value.value), legal_name);

        let mut entries = Vec::new();
        for (name, EnumValue { value, doc }) in names.into_iter().zip(values) {
            entries.push(Entry { doc: doc.clone(), ..self.named_entry(name, value, usage) });
        }
        entries
    }

    /// Returns an entry that has only a name. If that is not its name in JSON, this also warns.
    fn named_entry(&mut self, name: String, json_name: &str, usage: Usage) -> Entry {
        if name == json_name {
            return Entry { name, ..Entry::default() };
        }

        self.warn(
            usage,
            &format!("the name `{json_name}`"),
            &format!("it is called `{name}`, and `@json` has its own name"),
        );
        Entry { name, json_name: Some(json_name.to_owned()), ..Entry::default() }
    }
}

/// Returns `name` as a GraphQL name. Those that begin with `__` are reserved for introspection.
pub(super) fn legal_name(name: &str) -> String {
    let name = identifier(name);
    if name.starts_with("__") { format!("_{}", name.trim_start_matches('_')) } else { name }
}
