//! Reads the parameters of a webhook: its headers, its query, its cookies and the variables of its
//! path. Those in one place become the fields of one schema.

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::content::encoding_fact;
use super::objects::Object;
use crate::finding::{Code, Finding};
use crate::model::{Fact, MessageSection};
use crate::read::api::contract::RequestParameter;
use crate::read::api::extract::SchemaBuilder;
use crate::read::api::headers::property_pointer;
use crate::read::api::message::RawMessage;
use crate::read::api::reader::DocumentReader;
use crate::read::api::traits::Layers;
use crate::schema::{Draft, Location};
use crate::source::{Origins, Part, SourcePath};

const PARAMETER_KEYS: [&str; 13] = [
    "name",
    "in",
    "description",
    "required",
    "deprecated",
    "schema",
    "content",
    "style",
    "explode",
    "allowReserved",
    "allowEmptyValue",
    "example",
    "examples",
];

/// OpenAPI ignores a parameter for one of these headers, which other parts of an operation describe.
const IGNORED_HEADERS: [&str; 3] = ["accept", "content-type", "authorization"];

/// This is the part of a request that a parameter is in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Header,
    Query,
    QueryString,
    Path,
    Cookie,
}

impl Place {
    const ALL: [Place; 5] =
        [Place::Header, Place::Query, Place::QueryString, Place::Path, Place::Cookie];

    /// Returns the value of `in` that stands for the place.
    fn keyword(self) -> &'static str {
        match self {
            Place::Header => "header",
            Place::Query => "query",
            Place::QueryString => "querystring",
            Place::Path => "path",
            Place::Cookie => "cookie",
        }
    }

    fn heading(self) -> &'static str {
        match self {
            Place::Header => "Headers",
            Place::Query => "Query parameters",
            Place::QueryString => "Query string",
            Place::Path => "Path parameters",
            Place::Cookie => "Cookies",
        }
    }
}

/// Parameters with the same key are one parameter.
#[derive(PartialEq, Eq, Hash)]
struct ParameterKey {
    place: Place,
    /// The name of a header is in lower case here, because HTTP ignores its letter case.
    name: String,
}

/// This is a parameter of a request, or a header of a response.
#[derive(Clone)]
pub(super) struct Parameter {
    name: String,
    is_required: bool,
    part: Part,
    description: Option<Part>,
    schema: Option<Part>,
    examples: Vec<Part>,
    /// This says how the value is written in the request.
    encoding: Option<Fact>,
}

impl Parameter {
    fn for_contract<'p>(&'p self, key: &'p ParameterKey) -> RequestParameter<'p> {
        RequestParameter {
            name: &key.name,
            place: key.place.keyword(),
            part: &self.part,
            description: self.description.as_ref(),
        }
    }
}

impl DocumentReader<'_, '_> {
    /// Gives `message` the parameters of `operation`, and those of `webhook` that it does not
    /// override.
    pub(super) fn read_parameters(
        &mut self,
        webhook: &Layers,
        operation: &Part,
        message: &mut RawMessage,
    ) {
        let mut by_key = IndexMap::new();
        if let Some(layer) = webhook.last_with("parameters") {
            by_key = self.listed_parameters(layer);
        }
        by_key.extend(self.listed_parameters(operation));

        let in_effect: Vec<_> = by_key.iter().map(|(key, one)| one.for_contract(key)).collect();
        self.add_parameters_to_contract(&in_effect, message);

        let draft = message.spec.draft();
        for place in Place::ALL {
            let in_place = by_key.iter().filter(|(key, _)| key.place == place);
            let mut parameters: Vec<_> = in_place.map(|(_, one)| one.clone()).collect();
            let Some(schema) = self.add_parameters_schema(&parameters, draft) else { continue };
            message.http.facts.extend(parameters.iter().filter_map(|one| one.encoding.clone()));

            if place == Place::Header {
                message.header_parameters = Some(schema);
                parameters.iter_mut().for_each(|header| header.name.make_ascii_lowercase());
                message.http.lowercase_headers = self.add_parameters_schema(&parameters, draft);
            } else {
                let heading = place.heading().to_owned();
                message.http.sections.push(MessageSection { heading, schema });
            }
        }
    }

