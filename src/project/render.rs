//! This file renders a project's site, in memory or into a folder. `crate::site` makes the pages.

use std::path::{Path, PathBuf};

use super::Project;
use crate::config::DEFAULT_OUTPUT;
use crate::finding::{Code, Error, Finding, Result};
use crate::output::{self, Files, Overwrite};
use crate::site::Site;
use crate::source::{Entry, SourcePath};
use crate::theme::Theme;

impl Project {
    /// Renders the whole site in memory.
    pub fn site(&self) -> Result<Files> {
        let theme = Theme::load(&self.sources)?;
        self.site_in(&theme)?.render_all()
    }

    /// Renders the site into `folder`, touching nothing there that an earlier build did not write.
    pub fn build(&self, folder: &Path) -> Result<()> {
        self.refuse_as_output(folder)?;

        let theme = Theme::load(&self.sources)?;
        let site = self.site_in(&theme)?;
        output::publish(&site.plan(), folder, &self.inputs()?, Overwrite::GeneratedOnly, &|| ())?;
        Ok(())
    }

    /// Returns the site as `theme` shows it. No page is rendered until it is asked for.
    pub(crate) fn site_in<'a>(&'a self, theme: &'a Theme) -> Result<Site<'a>> {
        Ok(Site::new(
            &self.catalog,
            &self.config,
            theme,
            &self.implementation,
            &self.caches,
            self.downloads(theme)?,
        ))
    }

    /// Refuses `folder` as the place for a site if it is, or contains, a folder that is meant for
    /// input alone. Single files of input may lie beside a site.
    pub(super) fn refuse_as_output(&self, folder: &Path) -> Result<()> {
        let real_folder = output::real_path(folder).map_err(Error::io(folder))?;

        let root_and_assets = ["", "theme", "static"].map(SourcePath::new);
        for input in root_and_assets.iter().chain(&self.folders) {
            let absolute = self.sources.absolute(input);
            if absolute.starts_with(&real_folder)
                && !matches!(self.sources.entry(input), Entry::File(_))
            {
                return Err(Error::Usage(format!(
                    "the output folder `{}` is or contains the input folder `{}`; choose another with --out",
                    folder.display(),
                    absolute.display()
                )));
            }
        }
        Ok(())
    }

    /// Returns the folder that the site goes into unless `--out` names another.
    pub(crate) fn default_output(&self) -> Result<PathBuf> {
        let configured = self.config.output.as_deref().unwrap_or(DEFAULT_OUTPUT);
        let path = SourcePath::new(configured);

        // `site.toml` may come from a stranger, and must not steer a write out of the project.
        if Path::new(configured).is_absolute() || self.sources.leads_outside(&path) {
            let finding =
                Finding::new(Code::Config, format!("`{configured}` is outside the project"))
                    .help("name an output folder outside the root with --out");
            return Err(self.config.mark(configured, finding).into());
        }
        Ok(self.sources.absolute(&path))
    }
}
