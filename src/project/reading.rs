//! Turns the files of a project into its catalog, without running the checks.
//!
//! The steps are to read the settings, to take the *inventory*, which decides what each file is,
//! and to read the definitions that the inventory has found.

use std::sync::Arc;

use super::{Options, Project, misnamed, settings};
use crate::check::CatalogCaches;
use crate::finding::{Error, Result};
use crate::implementation::Comparison;
use crate::inventory::{File, Input, Inventory, Surroundings};
use crate::read;
use crate::source::{ReadLog, SourcePath, Sources};

impl Project {
    /// Reads as much as can be read, apart from what [`Project::read_library`] adds.
    pub(super) fn read(options: &Options, read_log: Arc<ReadLog>) -> Result<Project> {
        let mut sources =
            Sources::new(&options.root, read_log).map_err(Error::io(&options.root))?;
        let config = settings::read_config(options, &mut sources)?;
        let dialect = options.dialect.or(read::configured_dialect(&config)?);
        sources.limits = config.limits.within_memory();
        sources.parse_cache.clone_from(&options.parse_cache);

        let mut folders = settings::definition_folders(options, &config, &mut sources)?;
        let mirrors = settings::mirrors(&config, &mut sources)?;
        let are_folders_named = !options.definitions.is_empty() || !config.definitions.is_empty();

        // The folders are filled in below, because taking the inventory may change them.
        let input = Input {
            sources: &sources,
            folders: &[],
            is_named: are_folders_named,
            config: &config,
            formats: read::formats(),
            dialect,
        };
        let inventory =
            Arc::new(sources.files_read.paused_for(|| take_inventory(&input, &mut folders)));
        sources.check_budget()?;

        let input = Input { folders: &folders, ..input };
        let (mut catalog, mut findings) = read::read(&input, &inventory, &mirrors);
        findings.extend(sources.files_read.paused_for(|| misnamed::warnings(&input, options)));
        if let Some(patterns) = &options.patterns {
            catalog.schemas.set_patterns(Arc::clone(patterns));
        }

        Ok(Project {
            options: options.clone(),
            sources,
            config,
            folders,
            are_folders_named,
            dialect,
            inventory,
            caches: CatalogCaches::of(&catalog),
            catalog,
            findings,
            findings_before_deferred_checks: None,
            implementation: Comparison::default(),
        })
    }

    /// Adds the catalog's *library*: the parsed Markdown of its descriptions, the guides, and the
    /// files that those link to.
    ///
    /// Links are followed one at a time, so the other cores are free to run `meanwhile`. Its result
    /// is returned.
    pub(super) fn read_library<T: Send>(
        &mut self,
        meanwhile: impl FnOnce(&Project) -> T + Send,
    ) -> T {
        let input = self.input();
        let passages = read::Passages::parse(&self.catalog);
        let mut findings = Vec::new();

        let (library, result) = rayon::join(
            || read::library(&input, &self.catalog, passages, &mut findings),
            || meanwhile(self),
        );

        self.catalog.library = library;
        self.findings.append(&mut findings);
        result
    }

    /// Returns the parts of the project that the inventory and the readers work from.
    pub(super) fn input(&self) -> Input<'_> {
        Input {
            sources: &self.sources,
            folders: &self.folders,
            is_named: self.are_folders_named,
            config: &self.config,
            formats: read::formats(),
            dialect: self.dialect,
        }
    }
}

/// Takes the inventory of `folders`.
///
/// If they are just `definitions/`, and only by convention, then definitions elsewhere in the
/// project are looked for too, and `folders` is changed to cover them.
fn take_inventory(input: &Input, folders: &mut Vec<SourcePath>) -> Inventory {
    let root = SourcePath::default();
    let is_by_convention = !input.is_named && folders[0] != root;
    if !is_by_convention {
        return Inventory::take(&Input { folders, ..*input });
    }

    let surroundings = Surroundings::survey(&Input { folders, ..*input });
    folders.extend(surroundings.definitions);
    let mut inventory = Inventory::take(&Input { folders, ..*input });
    inventory.outside_warnings = surroundings.warnings;
    if !inventory.definitions_below(&folders[0]).all(File::is_json_schema) {
        return inventory;
    }

    // `definitions/` is also a usual name for the parts that a project's schemas share. The schemas
    // themselves are then outside it, so the whole project has to be read.
    let of_root = Inventory::take(&Input { folders: std::slice::from_ref(&root), ..*input });
    let is_empty = inventory.definitions_below(&folders[0]).next().is_none();
    if (is_empty && of_root.has_definitions()) || of_root.refers_into(&folders[0]) {
        *folders = vec![root];
        return of_root;
    }
    inventory
}
