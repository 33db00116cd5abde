//! This file chooses the Protobuf type of each value, and warns where that type cannot hold the
//! value or changes its JSON.
//!
//! An `index` is that of a *declaration*, which is a named type in the language-neutral `Program`.
//! With `matches_json`, which is the option `proto_json`, the types are chosen so that Protobuf's
//! JSON parser can read events as they are sent.

use super::Writer;
use super::merged::merged_members;
use super::message::Field;
use super::syntax::{FieldType, Label};
use crate::export::code::{
    AdditionalFields, Body, Resolved, StableKey, TypeExpr, Usage, pascal_case,
};

/// Warnings about the JSON of a type, and not about the type itself, use this as the name of the
/// language.
const PROTOBUF_JSON: &str = "Protobuf's JSON";

/// Values that have the same key share one wrapper message.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct WrapperKey {
    ty: FieldType,
    alias_name: Option<String>,
}

impl<'a> Writer<'_, 'a> {
    /// Returns the type and the label of a field that holds a `ty`.
    pub(super) fn field_type(&mut self, ty: &TypeExpr<'a>, usage: Usage) -> FieldType {
        let name = match self.program.resolve(ty).ty {
            TypeExpr::List(item) => {
                return FieldType { label: Label::Repeated, name: self.element_type(&item, usage) };
            }
            TypeExpr::Map(value) if *value == TypeExpr::Any => self.well_known("Struct"),
            TypeExpr::Map(value) => format!("map<string, {}>", self.element_type(&value, usage)),
            TypeExpr::Scalar("integer", format) => self.integer_type(format, usage).to_owned(),
            TypeExpr::Scalar("number", Some("float")) => "float".to_owned(),
            TypeExpr::Scalar("number", _) => "double".to_owned(),
            TypeExpr::Scalar("boolean", _) => "bool".to_owned(),
            TypeExpr::Scalar(..) => "string".to_owned(),
            TypeExpr::Named(index) if self.matches_json => self.json_declaration_type(index),
            TypeExpr::Named(index) => self.native_declaration_type(index, usage),
            TypeExpr::Tuple { .. } => {
                self.warn(usage, "a tuple", "it is a `ListValue`");
                self.well_known("ListValue")
            }
            _ => self.well_known("Value"),
        };
        FieldType::unlabelled(name)
    }

    /// Returns the type for an item of a list, a value of a map, or an option of a `oneof`.
    /// Protobuf allows no list, no map and no null in those places.
    pub(super) fn element_type(&mut self, ty: &TypeExpr<'a>, usage: Usage) -> String {
        let Resolved { ty: resolved, is_nullable } = self.program.resolve(ty);
        if self.matches_json {
            match resolved {
                _ if is_nullable => return self.well_known("Value"),
                TypeExpr::List(_) => return self.well_known("ListValue"),
                TypeExpr::Map(_) => return self.well_known("Struct"),
                _ => {}
            }
        }
        if is_nullable {
            self.warn(usage, "null in a list, a map or a choice", "it must be left out");
        }

        let field_type = self.field_type(ty, usage);
        if field_type.label == Label::None && !field_type.name.starts_with("map<") {
            return field_type.name;
        }
        self.warn(
            usage,
            "a list or a map directly inside another, or as an option",
            "it is wrapped in a message",
        );
        self.wrapper(field_type, None)
    }

    fn integer_type(&mut self, format: Option<&str>, usage: Usage) -> &'static str {
        let has_32_bits = match format {
            Some("int32") => true,
            Some("int64") => false,
            _ => self.program.catalog.conventions.code.narrow_integers,
        };
        if has_32_bits {
            return "int32";
        }

        let warning = usage.cannot_express(
            PROTOBUF_JSON,
            "a 64-bit integer as a number",
            "it reads one, but prints it in quotes; `format: int32` keeps it a number",
        );
        self.warnings.push(warning.with_group_key("int64"));
        "int64"
    }

    /// Returns the type for the declaration at `index` without the option `proto_json`.
    fn native_declaration_type(&mut self, index: usize, usage: Usage) -> String {
        match self.program.declarations[index].body {
            Body::Enum { .. } => self.suggest_proto_json(
                usage,
                "these values as they are sent",
                "it has the enum's own names",
            ),
            Body::Union { .. } => self.suggest_proto_json(
                usage,
                "a choice as it is sent",
                "it wraps the option in a field",
            ),
            Body::Record { .. } | Body::Alias { .. } => {}
        }
        self.declaration_names[index].clone()
    }

    fn suggest_proto_json(&mut self, usage: Usage, construct: &str, instead: &str) {
        let help = format!("{instead}; `--proto-json` gives messages into which real events parse");
        self.warnings.push(usage.cannot_express(PROTOBUF_JSON, construct, &help));
    }

    /// Returns the type for the declaration at `index` with the option `proto_json`.
    fn json_declaration_type(&mut self, index: usize) -> String {
        match self.program.declarations[index].body {
            Body::Enum { .. } => "string".to_owned(),
            Body::Union { .. } if merged_members(self.program, index).is_none() => {
                self.well_known("Value")
            }
            Body::Record { additional: AdditionalFields::Typed(_), .. } => {
                self.well_known("Struct")
            }
            _ => self.declaration_names[index].clone(),
        }
    }

    /// Imports one of Google's messages that hold arbitrary JSON, and returns its full name.
    fn well_known(&mut self, name: &str) -> String {
        self.imports.insert("google/protobuf/struct.proto".to_owned());
        format!("google.protobuf.{name}")
    }

    /// Returns the name of a message whose only field, `data`, has the type `ty`. The message is
    /// written the first time that it is asked for.
    ///
    /// If the value has an alias, the message takes `alias_name`, which is claimed already.
    pub(super) fn wrapper(&mut self, ty: FieldType, alias_name: Option<String>) -> String {
        let key = WrapperKey { ty, alias_name };
        if let Some(name) = self.wrappers.get(&key) {
            return name.clone();
        }

        let name = match &key.alias_name {
            Some(name) => name.clone(),
            None => self.name_wrapper(&key.ty),
        };
        self.add_message(&name, "", &[Field::synthetic(key.ty.clone(), "data".to_owned())]);
        self.wrappers.insert(key, name.clone());
        name
    }

    /// Makes up a name such as `StringList` for the wrapper of `ty`, and a key for the lock.
    fn name_wrapper(&mut self, ty: &FieldType) -> String {
        let content = pascal_case(ty.name.trim_start_matches("google.protobuf."));
        let suffix = if ty.label == Label::None { "Value" } else { "List" };
        let name = self.scope.claim(&format!("{content}{suffix}"));

        // In the lock, a field's key has the key of the field's message type in braces. So a
        // message's key must not contain braces itself.
        let stable_type = self.stable_type(&ty.name).replace(['{', '}'], "");
        let key = StableKey::from_name(&format!("[{}{stable_type}]", ty.label.prefix()));
        self.stable_keys.insert(name.clone(), key);
        name
    }
}
