//! Warns of what Avro's specification forbids or ignores in a schema that can still be read.
//!
//! Avro's libraries differ in how much of this they let pass. What cannot be read at all is an
//! error, which the translation reports.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use super::logical::LogicalType;
use super::names::{self, RootSchema, namespace_of, qualify, short_name};
use super::primitives::PRIMITIVES;
use crate::finding::{Code, Finding, did_you_mean};
use crate::read::node::Report;
use crate::source::Document;

const SORT_ORDERS: [&str; 3] = ["ascending", "descending", "ignore"];

/// Checks `roots`, which are all the schemas at the top of one file or payload, in their order.
pub(super) fn check(roots: &[RootSchema], report: &Report) {
    let Some(first) = roots.first() else { return };
    let all_names = roots.iter().flat_map(|root| root.pointers.keys().map(String::as_str));
    let mut checker = Checker {
        document: &first.part.document,
        report,
        all_names: all_names.collect(),
        definitions: HashMap::new(),
    };

    for (index, root) in roots.iter().enumerate() {
        names::walk_types(root.part.value(), &root.namespace, &mut |schema, namespace| {
            checker.check_type(schema, namespace, index);
        });
    }
}

struct Checker<'a> {
    document: &'a Document,
    report: &'a Report,
    /// The full names that are defined anywhere in the file.
    all_names: HashSet<&'a str>,
    /// The first definition of each full name that has been defined so far.
    definitions: HashMap<String, Definition<'a>>,
}

#[derive(Clone, Copy)]
struct Definition<'a> {
    schema: &'a Value,
    /// The index of the root schema that it is in.
    root: usize,
}

impl<'a> Checker<'a> {
    /// Checks one name or object that stands for a type, without the types inside it.
    fn check_type(&mut self, schema: &'a Value, namespace: &str, root: usize) {
        if let Some(name) = schema.as_str() {
            self.check_is_defined_earlier(schema, name, namespace);
            return;
        }
        self.check_logical_type(schema);

        let Some(full_name) = names::full_name(schema, namespace) else { return };
        self.check_full_name(schema, &full_name, namespace);
        self.check_is_defined_once(Definition { schema, root }, full_name);

        match schema["type"].as_str() {
            Some("record" | "error") => self.check_fields(items(&schema["fields"])),
            Some("enum") => {
                for symbol in items(&schema["symbols"]) {
                    self.check_simple_name(symbol, "a symbol");
                }
            }
            _ => {}
        }
    }

    fn check_is_defined_earlier(&self, place: &Value, name: &str, namespace: &str) {
        if PRIMITIVES.contains(&name) {
            return;
        }
        let full_name = qualify(name, namespace);
        if self.all_names.contains(full_name.as_str()) && !self.definitions.contains_key(&full_name)
        {
            let message = format!("`{full_name}` is used before it is defined");
            let hint = "move its definition here, and refer to it by its name further down";
            self.warn(place, Finding::new(Code::InvalidName, message).help(hint));
        }
    }

    fn check_is_defined_once(&mut self, definition: Definition<'a>, full_name: String) {
        let Some(&first) = self.definitions.get(&full_name) else {
            self.definitions.insert(full_name, definition);
            return;
        };

        // Two different definitions in one schema are an error, which the translation reports.
        let is_error = first.root == definition.root && first.schema != definition.schema;
        if is_error || self.is_written_once(first.schema, definition.schema) {
            return;
        }
        let finding = Finding::new(Code::DuplicateName, format!("`{full_name}` is defined twice"))
            .help("Avro allows one definition: refer to the first by its name");
        self.warn(&definition.schema["name"], finding);
    }

    /// Returns whether two values are copies of one, as they are when a payload has two `$ref`s to
    /// it.
    fn is_written_once(&self, first: &Value, second: &Value) -> bool {
        std::ptr::eq(self.document.origin_of(first).value, self.document.origin_of(second).value)
    }

