//! `[layout]` in `site.toml`: patterns of paths.

use fancy_regex::Regex;
use serde::Deserialize;

use super::one_or_many;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Layout {
    #[serde(deserialize_with = "patterns", alias = "patterns", alias = "pattern")]
    pub(crate) definitions: Vec<PathPattern>,
    #[serde(deserialize_with = "patterns")]
    pub(crate) examples: Vec<PathPattern>,
}

/// A path with `{group}`, `{name}`, `{version}`, `*` and `**` in it. The extension is optional.
#[derive(Debug)]
pub(crate) struct PathPattern {
    pub(crate) written: String,
    regex: Regex,
}

fn patterns<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> Result<Vec<PathPattern>, D::Error> {
    let patterns = one_or_many(deserializer)?.into_iter().map(PathPattern::new);
    patterns.collect::<Result<_, _>>().map_err(serde::de::Error::custom)
}

impl PathPattern {
    fn new(written: String) -> Result<PathPattern, String> {
        const PARTS: [(&str, &str); 6] = [
            ("{group}", "(?<group>.+)"),
            ("{name}", "(?<name>[^/]+?)"),
            ("{version}", "(?<version>[^/]+?)"),
            ("**/", "(?:.+/)?"),
            ("**", ".+?"),
            ("*", "[^/]*?"),
        ];
        let path = written.replace('\\', "/");
        let (mut rest, mut regex) = (path.trim_start_matches("./"), "^".to_owned());
        while let Some(letter) = rest.chars().next() {
            let (text, meaning) = match PARTS.iter().find(|(part, _)| rest.starts_with(part)) {
                Some((part, _)) if part.starts_with('{') && path.matches(part).count() > 1 => {
                    // The second `{name}` of `{name}/{name}.json` must be the same as the first.
                    let name = part.trim_matches(['{', '}']);
                    let is_known = regex.contains(&format!("(?<{name}>"));
                    (
                        *part,
                        if is_known {
                            format!(r"\k<{name}>")
                        } else {
                            format!("(?<{name}>[^/]+?)")
                        },
                    )
                }
                Some((part, meaning)) => (*part, (*meaning).to_owned()),
                None if letter == '{' => {
                    return Err(format!(
                        "`{written}` has a part other than {{group}}, {{name}} and {{version}}"
                    ));
                }
                None => {
                    let text = &rest[..letter.len_utf8()];
                    (text, fancy_regex::escape(text).into_owned())
                }
            };
            regex += &meaning;
            rest = &rest[text.len()..];
        }
        regex += r"(?:\.schema)?(?:\.(?:json|jsonc|json5|yml|yaml|avsc))?$";
        let regex =
            Regex::new(&regex).map_err(|error| format!("`{written}` is not a pattern: {error}"))?;
        Ok(PathPattern { written, regex })
    }

    /// What its parts are in `path`, if it matches.
    pub(crate) fn parts_in(&self, path: &str) -> Option<Parts> {
        let found = self.regex.captures(path).ok()??;
        let part = |name| found.name(name).map(|part| part.as_str().to_owned());
        Some(Parts { group: part("group"), name: part("name"), version: part("version") })
    }
}

pub(crate) struct Parts {
    pub(crate) group: Option<String>,
    pub(crate) name: Option<String>,
    pub(crate) version: Option<String>,
}
