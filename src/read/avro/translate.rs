//! An Avro schema as the JSON Schema of its values in plain JSON.

use std::collections::{HashMap, HashSet};

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Map, Value, json};

use super::leaves::{logical_name, primitive};
use super::names::{self, Names, PRIMITIVES, Unit};
use crate::finding::{Code, Finding, did_you_mean};
use crate::model::DEPRECATION;
use crate::read::node::{Node, Report};
use crate::schema::{AVRO, BRANCH_NAMES, Draft, TYPE_NAME};
use crate::source::{Origins, Part, pointer_keys, push_pointer};

pub(super) fn translate(unit: &Unit, names: &Names, report: &Report) -> (Value, Origins) {
    let origins = Origins::of(&unit.part);
    let mut translator = Translator {
        unit,
        names,
        report,
        origins,
        definitions: Map::new(),
        defined: HashMap::new(),
    };
    let mut root = Map::from_iter([("$schema".to_owned(), Draft::V2020.uri().into())]);
    root.extend(translator.schema(&unit.part, &unit.namespace, "").keywords);
    if !translator.definitions.is_empty() {
        root.insert("$defs".to_owned(), translator.definitions.into());
    }
    (root.into(), translator.origins)
}

struct Translator<'a> {
    unit: &'a Unit,
    names: &'a Names,
    report: &'a Report,
    origins: Origins,
    definitions: Map<String, Value>,
    /// Where each name has been defined.
    defined: HashMap<String, Part>,
}

#[derive(Default)]
struct Translated {
    keywords: Map<String, Value>,
    /// What a union calls it. Empty for a union, and after an error.
    branch_name: String,
    /// What a page calls it.
    words: String,
}

impl Translated {
    fn new(schema: Value, branch_name: &str, words: &str) -> Self {
        let Value::Object(keywords) = schema else { return Translated::default() };
        Translated { keywords, branch_name: branch_name.to_owned(), words: words.to_owned() }
    }
}

