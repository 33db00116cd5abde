//! Translates an Avro schema to the JSON Schema of its values in plain JSON.
//!
//! Plain JSON differs from Avro's JSON encoding in that a value of a union is not wrapped in an
//! object that names its branch. What JSON Schema cannot say is kept under keywords of our own:
//! `AVRO` has the Avro type with its name and attributes, `TYPE_NAME` has what a page calls the
//! type, and `BRANCH_NAMES` names the branches of a union.
//!
//! Start at [`translate`]. `named.rs` has the records, the enums and the fixed types.

mod named;

use std::collections::HashMap;

use indexmap::IndexSet;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Map, Value, json};

use super::attributes::{self, Holder};
use super::conformance;
use super::logical::type_label;
use super::names::{self, Names, RootSchema, short_name};
use super::primitives::{PRIMITIVES, primitive};
use crate::finding::{Code, Finding, did_you_mean};
use crate::model::{DEPRECATION, Version};
use crate::read::node::{Node, Report};
use crate::schema::{AVRO, BRANCH_NAMES, Draft, TYPE_NAME};
use crate::source::{Document, Origins, Part};

/// Returns the JSON Schema of `root`, and a record of where in the Avro schema each part came from.
pub(super) fn translate(root: &RootSchema, names: &Names, report: &Report) -> (Value, Origins) {
    let mut translator = Translator {
        root,
        names,
        report,
        origins: Origins::of(&root.part),
        defs: Map::new(),
        first_definitions: HashMap::new(),
    };

    let mut keywords = Map::from_iter([("$schema".to_owned(), Draft::V2020.uri().into())]);
    keywords.extend(translator.schema(&root.part, &root.namespace, "").keywords);
    if !translator.defs.is_empty() {
        keywords.insert("$defs".to_owned(), translator.defs.into());
    }
    (keywords.into(), translator.origins)
}

/// Translates the Avro payload of a message in an AsyncAPI document.
pub(in crate::read) fn translate_payload(
    payload: &Part,
    names: &Names,
    report: &Report,
) -> (Value, Origins) {
    let root = RootSchema::new(payload.clone(), "", Version::none());
    conformance::check(std::slice::from_ref(&root), report);
    translate(&root, names, report)
}

/// If `document` is the translation of a named type, returns the name by which an Avro schema in
/// any namespace can refer to that type.
pub(in crate::read) fn name_of_translation(document: &Document) -> Option<Value> {
    if !document.is_assembled() {
        return None;
    }
    let name = document.value[AVRO]["name"].as_str()?;

    // A leading dot keeps a name without a namespace from taking on that of its surroundings.
    if name.contains('.') { Some(name.into()) } else { Some(format!(".{name}").into()) }
}

/// This translates one root schema, which is an Avro schema that is not inside another.
///
/// In its methods, `namespace` is the one that `part` is written inside, and `pointer` is the JSON
/// pointer that the result will have in the translation.
struct Translator<'a> {
    root: &'a RootSchema,
    names: &'a Names,
    report: &'a Report,
    origins: Origins,
    /// This will be the `$defs` of the translation. It has every named type except the root.
    defs: Map<String, Value>,
    /// This has the place where each full name was first defined.
    first_definitions: HashMap<String, Part>,
}

/// This is the translation of one type. The default accepts anything, and is used after an error.
#[derive(Default)]
struct Translated {
    keywords: Map<String, Value>,
    /// This is the name of the type as a branch of a union, such as `long` or `com.shop.Order`. It
    /// is empty for a union, and after an error.
    branch_name: String,
    /// This is what a page calls the type, such as `array of Order`.
    label: String,
}

impl Translated {
    fn new(schema: Value, branch_name: &str, label: &str) -> Self {
        let Value::Object(keywords) = schema else { return Translated::default() };
        Translated { keywords, branch_name: branch_name.to_owned(), label: label.to_owned() }
    }

