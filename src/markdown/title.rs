//! Finds the title of a Markdown document, in its front matter or in the heading that opens it.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::html::collapse_whitespace;

/// Reads `title: Text` from YAML front matter, or `title = "Text"` from TOML front matter.
pub(super) fn front_matter_title(front_matter: &str) -> Option<String> {
    let value = front_matter.lines().find_map(title_value)?.trim();

    let unquoted = match value.chars().next()? {
        '"' => serde_json::from_str(value).ok(),
        '\'' => value[1..].strip_suffix('\'').map(|inside| inside.replace("''", "'")),
        // A YAML block scalar goes on in the next lines, which are not read.
        '>' | '|' => return None,
        _ => None,
    };

    let title = unquoted.unwrap_or_else(|| value.to_owned());
    if title.is_empty() { None } else { Some(title) }
}

/// Returns what follows `title:` or `title =`, if `line` begins with one of those.
fn title_value(line: &str) -> Option<&str> {
    line.strip_prefix("title")?.trim_start().strip_prefix([':', '='])
}

/// Returns the text of the first heading, if only images and comments come before it. If the
/// heading is only an image, such as a logo, it returns the image's alternative text.
pub(crate) fn opening_heading(markdown: &str) -> Option<String> {
    let mut heading = String::new();
    let mut alt_text = None;
    let mut html_block = String::new();

    let mut in_front_matter = false;
    let mut in_heading = false;
    let mut in_image = false;

    for event in Parser::new_ext(markdown, Options::ENABLE_YAML_STYLE_METADATA_BLOCKS) {
        match event {
            Event::Start(Tag::MetadataBlock(_)) => in_front_matter = true,
            Event::End(TagEnd::MetadataBlock(_)) => in_front_matter = false,
            Event::Start(Tag::Image { .. }) => in_image = true,
            Event::End(TagEnd::Image) => in_image = false,
            Event::Start(Tag::Heading { .. }) => in_heading = true,
            Event::End(TagEnd::Heading(_)) => break,

            Event::Text(text) if in_heading && in_image => {
                alt_text.get_or_insert_with(|| text.to_string());
            }
            Event::InlineHtml(tag) if in_heading && alt_text.is_none() => {
                alt_text = alt_attribute(&tag);
            }
            Event::Text(text) | Event::Code(text) if in_heading => heading.push_str(&text),

            // There is prose before the first heading, so that heading is not the title.
            Event::Text(text) | Event::Code(text)
                if !in_image && !in_front_matter && !text.trim().is_empty() =>
            {
                return None;
            }

            Event::Html(line) => html_block.push_str(&line),
            Event::End(TagEnd::HtmlBlock) => {
                if let Some(title) = html_heading(&html_block) {
                    return Some(title);
                }
                html_block.clear();
            }
            _ => {}
        }
    }

    one_line(&heading).or_else(|| one_line(&alt_text?))
}

/// Returns the text of the `<h1>` in `html`. READMEs centre their titles with
/// `<h1 align="center">`.
fn html_heading(html: &str) -> Option<String> {
    let (_, after_name) = html.split_once("<h1")?;
    let (_, after_tag) = after_name.split_once('>')?;
    let content = after_tag.split("</h1>").next()?;

    let mut parts = content.split('<');
    let mut text = parts.next()?.to_owned();
    for (_, after) in parts.filter_map(|part| part.split_once('>')) {
        text.push_str(after);
    }
    let text = one_line(&text).or_else(|| alt_attribute(content))?;

    // Reading the text as a Markdown heading decodes its entities.
    opening_heading(&format!("# {text}"))
}

/// Returns the value of the first `alt` attribute in `html`, if that is quoted.
fn alt_attribute(html: &str) -> Option<String> {
    let (_, rest) = html.split_once(" alt=")?;
    let quote @ ('"' | '\'') = rest.chars().next()? else { return None };
    let value = rest[1..].split(quote).next()?;
    Some(value.to_owned())
}

/// Returns `text` on one line, or `None` if it is blank.
fn one_line(text: &str) -> Option<String> {
    let line = collapse_whitespace(text);
    if line.is_empty() { None } else { Some(line) }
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
