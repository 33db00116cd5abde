//! Translates the types that have a name: records, enums and fixed types.

use indexmap::IndexSet;
use serde_json::{Map, Value, json};

use super::{Translated, Translator, local_reference};
use crate::finding::{Code, Finding, did_you_mean};
use crate::read::avro::attributes::{self, Holder};
use crate::read::avro::logical::type_label;
use crate::read::avro::names::{self, namespace_of, short_name};
use crate::read::avro::primitives::BYTES_PATTERN;
use crate::schema::{AVRO, TYPE_NAME};
use crate::source::{Part, pointer_keys, push_pointer};

impl Translator<'_> {
    /// Translates the definition of a record, an enum or a fixed type. Unless that is the root, it
    /// goes into `$defs`, and the result is a reference to it.
    pub(super) fn named_type(&mut self, part: &Part, namespace: &str, pointer: &str) -> Translated {
        let Some(name) = self.node(part).required_text("name") else {
            return Translated::default();
        };
        let full_name = names::full_name(part.value(), namespace).unwrap_or_default();
        let definition_pointer = match self.root.pointers.get(&full_name) {
            Some(definition_pointer) if !full_name.is_empty() => definition_pointer,
            _ => {
                let message = format!("`{name}` is not a name in Avro");
                let hint = "begin it with a letter, and put quotes around it";
                self.report_invalid(&part.child("name"), message, hint);
                return Translated::default();
            }
        };
        let reference = Translated::reference(local_reference(definition_pointer), &full_name);

        // A definition that is repeated exactly can still be read. `conformance.rs` warns of it.
        if let Some(first) = self.first_definitions.get(&full_name) {
            if first.value() != part.value() {
                let message = format!("`{full_name}` is defined twice, in different ways");
                let hint = "rename one, or refer to the first by its name";
                self.report_invalid(&part.child("name"), message, hint);
            }
            return reference;
        }
        self.first_definitions.insert(full_name.clone(), part.clone());

        let definition = self.definition(part, &full_name, definition_pointer);
        if definition_pointer == pointer {
            return definition;
        }
        let key = pointer_keys(definition_pointer).next_back().unwrap_or_default();
        self.defs.insert(key, definition.keywords.into());
        reference
    }

    /// Translates the body of the named type `full_name`.
    fn definition(&mut self, part: &Part, full_name: &str, pointer: &str) -> Translated {
        self.origins.add(pointer, part);
        let mut schema = match part.value()["type"].as_str() {
            Some("enum") => self.enumeration(part),
            Some("fixed") => self.fixed(part),
            _ => self.record(part, namespace_of(full_name), pointer),
        };
        schema[AVRO]["name"] = full_name.into();
        schema["title"] = short_name(full_name).into();

        let mut translated = Translated::new(schema, full_name, short_name(full_name));
        self.annotate(part, &mut translated.keywords, pointer);
        attributes::keep(part, Holder::Type, namespace_of(full_name), &mut translated.keywords);
        translated
    }

    fn record(&mut self, part: &Part, namespace: &str, pointer: &str) -> Value {
        // The node is asked only so that it reports `fields` if that is absent or not a list.
        if let Some(fields) = self.node(part).require("fields") {
            fields.items();
        }

        let mut properties = Map::new();
        let mut required = Vec::new();
        for field in part.child("fields").items() {
            let Some(name) = self.check_field(&field) else { continue };

            let mut field_pointer = format!("{pointer}/properties");
            push_pointer(&mut field_pointer, &name);
            self.origins.add(&field_pointer, &field);
            let mut keywords =
                self.schema(&field.child("type"), namespace, &field_pointer).keywords;
            self.annotate(&field, &mut keywords, &field_pointer);
            attributes::keep(&field, Holder::Field, "", &mut keywords);

            // Only a field with a default may be left out.
            if let Some(default) = field.value().get("default") {
                keywords.insert("default".to_owned(), default.clone());
            } else {
                required.push(name.clone());
            }

            if properties.insert(name.clone(), keywords.into()).is_some() {
                let message = format!("this record has the field `{name}` twice");
                self.report_invalid(&field.child("name"), message, "rename or remove one of them");
            }
        }

        let mut schema = json!({
            "type": "object",
            "properties": properties,
            TYPE_NAME: "record",
            AVRO: {"type": "record"},
        });
        if !required.is_empty() {
            required.dedup();
            schema["required"] = required.into();
        }
        schema
    }

    /// Returns the name of `field` if it has both a name and a type, and reports each that it
    /// lacks.
    fn check_field(&self, field: &Part) -> Option<String> {
        let node = self.node(field);
        let name = node.required_text("name");
        node.require("type")?;
        name
    }

    fn enumeration(&self, part: &Part) -> Value {
        let items = self.node(part).require("symbols").map(|list| list.items());
        let mut symbols = IndexSet::new();
        for item in items.unwrap_or_default() {
            let Some(symbol) = item.text() else { continue };
            if !symbols.insert(symbol.clone()) {
                let message = format!("this enum has `{symbol}` twice");
                let finding = Finding::new(Code::InvalidDefinition, message);
                item.report(finding.help("remove one of them"));
            }
        }
        let mut schema =
            json!({"type": "string", "enum": symbols, TYPE_NAME: "enum", AVRO: {"type": "enum"}});

        // An enum's default is what a reader uses in place of a symbol that it does not know.
        if let Some(default) = part.text_at("default") {
            if !symbols.contains(&default) {
                let message = format!("the default `{default}` is not one of the symbols");
                let known = symbols.iter().map(String::as_str);
                let hint = did_you_mean(&default, known, "add it to `symbols`");
                self.report_invalid(&part.child("default"), message, hint);
            }
            schema["x-unknown-symbols"] = default.into();
        }
        schema
    }

    /// Translates a fixed number of bytes, which JSON has as a string with one character for each.
    fn fixed(&self, part: &Part) -> Value {
        let mut size = 0;
        if let Some(node) = self.node(part).require("size") {
            match node.value.as_u64() {
                Some(number) => size = number,
                None => node.expected("a number of bytes", "write a whole number, such as 16"),
            }
        }

        let label = type_label(&format!("fixed({size})"), part.value());
        json!({
            "type": "string",
            "minLength": size,
            "maxLength": size,
            "pattern": BYTES_PATTERN,
            TYPE_NAME: label,
            AVRO: {"type": "fixed", "size": size},
        })
    }
}
