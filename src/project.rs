//! A folder of definitions with its configuration: where all work starts.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::check::check;
use crate::config::{BaseUrl, Config, Dialect};
use crate::error::{Error, Result};
use crate::export::protobuf::Lock;
use crate::export::{Exporter, Target};
use crate::finding::{Code, Finding};
use crate::implementation::{self, Comparison, Places};
use crate::model::Catalog;
use crate::output::{self, Files};
use crate::read::{self, Input};
use crate::site::Site;
use crate::source::{Document, Entry, GivenFile, Parsed, Repository, SourcePath, Sources, Trail};
use crate::theme::Theme;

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

/// A project that has been read and has no errors.
#[derive(Debug)]
pub struct Project {
    pub(crate) sources: Sources,
    pub(crate) config: Config,
    pub(crate) folders: Vec<SourcePath>,
    catalog: Catalog,
    findings: Vec<Finding>,
    /// How its implementation, if it names one, differs from it.
    pub(crate) implementation: Comparison,
}

impl Project {
    /// Reads a project. [`Error::Input`] holds everything that is wrong with it.
    pub fn load(options: &Options) -> Result<Project> {
        Project::load_leaving(options, Arc::default())
    }

    /// Like `load`, noting in `trail` each path that the result depends on.
    pub(crate) fn load_leaving(options: &Options, trail: Arc<Trail>) -> Result<Project> {
        let mut project = Project::read(options, trail)?;
        let mut findings = std::mem::take(&mut project.findings);
        findings.extend(check(&project.catalog, project.config.limits, &findings));
        project.findings = project.weigh(findings);
        if project.findings.iter().any(Finding::is_error) {
            return Err(Error::Input(project.findings));
        }
        project.implementation = implementation::compare(
            &project.catalog,
            &project.config,
            &mut project.sources,
            &options.implementation,
        )?;
        Ok(project)
    }

    /// `findings` at the levels that this project gives them, in order.
    pub(crate) fn weigh(&self, findings: Vec<Finding>) -> Vec<Finding> {
        let weighed = findings.into_iter().map(|finding| self.catalog.conventions.weigh(finding));
        let mut weighed: Vec<_> =
            weighed.filter_map(|finding| self.config.checks.apply(finding)).collect();
        weighed.sort();
        weighed.dedup();
        weighed
    }