    /// Checks the name and the namespace of a named type that is written inside `outer_namespace`.
    fn check_full_name(&self, schema: &Value, full_name: &str, outer_namespace: &str) {
        let name = short_name(full_name);
        if PRIMITIVES.contains(&name) {
            let message =
                format!("`{name}` is a primitive type, so no other type may be called that");
            let finding = Finding::new(Code::InvalidName, message).help("choose another name");
            self.warn(&schema["name"], finding);
        } else if !full_name.is_empty() && !is_name(name) {
            self.warn(&schema["name"], invalid_name(name, "a type's name"));
        }

        // An inherited namespace was checked at an earlier type. That of a protocol is checked at
        // its first type.
        let namespace = namespace_of(full_name);
        let is_inherited = namespace == outer_namespace && !self.definitions.is_empty();
        if !is_inherited && !namespace.is_empty() && !namespace.split('.').all(is_name) {
            let place = schema.get("namespace").unwrap_or(&schema["name"]);
            self.warn(place, invalid_name(namespace, "a namespace").with_group_key(namespace));
        }

        let written = &schema["namespace"];
        if !written.is_null() && !written.is_string() {
            self.warn(written, invalid_name(&written.to_string(), "a namespace"));
        }
    }

    fn check_fields(&self, fields: &[Value]) {
        let mut taken: HashSet<_> =
            fields.iter().filter_map(|field| field["name"].as_str()).collect();

        for field in fields {
            self.check_simple_name(&field["name"], "a field's name");
            self.check_sort_order(&field["order"]);
            self.check_logical_type_of_field(field);

            for alias in items(&field["aliases"]) {
                if let Some(name) = alias.as_str()
                    && *alias != field["name"]
                    && !taken.insert(name)
                {
                    let message = format!("the alias `{name}` is taken already in this record");
                    let hint = "remove it: libraries differ in which field then gets the value";
                    self.warn(alias, Finding::new(Code::DuplicateName, message).help(hint));
                }
            }
        }
    }

    /// Checks a name that has no namespace. `role` says what it is, such as "a symbol".
    fn check_simple_name(&self, place: &Value, role: &str) {
        if let Some(name) = self.document.scalar_text(place)
            && !is_name(&name)
        {
            self.warn(place, invalid_name(&name, role));
        }
    }

    fn check_sort_order(&self, order: &Value) {
        let text = order.as_str().unwrap_or_default();
        if order.is_null() || SORT_ORDERS.contains(&text) {
            return;
        }
        let hint = did_you_mean(text, SORT_ORDERS, "write ascending, descending or ignore");
        let finding = Finding::new(Code::IgnoredKeyword, format!("{order} is not a sort order"));
        self.warn(order, finding.help(hint));
    }

    fn check_logical_type(&self, schema: &Value) {
        let LogicalType::Invalid { name, requirement } = LogicalType::of(schema) else { return };

        let message =
            format!("the logical type `{name}` is ignored, because it needs {requirement}");
        let finding = Finding::new(Code::IgnoredKeyword, message)
            .help("correct the type, or remove `logicalType`");
        self.warn(&schema["logicalType"], finding);
    }

    fn check_logical_type_of_field(&self, field: &Value) {
        if matches!(LogicalType::of(field), LogicalType::Absent | LogicalType::Unknown(_)) {
            return;
        }
        let finding = Finding::new(Code::IgnoredKeyword, "a `logicalType` on a field is ignored")
            .help("put it in the field's type: \"type\": {\"type\": ..., \"logicalType\": ...}")
            .with_group_key("logicalType on a field");
        self.warn(&field["logicalType"], finding);
    }

    fn warn(&self, place: &Value, finding: Finding) {
        self.report.borrow_mut().push(self.document.mark(place, finding));
    }
}

fn invalid_name(name: &str, role: &str) -> Finding {
    Finding::new(Code::InvalidName, format!("Avro does not allow `{name}` as {role}"))
        .help("use only A-Z, a-z, 0-9 and `_` in a name, and do not begin it with a digit")
}

fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && text.chars().all(|character| character.is_ascii_alphanumeric() || character == '_')
}

/// Returns the items of a list. Any other value has none.
fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}
