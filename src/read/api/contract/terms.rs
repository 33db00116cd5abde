//! Cuts all that an object says into the terms of its contract, and gives each one spelling.
//!
//! A mapping is taken key by key, unless it has a role as a whole. Any other value is one term.

use serde_json::Value;

use super::roles::{
    holds_names, ignores_case, is_default, is_extension, is_schema, is_set, role_of,
};
use super::schemas::TermSchemas;
use crate::model::{Contract, Term, TermRole, TermValue};
use crate::read::api::reader::DocumentReader;
use crate::read::avro::is_avro;
use crate::schema::Draft;
use crate::source::number::value_key;

impl DocumentReader<'_, '_> {
    /// Returns the contract of an object that says `said`. The schemas in that are in `draft`.
    pub(super) fn contract_of(&mut self, said: Value, draft: Draft) -> Contract {
        let mut builder = ContractBuilder {
            contract: Contract::default(),
            keys: Vec::new(),
            schemas: &mut self.term_schemas,
            draft,
        };
        builder.add(said);
        builder.contract
    }
}

struct ContractBuilder<'b, 'a> {
    contract: Contract,
    /// These keys lead to the current value.
    keys: Vec<String>,
    schemas: &'b mut TermSchemas<'a>,
    draft: Draft,
}

impl ContractBuilder<'_, '_> {
    /// Adds the terms of the current value.
    fn add(&mut self, value: Value) {
        if value.is_null() || is_default(&self.keys, &value) {
            return;
        }
        let known_role = role_of(&self.keys, &value);
        let role = known_role.unwrap_or(TermRole::Unknown);

        if value.is_object() && is_schema(&self.keys) && !is_avro(&value) {
            let location = self.schemas.add(value, self.draft);
            let term = Term { role, value: TermValue::Schema(location) };
            self.contract.terms.insert(self.path(), term);
            return;
        }

        match value {
            Value::Object(members) if known_role.is_none() && !members.is_empty() => {
                for (key, member) in members {
                    self.keys.push(key);
                    self.add(member);
                    self.keys.pop();
                }
            }
            _ if self.says_nothing(&value, role) => {}
            _ if role == TermRole::Prose => self.add_prose(value),
            _ => self.add_plain(value, role),
        }
    }

    /// Returns whether `value` is an empty list or mapping that might as well be left out.
    fn says_nothing(&self, value: &Value, role: TermRole) -> bool {
        let is_empty = match value {
            Value::Array(items) => items.is_empty(),
            Value::Object(members) => members.is_empty(),
            _ => false,
        };
        is_empty && role != TermRole::LegalValues && !self.keys.iter().any(|key| is_extension(key))
    }

    fn add_prose(&mut self, mut value: Value) {
        match &mut value {
            Value::String(text) => *text = text.trim().to_owned(),
            Value::Array(items) => items.sort_by_cached_key(value_key),
            _ => {}
        }
        self.contract.add(&self.path(), TermRole::Prose, value);
    }

    /// Adds `value` as one term, and any prose inside it as another.
    fn add_plain(&mut self, mut value: Value, role: TermRole) {
        if let Value::String(text) = &mut value
            && ignores_case(&self.keys)
        {
            text.make_ascii_lowercase();
        }

        // A schema that is a plain value is in Avro, which has its own word for a description.
        let prose_key = if is_schema(&self.keys) { "doc" } else { "description" };
        let mut prose = Vec::new();
        normalize(self.keys.last().map_or("", String::as_str), &mut value, prose_key, &mut prose);
        self.contract.add(&self.path(), role, value);

        if !prose.is_empty() {
            self.keys.push("description".to_owned());
            self.add_prose(prose.into());
            self.keys.pop();
        }
    }

    /// Returns the dotted path of the current value. A key that has a dot or a space is in quotes.
    fn path(&self) -> String {
        let mut steps = Vec::new();
        for key in &self.keys {
            steps.push(if key.contains(['.', ' ']) { format!("{key:?}") } else { key.clone() });
        }
        steps.join(".")
    }
}

/// Sorts the keys and the sets in `value`, which is under `key`, and moves each text under
/// `prose_key` to `prose`.
fn normalize(key: &str, value: &mut Value, prose_key: &str, prose: &mut Vec<Value>) {
    match value {
        Value::Object(members) => {
            if !holds_names(key) && members.get(prose_key).is_some_and(Value::is_string) {
                prose.extend(members.shift_remove(prose_key));
            }
            members.sort_keys();
            for (inner_key, member) in members {
                normalize(inner_key, member, prose_key, prose);
            }
        }
        Value::Array(items) => {
            for item in items.iter_mut() {
                normalize("", item, prose_key, prose);
            }
            if is_set(key) {
                items.sort_by_cached_key(value_key);
                items.dedup();
            }
        }
        _ => {}
    }
}