    /// Where Protobuf's field numbers are kept, and what they are so far.
    pub(crate) fn protobuf_lock(&self, given: Option<&Path>) -> Result<(PathBuf, Lock)> {
        let own = SourcePath::new(
            self.config.export.protobuf.lock.as_deref().unwrap_or("protobuf.lock.json"),
        );
        let text = match (given, self.sources.entry(&own)) {
            (Some(path), _) => path
                .exists()
                .then(|| GivenFile(path.to_owned()).text(&self.config.limits))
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

    /// The export targets that the site offers, each with its files.
    pub(crate) fn downloads(&self, theme: &Theme) -> Result<Vec<(&Target, Files)>> {
        let targets = &self.config.export.targets;
        let lock = if targets.contains(&Target::Protobuf) {
            self.protobuf_lock(None)?.1
        } else {
            Lock::default()
        };
        let mut exporter = Exporter::new(self.catalog.latest(), &self.config, theme, lock);
        let template = |path: &str| Ok(self.sources.text(&SourcePath::new(path))?);
        let downloads = targets
            .iter()
            .map(|target| Ok((target, exporter.export(target, "../", &template)?)))
            .collect();
        let findings = self.weigh(exporter.findings);
        if findings.iter().any(Finding::is_error) { Err(Error::Input(findings)) } else { downloads }
    }

    /// The project as it was where the current branch left `reference`, faults and all.
    pub(crate) fn at_base(&self, options: &Options, reference: &str) -> Result<Project> {
        let root = self.sources.absolute(&SourcePath::default());
        let repository = Repository::around(&root)?;
        let is_wanted = |path: &SourcePath| {
            ["yml", "yaml", "json", "toml", "graphql", "graphqls", "gql"]
                .contains(&&*path.extension())
        };
        let copy =
            output::check_out(repository.files(&repository.fork_point(reference)?, is_wanted)?)?;
        let moved = |path: &PathBuf| {
            let real = path.canonicalize().map_err(Error::io(path))?;
            Ok(real
                .strip_prefix(&repository.top)
                .map_or(real.clone(), |inside| copy.path().join(inside)))
        };
        let mut base = Options {
            root: moved(&root)?,
            config: options.config.as_ref().map(moved).transpose()?,
            ..options.clone()
        };
        base.definitions = options.definitions.iter().map(moved).collect::<Result<_>>()?;
        // A folder that the base lacks has no definitions in it.
        for folder in base.definitions.iter().chain([&base.root]) {
            output::Files::default().overwrite(folder)?;
        }
        base.config = base.config.filter(|file| file.exists());
        let project = Project::read(&base, Arc::default())?;
        match project.findings.iter().find(|finding| finding.is(Code::Limit)) {
            Some(finding) => Err(finding.clone().help(format!("this is in `{reference}`")).into()),
            None => Ok(project),
        }
    }

    /// Reads as much as can be read, without judging it.
    fn read(options: &Options, trail: Arc<Trail>) -> Result<Project> {
        let mut sources = Sources::new(&options.root, trail).map_err(Error::io(&options.root))?;
        let config = read_config(options, &mut sources)?;
        sources.limits = config.limits;
        sources.parsed.clone_from(&options.parsed);
        let folders = definition_folders(options, &config, &mut sources)?;
        let dialect = options.dialect.or(config.dialect);
        let input = Input { sources: &sources, folders: &folders, config: &config, dialect };
        let (catalog, findings) = read::read(&input);
        Ok(Project {
            sources,
            config,
            folders,
            catalog,
            findings,
            implementation: Comparison::default(),
        })
    }

    /// What the project defines.
    pub fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    /// What is worth mending, in order of file and line.
    pub fn warnings(&self) -> &[Finding] {
        &self.findings
    }

    pub(crate) fn site_in<'a>(&'a self, theme: &'a Theme) -> Result<Site<'a>> {
        Ok(Site::new(
            &self.catalog,
            &self.config,
            theme,
            &self.implementation,
            self.downloads(theme)?,
        ))
    }

    /// Renders the whole site in memory.
    pub fn site(&self) -> Result<Files> {
        self.site_in(&Theme::load(&self.sources)?)?.render_all()
    }

    /// Renders the site into `folder`, touching nothing there that an earlier build did not write.
    pub fn build(&self, folder: &Path) -> Result<()> {
        self.build_telling(folder, &|_| ()).map(drop)
    }

    /// Like `build`, calling `tick` with the number of steps after each one. Returns how many
    /// files the site has, and how many of them had to be written.
    pub(crate) fn build_telling(
        &self,
        folder: &Path,
        tick: &(dyn Fn(usize) + Sync),
    ) -> Result<(usize, usize)> {
        self.refuse_as_output(folder)?;
        let theme = Theme::load(&self.sources)?;
        let site = self.site_in(&theme)?;
        let plan = site.plan();
        let steps = plan.len();
        let written = output::publish(&plan, folder, &|| tick(steps))?;
        Ok((plan.iter().map(|step| step.paths.len()).sum(), written))
    }

    /// Where the site goes unless the user says otherwise.
    pub(crate) fn default_output(&self) -> Result<PathBuf> {
        let written = self.config.output.as_deref().unwrap_or("public");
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
        let output = output::resolve(folder).map_err(Error::io(folder))?;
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

    /// Refuses to export `files` where one of them would land on or beside a definition.
    pub(crate) fn refuse_to_overwrite_input(&self, files: &Files, folder: &Path) -> Result<()> {
        let output = output::resolve(folder).map_err(Error::io(folder))?;
        let paths = self.catalog.schemas.roots().map(|root| root.source().path());
        let inputs: HashSet<_> =
            paths.map(|path| self.sources.absolute(path).with_extension("")).collect();
        match files.iter().find(|(path, _)| inputs.contains(&output.join(path).with_extension("")))
        {
            Some((path, _)) => Err(Error::Usage(format!(
                "`{}` would take the place of a definition; choose another folder with --out",
                folder.join(path).display()
            ))),
            None => Ok(()),
        }
    }
}

fn read_config(options: &Options, sources: &mut Sources) -> Result<Config> {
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

fn definition_folders(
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
