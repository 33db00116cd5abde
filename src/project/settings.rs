//! Reads a project's `site.toml`, and finds the folders that it and the caller's options name.
//!
//! A project may read only below its root and below the folders that its user has named. The
//! functions here *admit* those folders to `Sources`, which is why they borrow it mutably.

use std::path::Path;

use super::Options;
use crate::config::{BaseUrl, Config};
use crate::export;
use crate::finding::{Code, Error, Finding, Result};
use crate::source::{Entry, SourcePath, Sources};

/// Definitions are looked for in this folder if the user names none.
pub(super) const DEFAULT_DEFINITIONS: &str = "definitions";

/// Returns the configuration, with `options` applied over it. A project need not have a
/// `site.toml`.
pub(super) fn read_config(options: &Options, sources: &mut Sources) -> Result<Config> {
    let path = match &options.config {
        Some(file) => sources.admit(file).map_err(Error::io(file))?,
        None => SourcePath::new("site.toml"),
    };
    let mut config = match sources.entry(&path) {
        Entry::Missing => Config::default(),
        _ => Config::parse(sources.text(&path)?, &export::config_keys())?,
    };

    if config.repository.is_some() && config.repository_folder.is_none() {
        config.repository_folder = detect_repository_folder(&config, sources);
    }

    config.ignore.clone_from(&options.ignore);
    match options.base_url.as_deref() {
        None => {}
        Some("") => config.base_url = None,
        Some(url) => {
            config.base_url = Some(BaseUrl::try_from(url.to_owned()).map_err(Error::Usage)?);
        }
    }
    Ok(config)
}

/// Returns the path from the top of the git repository to the root, for links to source files.
fn detect_repository_folder(config: &Config, sources: &Sources) -> Option<String> {
    let folder = sources.root_in_repository()?;

    // A project may have the folder in its branch, as in `branch = "main/protocol"`, in which case
    // the folder must not be added again.
    let suffix = format!("/{}", folder.as_str());
    if config.branch.as_ref().is_some_and(|branch| branch.ends_with(&suffix)) {
        return None;
    }
    Some(folder.as_str().to_owned())
}

/// Returns the folders, or single files, to read definitions from. The list is never empty.
///
/// The caller's options come first, then `site.toml`, then `definitions/`, and last the root.
pub(super) fn definition_folders(
    options: &Options,
    config: &Config,
    sources: &mut Sources,
) -> Result<Vec<SourcePath>> {
    if !options.definitions.is_empty() {
        return options.definitions.iter().map(|path| folder_from_options(path, sources)).collect();
    }
    if !config.definitions.is_empty() {
        let written = config.definitions.iter();
        return written.map(|written| folder_from_config(written, config, sources)).collect();
    }

    let path = sources.configured_path(DEFAULT_DEFINITIONS);
    match sources.entry(&path) {
        Entry::Folder(real) => Ok(vec![real]),
        Entry::Outside => Err(leads_outside(DEFAULT_DEFINITIONS, config)),
        Entry::File(_) | Entry::Missing => Ok(vec![SourcePath::default()]),
    }
}

fn folder_from_options(given: &Path, sources: &mut Sources) -> Result<SourcePath> {
    let path = sources.admit(given).map_err(Error::io(given))?;

    if given.is_file() {
        // The references in a single file may lead to the files beside it.
        let parent = sources.absolute(&path.parent());
        sources.admit(&parent).map_err(Error::io(given))?;
    } else {
        // A folder that cannot be listed is reported now, and not taken to be empty.
        sources.check_listable(&path).map_err(Error::io(given))?;
    }
    Ok(path)
}

fn folder_from_config(written: &str, config: &Config, sources: &mut Sources) -> Result<SourcePath> {
    let path = sources.configured_path(written);
    match sources.entry(&path) {
        Entry::Folder(real) | Entry::File(real) => Ok(real),
        // The path looks as if it stayed inside, so it is a symbolic link that leads out.
        Entry::Outside if !path.is_outside_root() => Err(leads_outside(written, config)),
        Entry::Outside | Entry::Missing => {
            let finding = Finding::new(Code::Config, format!("`{written}` is not a folder"));
            Err(config.mark(written, finding.help(FOLDER_HINT)).into())
        }
    }
}

const FOLDER_HINT: &str =
    "give the folder's own path: in site.toml from the root, or with --definitions";

fn leads_outside(written: &str, config: &Config) -> Error {
    let finding = Finding::new(Code::OutsideRoot, format!("`{written}` leads outside the project"));
    config.mark(written, finding.help(FOLDER_HINT)).into()
}

/// Returns each URL prefix under `[refs]`, with the folder that has local copies of its schemas.
pub(super) fn mirrors(config: &Config, sources: &mut Sources) -> Result<Vec<(String, SourcePath)>> {
    let mut mirrors = Vec::new();
    for (prefix, written) in &config.refs {
        let path = sources.configured_path(written);
        if !matches!(sources.entry(&path), Entry::Folder(_) | Entry::File(_)) {
            let finding = Finding::new(Code::Config, format!("`{written}` is not a folder"))
                .help("give the path from the root of the folder that has copies of those schemas");
            return Err(config.mark(written, finding).into());
        }
        mirrors.push((prefix.clone(), path));
    }
    Ok(mirrors)
}
