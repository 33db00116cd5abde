//! Names that are made of each declaration's path from the root, with a `T0` for each object or
//! array and an `I<n>` for each option.

use crate::export::code::{Body, Names, Program, Ty, capitalized, identifier};

pub(super) fn rename(program: &mut Program) {
    let mut names = Names::new("", str::to_owned);
    let mut is_named = vec![false; program.declarations.len()];
    let mut waiting = vec![(Ty::Named(0), program.declarations[0].name.clone())];
    while let Some((ty, path)) = waiting.pop() {
        match ty {
            Ty::Nullable(inner) => waiting.push((*inner, path)),
            Ty::List(item) => waiting.push((*item, path + "T0")),
            Ty::Named(index) if !std::mem::replace(&mut is_named[index], true) => {
                let one = &mut program.declarations[index];
                let path = if matches!(one.body, Body::Record { .. }) { path + "T0" } else { path };
                let inner: Vec<_> = match &one.body {
                    Body::Record { members, .. } => members
                        .iter()
                        .map(|m| (m.ty.clone(), format!("{path}{}", step(m.name))))
                        .collect(),
                    Body::Union { options, .. } => options
                        .iter()
                        .enumerate()
                        .map(|(at, ty)| (ty.clone(), format!("{path}I{at}")))
                        .collect(),
                    Body::Alias { of } => vec![(of.clone(), path.clone())],
                    Body::Enum { .. } => Vec::new(),
                };
                if !matches!(one.body, Body::Alias { .. }) {
                    one.name = names.claim(&path);
                }
                waiting.extend(inner.into_iter().rev());
            }
            _ => {}
        }
    }
}

fn step(name: &str) -> String {
    capitalized(&identifier(name))
}
