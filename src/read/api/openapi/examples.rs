//! Reads the examples of a webhook's payload and of its parameters.
//!
//! An example is either data, which is checked against the schema, or the text that is sent. Text
//! in JSON is parsed into data. Any other text, such as XML, is only shown.

use serde_json::{Value, json};

use super::content::ContentEntry;
use super::objects::Object;
use crate::finding::{Code, Finding};
use crate::model::{Fact, MediaType, MessageExample};
use crate::read::api::details::link_fact;
use crate::read::api::message::RawMessage;
use crate::read::api::reader::DocumentReader;
use crate::source::{Part, pointer_keys};

const EXAMPLE_KEYS: [&str; 6] =
    ["summary", "description", "value", "dataValue", "serializedValue", "externalValue"];

/// This is one example of a payload, in each of the forms that it is given in.
#[derive(Default)]
struct ExampleForms {
    title: Option<String>,
    data: Option<Part>,
    text: Option<Part>,
    /// This is the address of a file that has the text. Nothing is fetched.
    url: Option<String>,
}

impl ExampleForms {
    /// Takes in the `example` of a media type, or the `value` of an entry of its `examples`. Those
    /// are data, except that a string is the text if the body is not one JSON value.
    fn with_value(mut self, value: Part, media_type: &ContentEntry) -> ExampleForms {
        if value.value().is_string() && !is_one_json_value(media_type) {
            self.text.get_or_insert(value);
        } else {
            self.data.get_or_insert(value);
        }
        self
    }
}

impl DocumentReader<'_, '_> {
    /// Gives `message` the examples of `media_type`, which is its payload.
    pub(super) fn read_examples(&mut self, media_type: &ContentEntry, message: &mut RawMessage) {
        if let Some(value) = media_type.part.get("example") {
            let forms = ExampleForms::default().with_value(value, media_type);
            self.add_example(forms, media_type, message);
        }

        for (key, example) in self.example_objects(&media_type.part) {
            let summary = example.summary.and_then(|summary| summary.text());
            let mut forms = ExampleForms {
                title: Some(summary.map_or(key, |summary| summary.trim().to_owned())),
                data: example.part.get("dataValue"),
                text: example.part.get("serializedValue"),
                url: example.part.text_at("externalValue"),
            };
            if let Some(value) = example.part.get("value") {
                forms = forms.with_value(value, media_type);
            }
            self.add_example(forms, media_type, message);
        }
    }

    /// Returns the examples of a parameter that are data.
    pub(super) fn parameter_examples(&mut self, parameter: &Part) -> Vec<Part> {
        let mut values = Vec::from_iter(parameter.get("example"));
        for (_, example) in self.example_objects(parameter) {
            values.extend(example.part.get("dataValue").or(example.part.get("value")));
        }
        values
    }

    /// Returns the entries of the `examples` of `parent`.
    fn example_objects(&mut self, parent: &Part) -> Vec<(String, Object)> {
        let Some(examples) = self.get(parent, "examples") else { return Vec::new() };
        if !examples.value().is_object() {
            self.report_malformed_example(&examples);
        }

        let mut objects = Vec::new();
        for (key, entry) in examples.entries() {
            if !entry.value().is_object() {
                self.report_malformed_example(&entry);
            } else if let Some(example) = self.object(&entry) {
                self.node(&example.part).allow_keys(&EXAMPLE_KEYS);
                objects.push((key, example));
            }
        }
        objects
    }

    fn report_malformed_example(&self, part: &Part) {
        let finding = Finding::new(Code::UnreadableExample, "this is not how OpenAPI has examples")
            .help("write `examples: {NAME: {value: ...}}`, or `example: ...` for just one");
        self.add_finding(part.mark(finding));
    }

    fn add_example(
        &mut self,
        forms: ExampleForms,
        media_type: &ContentEntry,
        message: &mut RawMessage,
    ) {
        let ExampleForms { title, mut data, text, url } = forms;
        let label =
            title.as_ref().map_or("Example".to_owned(), |title| format!("Example: {title}"));
        message.http.facts.extend(link_fact(&label, None, url));

        if let Some(text) = text {
            if !is_one_json_value(media_type) {
                let copy = self.copy(&text);
                message.http.facts.push(Fact::values(&label, copy.as_str().map(str::to_owned)));
            } else if data.is_none() {
                data = self.parse_example(&text);
            }
        }

        // An example of a sequence is an array, and each item of it is one payload.
        let Some(data) = data else { return };
        let is_list_of_payloads = media_type.is_sequence && data.value().is_array();
        for payload in if is_list_of_payloads { data.items() } else { vec![data] } {
            message.examples.push(MessageExample {
                summary: title.clone(),
                payload: Some(payload),
                ..MessageExample::default()
            });
        }
    }

    /// Parses the JSON in the string `text`. A finding about the result points at that string.
    fn parse_example(&mut self, text: &Part) -> Option<Part> {
        match serde_json::from_str::<Value>(&self.node(text).text()?) {
            Ok(data) => Some(in_place_of(text, data)),
            Err(error) => {
                let message = format!("this example is not JSON: {error}");
                let finding = Finding::new(Code::UnreadableExample, message)
                    .help("correct it, or write the data under `dataValue`");
                self.add_finding(text.mark(finding));
                None
            }
        }
    }
}

/// Returns `data` as a part that has the file and the pointer of `written`.
fn in_place_of(written: &Part, data: Value) -> Part {
    let mut root = data;
    for key in pointer_keys(&written.pointer).rev() {
        root = json!({key: root});
    }
    Part { document: written.document.with_value(root).into(), pointer: written.pointer.clone() }
}

/// Returns whether a body in `media_type` is JSON, and is not a sequence such as JSON Lines.
fn is_one_json_value(media_type: &ContentEntry) -> bool {
    !media_type.is_sequence && MediaType::parse(&media_type.name).is_some_and(MediaType::is_json)
}
