//! The heading that opens a document.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

/// The words of the first heading, if nothing but pictures and comments comes before it. For a
/// heading that is only a picture, the picture's alternative text.
pub(crate) fn opening_heading(markdown: &str) -> Option<String> {
    let (mut words, mut alternative) = (String::new(), None::<String>);
    let (mut in_heading, mut in_image, mut in_metadata, mut html) =
        (false, false, false, String::new());
    for event in Parser::new_ext(markdown, Options::ENABLE_YAML_STYLE_METADATA_BLOCKS) {
        match event {
            Event::Start(Tag::MetadataBlock(_)) => in_metadata = true,
            Event::End(TagEnd::MetadataBlock(_)) => in_metadata = false,
            Event::Start(Tag::Heading { .. }) => in_heading = true,
            Event::End(TagEnd::Heading(_)) => break,
            Event::Start(Tag::Image { .. }) => in_image = true,
            Event::End(TagEnd::Image) => in_image = false,
            Event::Text(text) if in_image && in_heading => {
                alternative = alternative.or(Some(text.to_string()));
            }
            Event::Text(text) | Event::Code(text) if in_heading => words += &text,
            Event::Text(text) | Event::Code(text)
                if !(in_image || in_metadata || text.trim().is_empty()) =>
            {
                return None;
            }
            Event::InlineHtml(tag) if in_heading => {
                alternative = alternative.or(alternative_text(&tag))
            }
            Event::Html(line) => html += &line,
            Event::End(TagEnd::HtmlBlock) => {
                if let Some(heading) = html_heading(&std::mem::take(&mut html)) {
                    return Some(heading);
                }
            }
            _ => {}
        }
    }
    tidy(&words).or_else(|| tidy(&alternative?))
}

fn tidy(text: &str) -> Option<String> {
    Some(text.split_whitespace().collect::<Vec<_>>().join(" ")).filter(|text| !text.is_empty())
}

fn alternative_text(html: &str) -> Option<String> {
    let (_, rest) = html.split_once(" alt=")?;
    let quote = rest.chars().next().filter(|first| ['"', '\''].contains(first))?;
    Some(rest[1..].split(quote).next()?.to_owned())
}

/// READMEs centre their titles with `<h1 align="center">`.
fn html_heading(html: &str) -> Option<String> {
    let (_, inside) = html.split_once("<h1")?.1.split_once('>')?;
    let inside = inside.split("</h1>").next()?;
    let outside_tags = inside.split('<').enumerate().map(|(index, piece)| match index {
        0 => piece,
        _ => piece.split_once('>').map_or("", |(_, text)| text),
    });
    let text = tidy(&outside_tags.collect::<String>()).or_else(|| alternative_text(inside))?;
    // This decodes its entities.
    opening_heading(&format!("# {text}"))
}

#[cfg(test)]
mod tests {
    use super::opening_heading;

    #[test]
    fn only_a_heading_that_opens_the_document_counts() {
        for markdown in [
            "# Shop &amp; `Co`\n## Other",
            "<!-- note -->\n[![CI](ci.svg)](ci)\n\nShop & Co\n===",
            "# ![Shop & Co](logo.png)",
            "# <img src='logo.png' alt='Shop & Co'>",
            "# ![logo](logo.png) Shop & Co",
            "<h1 align=\"center\">\n<b>Shop</b> &amp; Co</h1>",
        ] {
            assert_eq!(opening_heading(markdown).as_deref(), Some("Shop & Co"), "{markdown}");
        }
        assert_eq!(opening_heading("Some words.\n\n# Contributing"), None);
    }
}
