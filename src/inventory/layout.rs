//! `[layout]`: patterns of paths that overrule what is guessed.

use fancy_regex::Regex;
use serde::Deserialize;

use super::content::{Content, has_event_keys};
use super::{File, Input, Place, Role};
use crate::config::Dialect;
use crate::finding::{Code, Finding};
use crate::model::Version;
use crate::setting::one_or_many;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Layout {
    #[serde(deserialize_with = "patterns", alias = "patterns", alias = "pattern")]
    definitions: Vec<PathPattern>,
    #[serde(deserialize_with = "patterns")]
    examples: Vec<PathPattern>,
}

/// A path with `{group}`, `{name}`, `{version}`, `*` and `**` in it. The extension is optional.
#[derive(Debug)]
struct PathPattern {
    written: String,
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

    /// What its parts are in `file`'s path from the root, or else from the definition folder.
    fn parts_of(&self, file: &File) -> Option<Parts> {
        let inner = [&file.folders[..], &[file.path.file_name().to_owned()]].concat().join("/");
        [inner.as_str(), file.path.as_str()].into_iter().find_map(|path| {
            let found = self.regex.captures(path).ok()??;
            let part = |name| found.name(name).map(|part| part.as_str().to_owned());
            Some(Parts { group: part("group"), name: part("name"), version: part("version") })
        })
    }
}

pub(crate) struct Parts {
    group: Option<String>,
    pub(crate) name: Option<String>,
    pub(crate) version: Option<String>,
}

impl Layout {
    /// What a pattern for examples says of `file`.
    pub(crate) fn example(&self, file: &File) -> Option<Parts> {
        self.examples.iter().find_map(|pattern| pattern.parts_of(file))
    }

    pub(super) fn has_examples(&self) -> bool {
        !self.examples.is_empty()
    }
}

pub(super) fn overrule(input: &Input, files: &mut [File], findings: &mut Vec<Finding>) {
    let layout = &input.config.layout;
    let mut unused: Vec<_> = layout.definitions.iter().collect();
    for file in files.iter_mut().filter(|file| file.document.is_some()) {
        if layout.example(file).is_some() {
            file.decide(Role::Example, "`[layout] examples` in site.toml names it");
            (file.place, file.warning) = (None, None);
            continue;
        }
        if matches!(file.content, Content::Messaging(Dialect::Asyncapi | Dialect::Openapi)) {
            continue;
        }
        let matching = layout
            .definitions
            .iter()
            .find_map(|pattern| Some((pattern, place(pattern.parts_of(file)?, file)?)));
        let Some((pattern, place)) = matching else { continue };
        let is_event = file.role == Role::Definition(Dialect::Events)
            || file.parsed().is_some_and(|document| has_event_keys(&document.value));
        let format = match file.content {
            Content::Messaging(format) => format,
            _ if is_event => Dialect::Events,
            _ => Dialect::JsonSchema,
        };
        file.decide(
            Role::Definition(format),
            format!("`{}` under `[layout]` in site.toml names it", pattern.written),
        );
        (file.place, file.warning) = (Some(place), None);
        unused.retain(|other| other.written != pattern.written);
    }
    findings.extend(unused.into_iter().map(|pattern| {
        let finding = Finding::new(Code::UnusedSetting, format!("`{}` matches no file", pattern.written))
            .help("a pattern is a whole path, from the root or from the definition folder; `eventbook list` shows the files");
        input.config.mark(&pattern.written, finding)
    }));
}

/// What the pattern leaves unsaid stays as it was guessed. None if `{version}` is not a version.
fn place(parts: Parts, file: &File) -> Option<Place> {
    let guess = file
        .place
        .clone()
        .unwrap_or_else(|| Place::new(file.path.bare_name(), &file.folders, None));
    let is_working =
        parts.version.as_deref().is_some_and(|text| ["current", "latest"].contains(&text));
    let scope = match (&parts.group, &parts.name) {
        (Some(group), _) => group.split('/').map(str::to_owned).collect(),
        (None, Some(_)) => Vec::new(),
        (None, None) => guess.scope.clone(),
    };
    let name = parts.name.as_ref().unwrap_or(&guess.name);
    Some(match &parts.version {
        Some(_) if is_working => Place { is_working, ..Place::new(name, &scope, None) },
        Some(text) => Place::new(name, &scope, Some(Version::parse(text)?)),
        None if parts.name.is_some() && guess.is_in_path => Place::new(name, &scope, None),
        None => Place { name: name.clone(), scope, ..guess },
    })
}
