//! A site offers the targets that `targets` under `[export]` lists as downloads. This file prepares
//! them. A target is exported when its file is asked for, and also beforehand if only the export
//! can tell whether the download is one file or a zip archive.
//!
//! A target may keep state, such as Protobuf's field numbers, in a *lock file* in the project. A
//! download reads that file, but never writes it.

use std::sync::Arc;

use crate::export::{DownloadForm, ExportContext, PathBase, Target};
use crate::finding::{Error, Finding, Result};
use crate::output::Files;
use crate::project::Project;
use crate::site::Download;
use crate::source::Document;
use crate::theme::Theme;

impl Project {
    pub(in crate::project) fn downloads<'a>(
        &'a self,
        theme: &'a Theme,
    ) -> Result<Vec<Download<'a>>> {
        // Code that lacks the broken types would be mistaken for the whole.
        if self.has_errors() {
            return Ok(Vec::new());
        }

        let targets = Target::downloads(&self.config.export);
        targets.iter().map(|target| self.download(target, theme)).collect()
    }

    fn download<'a>(&'a self, target: &Target, theme: &'a Theme) -> Result<Download<'a>> {
        // The lock file is read now, so that `serve` knows that the site depends on it.
        let lock = self.open_lock(target, None)?.and_then(|lock| lock.content());

        let only_file = match target.download_form(&self.catalog, &self.config.export) {
            DownloadForm::File(name) => Some(name),
            DownloadForm::Archive => None,
            DownloadForm::DecidedByExport => {
                only_top_level_file(&self.export_download(target, theme, lock.clone())?)
            }
        };

        let target_to_export = target.clone();
        Ok(Download::new(target, only_file, move || {
            self.export_download(&target_to_export, theme, lock.clone())
        }))
    }

    /// Exports `target` for the site. Its warnings are dropped, and only its errors reported.
    fn export_download(
        &self,
        target: &Target,
        theme: &Theme,
        lock: Option<Arc<Document>>,
    ) -> Result<Files> {
        let mut context = self.download_context(theme, lock);
        let files = target.export(&mut context)?;

        let findings = self.with_levels(context.findings);
        if findings.iter().any(Finding::is_error) {
            return Err(Error::Input(findings));
        }
        Ok(files)
    }

    /// Returns a warning for each download that needs entries which its lock file lacks, such as
    /// Protobuf field numbers. The next edit could change those.
    pub(crate) fn unlocked_numbers(&self) -> Result<Vec<Finding>> {
        if self.has_errors() {
            return Ok(Vec::new());
        }

        let mut warnings = Vec::new();
        for target in Target::downloads(&self.config.export) {
            let Some(lock) = self.open_lock(&target, None)? else { continue };
            let theme = Theme::load(&self.sources)?;
            let mut context = self.download_context(&theme, lock.content());
            target.export(&mut context)?;

            if context.lock_update.is_some_and(|update| update.has_new_entries) {
                warnings.push(self.config.mark(target.name(), lock.description.outdated_warning()));
            }
        }
        Ok(self.with_levels(warnings))
    }

    fn download_context<'a>(
        &'a self,
        theme: &'a Theme,
        lock: Option<Arc<Document>>,
    ) -> ExportContext<'a> {
        let view = self.catalog.latest();
        let mut context =
            ExportContext::new(view, &self.config, theme, &self.sources, PathBase::ProjectRoot);
        context.lock = lock;
        context
    }
}

/// If `files` is just one file that is in no folder, returns its name.
fn only_top_level_file(files: &Files) -> Option<String> {
    let paths: Vec<&str> = files.iter().map(|(path, _)| path).collect();
    match paths[..] {
        [only] if !only.contains('/') => Some(only.to_owned()),
        _ => None,
    }
}
