//! Finds a project's configuration and its definitions.

use std::path::PathBuf;
use std::sync::Arc;

use crate::config::{BaseUrl, Config, Dialect};
use crate::finding::{Code, Error, Finding, Result};
use crate::implementation::ImplementationPaths;
use crate::source::{Entry, ParseCache, SourcePath, Sources, path_in_repository};

/// Where a project is, and what overrides its `site.toml`.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) root: PathBuf,
    pub(crate) config: Option<PathBuf>,
    pub(crate) definitions: Vec<PathBuf>,
    pub(crate) dialect: Option<Dialect>,
    pub(crate) ignore: Vec<String>,
    pub(crate) base_url: Option<String>,
    pub(crate) implementation: ImplementationPaths,
    /// Given by one who loads the project again and again.
    pub(crate) parsed: Option<Arc<ParseCache>>,
    /// Whether the checks that can give only warnings are left for `Project::with_advice`.
    pub(crate) puts_off_advice: bool,
}

impl Options {
    /// The project in the folder `root`.
    pub fn new(root: impl Into<PathBuf>) -> Self {
        let root = root.into();
        Options {
            root,
            config: None,
            definitions: Vec::new(),
            dialect: None,
            ignore: Vec::new(),
            base_url: None,
            implementation: ImplementationPaths::default(),
            parsed: None,
            puts_off_advice: false,
        }
    }

    /// Reads this file instead of `site.toml` in the root.
    pub fn config(mut self, file: impl Into<PathBuf>) -> Self {
        self.config = Some(file.into());
        self
    }

    /// Reads definitions from this folder or file instead of the usual one. Call it again for more.
    pub fn definitions(mut self, folder: impl Into<PathBuf>) -> Self {
        self.definitions.push(folder.into());
        self
    }

    /// Says where the site will be published.
    pub fn base_url(mut self, url: impl Into<String>) -> Self {
        self.base_url = Some(url.into());
        self
    }
}

pub(super) fn read_config(options: &Options, sources: &mut Sources) -> Result<Config> {
    let path = match &options.config {
        Some(file) => sources.admit(file).map_err(Error::io(file))?,
        None => SourcePath::new("site.toml"),
    };
    let mut config = match sources.entry(&path) {
        Entry::Missing => Config::default(),
        _ => Config::parse(sources.text(&path)?)?,
    };
    if config.repository.is_some() && config.repository_folder.is_none() {
        let root = sources.absolute(&SourcePath::default());
        let folder = path_in_repository(&root).map(|folder| folder.as_str().to_owned());
        // With the first release, the way to get this right was to put the folder after the branch.
        let is_in_branch = |folder: &String| {
            config.branch.as_ref().is_some_and(|branch| branch.ends_with(&format!("/{folder}")))
        };
        config.repository_folder = folder.filter(|folder| !is_in_branch(folder));
    }
    config.ignore.clone_from(&options.ignore);
    if let Some(url) = options.base_url.clone() {
        let url = Some(url).filter(|url| !url.is_empty());
        config.base_url = url.map(BaseUrl::try_from).transpose().map_err(Error::Usage)?;
    }
    Ok(config)
}

pub(super) fn definition_folders(
    options: &Options,
    config: &Config,
    sources: &mut Sources,
) -> Result<Vec<SourcePath>> {
    let mut folders = Vec::new();
    for folder in &options.definitions {
        let path = sources.admit(folder).map_err(Error::io(folder))?;
        if folder.is_file() {
            // Its references may lead to the files beside it.
            sources.admit(&sources.absolute(&path.parent())).map_err(Error::io(folder))?;
        } else {
            std::fs::read_dir(folder).map_err(Error::io(folder))?;
        }
        folders.push(path);
    }
    let default = ["definitions".to_owned()];
    let named: &[String] = if !options.definitions.is_empty() {
        // The command line overrides the configuration.
        &[]
    } else if config.definitions.is_empty() {
        &default
    } else {
        &config.definitions
    };
    for written in named {
        let path = sources.configured_path(written);
        let (code, fault) = match sources.entry(&path) {
            Entry::Folder(real) => {
                folders.push(real);
                continue;
            }
            Entry::File(real) if !config.definitions.is_empty() => {
                folders.push(real);
                continue;
            }
            Entry::Outside if !path.is_outside_root() => {
                (Code::OutsideRoot, "leads outside the project")
            }
            _ if config.definitions.is_empty() => return Ok(vec![SourcePath::default()]),
            _ => (Code::Config, "is not a folder"),
        };
        let finding = Finding::new(code, format!("`{written}` {fault}"))
            .help("give the folder's own path: in site.toml from the root, or with --definitions");
        return Err(config.mark(written, finding).into());
    }
    Ok(folders)
}

/// `[refs]`: the folder that stands for each beginning of a URL.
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
