//! Highlights the syntax of JSON. It does not parse, so text that is not quite JSON, such as an
//! example with `...` in it, still comes out whole.

use super::html::escape;

/// Returns `json` as HTML. Keys are in spans of class `key`, other strings in spans of class `str`,
/// and numbers, `true`, `false` and `null` in spans of class `lit`.
pub(crate) fn highlight_json(json: &str) -> String {
    let mut html = String::with_capacity(json.len() * 2);
    let mut rest = json;
    while !rest.is_empty() {
        let token = first_token(rest);
        rest = &rest[token.text.len()..];

        match token.class {
            Some(class) => {
                html.extend(["<span class=\"", class, "\">"]);
                push_text(&mut html, token.text);
                html.push_str("</span>");
            }
            None => push_text(&mut html, token.text),
        }
    }
    html
}

struct Token<'a> {
    text: &'a str,
    /// This is `None` for punctuation and whitespace.
    class: Option<&'static str>,
}

fn first_token(json: &str) -> Token<'_> {
    if json.starts_with('"') {
        let (text, rest) = json.split_at(string_length(json));
        let is_key = rest.trim_start().starts_with(':');
        return Token { text, class: Some(if is_key { "key" } else { "str" }) };
    }

    if json.starts_with(is_in_literal) {
        let end = json.find(|character| !is_in_literal(character));
        return Token { text: &json[..end.unwrap_or(json.len())], class: Some("lit") };
    }

    let end = json.find(|character| character == '"' || is_in_literal(character));
    Token { text: &json[..end.unwrap_or(json.len())], class: None }
}

fn is_in_literal(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '+' | '-' | '.')
}

/// Returns the length of the string that `json` begins with, including its quotes. A string that is
/// not closed ends with its line.
fn string_length(json: &str) -> usize {
    let mut is_escaped = false;
    for (position, byte) in json.bytes().enumerate().skip(1) {
        if byte == b'\n' || (byte == b'"' && !is_escaped) {
            return position + 1;
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    json.len()
}

/// Appends `text`, escaped only if it must be. Quotes need no escaping between tags, and JSON has a
/// great many of them.
fn push_text(html: &mut String, text: &str) {
    if text.contains(['&', '<']) {
        html.push_str(&escape(text));
    } else {
        html.push_str(text);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn tells_keys_from_values_and_escapes_markup() {
        assert_eq!(
            super::highlight_json(r#"{"a\"": ["<b", -1]}"#),
            r#"{<span class="key">"a\""</span>: [<span class="str">&#34;&lt;b&#34;</span>, <span class="lit">-1</span>]}"#
        );
    }
}
