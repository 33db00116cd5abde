//! This file makes the page of a *guide*, which is one of the project's Markdown files.

use serde::Serialize;

use crate::finding::Finding;
use crate::model::{Destination, Guide, address};
use crate::site::figure::Figure;
use crate::site::frame::Frame;
use crate::site::navigation::NavItem;
use crate::site::page::Page;

/// The table of contents lists headings down to this level.
const MAX_HEADING_LEVEL: usize = 3;

/// These are the variables of `guide.html`.
#[derive(Serialize)]
struct GuidePage<'a> {
    /// This is the guide as HTML.
    content: String,
    /// This is true if the first heading of `content` is a title, so that the template need not add
    /// one.
    has_title: bool,
    /// This is the table of contents.
    headings: Vec<HeadingLink<'a>>,
    /// These are diagrams of the example files that the guide links to.
    flows: Vec<LinkedFlow<'a>>,
    /// The guide can be edited at this URL in the project's repository.
    edit_url: Option<String>,
}

/// This is an entry of the table of contents.
#[derive(Serialize)]
struct HeadingLink<'a> {
    text: &'a str,
    /// This is 2 for an `<h2>`, and so on.
    level: usize,
    url: String,
}

/// This is an example file that holds several linked events.
#[derive(Serialize)]
struct LinkedFlow<'a> {
    /// This is the file's path in the project.
    name: &'a str,
    /// This leads to the site's copy of the file.
    url: String,
    /// This is the diagram of the file's events.
    figure: Figure<'a>,
}

/// Renders the page of the guide at `index` in the catalog's list.
pub(in crate::site) fn render(page: &Page, index: usize) -> Result<Vec<u8>, Finding> {
    let guide = &page.catalog.library.guides[index];
    let markup = &guide.prose.markup;

    let has_title = markup.headings.first().is_some_and(|heading| heading.level == 1);
    let below_title = if has_title { &markup.headings[1..] } else { &markup.headings[..] };
    let listed = below_title.iter().filter(|heading| heading.level <= MAX_HEADING_LEVEL);
    let headings = listed.map(|heading| HeadingLink {
        text: &heading.text,
        level: heading.level,
        url: address::fragment(&heading.anchor),
    });

    let content = GuidePage {
        content: page.html(&guide.prose),
        has_title,
        headings: headings.collect(),
        flows: linked_flows(page, guide),
        edit_url: page.edit_url(&guide.path),
    };
    let summary = markup.summary();
    let frame = Frame { title: &guide.title, summary: &summary, current: NavItem::Guide(index) };
    page.render("guide.html", frame, &content)
}

/// Returns the files of linked events that `guide` links to, each once, in the catalog's order.
fn linked_flows<'a>(page: &Page<'a>, guide: &Guide) -> Vec<LinkedFlow<'a>> {
    let mut flows = Vec::new();
    for (index, file) in page.catalog.library.attachments.iter().enumerate() {
        let destination = Destination::Attachment(index);
        if guide.prose.destinations.contains(&destination)
            && let Some(figure) = page.flow_figure(&destination)
        {
            let url = page.url(&address::of_attachment(file));
            flows.push(LinkedFlow { name: file.path.as_str(), url, figure });
        }
    }
    flows
}
