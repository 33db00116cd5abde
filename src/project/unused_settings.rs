//! Warns of the settings in `site.toml` that match nothing, and so are probably misspelt.
//!
//! Those under `[layout] definitions`, `[envelope]` and `[[services]]` are not checked here. They
//! are reported by the code that applies them.

use super::Project;
use crate::config::Pattern;
use crate::export::java::JavaOptions;
use crate::export::openapi::OpenapiOptions;
use crate::finding::{Code, Finding, did_you_mean};
use crate::inventory::examples_outside;
use crate::model::Type;
use crate::read::formats;
use crate::source::{Entry, SourcePath};

const GENERAL_HINT: &str = "correct it, or remove it";
const FILE_HINT: &str = "correct it, or remove it; `eventbook list` shows the files";

/// A value in `site.toml` that matches nothing.
struct Unused<'a> {
    /// The key or the table that has the value.
    setting: &'static str,
    value: &'a str,
    /// The kind of thing that the value should match, such as "file".
    noun: &'static str,
    hint: String,
}

impl<'a> Unused<'a> {
    fn file_pattern(setting: &'static str, value: &'a str) -> Self {
        Unused { setting, value, noun: "file", hint: FILE_HINT.to_owned() }
    }
}

impl Project {
    /// Returns a warning for each setting that matches nothing.
    pub(super) fn unused_settings(&self) -> Vec<Finding> {
        let mut unused = Vec::new();
        self.find_unused_path_patterns(&mut unused);
        self.find_unused_example_patterns(&mut unused);
        self.find_unused_group_patterns(&mut unused);
        self.find_unused_hidden_links(&mut unused);
        self.find_unused_url_prefixes(&mut unused);
        self.find_unused_export_settings(&mut unused);

        let mut findings = Vec::new();
        for Unused { setting, value, noun, hint } in unused {
            let message = format!("`{value}` in `{setting}` matches no {noun}");
            let finding = Finding::new(Code::UnusedSetting, message).help(hint);
            findings.push(self.config.mark(value, finding));
        }
        findings
    }

    fn find_unused_path_patterns<'a>(&'a self, unused: &mut Vec<Unused<'a>>) {
        for pattern in &self.config.exclude {
            if !self.has_path_matching(pattern) {
                unused.push(Unused::file_pattern("exclude", pattern.as_str()));
            }
        }
        for pattern in self.config.checks.paths() {
            if !self.has_path_matching(pattern) {
                unused.push(Unused::file_pattern("[checks.paths]", pattern.as_str()));
            }
        }
    }

    /// Returns whether `pattern` matches a file or a folder of the project.
    fn has_path_matching(&self, pattern: &Pattern) -> bool {
        let files = self.inventory.files.iter().map(|file| &file.path);
        let closed_folders = self.inventory.closed.iter().map(|folder| &folder.path);
        if files.chain(closed_folders).any(|path| pattern.covers(path.as_str())) {
            return true;
        }

        // The pattern may be about a path outside the folders of definitions, so the disk is asked.
        let prefix = pattern.literal_prefix();
        let has_wildcard = prefix != pattern.as_str();
        if !has_wildcard {
            return self.sources.entry(&SourcePath::new(prefix)) != Entry::Missing;
        }

        let folder = prefix.rsplit_once('/').map_or("", |(folder, _)| folder);
        let listing = self.sources.list(&SourcePath::new(folder));
        listing.files.iter().any(|path| pattern.covers(path.as_str()))
    }

    fn find_unused_example_patterns<'a>(&'a self, unused: &mut Vec<Unused<'a>>) {
        let patterns = &self.config.layout.examples;
        if patterns.is_empty() {
            return;
        }

        let outside = examples_outside(&self.input(), &mut Vec::new());
        for pattern in patterns {
            let mut files = self.inventory.files.iter().chain(&outside);
            if !files.any(|file| file.parts_by(pattern, formats()).is_some()) {
                unused.push(Unused::file_pattern("[layout] examples", &pattern.written));
            }
        }
    }

    fn find_unused_group_patterns<'a>(&'a self, unused: &mut Vec<Unused<'a>>) {
        for pattern in self.config.groups.iter().flat_map(|group| &group.types) {
            let mut types = self.catalog.types();
            if types.any(|ty| pattern.matches(ty.name()) || pattern.matches(ty.title())) {
                continue;
            }

            let value = pattern.as_str();
            let hint = did_you_mean(value, self.catalog.types().map(Type::name), GENERAL_HINT);
            unused.push(Unused { setting: "[[groups]]", value, noun: "type", hint });
        }
    }

    fn find_unused_hidden_links<'a>(&'a self, unused: &mut Vec<Unused<'a>>) {
        for value in self.config.hidden_links.iter().flatten() {
            if !self.link_type_names().any(|name| name == value) {
                let hint = did_you_mean(value, self.link_type_names(), GENERAL_HINT);
                unused.push(Unused { setting: "hidden_links", value, noun: "link type", hint });
            }
        }
    }

    fn link_type_names(&self) -> impl Iterator<Item = &str> {
        let definitions = self.catalog.definitions();
        let links = definitions.flat_map(|definition| definition.data().links.iter());
        links.map(|link| link.name.as_str())
    }

    fn find_unused_url_prefixes<'a>(&'a self, unused: &mut Vec<Unused<'a>>) {
        for value in self.config.refs.keys() {
            // Only the scheme and the host are looked for, since a `$ref` may be relative to an
            // `$id`.
            let origin = value.split('/').take(3).collect::<Vec<_>>().join("/");
            if !self.any_schema_mentions(&origin) {
                let hint = "write the beginning of the URLs, just as the schemas have it".into();
                unused.push(Unused { setting: "[refs]", value, noun: "`$ref`", hint });
            }
        }
    }

    fn find_unused_export_settings<'a>(&'a self, unused: &mut Vec<Unused<'a>>) {
        let openapi = self.config.export.table::<OpenapiOptions>();
        for value in openapi.into_iter().flat_map(|options| &options.ignore_properties) {
            if !self.any_schema_mentions(value) {
                let hint = GENERAL_HINT.to_owned();
                unused.push(Unused { setting: "ignore_properties", value, noun: "field", hint });
            }
        }

        let java = self.config.export.table::<JavaOptions>();
        for value in java.into_iter().flat_map(|options| options.packages.keys()) {
            let as_parent = format!("{value}/");
            if !self.module_names().any(|module| module == value || module.starts_with(&as_parent))
            {
                let hint = did_you_mean(value, self.module_names(), "name a folder of definitions");
                unused.push(Unused { setting: "packages", value, noun: "module", hint });
            }
        }
    }

    fn module_names(&self) -> impl Iterator<Item = &str> {
        self.catalog.types().filter_map(|ty| ty.data().module.as_deref())
    }

    fn any_schema_mentions(&self, text: &str) -> bool {
        self.catalog.schemas.roots().any(|root| root.source().mentions(text))
    }
}
