//! Converts between plain text and HTML: it escapes, unescapes and strips tags.

/// Escapes `text` for HTML or XML. The result is safe in an element and in a quoted attribute.
pub(crate) fn escape(text: &str) -> String {
    if text.bytes().all(is_plain_ascii) {
        return text.to_owned();
    }

    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&#34;"),
            '\'' => escaped.push_str("&#39;"),
            // XML has no way to write these characters.
            '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}' => {
                escaped.push(char::REPLACEMENT_CHARACTER);
            }
            _ => escaped.push(character),
        }
    }
    escaped
}

fn is_plain_ascii(byte: u8) -> bool {
    matches!(byte, b' '..=b'~') && !b"&<>\"'".contains(&byte)
}

/// Decodes the entities that pulldown-cmark and the sanitiser write.
pub(super) fn unescape(html: &str) -> String {
    // `&amp;` comes last, so that `&amp;lt;` is decoded only once.
    const ENTITIES: [(&str, &str); 7] = [
        ("&quot;", "\""),
        ("&#x27;", "'"),
        ("&#39;", "'"),
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&nbsp;", "\u{a0}"),
        ("&amp;", "&"),
    ];

    let mut text = html.to_owned();
    for (entity, character) in ENTITIES {
        text = text.replace(entity, character);
    }
    text
}

/// Returns the text of `html` on one line. Every `<` in `html` must begin a tag.
pub(super) fn strip_tags(html: &str) -> String {
    let mut parts = html.split('<');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for (tag, after) in parts.filter_map(|part| part.split_once('>')) {
        // Nothing else separates the words on the two sides of these tags.
        if tag.starts_with("/td") || tag.starts_with("/th") || tag.starts_with("br") {
            text.push(' ');
        }
        text.push_str(after);
    }

    let text = collapse_whitespace(&text);
    if text.contains('&') { unescape(&text) } else { text }
}

/// Trims `text`, and replaces each run of whitespace in it with one space.
pub(super) fn collapse_whitespace(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
