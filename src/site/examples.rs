//! This file makes the examples on the page of a definition. They come from the files that the
//! definition declares, from the project's example files, and from the schema's `examples` keyword.
//! If none of those can be shown on the page, an example is generated from the schema, unless the
//! schema is too large or the page is a brief one for an old version.

use serde::Serialize;

use super::figure::Figure;
use super::page::Page;
use crate::generate::NoValue;
use crate::markdown::{escape, highlight_json};
use crate::model::{Definition, Destination, MessageExample, address};
use crate::output::pretty_json;
use crate::validate::{self, ExampleSize};

/// One page carries this much text from example files, unless its first example alone is longer.
/// Further files are only linked to.
const MAX_INLINE_BYTES: usize = 32 * 1024;

/// An example file that comes first on its page is shown up to this length.
const MAX_FIRST_EXAMPLE_BYTES: usize = 4 * MAX_INLINE_BYTES;

/// The generator may visit this many subschemas for an event, which is worth a long search.
const MAX_SUBSCHEMAS_FOR_EVENT: usize = 100_000;

/// Other types get a short search, since there may be thousands that all refer to each other.
const MAX_SUBSCHEMAS_FOR_TYPE: usize = 400;

/// This is one example on a page.
#[derive(Default, Serialize)]
pub(super) struct ExampleView<'a> {
    title: String,
    /// This leads to the example's file, if it has one.
    url: Option<String>,
    /// This is the example as HTML. It is `None` if the example is only linked to.
    code: Option<String>,
    /// These are the headers that go with the example, as HTML.
    headers: Option<String>,
    /// This is a diagram of the example's events, if it has several that are linked.
    figure: Option<Figure<'a>>,
    /// This is true if the example was generated from the schema.
    is_generated: bool,
    /// This is true for the one example that starts unfolded.
    is_open: bool,
}

/// Returns the examples for the page of `definition`.
pub(super) fn example_views<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
) -> Vec<ExampleView<'a>> {
    let mut list =
        ExampleList { page, definition, views: Vec::new(), bytes_left: MAX_INLINE_BYTES };
    list.add_declared_examples();
    list.add_example_files();
    list.add_schema_examples();
    let mut views = list.views;

    if !page.is_brief
        && views.iter().all(|view| view.code.is_none())
        && let Some(generated) = generated_example(definition)
    {
        views.insert(0, generated);
    }
    views.extend(message_examples(definition).iter().filter_map(example_of_headers_alone));

    // A single event says more at a glance than a file of many linked events, so one without a
    // diagram is preferred.
    let inline = views.iter_mut().filter(|view| view.code.is_some());
    if let Some(view) = inline.min_by_key(|view| view.figure.is_some()) {
        view.is_open = true;
    }
    views
}

/// This collects the examples that the project has written for one definition.
struct ExampleList<'p, 'a> {
    page: &'p Page<'a>,
    definition: Definition<'a>,
    views: Vec<ExampleView<'a>>,
    /// This much more text from files may be shown on the page.
    bytes_left: usize,
}

impl ExampleList<'_, '_> {
    /// Adds the examples that the definition declares, each with a title and a URL.
    fn add_declared_examples(&mut self) {
        let page = self.page;
        for example in self.definition.data().examples.iter() {
            let destination = page.catalog.library.example(page.catalog.schemas.at(&example.url));
            let code = self.inline_attachment(destination);
            self.views.push(ExampleView {
                title: example.title.clone(),
                url: page.destination_url(destination),
                code,
                figure: page.flow_figure(destination),
                ..ExampleView::default()
            });
        }
    }

    /// Returns the HTML of the file at `destination`, if that is a text file and there is room for
    /// it.
    fn inline_attachment(&mut self, destination: &Destination) -> Option<String> {
        let Destination::Attachment(index) = *destination else { return None };

        let text = self.page.catalog.library.attachments[index].text()?.trim_end();
        if text.len() > self.bytes_left {
            return None;
        }
        self.bytes_left -= text.len();

        // Most versions of a type declare the same files, so their pages share the HTML.
        Some(self.page.shared_html(index, attachment_html).to_string())
    }

