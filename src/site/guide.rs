//! The page of a Markdown file.

use serde::Serialize;

use super::address;
use super::frame::Current;
use super::home::Figure;
use super::page::Page;
use crate::finding::Finding;
use crate::model::Destination;

#[derive(Serialize)]
struct GuidePage<'a> {
    content: String,
    /// Whether `content` begins with a title of its own.
    has_title: bool,
    headings: Vec<HeadingLink<'a>>,
    flows: Vec<LinkedFlow<'a>>,
    edit_url: Option<String>,
}

/// An example file that the guide links to.
#[derive(Serialize)]
struct LinkedFlow<'a> {
    name: &'a str,
    url: String,
    figure: Figure<'a>,
}

#[derive(Serialize)]
struct HeadingLink<'a> {
    text: &'a str,
    level: usize,
    url: String,
}

pub(super) fn render(page: &Page, index: usize) -> Result<Vec<u8>, Finding> {
    let guide = &page.catalog.library.guides[index];
    let markup = &guide.prose.markup;
    let has_title = markup.headings.first().is_some_and(|heading| heading.level == 1);
    let headings =
        markup.headings.iter().skip(has_title.into()).filter(|heading| heading.level <= 3);
    let headings = headings.map(|heading| HeadingLink {
        text: &heading.text,
        level: heading.level,
        url: address::fragment(&heading.anchor),
    });
    let files = page.catalog.library.attachments.iter().enumerate();
    let flows = files.filter_map(|(index, file)| {
        let destination =
            guide.prose.destinations.iter().find(|to| **to == Destination::Attachment(index))?;
        Some(LinkedFlow {
            name: file.path.as_str(),
            url: page.url(&address::of_attachment(file)),
            figure: page.flow(destination)?,
        })
    });
    let content = GuidePage {
        flows: flows.collect(),
        content: page.html(&guide.prose),
        has_title,
        headings: headings.collect(),
        edit_url: page.source_url("edit", &guide.path),
    };
    page.render("guide.html", (&guide.title, &markup.summary()), Current::Guide(index), &content)
}
