//! Lets the patterns of `[layout]` overrule what is guessed.

use super::content::{Content, has_event_keys};
use super::{File, Input, Place, Role};
use crate::config::{Dialect, Layout, Parts, PathPattern};
use crate::finding::{Code, Finding};
use crate::model::Version;

impl File {
    /// What the pattern's parts are in its path from the definition folder, or else from the root.
    pub(crate) fn parts_by(&self, pattern: &PathPattern) -> Option<Parts> {
        let inner = [&self.folders[..], &[self.path.file_name().to_owned()]].concat().join("/");
        pattern.parts_in(&inner).or_else(|| pattern.parts_in(self.path.as_str()))
    }

    /// What a pattern for examples says of it.
    pub(crate) fn as_example(&self, layout: &Layout) -> Option<Parts> {
        layout.examples.iter().find_map(|pattern| self.parts_by(pattern))
    }
}

pub(super) fn overrule(input: &Input, files: &mut [File], findings: &mut Vec<Finding>) {
    let layout = &input.config.layout;
    let mut unused: Vec<_> = layout.definitions.iter().collect();
    for file in files.iter_mut().filter(|file| file.document.is_some()) {
        if file.as_example(layout).is_some() {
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
            .find_map(|pattern| Some((pattern, place(file.parts_by(pattern)?, file)?)));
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