    /// Adds the project's example files that were found to belong to the definition.
    fn add_example_files(&mut self) {
        let page = self.page;
        let Some(samples) = page.catalog.library.samples.get(&self.definition.id) else { return };

        for sample in samples {
            let json = pretty_json(&sample.value);
            let max_bytes =
                if self.views.is_empty() { MAX_FIRST_EXAMPLE_BYTES } else { self.bytes_left };

            let mut code = None;
            if json.len() <= max_bytes {
                self.bytes_left = self.bytes_left.saturating_sub(json.len());
                code = Some(json_html(&json));
            }

            self.views.push(ExampleView {
                title: sample.path.file_name().to_owned(),
                url: Some(page.url(&address::of_sample(sample))),
                code,
                ..ExampleView::default()
            });
        }
    }

    /// Adds the entries of the schema's `examples`. An entry is either a value or the URL of a
    /// file.
    fn add_schema_examples(&mut self) {
        let definition = self.definition;

        // The first entries are the payloads of the message's own examples.
        let mut of_message =
            message_examples(definition).iter().filter(|example| example.payload.is_some());
        for example in definition.listed_examples() {
            let whole_message = of_message.next();
            if let Some(url) = definition.example_url(example) {
                self.add_example_url(url);
                continue;
            }

            let title = match whole_message.and_then(MessageExample::title) {
                Some(title) => title.to_owned(),
                None => format!("Example {}", self.views.len() + 1),
            };
            let code = Some(json_html(&pretty_json(example.value)));
            let headers = whole_message.and_then(headers_html);
            self.views.push(ExampleView { title, code, headers, ..ExampleView::default() });
        }
    }

    /// Adds a link to the file at `url`, unless a file of that name is listed already.
    fn add_example_url(&mut self, url: &str) {
        let file_name = url.rsplit('/').next().unwrap_or(url);
        if self.views.iter().any(|view| view.title == file_name) {
            return;
        }

        self.views.push(ExampleView {
            title: file_name.to_owned(),
            url: Some(url.to_owned()),
            ..ExampleView::default()
        });
    }
}

/// Returns the examples of the message that `definition` is, if it is one.
fn message_examples(definition: Definition<'_>) -> &[MessageExample] {
    definition.data().message.as_ref().map_or(&[], |message| &message.examples)
}

/// Describes `example`, if it has headers and no payload.
fn example_of_headers_alone<'a>(example: &MessageExample) -> Option<ExampleView<'a>> {
    if example.payload.is_some() {
        return None;
    }
    let title = match example.title() {
        Some(title) => format!("{title} (headers)"),
        None => "Headers".to_owned(),
    };
    Some(ExampleView { title, code: Some(headers_html(example)?), ..ExampleView::default() })
}

fn headers_html(example: &MessageExample) -> Option<String> {
    Some(json_html(&pretty_json(example.headers.as_ref()?.value())))
}

/// Generates an example from the schema, unless the schema or the result is too large. If the
/// search gives up, the result has only a title, which says so.
fn generated_example(definition: Definition<'_>) -> Option<ExampleView<'_>> {
    if !definition.is_published() || !definition.data().operations.is_empty() {
        return None;
    }

    let max_subschemas =
        if definition.of().is_event() { MAX_SUBSCHEMAS_FOR_EVENT } else { MAX_SUBSCHEMAS_FOR_TYPE };
    let generated = if definition.is_small(20 * max_subschemas) {
        validate::example(definition, ExampleSize::Typical, max_subschemas)
    } else {
        Err(NoValue::TooBig)
    };

    let value = match generated {
        Ok(value) => value,
        Err(NoValue::NotFound) => return None,
        // A type that is no event is meant to get an example only if it is small.
        Err(NoValue::TooBig) if !definition.of().is_event() => return None,
        Err(NoValue::TooBig | NoValue::GaveUp) => {
            let title = "No example was generated, because the search for one gave up.".to_owned();
            return Some(ExampleView { title, ..ExampleView::default() });
        }
    };
    let text = format!("{value:#}");
    if text.len() > MAX_INLINE_BYTES {
        return None;
    }

    Some(ExampleView {
        title: "Generated example".to_owned(),
        code: Some(highlight_json(&text)),
        is_generated: true,
        ..ExampleView::default()
    })
}

/// Returns the text of the linked file at `index` in the catalog's attachments as HTML, which is
/// coloured if the file is JSON.
fn attachment_html(page: &Page, index: &usize) -> String {
    let file = &page.catalog.library.attachments[*index];
    let text = file.text().unwrap_or_default().trim_end();
    if file.path.extension().contains("json") { highlight_json(text) } else { escape(text) }
}

/// Returns the content of a JSON file as coloured HTML.
pub(super) fn json_html(json: &[u8]) -> String {
    highlight_json(String::from_utf8_lossy(json).trim_end())
}
