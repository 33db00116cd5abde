//! Finds a project's configuration and its definitions.

use std::path::PathBuf;
use std::sync::Arc;

use crate::config::{Config, Dialect};
use crate::error::{Error, Result};
use crate::finding::{Code, Finding};
use crate::implementation::Places;
use crate::setting::BaseUrl;
use crate::source::{Entry, Parsed, SourcePath, Sources};

/// Where a project is, and what overrides its `site.toml`.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) root: PathBuf,
    pub(crate) config: Option<PathBuf>,
    pub(crate) definitions: Vec<PathBuf>,
    pub(crate) dialect: Option<Dialect>,
    pub(crate) ignore: Vec<String>,
    pub(crate) base_url: Option<String>,
    pub(crate) implementation: Places,
    /// Given by one who loads the project again and again.
    pub(crate) parsed: Option<Arc<Parsed>>,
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
            implementation: Places::default(),
            parsed: None,
        }
    }

    /// Reads this file instead of `site.toml` in the root.
    pub fn config(mut self, file: impl Into<PathBuf>) -> Self {
        self.config = Some(file.into());
        self
    }

    /// Reads definitions from this folder instead of the usual one. Call it again for more.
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
        let is_folder = std::fs::read_dir(folder).map(drop);
        let admitted = sources.admit(folder).and_then(|path| is_folder.map(|()| path));
        folders.push(admitted.map_err(Error::io(folder))?);
    }
    let default = ["definitions".to_owned()];
    let named = if config.definitions.is_empty() { &default[..] } else { &config.definitions };
    for written in named.iter().filter(|_| options.definitions.is_empty()) {
        let path = sources.named(written);
        let (code, fault) = match sources.entry(&path) {
            Entry::Folder(real) => {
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
