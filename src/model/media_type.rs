//! This file has [`MediaType`], which reads a content type such as `application/json;
//! charset=utf-8` by the rules of RFC 2045, section 5.1.

/// A token may have any visible ASCII character but these.
const SEPARATORS: &[u8] = b"()<>@,;:\\\"/[]?=";

/// This is a content type, taken apart. Letter case does not count in its subtype.
#[derive(Clone, Copy)]
pub(crate) struct MediaType<'t> {
    subtype: &'t str,
    /// This is all that follows the first `;`.
    parameters: &'t str,
}

impl<'t> MediaType<'t> {
    /// Returns `None` unless `text` is a type and a subtype, with or without parameters after them.
    pub(crate) fn parse(text: &'t str) -> Option<MediaType<'t>> {
        let (essence, parameters) = text.split_once(';').unwrap_or((text, ""));
        let (top_level_type, subtype) = essence.trim().split_once('/')?;
        if !is_token(top_level_type) || !is_token(subtype) {
            return None;
        }
        Some(MediaType { subtype, parameters })
    }

    /// Returns whether each parameter is a name, `=`, and a token or a string in quotes. As in
    /// HTTP, a `;` need not be followed by a parameter.
    pub(crate) fn has_well_formed_parameters(self) -> bool {
        let mut rest = self.parameters;
        loop {
            let parameter = rest.trim_start_matches([';', ' ', '\t']);
            if parameter.is_empty() {
                return true;
            }

            let Some((name, value)) = parameter.split_once('=') else { return false };
            let Some(after) = after_parameter_value(value) else { return false };
            rest = after.trim_start();
            if !is_token(name) || !(rest.is_empty() || rest.starts_with(';')) {
                return false;
            }
        }
    }

    /// Returns whether this is `*/json` or `*/*+json`.
    pub(crate) fn is_json(self) -> bool {
        self.has_syntax("json")
    }

    /// Returns whether `name` is the subtype, or is its suffix, as `xml` is in `image/svg+xml`.
    pub(crate) fn has_syntax(self, name: &str) -> bool {
        let (_, syntax) = self.subtype.rsplit_once('+').unwrap_or(("", self.subtype));
        syntax.eq_ignore_ascii_case(name)
    }
}

/// Returns what follows the token or the string in quotes that `text` begins with, if it has one.
fn after_parameter_value(text: &str) -> Option<&str> {
    let Some(quoted) = text.strip_prefix('"') else {
        let (token, rest) = text.split_at(text.find([';', ' ', '\t']).unwrap_or(text.len()));
        return if is_token(token) { Some(rest) } else { None };
    };

    let mut characters = quoted.chars();
    loop {
        match characters.next()? {
            '"' => return Some(characters.as_str()),
            '\\' => {
                characters.next();
            }
            _ => {}
        }
    }
}

fn is_token(text: &str) -> bool {
    !text.is_empty()
        && text.bytes().all(|byte| byte.is_ascii_graphic() && !SEPARATORS.contains(&byte))
}

#[cfg(test)]
mod tests {
    use super::MediaType;

    #[test]
    fn json_is_known_by_its_subtype_or_its_suffix() {
        for (text, is_json) in [
            ("application/json", Some(true)),
            ("Text/JSON ; charset=utf-8", Some(true)),
            ("application/vnd.shop+json", Some(true)),
            ("application/json-seq", Some(false)),
            ("text/plain; like=a+json", Some(false)),
            ("json", None),
            ("application/", None),
            ("application/a b", None),
        ] {
            assert_eq!(MediaType::parse(text).map(MediaType::is_json), is_json, "{text}");
        }
    }
}
