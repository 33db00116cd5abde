//! Checks real events against a project's schemas and link rules.
//!
//! The public [`Project::validate`] collects the findings. The command uses a [`ValidationRun`]
//! directly, so that it can print each finding as soon as it is found. The judging of each event is
//! done by `crate::validate`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Options, Project, Tally, lookup};
use crate::config::Config;
use crate::finding::{Code, Error, Finding, Result};
use crate::model::Catalog;
use crate::source::{InputContent, InputFile, event_files};
use crate::validate::{self, EventValidator, Expected, Summary, lookalike_warnings};

/// The events that [`Project::validate`] checks, and how it judges them.
#[derive(Clone, Debug, Default)]
pub struct ValidateOptions {
    paths: Vec<PathBuf>,
    texts: Vec<NamedJson>,
    type_name: Option<String>,
    is_strict: bool,
}

/// Events that are given in memory.
#[derive(Clone, Debug)]
struct NamedJson {
    /// Findings give this as their file.
    name: String,
    content: Vec<u8>,
}

impl ValidateOptions {
    /// Returns options that have no events yet.
    pub fn new() -> Self {
        ValidateOptions::default()
    }

    /// Adds a file of events, a zip or gzip archive of such files, or a folder of them. The path
    /// `-` means standard input.
    pub fn path(mut self, path: impl Into<PathBuf>) -> Self {
        self.paths.push(path.into());
        self
    }

    /// Adds one event, an array of events, or JSON Lines. Findings give `name` as their file.
    ///
    /// These events are checked after those of every [path](ValidateOptions::path).
    pub fn json(mut self, name: impl Into<String>, content: impl Into<Vec<u8>>) -> Self {
        self.texts.push(NamedJson { name: name.into(), content: content.into() });
        self
    }

    /// Judges every event as `TYPE` or `TYPE@VERSION`, whatever type the event claims to be.
    pub fn type_name(mut self, name: impl Into<String>) -> Self {
        self.type_name = Some(name.into());
        self
    }

    /// Sets whether a warning makes the validation fail too.
    pub fn strict(mut self, is_strict: bool) -> Self {
        self.is_strict = is_strict;
        self
    }
}

/// What [`Project::validate`] found.
#[derive(Clone, Debug)]
pub struct Validation {
    event_count: usize,
    findings: Vec<Finding>,
    passes: bool,
}

impl Validation {
    /// Returns whether the events pass, which is when `eventbook validate` exits with 0.
    pub fn passes(&self) -> bool {
        self.passes
    }

    /// Returns how many events were read.
    pub fn event_count(&self) -> usize {
        self.event_count
    }

    /// Returns the findings in the order in which they were found, at the levels that `[checks]` in
    /// `site.toml` gives them.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }
}

impl Project {
    /// Checks events against their schemas and link rules, as `eventbook validate` does.
    ///
    /// An invalid event is not an error: ask [`Validation::passes`].
    ///
    /// ```
    /// use eventbook::{Options, Project, ValidateOptions};
    ///
    /// let project = Project::load(&Options::new("."))?;
    ///
    /// let on_disk = ValidateOptions::new().path("samples/ShipmentBooked.json");
    /// assert!(project.validate(&on_disk)?.passes());
    ///
    /// let in_memory = ValidateOptions::new().json("empty", "{}").type_name("ShipmentBooked");
    /// let validation = project.validate(&in_memory)?;
    /// assert!(!validation.passes());
    /// assert_eq!(validation.findings()[0].code(), "schema");
    /// # Ok::<(), eventbook::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// This fails if `options` has no input, if a file cannot be opened, or if the project has no
    /// type of the given name.
    pub fn validate(&self, options: &ValidateOptions) -> Result<Validation> {
        let mut findings = Vec::new();
        let run = self.prepare_validation(options)?;
        let summary = run.execute(Path::new("."), &mut |finding| findings.push(finding))?;

        let mut tally = Tally::new(options.is_strict);
        for finding in &findings {
            tally.add(finding);
        }
        Ok(Validation { event_count: summary.event_count, findings, passes: tally.passes() })
    }

