//! The flags that say where a project is. Every command that reads a project has them.

use std::path::PathBuf;
use std::sync::Arc;

use crate::finding::Result;
use crate::inventory::Format;
use crate::project::{Options, Project};

#[derive(clap::Args)]
#[command(next_help_heading = "Project")]
pub(super) struct ProjectArgs {
    /// The project's folder
    #[arg(long, value_name = "DIR", default_value = ".", alias = "cwd")]
    pub(super) root: PathBuf,
    /// The configuration [default: site.toml in the root, if it is there]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// A folder of definitions, or one file; repeatable [default: definitions/ in the root, else the root]
    #[arg(long, value_name = "DIR", aliases = ["in", "input", "src", "types"])]
    definitions: Vec<PathBuf>,
    /// Skip the definition files whose paths contain this text; repeatable
    #[arg(long, value_name = "TEXT")]
    ignore: Vec<String>,
    /// The form of the definitions [default: detected]
    #[arg(long, value_name = "NAME")]
    dialect: Option<&'static dyn Format>,
}

impl ProjectArgs {
    pub(super) fn options(&self) -> Options {
        Options {
            config: self.config.clone(),
            definitions: self.definitions.clone(),
            dialect: self.dialect,
            ignore: self.ignore.clone(),
            ..Options::new(&self.root)
        }
    }

    /// Loads the project. If that fails, the paths in the error's findings are relative to the
    /// current folder.
    pub(super) fn load(&self) -> Result<Project> {
        let options = self.options();
        Project::load(&options).map_err(|error| options.locate_error(error))
    }
}

/// Loads a project as [`ProjectArgs::load`] does, but returns it even if it has errors, provided
/// that some type could be read.
pub(super) fn load_with_errors(options: &Options) -> Result<Project> {
    Project::load_with_errors(options, Arc::default()).map_err(|error| options.locate_error(error))
}
