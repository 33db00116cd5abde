//! The Protobuf type of each field, and what that changes about its JSON.

use super::{Field, Writer};
use crate::export::code::{Body, Member, Origin, Rest, Ty, Usage, pascal};

/// What a warning about JSON says of the alternative.
const REMEDY: &str = "`--proto-json` gives messages into which real events parse";

impl<'a> Writer<'_, 'a> {
    /// The type for the declaration at `index`.
    fn named(&mut self, index: usize, usage: Usage) -> String {
        let mut warn = |what: &str, instead: &str| {
            self.warnings.push(usage.lost(
                "Protobuf's JSON",
                what,
                &format!("{instead}; {REMEDY}"),
            ));
        };
        match (&self.program.declarations[index].body, self.is_for_json) {
            (Body::Enum { .. }, false) => {
                warn("these values as they are sent", "it has the enum's own names")
            }
            (Body::Union { .. }, false) => {
                warn("a choice as it is sent", "it wraps the option in a field")
            }
            (Body::Enum { .. }, true) => return "string".to_owned(),
            (Body::Union { .. }, true) if self.merged_members(index).is_none() => {
                return self.well_known("Value");
            }
            (Body::Record { rest: Rest::Typed(_), .. }, true) => return self.well_known("Struct"),
            _ => {}
        }
        self.declared[index].clone()
    }

    /// For a choice between objects, the fields of all of them. One that differs among them is anything.
    pub(super) fn merged_members(&self, index: usize) -> Option<Vec<Member<'a>>> {
        let (mut merged, mut waiting) = (Vec::<Member>::new(), vec![index]);
        let mut seen = std::collections::HashSet::from([index]);
        while let Some(next) = waiting.pop() {
            match &self.program.declarations[next].body {
                Body::Union { options, .. } => {
                    for option in options.iter().rev() {
                        let Ty::Named(inner) = self.program.plain(option).0 else { return None };
                        waiting.extend(seen.insert(inner).then_some(inner));
                    }
                }
                Body::Record { rest: Rest::Closed | Rest::Unsaid, .. } => {}
                _ => return None,
            }
            for member in self.program.members(next) {
                match merged.iter_mut().find(|known| known.name == member.name) {
                    Some(known)
                        if self.program.plain(&known.ty).0 != self.program.plain(&member.ty).0 =>
                    {
                        known.ty = Ty::Any
                    }
                    Some(_) => {}
                    None => merged.push(Member {
                        required: member.required && next == index,
                        ..member.clone()
                    }),
                }
            }
        }
        Some(merged)
    }

    /// A field's label and type.
    pub(super) fn ty(&mut self, ty: &Ty<'a>, usage: Usage) -> (&'static str, String) {
        let is_narrow = self.program.catalog.conventions.code.narrow_integers;
        let name = match self.program.plain(ty).0 {
            Ty::List(item) => return ("repeated ", self.single(&item, usage)),
            Ty::Map(value) if *value == Ty::Any => self.well_known("Struct"),
            Ty::Map(value) => format!("map<string, {}>", self.single(&value, usage)),
            Ty::Scalar("integer", format)
                if format == Some("int32") || is_narrow && format != Some("int64") =>
            {
                "int32".to_owned()
            }
            Ty::Scalar("integer", _) => {
                let instead =
                    "it reads one, but prints it in quotes; `format: int32` keeps it a number";
                self.warnings.push(
                    usage
                        .lost("Protobuf's JSON", "a 64-bit integer as a number", instead)
                        .with_group_key("int64"),
                );
                "int64".to_owned()
            }
            Ty::Scalar("number", format) => {
                if format == Some("float") { "float" } else { "double" }.to_owned()
            }
            Ty::Scalar("boolean", _) => "bool".to_owned(),
            Ty::Scalar(..) => "string".to_owned(),
            Ty::Named(index) => self.named(index, usage),
            Ty::Tuple { .. } => {
                self.warnings.push(usage.lost("Protobuf", "a tuple", "it is a `ListValue`"));
                self.well_known("ListValue")
            }
            _ => self.well_known("Value"),
        };
        ("", name)
    }

    /// A type for where a list or a map cannot stand.
    pub(super) fn single(&mut self, ty: &Ty<'a>, usage: Usage) -> String {
        let (plain, is_nullable) = self.program.plain(ty);
        match plain {
            _ if !self.is_for_json => {}
            _ if is_nullable => return self.well_known("Value"),
            Ty::List(_) => return self.well_known("ListValue"),
            Ty::Map(_) => return self.well_known("Struct"),
            _ => {}
        }
        if is_nullable {
            self.warnings.push(usage.lost(
                "Protobuf",
                "null in a list, a map or a choice",
                "it must be left out",
            ));
        }
        match self.ty(ty, usage) {
            ("", name) if !name.starts_with("map<") => name,
            (label, name) => {
                self.warnings.push(usage.lost(
                    "Protobuf",
                    "a list or a map directly inside another, or as an option",
                    "it is wrapped in a message",
                ));
                self.wrapper(label, name, None)
            }
        }
    }

    pub(super) fn wrapper(
        &mut self,
        label: &'static str,
        ty: String,
        wanted: Option<&str>,
    ) -> String {
        let key = format!("{label}{ty} {wanted:?}");
        if !self.helpers.contains_key(&key) {
            let made_up = format!(
                "{}{}",
                pascal(ty.trim_start_matches("google.protobuf.")),
                if label.is_empty() { "Value" } else { "List" }
            );
            let name = wanted.map_or_else(|| self.names.claim(&made_up), str::to_owned);
            if wanted.is_none() {
                let place = format!("{label}{}", self.signature(&ty).replace(['{', '}'], ""));
                self.origins.insert(name.clone(), Origin::only_named(&format!("[{place}]")));
            }
            self.message(
                &name,
                "",
                vec![Field { label, ty, name: "data".to_owned(), ..Field::default() }],
            );
            self.helpers.insert(key.clone(), name);
        }
        self.helpers[&key].clone()
    }

    pub(super) fn fields(&mut self, within: &str, members: &[Member<'a>]) -> Vec<Field> {
        let fields = members.iter().filter(|member| member.ty != Ty::Never).map(|member| {
            let (label, ty) = self.ty(&member.ty, Usage::of(within, member));
            let (plain, is_nullable) = self.program.plain(&member.ty);
            let is_enum = match plain {
                Ty::Named(index) => {
                    matches!(self.program.declarations[index].body, Body::Enum { .. })
                }
                _ => false,
            };
            let needs_presence =
                (is_enum || matches!(plain, Ty::Scalar(..))) && (is_nullable || !member.required);
            let label = if needs_presence { "optional " } else { label };
            Field {
                label,
                ty,
                name: member.name.to_owned(),
                doc: member.doc.clone(),
                deprecated: member.deprecated,
                is_option: false,
            }
        });
        fields.collect()
    }
}
