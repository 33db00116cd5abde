//! With the option `proto_json`, a union of records becomes one message that has the fields of all
//! of them, because the JSON of a `oneof` has a wrapper that events lack. This file merges them.

use std::collections::HashSet;

use crate::export::code::{AdditionalFields, Body, Member, Program, TypeExpr};

/// Returns the members of every record that a value of the declaration (the named type) at `index`
/// can be.
///
/// Returns `None` if no message can hold such a value: it may be something other than a record, or
/// it expressly allows fields that have no names.
pub(super) fn merged_members<'a>(program: &Program<'a>, index: usize) -> Option<Vec<Member<'a>>> {
    let mut merged = Vec::new();

    let mut seen = HashSet::from([index]);
    let mut stack = vec![index];
    while let Some(current) = stack.pop() {
        match &program.declarations[current].body {
            Body::Union { options, .. } => {
                // They go on the stack in reverse, so that they come off it in order.
                for option in options.iter().rev() {
                    let TypeExpr::Named(option) = program.resolve(option).ty else { return None };
                    if seen.insert(option) {
                        stack.push(option);
                    }
                }
            }
            Body::Record { additional: AdditionalFields::Typed(_), .. } => return None,
            Body::Record { .. } => {}
            Body::Enum { .. } | Body::Alias { .. } => return None,
        }

        for member in program.members(current) {
            // What only one option requires is optional in the whole.
            let required = member.required && current == index;
            merge(program, &mut merged, Member { required, ..member.clone() });
        }
    }
    Some(merged)
}

/// Adds `member` to `merged`. If `merged` has a member of that name already, that one is kept, and
/// its type becomes `Any` if the two differ.
fn merge<'a>(program: &Program<'a>, merged: &mut Vec<Member<'a>>, member: Member<'a>) {
    let Some(existing) = merged.iter_mut().find(|existing| existing.name == member.name) else {
        merged.push(member);
        return;
    };
    if program.resolve(&existing.ty).ty != program.resolve(&member.ty).ty {
        existing.ty = TypeExpr::Any;
    }
}
