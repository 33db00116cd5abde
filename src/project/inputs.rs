//! Lists the files that a project is made from, for `output/`, which refuses to replace or remove
//! any of them.
//!
//! Each file that the project has read counts. This file adds those that only some commands read,
//! and those that were opened by a search, which also opens files that are not input.

use std::sync::Arc;

use super::{Options, Project};
use crate::export::{TARGETS, Target};
use crate::finding::Result;
use crate::inventory::{File, MANIFESTS, Role, examples_outside};
use crate::output::{InputKind, Inputs};
use crate::source::SourcePath;

impl Project {
    /// Returns the files that the project is made from.
    pub(super) fn inputs(&self) -> Result<Inputs> {
        let mut inputs = Inputs::read_by(&self.sources);
        self.add_definitions(&mut inputs);
        self.add_examples_and_guides(&mut inputs);
        self.add_theme(&mut inputs);
        self.add_settings(&mut inputs)?;
        Ok(inputs)
    }

    /// Reads a project, which may have errors, only to learn what it is made from.
    pub(super) fn inputs_of(options: &Options) -> Result<Inputs> {
        Project::read_and_check(options, Arc::default())?.inputs()
    }

    fn add_definitions(&self, inputs: &mut Inputs) {
        let mut paths: Vec<&SourcePath> = Vec::new();
        for file in self.inventory.files.iter().filter(|file| is_source_of_types(file)) {
            paths.push(&file.path);
            paths.extend(file.parsed().into_iter().flat_map(|document| &document.includes));
        }
        for root in self.catalog.schemas.roots() {
            paths.push(root.source().path());
            paths.extend(&root.source().includes);
        }
        paths.extend(&self.catalog.messaging.texts);

        paths.sort();
        paths.dedup();
        for path in paths {
            inputs.add(&self.sources, path, InputKind::Definition);
        }
    }

    fn add_examples_and_guides(&self, inputs: &mut Inputs) {
        let library = &self.catalog.library;

        let outside =
            self.sources.files_read.paused_for(|| examples_outside(&self.input(), &mut Vec::new()));
        for file in self.inventory.files.iter().chain(&outside) {
            if file.role == Role::Example {
                inputs.add(&self.sources, &file.path, InputKind::Example);
            }
        }
        for sample in library.samples.values().flatten() {
            inputs.add(&self.sources, &sample.path, InputKind::Example);
        }

        for guide in library.guides.iter().filter(|guide| self.lists_as_guide(&guide.path)) {
            inputs.add(&self.sources, &guide.path, InputKind::ListedGuide);
        }
    }

    fn add_theme(&self, inputs: &mut Inputs) {
        for path in self.sources.list(&SourcePath::new("theme")).files {
            inputs.add(&self.sources, &path, InputKind::Template);
        }
        for path in self.sources.list(&SourcePath::new("static")).files {
            inputs.add(&self.sources, &path, InputKind::StaticFile);
        }

        let downloads = Target::downloads(&self.config.export);
        for path in downloads.iter().filter_map(Target::template_path) {
            inputs.add(&self.sources, &SourcePath::new(path), InputKind::Template);
        }
    }

    fn add_settings(&self, inputs: &mut Inputs) -> Result<()> {
        inputs.add(&self.sources, &SourcePath::new("site.toml"), InputKind::Configuration);
        if let Some(path) = &self.options.config {
            inputs.add_named(path, InputKind::Configuration)?;
        }

        for name in MANIFESTS {
            inputs.add(&self.sources, &SourcePath::new(name), InputKind::Other);
        }
        for lock in TARGETS.iter().filter_map(|target| target.lock_file()) {
            let configured = lock.configured_path(&self.config.export);
            let path = SourcePath::new(configured.as_deref().unwrap_or(lock.default_path()));
            inputs.add(&self.sources, &path, InputKind::Other);
        }
        Ok(())
    }

    /// Returns whether `guides` in `site.toml` matches `path`.
    pub(super) fn lists_as_guide(&self, path: &SourcePath) -> bool {
        self.config.guides.iter().flatten().any(|pattern| pattern.matches(path.as_str()))
    }
}

/// Returns whether `file` is a definition, or the form in which one is edited.
fn is_source_of_types(file: &File) -> bool {
    match file.role {
        Role::Definition(_) => true,
        // `export schemas` writes files of this name.
        Role::WorkingCopy(_) => file.path.file_name() != "latest.json",
        _ => false,
    }
}