impl Translator<'_> {
    fn node<'p>(&'p self, part: &'p Part) -> Node<'p> {
        Node::at(part, self.report)
    }

    fn fault(&self, part: &Part, message: impl Into<String>, hint: impl Into<String>) {
        self.node(part).report(Finding::new(Code::InvalidDefinition, message).help(hint));
    }

    /// `at` is the pointer that the result will have.
    fn schema(&mut self, part: &Part, namespace: &str, at: &str) -> Translated {
        match part.value() {
            Value::String(name) => self.by_name(part, name, namespace),
            Value::Array(_) => self.union(part, namespace, at),
            Value::Object(_) => self.complex(part, namespace, at),
            _ => {
                self.node(part).expected(
                    "an Avro type",
                    "write a name such as \"string\", a union or a schema; null is \"null\"",
                );
                Translated::default()
            }
        }
    }

    fn by_name(&self, part: &Part, name: &str, namespace: &str) -> Translated {
        if let Some(schema) = primitive(name, &Value::Null) {
            return Translated::new(schema, name, name);
        }
        let full_name = names::qualified(name, namespace);
        for meant in [&full_name, name] {
            let reference = match self.unit.names.get(meant) {
                Some(pointer) => Some(local_reference(pointer)),
                None => self.names.find(meant, self.unit).map(|unit| Names::reference(unit, meant)),
            };
            if let Some(reference) = reference {
                return Translated::new(json!({"$ref": reference}), meant, names::split(meant).1);
            }
        }
        let known = || self.unit.names.keys().map(String::as_str).chain(self.names.all());
        let hint = match known().find(|other| names::split(other).1 == names::split(name).1) {
            Some(other) => format!("did you mean `{other}`?"),
            None if ["array", "map", "record", "enum", "fixed"].contains(&name) => {
                format!("write it as a schema of its own: \"type\": {{\"type\": \"{name}\", ...}}")
            }
            None => did_you_mean(
                name,
                PRIMITIVES,
                &did_you_mean(
                    &full_name,
                    known(),
                    "define it here, or add the file that defines it",
                ),
            ),
        };
        self.node(part).report(
            Finding::new(Code::DanglingRef, format!("no Avro type is called `{full_name}`"))
                .help(hint),
        );
        Translated::default()
    }

    fn union(&mut self, part: &Part, namespace: &str, at: &str) -> Translated {
        let (mut options, mut branch_names, mut words) =
            (Vec::new(), indexmap::IndexSet::new(), Vec::new());
        for branch in part.items() {
            let own = format!("{at}/anyOf/{}", options.len());
            self.origins.add(&own, &branch);
            let option = self.schema(&branch, namespace, &own);
            if branch.value().is_array() {
                self.fault(
                    &branch,
                    "a union cannot be directly inside another",
                    "move its branches into the outer one",
                );
            } else if option.branch_name.is_empty() {
                continue;
            } else if branch_names.insert(option.branch_name.clone()) {
                words.push(option.words);
                options.push(Value::from(option.keywords));
            } else {
                self.fault(
                    &branch,
                    format!("this union has `{}` twice", option.branch_name),
                    "remove one of them",
                );
            }
        }
        if options.is_empty() {
            return Translated::new(json!({"not": {}}), "", "nothing");
        }
        let is_or_null = options.len() == 2 && branch_names.contains("null");
        let mut schema = json!({"anyOf": options, BRANCH_NAMES: branch_names});
        if !is_or_null {
            schema[TYPE_NAME] = words.join(" or ").into();
        }
        Translated::new(schema, "", &words.join(" or "))
    }

    fn complex(&mut self, part: &Part, namespace: &str, at: &str) -> Translated {
        if self.node(part).require("type").is_none() {
            return Translated::default();
        }
        let kind = part.child("type");
        let mut translated = match kind.value().as_str() {
            _ if names::is_named_kind(part.value()) => return self.named(part, namespace, at),
            Some("array") => {
                self.collection(part, namespace, at, ["array", "items", "array", "items"])
            }
            Some("map") => self.collection(
                part,
                namespace,
                at,
                ["map", "values", "object", "additionalProperties"],
            ),
            Some(name) => match primitive(name, part.value()) {
                Some(schema) => Translated::new(schema, name, &logical_name(name, part.value())),
                None => self.by_name(&kind, name, namespace),
            },
            None => self.schema(&kind, namespace, at),
        };
        self.annotate(part, &mut translated.keywords, at);
        translated
    }

    /// The words are Avro's for the type and for what is in it, and then JSON Schema's.
    fn collection(
        &mut self,
        part: &Part,
        namespace: &str,
        at: &str,
        words: [&str; 4],
    ) -> Translated {
        let [kind, key, json_type, keyword] = words;
        if self.node(part).require(key).is_none() {
            return Translated::default();
        }
        let inner_at = format!("{at}/{keyword}");
        self.origins.add(&inner_at, &part.child(key));
        let inner = self.schema(&part.child(key), namespace, &inner_at);
        let schema = json!({"type": json_type, keyword: inner.keywords, AVRO: {"type": kind}});
        Translated::new(schema, kind, &format!("{kind} of {}", inner.words))
    }

    fn named(&mut self, part: &Part, namespace: &str, at: &str) -> Translated {
        let Some(name) = self.node(part).required_text("name") else {
            return Translated::default();
        };
        let full_name = names::full_name(part.value(), namespace).unwrap_or_default();
        let known = if full_name.is_empty() { None } else { self.unit.names.get(&full_name) };
        let Some(pointer) = known else {
            self.fault(
                &part.child("name"),
                format!("`{name}` is not a name in Avro"),
                "begin it with a letter, and put quotes around it",
            );
            return Translated::default();
        };
        let (own_namespace, short) = names::split(&full_name);
        let reference =
            Translated::new(json!({"$ref": local_reference(pointer)}), &full_name, short);
        if let Some(first) = self.defined.get(&full_name) {
            if first.value() != part.value() {
                self.fault(
                    &part.child("name"),
                    format!("`{full_name}` is defined twice, in different ways"),
                    "rename one, or refer to the first by its name",
                );
            }
            return reference;
        }
        self.defined.insert(full_name.clone(), part.clone());
        self.origins.add(pointer, part);
        let mut schema = match part.value()["type"].as_str() {
            Some("enum") => self.symbols(part),
            Some("fixed") => self.fixed(part),
            _ => self.record(part, own_namespace, pointer),
        };
        schema[AVRO]["name"] = full_name.as_str().into();
        schema["title"] = short.into();
        let mut translated = Translated::new(schema, &full_name, short);
        self.annotate(part, &mut translated.keywords, pointer);
        if pointer == at {
            return translated;
        }
        self.definitions.insert(
            pointer_keys(pointer).next_back().unwrap_or_default(),
            translated.keywords.into(),
        );
        reference
    }

    fn record(&mut self, part: &Part, namespace: &str, at: &str) -> Value {
        let (mut properties, mut required) = (Map::new(), Vec::new());
        self.node(part).require("fields").map(|fields| fields.items());
        for field in part.child("fields").items() {
            let node = self.node(&field);
            let (Some(name), Some(_)) = (node.required_text("name"), node.require("type")) else {
                continue;
            };
            let mut own = format!("{at}/properties");
            push_pointer(&mut own, &name);
            self.origins.add(&own, &field);
            let mut keywords = self.schema(&field.child("type"), namespace, &own).keywords;
            self.annotate(&field, &mut keywords, &own);
            match field.value().get("default") {
                Some(default) => drop(keywords.insert("default".to_owned(), default.clone())),
                None => required.push(name.clone()),
            }
            if properties.insert(name.clone(), keywords.into()).is_some() {
                self.fault(
                    &field.child("name"),
                    format!("this record has the field `{name}` twice"),
                    "rename or remove one of them",
                );
            }
        }
        let mut schema = json!({"type": "object", "properties": properties, TYPE_NAME: "record", AVRO: {"type": "record"}});
        if !required.is_empty() {
            required.dedup();
            schema["required"] = required.into();
        }
        schema
    }

    fn symbols(&self, part: &Part) -> Value {
        let (mut symbols, mut seen) = (Vec::new(), HashSet::new());
        for symbol in
            self.node(part).require("symbols").map(|list| list.items()).unwrap_or_default()
        {
            let Some(text) = symbol.text() else { continue };
            if seen.insert(text.clone()) {
                symbols.push(text);
            } else {
                symbol.report(
                    Finding::new(Code::InvalidDefinition, format!("this enum has `{text}` twice"))
                        .help("remove one of them"),
                );
            }
        }
        let mut schema =
            json!({"type": "string", "enum": symbols, TYPE_NAME: "enum", AVRO: {"type": "enum"}});
        if let Some(default) = part.text_at("default") {
            if !seen.contains(&default) {
                let hint = did_you_mean(
                    &default,
                    symbols.iter().map(String::as_str),
                    "add it to `symbols`",
                );
                self.fault(
                    &part.child("default"),
                    format!("the default `{default}` is not one of the symbols"),
                    hint,
                );
            }
            schema["x-unknown-symbols"] = default.into();
        }
        schema
    }

    fn fixed(&self, part: &Part) -> Value {
        let node = self.node(part);
        let size = node.require("size").and_then(|size| {
            if !size.value.is_u64() {
                size.expected("a number of bytes", "write a whole number, such as 16");
            }
            size.value.as_u64()
        });
        let size = size.unwrap_or(0);
        let words = logical_name(&format!("fixed({size})"), part.value());
        json!({"type": "string", "minLength": size, "maxLength": size, TYPE_NAME: words, AVRO: {"type": "fixed", "size": size}})
    }

    /// Adds what a type or a field says for people to read.
    fn annotate(&mut self, part: &Part, keywords: &mut Map<String, Value>, at: &str) {
        if let Some(doc) = part.text_at("doc") {
            keywords.insert("description".to_owned(), doc.into());
            self.origins.add(format!("{at}/description"), &part.child("doc"));
        }
        let aliases: Vec<_> =
            self.node(part).list("aliases").iter().filter_map(Node::text).collect();
        if !aliases.is_empty() {
            keywords.insert("x-aliases".to_owned(), aliases.into());
        }
        if part.value()["deprecated"] == true {
            keywords.insert("deprecated".to_owned(), true.into());
        }
        keywords.extend(
            part.value().get(DEPRECATION).map(|details| (DEPRECATION.to_owned(), details.clone())),
        );
    }
}

fn local_reference(pointer: &str) -> String {
    const KEPT: &percent_encoding::AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'$').remove(b'_').remove(b'.').remove(b'~');
    format!("#{}", utf8_percent_encode(pointer, KEPT))
}
