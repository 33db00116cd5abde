//! Settings that match nothing, and so are probably misspelt.
//!
//! Those of `[layout] definitions`, `[envelope]` and `[[services]]` are reported where they are applied.

use super::Project;
use crate::config::Pattern;
use crate::finding::{Code, Finding, did_you_mean};
use crate::inventory::examples_outside;
use crate::model::Type;
use crate::source::{Entry, SourcePath};

impl Project {
    pub(super) fn unused_settings(&self) -> Vec<Finding> {
        const LIST: &str = "correct it, or remove it; `eventbook list` shows the files";
        let (config, catalog) = (&self.config, &self.catalog);
        let mut findings = Vec::new();
        let mut report = |setting: &str, written: &str, what: &str, hint: &str| {
            let message = format!("`{written}` in `{setting}` matches no {what}");
            findings
                .push(config.mark(written, Finding::new(Code::UnusedSetting, message).help(hint)));
        };
        for pattern in config.exclude.iter().filter(|pattern| !self.has_path_like(pattern)) {
            report("exclude", pattern.as_str(), "file", LIST);
        }
        for pattern in config.checks.paths().filter(|pattern| !self.has_path_like(pattern)) {
            report("[checks.paths]", pattern.as_str(), "file", LIST);
        }
        if !config.layout.examples.is_empty() {
            let outside = examples_outside(&self.input());
            for pattern in &config.layout.examples {
                if self
                    .inventory
                    .files
                    .iter()
                    .chain(&outside)
                    .all(|file| file.parts_by(pattern).is_none())
                {
                    report("[layout] examples", &pattern.written, "file", LIST);
                }
            }
        }
        for pattern in config.groups.iter().flat_map(|group| &group.types) {
            if !catalog.types().any(|ty| pattern.matches(ty.name()) || pattern.matches(ty.title()))
            {
                let hint = did_you_mean(
                    pattern.as_str(),
                    catalog.types().map(Type::name),
                    "correct it, or remove it",
                );
                report("[[groups]]", pattern.as_str(), "type", &hint);
            }
        }
        let link_names = || {
            catalog
                .definitions()
                .flat_map(|one| one.data().links.iter())
                .map(|link| link.name.as_str())
        };
        for name in config.hidden_links.iter().flatten() {
            if !link_names().any(|known| known == name) {
                report(
                    "hidden_links",
                    name,
                    "link type",
                    &did_you_mean(name, link_names(), "correct it, or remove it"),
                );
            }
        }
        let is_mentioned =
            |words: &str| catalog.schemas.roots().any(|root| root.source().mentions(words));
        let host_of = |url: &str| url.split('/').take(3).collect::<Vec<_>>().join("/");
        for prefix in config.refs.keys().filter(|prefix| !is_mentioned(&host_of(prefix))) {
            report(
                "[refs]",
                prefix,
                "`$ref`",
                "write the beginning of the URLs, just as the schemas have it",
            );
        }
        for name in
            config.export.openapi.ignore_properties.iter().filter(|name| !is_mentioned(name))
        {
            report("ignore_properties", name, "field", "correct it, or remove it");
        }
        let modules = || catalog.types().filter_map(|ty| ty.data().module.as_deref());
        for name in config.export.java.packages.keys() {
            if !modules().any(|module| module == name || module.starts_with(&format!("{name}/"))) {
                report(
                    "packages",
                    name,
                    "module",
                    &did_you_mean(name, modules(), "name a folder of definitions"),
                );
            }
        }
        findings
    }

    /// Whether `pattern` matches a file or a folder of the project.
    fn has_path_like(&self, pattern: &Pattern) -> bool {
        let files = self.inventory.files.iter().map(|file| &file.path);
        let mut listed = files.chain(self.inventory.closed.iter().map(|(folder, _)| folder));
        if listed.any(|path| pattern.covers(path.as_str())) {
            return true;
        }
        // It may be outside the folders of definitions. Everything below its fixed beginning is looked at.
        let glob = pattern.as_str();
        let Some(wildcard) = glob.find(['*', '?', '[', '{']) else {
            return self.sources.entry(&SourcePath::new(glob)) != Entry::Missing;
        };
        let folder =
            SourcePath::new(glob[..wildcard].rsplit_once('/').map_or("", |(folder, _)| folder));
        self.sources.list(&folder).files.iter().any(|path| pattern.covers(path.as_str()))
    }
}
