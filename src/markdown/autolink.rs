//! Turns bare URLs and email addresses in a text into links, as GitHub does.

use linkify::{LinkFinder, LinkKind, Span};
use pulldown_cmark::{Event, LinkType, Tag, TagEnd};

/// Returns false if `text` has nothing that could become a link.
pub(super) fn may_have_links(text: &str) -> bool {
    text.contains("://") || text.contains("www.") || text.contains('@')
}

/// Appends `text` to `events`, with a link around each URL and email address in it.
pub(super) fn push_linked_text(text: &str, events: &mut Vec<Event>) {
    let mut finder = LinkFinder::new();
    finder.url_must_have_scheme(!text.contains("www."));

    for span in finder.spans(text) {
        let label = Event::Text(span.as_str().to_owned().into());
        let Some(url) = url_of(&span) else {
            events.push(label);
            continue;
        };

        let link = Tag::Link {
            link_type: LinkType::Autolink,
            dest_url: url.into(),
            title: "".into(),
            id: "".into(),
        };
        events.extend([Event::Start(link), label, Event::End(TagEnd::Link)]);
    }
}

/// Returns the URL that `span` should link to. The finder is too eager for our texts, in which
/// `a.b` is a field and `Order@1.0.0` is a version of a type.
fn url_of(span: &Span) -> Option<String> {
    let text = span.as_str();
    match span.kind()? {
        LinkKind::Url if text.starts_with("http") => Some(text.to_owned()),
        LinkKind::Url if text.starts_with("www.") => Some(format!("http://{text}")),
        LinkKind::Email if ends_in_top_level_domain(text) => Some(format!("mailto:{text}")),
        _ => None,
    }
}

fn ends_in_top_level_domain(address: &str) -> bool {
    let last_label = address.rsplit('.').next().unwrap_or(address);
    last_label.chars().all(char::is_alphabetic)
}
