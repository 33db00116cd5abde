//! A definition's examples, inline where they are small enough.

use serde::Serialize;

use super::page::Page;
use crate::markdown::{Filling, escape, highlight_json};
use crate::model::{Definition, Destination};
use crate::output::pretty_json;

/// How much example text one page carries. The rest is a link away.
const INLINE_BYTES: usize = 32 * 1024;

#[derive(Serialize)]
pub(super) struct ExampleView {
    title: String,
    url: Option<String>,
    code: Option<String>,
}

pub(super) fn examples(page: &Page, definition: Definition) -> Vec<ExampleView> {
    let library = &page.catalog.library;
    let mut room = INLINE_BYTES;
    let mut views = Vec::new();
    for example in &definition.data().examples {
        let destination = &library.examples[&page.catalog.schemas.at(&example.url).identity()];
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
        views.push(ExampleView { title: example.title.clone(), url, code });
    }
    for example in definition.schema().list("examples") {
        let code = highlight_json(String::from_utf8_lossy(&pretty_json(example.value)).trim_end());
        views.push(ExampleView {
            title: format!("Example {}", views.len() + 1),
            url: None,
            code: Some(code),
        });
    }
    views
}
