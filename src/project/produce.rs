//! What is made from a project, and where that may be written.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::Project;
use crate::config::{DEFAULT_OUTPUT, Target};
use crate::export::protobuf::Lock;
use crate::export::{Exporter, MainFile, main_file};
use crate::finding::{Code, Error, Finding, Result};
use crate::inventory::MANIFESTS;
use crate::model::View;
use crate::output::{self, Files, Overwrite};
use crate::site::{Download, Site};
use crate::source::{Document, Entry, InputFile, SourcePath};
use crate::theme::Theme;

impl Project {
    pub(crate) fn exporter<'a>(
        &'a self,
        view: View<'a>,
        theme: &'a Theme,
        lock: Lock,
    ) -> Exporter<'a> {
        Exporter::new(view, &self.config.export, self.config.repository.as_ref(), theme, lock)
    }

    /// Where Protobuf's field numbers are kept, and what they are so far.
    pub(crate) fn protobuf_lock(&self, given: Option<&Path>) -> Result<(PathBuf, Lock)> {
        let own = SourcePath::new(
            self.config.export.protobuf.lock.as_deref().unwrap_or("protobuf.lock.json"),
        );
        let text = match (given, self.sources.entry(&own)) {
            (Some(path), _) => path
                .exists()
                .then(|| InputFile(path.to_owned()).text(&self.config.limits))
                .transpose()?,
            (None, Entry::Missing) if !self.sources.leads_outside(&own) => None,
            (None, _) => Some(self.sources.text(&own)),
        };
        let lock = text
            .map(|text| Lock::read(&Document::parse_json(text?, &self.config.limits)?))
            .transpose()?;
        Ok((
            given.map_or_else(|| self.sources.absolute(&own), Path::to_owned),
            lock.unwrap_or_default(),
        ))
    }

    /// The export targets that the site offers.
    fn downloads<'a>(&'a self, theme: &'a Theme) -> Result<Vec<Download<'a>>> {
        // Code that lacks the broken types would be taken for the whole.
        if self.has_errors() {
            return Ok(Vec::new());
        }
        let mut downloads = Vec::new();
        for target in &self.config.export.targets {
            let lock = if *target == Target::Protobuf {
                self.protobuf_lock(None)?.1
            } else {
                Lock::default()
            };
            let export = move || {
                let mut exporter = self.exporter(self.catalog.latest(), theme, lock.clone());
                let files = exporter.export(target, "../", &|path| {
                    Ok(self.sources.text(&SourcePath::new(path))?)
                })?;
                let findings = self.with_levels(exporter.findings);
                if findings.iter().any(Finding::is_error) {
                    Err(Error::Input(findings))
                } else {
                    Ok(files)
                }
            };
            let only_file = match main_file(target, &self.catalog, &self.config.export) {
                MainFile::Named(name) => Some(name),
                MainFile::None => None,
                MainFile::Unknown => match Vec::from_iter(export()?.iter())[..] {
                    [(only, _)] if !only.contains('/') => Some(only.to_owned()),
                    _ => None,
                },
            };
            downloads.push(Download::new(target, only_file, export));
        }
        Ok(downloads)
    }

    /// A warning if the site would offer Protobuf with field numbers that the lock file lacks.
    pub(crate) fn unlocked_numbers(&self) -> Result<Vec<Finding>> {
        if self.has_errors() || !self.config.export.targets.contains(&Target::Protobuf) {
            return Ok(Vec::new());
        }
        let (theme, (_, lock)) = (Theme::load(&self.sources)?, self.protobuf_lock(None)?);
        let mut exporter = self.exporter(self.catalog.latest(), &theme, lock);
        exporter.export(&Target::Protobuf, "", &|path| {
            Ok(self.sources.text(&SourcePath::new(path))?)
        })?;
        let message = "the Protobuf download has field numbers that are not locked, and the next edit may shift them";
        let finding = Finding::new(Code::UnlockedNumbers, message)
            .help("run `eventbook export protobuf --out DIR`, and commit the lock file");
        Ok(self.with_levels(Vec::from_iter(
            exporter.lock.has_new_numbers.then(|| self.config.mark("protobuf", finding)),
        )))
    }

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

    /// Renders the whole site in memory.
    pub fn site(&self) -> Result<Files> {
        self.site_in(&Theme::load(&self.sources)?)?.render_all()
    }

    /// Renders the site into `folder`, touching nothing there that an earlier build did not write.
    pub fn build(&self, folder: &Path) -> Result<()> {
        self.refuse_as_output(folder)?;
        let theme = Theme::load(&self.sources)?;
        let site = self.site_in(&theme)?;
        output::publish(&site.plan(), folder, Overwrite::GeneratedOnly, &|| ()).map(drop)
    }

    /// Where the site goes unless the user says otherwise.
    pub(crate) fn default_output(&self) -> Result<PathBuf> {
        let written = self.config.output.as_deref().unwrap_or(DEFAULT_OUTPUT);
        let path = SourcePath::new(written);
        if Path::new(written).is_absolute() || self.sources.leads_outside(&path) {
            let finding = Finding::new(Code::Config, format!("`{written}` is outside the project"))
                .help("name an output folder outside the root with --out");
            return Err(self.config.mark(written, finding).into());
        }
        Ok(self.sources.absolute(&path))
    }

    /// Refuses an output folder that is, or contains, an input folder.
    pub(crate) fn refuse_as_output(&self, folder: &Path) -> Result<()> {
        let output = output::real_path(folder).map_err(Error::io(folder))?;
        let fixed = ["", "theme", "static"].map(SourcePath::new);
        let mut inputs = fixed.iter().chain(&self.folders).map(|path| self.sources.absolute(path));
        match inputs.find(|input| input.starts_with(&output)) {
            Some(input) => Err(Error::Usage(format!(
                "the output folder `{}` is or contains the input folder `{}`; choose another with --out",
                folder.display(),
                input.display()
            ))),
            None => Ok(()),
        }
    }

    /// Whether a later load would take `file` for a definition, if it is a schema.
    pub(crate) fn would_read(&self, file: &Path) -> bool {
        let (root, Ok(file)) =
            (self.sources.absolute(&SourcePath::default()), output::real_path(file))
        else {
            return false;
        };
        let path = SourcePath::between(&root, &file);
        self.folders.iter().any(|folder| path.below(folder).is_some())
            && !path.is_hidden()
            && !self.config.excludes(&path)
    }

    /// The real paths of the files that the project is made from, other than its definitions.
    pub(crate) fn other_inputs(&self) -> HashSet<PathBuf> {
        let library = &self.catalog.library;
        let guides = library.guides.iter().map(|guide| &guide.path);
        let attachments = library.attachments.iter().map(|file| &file.path);
        let samples = library.samples.values().flatten().map(|sample| &sample.path);
        let included = self.catalog.schemas.roots().flat_map(|root| &root.source().includes);
        let fixed: Vec<_> = MANIFESTS
            .into_iter()
            .chain(["site.toml", "README.md", "protobuf.lock.json"])
            .map(SourcePath::new)
            .collect();
        let paths = guides
            .chain(attachments)
            .chain(samples)
            .chain(included)
            .chain(&self.catalog.messaging.texts)
            .chain(&fixed);
        // A description may link to a page that was exported.
        let is_own = |path: &&SourcePath| {
            matches!(self.sources.entry(path), Entry::File(_)) && !self.sources.is_generated(path)
        };
        paths.filter(is_own).map(|path| self.sources.absolute(path)).collect()
    }

    /// Whether `file`, a real path, is a part of the project's theme.
    pub(crate) fn is_in_theme(&self, file: &Path) -> bool {
        file.starts_with(self.sources.absolute(&SourcePath::new("theme")))
    }

    /// Refuses to export `files` where one of them would land on or beside a definition, or on one of
    /// the `others`.
    pub(crate) fn refuse_to_overwrite_input(
        &self,
        files: &Files,
        folder: &Path,
        others: &HashSet<PathBuf>,
    ) -> Result<()> {
        let output = output::real_path(folder).map_err(Error::io(folder))?;
        let paths = self.catalog.schemas.roots().map(|root| root.source().path());
        let definitions: HashSet<_> =
            paths.map(|path| self.sources.absolute(path).with_extension("")).collect();
        for (name, _) in files.iter() {
            let (place, shown) = (output.join(name), folder.join(name));
            let fault = if definitions.contains(&place.with_extension("")) {
                "a definition; choose another folder with --out, or if it is an earlier export, list it under `exclude` in site.toml"
            } else if others.contains(&place) || self.is_in_theme(&place) && place.exists() {
                "a file that the project is made from; choose another folder with --out"
            } else {
                continue;
            };
            return Err(Error::Usage(format!(
                "`{}` would take the place of {fault}",
                shown.display()
            )));
        }
        Ok(())
    }
}