    /// Returns a schema that refers to the type called `full_name` by `reference`.
    fn reference(reference: String, full_name: &str) -> Self {
        Translated::new(json!({"$ref": reference}), full_name, short_name(full_name))
    }
}

/// This has the words that Avro and JSON Schema use for a collection, and for the key that gives
/// the type of its elements.
struct Collection {
    avro_type: &'static str,
    avro_key: &'static str,
    json_type: &'static str,
    json_keyword: &'static str,
}

const ARRAY: Collection =
    Collection { avro_type: "array", avro_key: "items", json_type: "array", json_keyword: "items" };

const MAP: Collection = Collection {
    avro_type: "map",
    avro_key: "values",
    json_type: "object",
    json_keyword: "additionalProperties",
};

impl Translator<'_> {
    /// Translates any type. Avro writes one as a name, as a list for a union, or as an object.
    fn schema(&mut self, part: &Part, namespace: &str, pointer: &str) -> Translated {
        match part.value() {
            Value::String(name) => self.type_name(part, name, namespace),
            Value::Array(_) => self.union(part, namespace, pointer),
            Value::Object(_) => self.object(part, namespace, pointer),
            _ => {
                let hint = "write a name such as \"string\", a union or a schema; null is \"null\"";
                self.node(part).expected("an Avro type", hint);
                Translated::default()
            }
        }
    }

    /// Translates `name`, which is a primitive type or refers to a named type.
    fn type_name(&self, part: &Part, name: &str, namespace: &str) -> Translated {
        if let Some(schema) = primitive(name, &Value::Null) {
            return Translated::new(schema, name, name);
        }

        if let Some(target) = self.names.resolve(name, namespace, self.root) {
            let reference = match target.other_root {
                Some(index) => Names::reference(index, &target.full_name),
                None => local_reference(&self.root.pointers[&target.full_name]),
            };
            return Translated::reference(reference, &target.full_name);
        }

        let full_name = names::qualify(name, namespace);
        let message = format!("no Avro type is called `{full_name}`");
        let hint = self.hint_for_unknown_name(name, &full_name);
        self.node(part).report(Finding::new(Code::DanglingRef, message).help(hint));
        Translated::default()
    }

    fn hint_for_unknown_name(&self, name: &str, full_name: &str) -> String {
        if let Some(other) = self.known_names().find(|other| short_name(other) == short_name(name))
        {
            return format!("did you mean `{other}`?");
        }
        if ["array", "map", "record", "enum", "fixed"].contains(&name) {
            return format!(
                "write it as a schema of its own: \"type\": {{\"type\": \"{name}\", ...}}"
            );
        }

        // A misspelt primitive is suggested before a misspelt named type.
        let advice = "define it here, or add the file that defines it";
        let named_type_hint = did_you_mean(full_name, self.known_names(), advice);
        did_you_mean(name, PRIMITIVES, &named_type_hint)
    }

    /// Returns the full names of this schema's types, and then those of the whole project.
    fn known_names(&self) -> impl Iterator<Item = &str> {
        self.root.pointers.keys().map(String::as_str).chain(self.names.all())
    }

    fn union(&mut self, part: &Part, namespace: &str, pointer: &str) -> Translated {
        let mut options = Vec::new();
        let mut branch_names = IndexSet::new();
        let mut labels = Vec::new();

        for branch in part.items() {
            let option_pointer = format!("{pointer}/anyOf/{}", options.len());
            self.origins.add(&option_pointer, &branch);
            let option = self.schema(&branch, namespace, &option_pointer);

            if option.keywords.contains_key(BRANCH_NAMES) {
                let message = "a union cannot be directly inside another";
                self.report_invalid(&branch, message, "move its branches into the outer one");
            } else if option.branch_name.is_empty() {
                continue;
            } else if branch_names.insert(option.branch_name.clone()) {
                labels.push(option.label);
                options.push(Value::from(option.keywords));
            } else {
                let message = format!("this union has `{}` twice", option.branch_name);
                self.report_invalid(&branch, message, "remove one of them");
            }
        }
        if options.is_empty() {
            return Translated::new(json!({"not": {}, BRANCH_NAMES: []}), "", "nothing");
        }

        // A page already has a way to show a type that may be null, so that needs no label.
        let label = labels.join(" or ");
        let is_nullable_type = options.len() == 2 && branch_names.contains("null");
        let mut schema = json!({"anyOf": options, BRANCH_NAMES: branch_names});
        if !is_nullable_type {
            schema[TYPE_NAME] = label.as_str().into();
        }
        Translated::new(schema, "", &label)
    }

    /// Translates a type that is written as an object with a `type`.
    fn object(&mut self, part: &Part, namespace: &str, pointer: &str) -> Translated {
        if self.node(part).require("type").is_none() {
            return Translated::default();
        }
        if names::is_named_type(part.value()) {
            return self.named_type(part, namespace, pointer);
        }

        let type_part = part.child("type");
        let mut translated = match type_part.value().as_str() {
            Some("array") => self.collection(part, namespace, pointer, &ARRAY),
            Some("map") => self.collection(part, namespace, pointer, &MAP),
            Some(name) => match primitive(name, part.value()) {
                Some(schema) => Translated::new(schema, name, &type_label(name, part.value())),
                None => self.type_name(&type_part, name, namespace),
            },
            None => self.schema(&type_part, namespace, pointer),
        };
        self.annotate(part, &mut translated.keywords, pointer);
        attributes::keep(part, Holder::of_type(part.value()), "", &mut translated.keywords);
        translated
    }

    fn collection(
        &mut self,
        part: &Part,
        namespace: &str,
        pointer: &str,
        collection: &Collection,
    ) -> Translated {
        let &Collection { avro_type, avro_key, json_type, json_keyword } = collection;
        if self.node(part).require(avro_key).is_none() {
            return Translated::default();
        }

        let element_part = part.child(avro_key);
        let element_pointer = format!("{pointer}/{json_keyword}");
        self.origins.add(&element_pointer, &element_part);
        let element = self.schema(&element_part, namespace, &element_pointer);

        let schema =
            json!({"type": json_type, json_keyword: element.keywords, AVRO: {"type": avro_type}});
        Translated::new(schema, avro_type, &format!("{avro_type} of {}", element.label))
    }

    /// Adds what a page shows of a type or a field to `keywords`: its documentation, its aliases
    /// and its deprecation.
    fn annotate(&mut self, part: &Part, keywords: &mut Map<String, Value>, pointer: &str) {
        if let Some(doc) = part.text_at("doc") {
            keywords.insert("description".to_owned(), doc.into());
            self.origins.add(format!("{pointer}/description"), &part.child("doc"));
        }

        let aliases: Vec<_> =
            self.node(part).list("aliases").iter().filter_map(Node::text).collect();
        if !aliases.is_empty() {
            keywords.insert("x-aliases".to_owned(), aliases.into());
        }

        if part.value()["deprecated"] == true {
            keywords.insert("deprecated".to_owned(), true.into());
        }
        if let Some(details) = part.value().get(DEPRECATION) {
            keywords.insert(DEPRECATION.to_owned(), details.clone());
        }
    }

    fn node<'p>(&'p self, part: &'p Part) -> Node<'p> {
        Node::at(part, self.report)
    }

    fn report_invalid(&self, part: &Part, message: impl Into<String>, hint: impl Into<String>) {
        self.node(part).report(Finding::new(Code::InvalidDefinition, message).help(hint));
    }
}

/// Returns the `$ref` that leads to `pointer` in the same document.
fn local_reference(pointer: &str) -> String {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'$').remove(b'_').remove(b'.').remove(b'~');
    format!("#{}", utf8_percent_encode(pointer, ESCAPED))
}
