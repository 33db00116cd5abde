//! This file carries the keys of an object over from its source into an AsyncAPI 3 document.
//!
//! No key is dropped. One that AsyncAPI 3 has no place for, or whose value would not be valid
//! there, gets `x-` in front and a `lossy-export` warning, since tools then take no notice of it.

use indexmap::IndexSet;
use serde_json::{Map, Value, json};

use super::json::legal_key;
use super::layout::{Form, Layout, TAG};
use crate::export::api::rename_references;
use crate::finding::{Code, Finding};
use crate::model::{ApiObject, LeftOut};
use crate::schema::Draft;
use crate::source::Part;

pub(super) type Fields = Map<String, Value>;

/// This carries over the keys of one object, and of the objects inside it.
pub(super) struct Carrier<'c> {
    /// Warnings point at this part, or at the key in it that they are about.
    origin: Option<Part>,
    warnings: &'c mut Vec<Finding>,
}

impl<'c> Carrier<'c> {
    pub(super) fn new(object: &ApiObject, warnings: &'c mut Vec<Finding>) -> Self {
        Carrier { origin: object.origin.clone(), warnings }
    }

    /// Returns the keys of `object`, and warns of the parts that its reader has left out.
    pub(super) fn object(&mut self, object: &ApiObject, layout: &Layout) -> Fields {
        for LeftOut { what, part } in &object.left_out {
            self.warnings.push(part.mark_key(cannot_express(what, "that is left out")));
        }
        self.fields(&object.fields, layout)
    }

    /// Returns `fields` as an object with this `layout` may have them.
    pub(super) fn fields(&mut self, fields: &Fields, layout: &Layout) -> Fields {
        let mut carried = Fields::new();
        for (key, value) in fields.iter().filter(|(_, value)| !value.is_null()) {
            let form = layout.form_of(key);
            match form.and_then(|form| self.value_under(key, value, form)) {
                Some(value) => {
                    carried.insert(key.clone(), value);
                }
                None => {
                    let which = if form.is_some() { "this " } else { "" };
                    let what = format!("{which}`{key}` in {}", layout.name);
                    self.set_aside(&mut carried, key, value, &what);
                }
            }
        }
        carried
    }

    /// Puts `value` into `fields` as an extension, and warns that `what` it is has no other place.
    pub(super) fn set_aside(&mut self, fields: &mut Fields, key: &str, value: &Value, what: &str) {
        let extension = format!("x-{}", legal_key(key));
        self.warn(key, what, &format!("it is written as `{extension}`"));
        fields.insert(extension, self.data(value));
    }

    /// Warns that AsyncAPI 3 cannot express `what` is under `key`, and says what is done `instead`.
    pub(super) fn warn(&mut self, key: &str, what: &str, instead: &str) {
        let finding = cannot_express(what, instead);
        self.warnings.push(match &self.origin {
            Some(origin) => origin.get(key).as_ref().unwrap_or(origin).mark_key(finding),
            None => finding,
        });
    }

    /// Returns the `value` of `key` in the given `form`, or `None` if it cannot have that form.
    fn value_under(&mut self, key: &str, value: &Value, form: Form) -> Option<Value> {
        let outer = self.origin.clone();
        if let Some(inner) = outer.as_ref().and_then(|outer| outer.get(key)) {
            self.origin = Some(inner);
        }
        let carried = self.value(value, form);
        self.origin = outer;
        carried
    }

    fn value(&mut self, value: &Value, form: Form) -> Option<Value> {
        match form {
            Form::Text => text(value),
            Form::Texts => value.as_array()?.iter().map(text).collect(),
            Form::Data => Some(self.data(value)),
            Form::Schema if Draft::V7.violations(value).is_empty() => Some(self.data(value)),
            Form::Schema => None,
            Form::Tags => self.tags(value.as_array()?),
            Form::Object(layout) => self.inner_object(value, layout),
            Form::Objects(layout) => {
                let mut objects = Fields::new();
                for (name, object) in value.as_object()? {
                    let carried = self.value_under(name, object, Form::Object(layout))?;
                    objects.insert(name.clone(), carried);
                }
                Some(objects.into())
            }
        }
    }

    fn inner_object(&mut self, value: &Value, layout: &Layout) -> Option<Value> {
        if layout.required.split_whitespace().any(|key| value[key].is_null()) {
            return None;
        }
        // A key with nothing after it is an object without any details.
        if value.is_null() {
            return Some(json!({}));
        }
        Some(self.fields(value.as_object()?, layout).into())
    }

    /// Returns each of `tags` once, since AsyncAPI allows no repetition.
    fn tags(&mut self, tags: &[Value]) -> Option<Value> {
        let mut carried = IndexSet::new();
        for tag in tags {
            carried.insert(match text(tag) {
                Some(name) => json!({"name": name}),
                None => self.inner_object(tag, &TAG)?,
            });
        }
        Some(carried.into_iter().collect())
    }

    /// Returns `value` with each `$ref` renamed to `x-ref`, since it would lead nowhere in the
    /// export. The reader has replaced all the references that it could.
    pub(super) fn data(&mut self, value: &Value) -> Value {
        let mut data = value.clone();
        if rename_references(&mut data) {
            self.warn("$ref", "a `$ref` that is not followed", "it is written as `x-ref`");
        }
        data
    }
}

/// Returns any scalar as text. People write a port or a version as a number.
fn text(value: &Value) -> Option<Value> {
    match value {
        Value::String(_) => Some(value.clone()),
        Value::Number(_) | Value::Bool(_) => Some(value.to_string().into()),
        _ => None,
    }
}

fn cannot_express(what: &str, instead: &str) -> Finding {
    let message = format!("AsyncAPI 3.0 cannot express {what}");
    Finding::new(Code::LossyExport, message).help(instead).with_group_key(what)
}
