//! Reads the responses that the sender of a webhook expects. A page calls them *answers*, and shows
//! their bodies and their headers. They are not events, so nothing is judged by them.

use super::objects::Object;
use crate::model::{Fact, MessageSection};
use crate::read::api::details::list_fact;
use crate::read::api::message::RawMessage;
use crate::read::api::reader::DocumentReader;
use crate::schema::Draft;
use crate::source::Part;

const RESPONSE_KEYS: [&str; 5] = ["summary", "description", "headers", "content", "links"];

impl DocumentReader<'_, '_> {
    /// Adds the responses of `operation` to `message`.
    pub(super) fn read_responses(&mut self, operation: &Part, message: &mut RawMessage) {
        for (status, entry) in self.responses(operation) {
            let label = format!("Answer {status}");

            // People also write just a description after the status, or nothing.
            if !entry.value().is_object() {
                message.http.answers.push(Fact::words(&label, &entry.text().unwrap_or_default()));
            } else if let Some(response) = self.object(&entry) {
                self.read_response(&label, &response, message);
            }
        }
    }

    /// Returns a fact that lists the statuses of the responses of `operation`.
    pub(super) fn statuses_fact(&mut self, operation: &Part) -> Option<Fact> {
        let responses = self.responses(operation);
        list_fact("Answers", responses.into_iter().map(|(status, _)| status).collect())
    }

    /// Returns each status of `operation` with its response, which may still be a reference.
    fn responses(&mut self, operation: &Part) -> Vec<(String, Part)> {
        let mut entries = self.entries(operation, "responses");
        entries.retain(|(status, _)| !status.starts_with("x-"));
        entries
    }

    fn read_response(&mut self, label: &str, response: &Object, message: &mut RawMessage) {
        self.node(&response.part).allow_keys(&RESPONSE_KEYS);
        let media_types = self.media_types(&response.part);

        let prose = response.description.as_ref().or(response.summary.as_ref());
        let text = prose.and_then(Part::text).unwrap_or_default();
        let names = media_types.iter().map(|media_type| media_type.name.clone());
        let answer = Fact { text: text.trim().to_owned(), ..Fact::values(label, names) };
        message.http.answers.push(answer);

        let draft = message.spec.draft();
        for media_type in &media_types {
            let Some(schema) = &media_type.schema else { continue };
            let subject = if media_type.is_sequence { "each item" } else { "body" };
            let heading = if media_types.len() == 1 {
                format!("{label}: {subject}")
            } else {
                format!("{label}: {subject} as {}", media_type.name)
            };
            let section = self.section(heading, schema, draft);
            message.http.sections.push(section);
        }

        let headers = self.headers_section(label, &response.part, draft);
        message.http.sections.extend(headers);
    }

    fn headers_section(
        &mut self,
        label: &str,
        response: &Part,
        draft: Draft,
    ) -> Option<MessageSection> {
        let mut headers = Vec::new();
        for (name, entry) in self.entries(response, "headers") {
            // OpenAPI ignores this header, because `content` says what it is.
            if !name.eq_ignore_ascii_case("content-type")
                && let Some(header) = self.object(&entry)
            {
                headers.push(self.read_parameter(name, header));
            }
        }

        let schema = self.add_parameters_schema(&headers, draft)?;
        Some(MessageSection { heading: format!("{label}: headers"), schema })
    }
}
