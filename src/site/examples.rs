//! A definition's examples, inline where they are small enough.

use serde::Serialize;

use super::address;
use super::home::Figure;
use super::page::Page;
use crate::diagram;
use crate::markdown::{Filling, escape, highlight_json};
use crate::model::{Definition, Destination};
use crate::output::pretty_json;
use crate::validate::attached;

/// How much example text one page carries. The rest is a link away.
const INLINE_BYTES: usize = 32 * 1024;

#[derive(Serialize)]
pub(super) struct ExampleView<'a> {
    title: String,
    url: Option<String>,
    code: Option<String>,
    figure: Option<Figure<'a>>,
}

impl<'a> Page<'a> {
    /// The events of an attachment as a diagram, if it holds several that are linked.
    pub(super) fn flow(&self, destination: &Destination) -> Option<Figure<'a>> {
        let Destination::Attachment(index) = *destination else { return None };
        let diagram = self.site.flows[index].get_or_init(|| {
            let file = &self.catalog.library.attachments[index];
            let (_, flow) = attached(&self.site.judge, file, None, self.site.config.limits);
            let title = format!("The events of {}", file.path);
            (flow.events.len() > 1 && !flow.links.is_empty())
                .then(|| diagram::flow(self.catalog, &flow, title))
        });
        diagram.as_ref().and_then(|diagram| self.plain_figure(diagram))
    }
}

pub(super) fn examples<'a>(page: &Page<'a>, definition: Definition) -> Vec<ExampleView<'a>> {
    let library = &page.catalog.library;
    let mut room = INLINE_BYTES;
    let mut views: Vec<ExampleView> = Vec::new();
    for example in &definition.data().examples {
        let destination = library.example(page.catalog.schemas.at(&example.url));
        let code = match destination {
            Destination::Attachment(index) => Some(&library.attachments[*index]),
            _ => None,
        };
        let code = code.and_then(|file| {
            let text = file.text()?.trim_end();
            room = room.checked_sub(text.len())?;
            Some(if file.path.extension().contains("json") {
                highlight_json(text)
            } else {
                escape(text)
            })
        });
        let url = match page.fill(destination) {
            Filling::Local(url) | Filling::Remote(url) => Some(url),
            Filling::Text => None,
        };
        views.push(ExampleView {
            title: example.title.clone(),
            url,
            code,
            figure: page.flow(destination),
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
            figure: None,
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
            figure: None,
        });
    }
    views
}