    /// Returns the `parameters` of a webhook or of an operation.
    fn listed_parameters(&mut self, parent: &Part) -> IndexMap<ParameterKey, Parameter> {
        let mut by_key = IndexMap::new();
        for entry in self.list(parent, "parameters") {
            let Some(object) = self.object(&entry) else { continue };
            let Some(place) = self.place_of(&object.part) else { continue };
            let Some(name) = self.node(&object.part).required_text("name") else { continue };

            let mut key = ParameterKey { place, name: name.clone() };
            if place == Place::Header {
                key.name.make_ascii_lowercase();
                if IGNORED_HEADERS.contains(&key.name.as_str()) {
                    continue;
                }
            }

            if by_key.contains_key(&key) {
                let message = format!("`{name}` is listed twice, and only this one counts");
                let finding = Finding::new(Code::IgnoredKeyword, message);
                self.add_finding(entry.mark(finding.help("remove one of the two")));
            }
            let mut parameter = self.read_parameter(name, object);
            parameter.is_required |= place == Place::Path;
            by_key.insert(key, parameter);
        }
        by_key
    }

    /// Returns the place that `parameter` is in, and reports an `in` that is missing or misspelt.
    fn place_of(&self, parameter: &Part) -> Option<Place> {
        let index = self.node(parameter).require("in")?.one_of(&Place::ALL.map(Place::keyword))?;
        Some(Place::ALL[index])
    }

    pub(super) fn read_parameter(&mut self, name: String, object: Object) -> Parameter {
        let Object { part, description, .. } = object;
        self.node(&part).allow_keys(&PARAMETER_KEYS);

        let mut schema = part.get("schema");
        let mut examples = self.parameter_examples(&part);
        let mut settings = self.encoding_settings(&part);

        // A parameter has either a `schema`, or a `content` with one media type.
        for (index, media_type) in self.media_types(&part).into_iter().enumerate() {
            if index > 0 || schema.is_some() {
                self.report_second_schema(&part.child("content").child(&media_type.name));
                continue;
            }
            settings.push(format!("contentType: {}", media_type.name));
            examples.extend(self.parameter_examples(&media_type.part));
            schema = media_type.schema;
        }

        let is_required = self.node(&part).flag("required");
        let encoding = encoding_fact(&name, settings);
        Parameter { name, is_required, part, description, schema, examples, encoding }
    }

    fn report_second_schema(&self, media_type: &Part) {
        let message = "the parameter is described already, so this is not read";
        let hint = "give it either a `schema`, or a `content` with one media type";
        let finding = Finding::new(Code::IgnoredKeyword, message).help(hint);
        self.add_finding(media_type.mark_key(finding));
    }

    /// Adds the schema of an object with a field for each of `parameters`, if there are any.
    pub(super) fn add_parameters_schema(
        &mut self,
        parameters: &[Parameter],
        draft: Draft,
    ) -> Option<Location> {
        let base = &parameters.first()?.part;
        let mut schema = json!({"type": "object", "properties": {}});
        let mut origins = Origins::of(base);
        let mut required = Vec::new();

        for parameter in parameters {
            let name = &parameter.name;
            schema["properties"][name] = self.field_schema(parameter, base.path(), &mut origins);
            if parameter.is_required {
                required.push(name);
            }
        }

        if !required.is_empty() {
            schema["required"] = json!(required);
        }
        Some(self.add_to_resolver(SchemaBuilder::new(base, schema, draft).with_origins(origins)))
    }

    /// Returns the schema of `parameter` with all that describes it, for use in the file at
    /// `destination`. Records in `origins` where its pieces are written.
    fn field_schema(
        &mut self,
        parameter: &Parameter,
        destination: &SourcePath,
        origins: &mut Origins,
    ) -> Value {
        let pointer = property_pointer(&parameter.name);
        origins.add(&pointer, parameter.schema.as_ref().unwrap_or(&parameter.part));

        let mut schema = json!({});
        if let Some(written) = &parameter.schema {
            self.check_is_schema(written);
            match self.copy_into_file(written, destination) {
                Value::Object(keywords) => schema = keywords.into(),
                Value::Bool(false) => schema = json!({"not": {}}),
                _ => {}
            }
        }

        if let Some(description) = &parameter.description {
            origins.add(format!("{pointer}/description"), description);
            schema["description"] = description.text().unwrap_or_default().trim().into();
        }
        if self.node(&parameter.part).flag("deprecated") {
            schema["deprecated"] = true.into();
        }

        // The examples of a parameter override those of its schema.
        let mut examples = Vec::new();
        for (index, example) in parameter.examples.iter().enumerate() {
            origins.add(format!("{pointer}/examples/{index}"), example);
            // A parameter is sent as text, so people leave the quotes off a string of digits.
            examples.push(match example.text() {
                Some(text) if schema["type"] == "string" => text.into(),
                _ => self.copy(example),
            });
        }
        if !examples.is_empty() {
            schema["examples"] = examples.into();
        }
        schema
    }
}