    /// Reads a project whose schemas may have errors. Those stop only the events that need them.
    pub(crate) fn load_for_validation(options: &Options) -> Result<Project> {
        let project = Project::load_with_errors(options, Arc::default())
            .map_err(|error| options.locate_error(error))?;

        // A wrong setting may bear on any event.
        if project.findings.iter().any(|finding| finding.is(Code::Config)) {
            return Err(options.locate_error(Error::Input(project.findings)));
        }
        Ok(project)
    }

    /// Looks up the type and lists the files that `options` names. No event is read yet.
    pub(crate) fn prepare_validation<'a>(
        &'a self,
        options: &'a ValidateOptions,
    ) -> Result<ValidationRun<'a>> {
        if options.paths.is_empty() && options.texts.is_empty() {
            return Err(Error::Usage("there is nothing to validate; give a path or JSON".into()));
        }

        Ok(ValidationRun {
            project: self,
            expected: expected_type(&self.catalog, options.type_name.as_deref())?,
            files: event_files(&options.paths)?,
            texts: &options.texts,
        })
    }
}

/// Returns what each event must be, given the `TYPE` or `TYPE@VERSION` that the user has named.
fn expected_type<'a>(catalog: &'a Catalog, name: Option<&str>) -> Result<Expected<'a>> {
    let Some(name) = name else {
        return Ok(Expected::Any);
    };

    let names_one_version = name.contains('@') || catalog.formerly_called(name).is_some();
    if names_one_version {
        Ok(Expected::Definition(lookup::find_definition(catalog, name)?))
    } else {
        Ok(Expected::Type(lookup::find_type(catalog, name)?))
    }
}

/// A validation that is ready to read its events.
pub(crate) struct ValidationRun<'a> {
    project: &'a Project,
    expected: Expected<'a>,
    files: Vec<InputFile>,
    texts: &'a [NamedJson],
}

impl ValidationRun<'_> {
    /// Reads all events, and passes each finding to `on_finding` as soon as it is found.
    ///
    /// A few findings are about a definition and not about an event. Their paths begin with
    /// `root_prefix`.
    pub(crate) fn execute(
        self,
        root_prefix: &Path,
        on_finding: &mut (dyn FnMut(Finding) + Send),
    ) -> Result<Summary> {
        let config = &self.project.config;
        let validator = EventValidator::new(&self.project.catalog);
        let mut validation = validate::Validation::new(&validator, self.expected, config.limits);
        let mut reporter = Reporter { config, on_finding };
        let mut report = |finding| reporter.report(finding);

        for file in &self.files {
            // An archive has many files in it, each with a name of its own.
            file.open(&config.limits, &mut |name, content| {
                match content {
                    InputContent::Stream(stream) => {
                        validation.validate_stream(name, stream, &mut report)?;
                    }
                    InputContent::Document(Ok(document)) => {
                        validation.validate_document(name, &document, &mut report);
                    }
                    InputContent::Document(Err(finding)) => report(finding.in_file(name)),
                }
                Ok(())
            })?;
        }
        for NamedJson { name, content } in self.texts {
            validation
                .validate_stream(name, content.as_slice(), &mut report)
                .map_err(Error::io(Path::new(name)))?;
        }

        let mut about_definitions = validation.partial_schema_warnings();
        about_definitions.extend(validation.deprecation_warnings());
        if validation.has_guessed() {
            let Project { catalog, findings, .. } = self.project;
            about_definitions.extend(lookalike_warnings(catalog, findings));
        }
        for finding in about_definitions {
            reporter.report_below(root_prefix, finding);
        }

        Ok(validation.finish(&mut |finding| reporter.report(finding)))
    }
}

/// Passes findings on, at the levels that `[checks]` in `site.toml` gives them.
struct Reporter<'a> {
    config: &'a Config,
    on_finding: &'a mut (dyn FnMut(Finding) + Send),
}

impl Reporter<'_> {
    fn report(&mut self, finding: Finding) {
        if let Some(finding) = self.config.checks.apply(finding) {
            (self.on_finding)(finding);
        }
    }

    /// Reports a finding about a file of the project, with `root_prefix` in front of its path.
    fn report_below(&mut self, root_prefix: &Path, finding: Finding) {
        // The level comes first, because the patterns of `[checks.paths]` begin at the root.
        if let Some(finding) = self.config.checks.apply(finding) {
            (self.on_finding)(finding.below(root_prefix));
        }
    }
}
