//! Colours JSON. Text that is not quite JSON still comes out whole.

/// `json` as HTML, with spans of class `key`, `str` and `lit`.
pub(crate) fn highlight_json(json: &str) -> String {
    let mut html = String::with_capacity(json.len() * 2);
    let mut rest = json;
    let is_literal = |letter: char| letter.is_ascii_alphanumeric() || "+-.".contains(letter);
    while let Some(first) = rest.chars().next() {
        let (length, class) = if first == '"' {
            let length = string_length(rest);
            (length, Some(if rest[length..].trim_start().starts_with(':') { "key" } else { "str" }))
        } else if is_literal(first) {
            (rest.find(|letter| !is_literal(letter)).unwrap_or(rest.len()), Some("lit"))
        } else {
            (rest.find(|letter| letter == '"' || is_literal(letter)).unwrap_or(rest.len()), None)
        };
        let (token, after) = rest.split_at(length);
        // Quotes need no escaping between tags, and there are a great many of them.
        let token = match token.contains(['&', '<']) {
            true => super::escape(token).into(),
            false => std::borrow::Cow::from(token),
        };
        match class {
            Some(class) => html.extend(["<span class=\"", class, "\">", &token, "</span>"]),
            None => html.push_str(&token),
        }
        rest = after;
    }
    html
}

fn string_length(text: &str) -> usize {
    let mut escaped = false;
    let end = text[1..].find(|letter| {
        let ends = letter == '\n' || letter == '"' && !escaped;
        escaped = letter == '\\' && !escaped;
        ends
    });
    end.map_or(text.len(), |at| at + 2)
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
