//! This file writes each *declaration*, which is a named type that `code/` has made from a schema,
//! in TypeScript. A record becomes an interface, an alias or a union becomes a type, and an enum
//! becomes both a type and a value.

use serde_json::json;

use super::syntax::{Presence, comment, key, nested_object, union};
use crate::export::code::{
    AdditionalFields, Body, Declaration, EnumValue, Member, Program, TypeExpr, pascal_case,
};
use crate::schema::Shape;

/// With one of these keywords, a field is an association between two database models.
const ASSOCIATION_KEYWORDS: [&str; 4] = ["hasOne", "hasMany", "belongsTo", "belongsToMany"];

/// Returns the code for all declarations of `program`. `names` holds the name of each.
pub(super) fn write(program: &Program, names: &[String]) -> String {
    let writer = Writer { program, names };
    let declarations = program.declarations.iter().zip(names);
    let code: Vec<String> =
        declarations.map(|(declaration, name)| writer.declaration(declaration, name)).collect();
    code.join("\n")
}

struct Writer<'p, 'a> {
    program: &'p Program<'a>,
    names: &'p [String],
}

/// A field that an association implies, such as `userId`.
struct ForeignKey {
    name: String,
    ty: String,
}

impl Writer<'_, '_> {
    fn declaration(&self, declaration: &Declaration, name: &str) -> String {
        let code = match &declaration.body {
            Body::Alias { of } => format!("export type {name} = {};\n", self.ty(of)),
            Body::Enum { values } => enumeration(name, values),
            Body::Record { members, additional } => {
                let object = self.object(declaration, members, additional);
                format!("export interface {name} {object}\n")
            }
            Body::Union { options, shared } => {
                let mut ty = self.choices(options, &declaration.choice_sizes);
                if !shared.is_empty() {
                    let object = self.object(declaration, shared, &AdditionalFields::Closed);
                    ty = format!("{object} & ({ty})");
                }
                format!("export type {name} = {ty};\n")
            }
        };
        comment(&declaration.doc, declaration.deprecated, "") + &code
    }

    /// Returns the union of `options`. If they belong to several choices (`oneOf` or `anyOf`),
    /// which all must be met, returns the intersection of a union for each: `(A | B) & (C | D)`.
    fn choices(&self, options: &[TypeExpr], choice_sizes: &[usize]) -> String {
        let mut options = options.iter().map(|option| self.ty(option));
        if choice_sizes.len() <= 1 {
            return union(options);
        }

        let mut unions = Vec::new();
        for &size in choice_sizes {
            unions.push(format!("({})", union(options.by_ref().take(size))));
        }
        unions.join(" & ")
    }

    /// Returns the object type, in braces, that has the `members` of `parent`.
    fn object(
        &self,
        parent: &Declaration,
        members: &[Member],
        additional: &AdditionalFields,
    ) -> String {
        let mut code = "{\n".to_owned();
        for member in members {
            let mark = if member.required { "" } else { "?" };
            code += &comment(&member.doc, member.deprecated, "  ");
            code +=
                &format!("  {}{mark}: {};\n", key(member.name), self.member_type(parent, member));
        }

        for ForeignKey { name, ty } in members.iter().flat_map(|member| self.foreign_keys(member)) {
            let is_member = members.iter().any(|member| member.name == name);
            let is_written = code.contains(&format!("  {name}: "));
            if !is_member && !is_written {
                code += &format!("  {name}: {ty};\n");
            }
        }

        if let Some(ty) = self.index_signature_type(members, additional) {
            code += &format!("  [key: string]: {ty};\n");
        }
        code + "}"
    }

    /// Returns the type of `member`. If it holds the field that names the event's type, that field
    /// is narrowed to this event's name, as in `(Meta) & { type: "OrderPlaced" }`.
    fn member_type(&self, parent: &Declaration, member: &Member) -> String {
        let ty = self.ty(&member.ty);
        if parent.owner.data().wire.pins_type
            && let Some((path, event_name)) = parent.owner.pins().next()
            && parent.is_whole_type()
            && path.first() == member.name
        {
            let literal = json!(event_name).to_string();
            let narrowed = nested_object(&path.names()[1..], Presence::Required, &literal);
            return format!("({ty}) & {narrowed}");
        }
        ty
    }

