//! A definition's examples, inline where they are small enough.

use serde::Serialize;

use super::address;
use super::home::Figure;
use super::page::Page;
use crate::diagram;
use crate::markdown::{ResolvedUrl, escape, highlight_json};
use crate::model::{Definition, Destination};
use crate::output::pretty_json;
use crate::source::get_or_make;
use crate::validate::{ExampleSize, example, validate_attachment};

/// How much example text one page carries. The rest is a link away.
const INLINE_BYTES: usize = 32 * 1024;

#[derive(Default, Serialize)]
pub(super) struct ExampleView<'a> {
    title: String,
    url: Option<String>,
    code: Option<String>,
    figure: Option<Figure<'a>>,
    is_generated: bool,
    /// Whether it is the one that the page opens with.
    is_open: bool,
}

/// The flattened schema, to read on the page.
#[derive(Serialize)]
pub(super) struct SourceView {
    url: String,
    /// None where that would make the page heavy. The page then loads it on request.
    code: Option<String>,
}

pub(super) fn source(page: &Page, definition: Definition) -> Option<SourceView> {
    const LONGEST: usize = 12 * 1024;
    let text = || {
        let is_small =
            !page.site.is_brief && definition.is_latest() && definition.is_small(LONGEST / 16);
        let flattened = || match page.catalog.links_schemas() {
            true => pretty_json(&definition.flattened_schema()).into(),
            false => page.site.schema(definition),
        };
        is_small.then(flattened).filter(|bytes| bytes.len() <= LONGEST)
    };
    (definition.is_published() && !page.is_brief).then(|| SourceView {
        url: page.url(&address::of_schema(definition)),
        code: text().map(|bytes| highlight_json(String::from_utf8_lossy(&bytes).trim_end())),
    })
}

/// An event is worth a long search. Other types may be thousands that all refer to each other.
fn generated<'a>(definition: Definition<'a>) -> Option<ExampleView<'a>> {
    let most_subschemas = if definition.of().is_event() { 100_000 } else { 400 };
    let is_wanted = definition.is_published()
        && definition.data().operations.is_empty()
        && definition.is_small(20 * most_subschemas);
    let value = is_wanted.then(|| example(definition, ExampleSize::Typical, most_subschemas))??;
    let text = Some(format!("{value:#}")).filter(|text| text.len() <= INLINE_BYTES)?;
    Some(ExampleView {
        title: "Generated example".to_owned(),
        code: Some(highlight_json(&text)),
        is_generated: true,
        ..ExampleView::default()
    })
}

impl<'a> Page<'a> {
    /// The events of an attachment as a diagram, if it holds several that are linked.
    pub(super) fn flow(&self, destination: &Destination) -> Option<Figure<'a>> {
        let Destination::Attachment(index) = *destination else { return None };
        let draw = || {
            let file = &self.catalog.library.attachments[index];
            let flow = validate_attachment(
                &self.site.event_validator,
                file,
                None,
                self.site.config.limits,
            )
            .flow;
            let title = format!("The events of {}", file.path);
            (flow.events.len() > 1 && !flow.links.is_empty())
                .then(|| diagram::flow(self.catalog, &flow, title))
        };
        let diagram = get_or_make(&self.site.flows[index], draw);
        diagram.as_ref().and_then(|diagram| self.shared_figure(diagram))
    }
}

/// Returns the text of the attachment at `index` as HTML, which is coloured if the file is JSON.
fn attachment_html(page: &Page, index: &usize) -> String {
    let file = &page.catalog.library.attachments[*index];
    let text = file.text().unwrap_or_default().trim_end();
    if file.path.extension().contains("json") { highlight_json(text) } else { escape(text) }
}

pub(super) fn examples<'a>(page: &Page<'a>, definition: Definition<'a>) -> Vec<ExampleView<'a>> {
    let library = &page.catalog.library;
    let mut room = INLINE_BYTES;
    let mut views: Vec<ExampleView> = Vec::new();
    for example in definition.data().examples.iter() {
        let destination = library.example(page.catalog.schemas.at(&example.url));
        let attachment = match destination {
            Destination::Attachment(index) => Some(*index),
            _ => None,
        };
        let code = attachment.and_then(|index| {
            let text = library.attachments[index].text()?.trim_end();
            room = room.checked_sub(text.len())?;
            // Most versions of a type list the same files.
            Some(page.shared_html(index, attachment_html).to_string())
        });
        let url = match page.fill(destination) {
            ResolvedUrl::Local(url) | ResolvedUrl::Remote(url) => Some(url),
            ResolvedUrl::Text => None,
        };
        views.push(ExampleView {
            title: example.title.clone(),
            url,
            code,
            figure: page.flow(destination),
            ..ExampleView::default()
        });
    }
    for sample in library.samples.get(&definition.id).into_iter().flatten() {
        let text = String::from_utf8_lossy(&pretty_json(&sample.value)).into_owned();
        // The first is shown whatever its length.
        let fits = views.is_empty() && text.len() <= 4 * INLINE_BYTES || text.len() <= room;
        room = room.saturating_sub(if fits { text.len() } else { 0 });
        views.push(ExampleView {
            title: sample.path.file_name().to_owned(),
            url: Some(page.url(&address::of_sample(sample))),
            code: fits.then(|| highlight_json(text.trim_end())),
            ..ExampleView::default()
        });
    }
    let titles =
        definition.data().message.as_ref().map_or(&[][..], |message| &message.example_titles);
    for (index, example) in definition.listed_examples().enumerate() {
        let url = definition.example_url(example);
        let name = url.and_then(|url| url.rsplit('/').next());
        if views.iter().any(|view| Some(view.title.as_str()) == name) {
            continue;
        }
        let code =
            || highlight_json(String::from_utf8_lossy(&pretty_json(example.value)).trim_end());
        views.push(ExampleView {
            title: name
                .or(titles.get(index).and_then(Option::as_deref))
                .map_or_else(|| format!("Example {}", views.len() + 1), str::to_owned),
            url: url.map(str::to_owned),
            code: url.is_none().then(code),
            ..ExampleView::default()
        });
    }
    if !page.is_brief && views.iter().all(|view| view.code.is_none()) {
        views.splice(0..0, generated(definition));
    }
    // One event says more at a glance than a flow of many.
    let shown = views
        .iter_mut()
        .filter(|view| view.code.is_some())
        .min_by_key(|view| view.figure.is_some());
    shown.into_iter().for_each(|view| view.is_open = true);
    views
}