    /// If `member` is an association, returns a field for each primary key of the other model.
    fn foreign_keys(&self, member: &Member) -> Vec<ForeignKey> {
        let TypeExpr::Named(other) = member.ty else { return Vec::new() };
        if ASSOCIATION_KEYWORDS.iter().all(|keyword| member.schema.get(keyword).is_none()) {
            return Vec::new();
        }

        let prefix = self.names[other].to_lowercase();
        let mut keys = Vec::new();
        for field in self.program.members(other) {
            if Shape::of(field.schema).flag("primaryKey") {
                let name = format!("{prefix}{}", pascal_case(field.name));
                keys.push(ForeignKey { name, ty: self.ty(&field.ty) });
            }
        }
        keys
    }

    /// Returns the type for `[key: string]`, if an object needs that signature.
    fn index_signature_type(
        &self,
        members: &[Member],
        additional: &AdditionalFields,
    ) -> Option<String> {
        match additional {
            // To TypeScript, `{}` would allow nearly any value.
            AdditionalFields::Closed if members.is_empty() => Some("never".to_owned()),
            AdditionalFields::Closed => None,
            AdditionalFields::Unspecified | AdditionalFields::Typed(TypeExpr::Any) => {
                Some("unknown".to_owned())
            }
            // An index signature must cover the named members too.
            AdditionalFields::Typed(value) => {
                let mut types: Vec<String> =
                    members.iter().map(|member| self.ty(&member.ty)).collect();
                types.push(self.ty(value));
                types.push("undefined".to_owned());
                Some(union(types))
            }
        }
    }

    fn ty(&self, ty: &TypeExpr) -> String {
        match ty {
            TypeExpr::Never => "never".to_owned(),
            TypeExpr::Scalar("integer", _) => "number".to_owned(),
            TypeExpr::Scalar(name @ ("string" | "number" | "boolean"), _) => (*name).to_owned(),
            TypeExpr::Any | TypeExpr::Scalar(..) => "unknown".to_owned(),
            TypeExpr::Literals(values) => union(values.iter().map(ToString::to_string)),
            TypeExpr::Named(index) => self.names[*index].clone(),
            TypeExpr::List(item) => self.list(item),
            TypeExpr::Tuple { items, required, rest } => self.tuple(items, *required, rest),
            TypeExpr::Map(value) => format!("{{ [key: string]: {} }}", self.ty(value)),
            TypeExpr::Nullable(inner) => format!("{} | null", self.ty(inner)),
        }
    }

    fn list(&self, item: &TypeExpr) -> String {
        // `[]` binds more tightly than `|`.
        match item {
            TypeExpr::Nullable(_) | TypeExpr::Literals(_) => format!("({})[]", self.ty(item)),
            _ => format!("{}[]", self.ty(item)),
        }
    }

    fn tuple(&self, items: &[TypeExpr], required: u64, rest: &TypeExpr) -> String {
        let mut elements = Vec::new();
        for (position, item) in (0..).zip(items) {
            let ty = self.ty(item);
            elements.push(if position < required { ty } else { format!("({ty})?") });
        }
        if *rest != TypeExpr::Never {
            elements.push(format!("...{}", self.list(rest)));
        }
        format!("[{}]", elements.join(", "))
    }
}

/// Returns a constant object that has the `values`, and a type of the same name for any one of
/// them.
fn enumeration(name: &str, values: &[EnumValue]) -> String {
    let mut code = format!("export const {name} = {{\n");
    for EnumValue { value, doc } in values {
        // Without the brackets, `__proto__` would set the object's prototype.
        let key = if *value == "__proto__" { format!("[{}]", json!(value)) } else { key(value) };
        code += &comment(doc, false, "  ");
        code += &format!("  {key}: {},\n", json!(value));
    }
    code += "} as const;\n";
    code + &format!("export type {name} = (typeof {name})[keyof typeof {name}];\n")
}
