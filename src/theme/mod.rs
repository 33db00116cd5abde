//! This folder loads a *theme*, which is the Tera templates and the static files of a site, and
//! renders its templates.
//!
//! The built-in theme is compiled into eventbook's binary. A project replaces or adds to it with
//! the files in its own `theme/` and `static/` folders. Start with [`Theme::load`]. `filters.rs`
//! has the filters that templates can use.

mod filters;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use include_dir::{Dir, include_dir};
use serde::Serialize;
use tera::{Context, ErrorKind, Tera};

use crate::finding::{Code, Error, Finding, Result};
use crate::source::{Listing, SourcePath, Sources, Text};

use filters::register_filters;

static BUILT_IN_TEMPLATES: Dir = include_dir!("$CARGO_MANIFEST_DIR/theme");
static BUILT_IN_STATIC_FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/static");

/// These are the built-in templates, compiled once and shared by all projects that have no
/// templates of their own.
static BUILT_IN_TERA: LazyLock<Arc<Tera>> =
    LazyLock::new(|| Arc::new(compile(&Templates::new()).expect("our own templates are sound")));

/// The built-in templates are registered under this prefix. A project's template can therefore
/// extend the one that it replaces, and a name that the project lacks falls back to the built-in
/// template.
const BUILT_IN_PREFIX: &str = "builtin/";

/// A file in a project's `theme/` folder is ignored unless it has one of these extensions.
const TEMPLATE_EXTENSIONS: [&str; 4] = ["html", "xml", "md", "txt"];

/// Most pages fit in a buffer of this size.
const PAGE_BUFFER_BYTES: usize = 64 * 1024;

/// These are the sources of a project's templates, by their names.
type Templates = BTreeMap<String, Text>;

/// These are the templates and static files of one project, together with the built-in ones.
pub(crate) struct Theme {
    tera: Arc<Tera>,
    /// The sources are kept so that an error can point into them.
    project_templates: Templates,
    /// This maps the path of each static file in the site to its content.
    pub(crate) static_files: BTreeMap<String, Cow<'static, [u8]>>,
}

impl Theme {
    /// Starts to compile the built-in templates on another core, which would be idle while the
    /// project's folders are listed.
    pub(crate) fn prepare() {
        rayon::spawn(|| _ = LazyLock::force(&BUILT_IN_TERA));
    }

    /// Reads the project's templates and static files, and lays them over the built-in ones.
    pub(crate) fn load(sources: &Sources) -> Result<Theme> {
        let mut findings = Vec::new();
        let project_templates =
            read_folder(sources, "theme", is_template, |path| sources.text(path), &mut findings);
        let project_files =
            read_folder(sources, "static", |_| true, |path| sources.bytes(path), &mut findings);
        if !findings.is_empty() {
            return Err(Error::Input(findings));
        }

        let mut static_files: BTreeMap<_, _> = built_in_files(&BUILT_IN_STATIC_FILES).collect();
        for (path, content) in project_files {
            static_files.insert(path, Cow::Owned(content));
        }

        let tera = if project_templates.is_empty() {
            Arc::clone(&BUILT_IN_TERA)
        } else {
            let compiled = compile(&project_templates);
            Arc::new(compiled.map_err(|error| to_finding(&error, &project_templates))?)
        };
        Ok(Theme { tera, project_templates, static_files })
    }

    /// Returns whether the project has any templates of its own.
    pub(crate) fn has_project_templates(&self) -> bool {
        !self.project_templates.is_empty()
    }

    /// Returns whether this theme has the same templates as `other`. `None` stands for the built-in
    /// theme.
    pub(crate) fn has_templates_of(&self, other: Option<&Theme>) -> bool {
        match other {
            Some(other) => self.project_sources().eq(other.project_sources()),
            None => !self.has_project_templates(),
        }
    }

    /// Returns the name and the source of each of the project's templates.
    fn project_sources(&self) -> impl Iterator<Item = (&String, &String)> {
        self.project_templates.iter().map(|(name, text)| (name, &text.content))
    }

    /// Renders the template of that name, which is the project's if it has one.
    pub(crate) fn render(&self, template: &str, context: &Context) -> Result<Vec<u8>, Finding> {
        let mut output = Vec::with_capacity(PAGE_BUFFER_BYTES);
        self.tera
            .render_to(template, context, &mut output)
            .map_err(|error| to_finding(&error, &self.project_templates))?;
        Ok(output)
    }

    /// Renders a component of the built-in templates, with `data` as its only parameter.
    pub(crate) fn render_component(
        &self,
        name: &str,
        parameter: &'static str,
        data: &impl Serialize,
    ) -> String {
        let mut context = Context::new();
        context.insert(parameter, data);

        let autoescape = true;
        self.tera
            .render_component(name, &context, None, autoescape)
            .expect("our own components fit our own data")
    }

    /// Renders a template that is not a part of the theme, such as one for an export. It has the
    /// same filters, but nothing in it is escaped.
    pub(crate) fn render_standalone(
        &self,
        template: Text,
        context: &Context,
    ) -> Result<Vec<u8>, Finding> {
        // Tera escapes by a name's extension, and this name has none.
        const NAME: &str = "template";
        let templates = Templates::from([(NAME.to_owned(), template)]);

        let mut tera = Tera::new();
        register_filters(&mut tera);
        tera.add_raw_template(NAME, &templates[NAME].content)
            .map_err(|error| to_finding(&error, &templates))?;

        let theme = Theme {
            tera: Arc::new(tera),
            project_templates: templates,
            static_files: BTreeMap::new(),
        };
        theme.render(NAME, context)
    }
}

/// Compiles the built-in templates together with those of a project.
fn compile(project_templates: &Templates) -> Result<Tera, tera::Error> {
    let mut sources = Vec::new();
    for (name, content) in built_in_files(&BUILT_IN_TEMPLATES) {
        let source = String::from_utf8_lossy(&content).into_owned();
        sources.push((format!("{BUILT_IN_PREFIX}{name}"), source));
    }
    for (name, text) in project_templates {
        sources.push((name.clone(), text.content.clone()));
    }

    let mut tera = Tera::new();
    register_filters(&mut tera);
    tera.set_fallback_prefixes([BUILT_IN_PREFIX])?;
    tera.add_raw_templates(sources)?;
    Ok(tera)
}

/// Turns an error of Tera into a finding, which points into the project's template if the error is
/// there.
fn to_finding(error: &tera::Error, project_templates: &Templates) -> Finding {
    let hint = "docs/theming.md lists the templates, their blocks and their variables";

    if let ErrorKind::SyntaxError(report) | ErrorKind::RenderingError(report) = error.kind()
        && let Some(text) = project_templates.get(report.filename())
    {
        let range = &report.span().range;
        let finding = Finding::new(Code::Template, report.message()).help(hint);
        return text.mark(range.start, range.len(), finding);
    }

    Finding::new(Code::Template, error.to_string()).in_file("theme").help(hint)
}

/// Returns the name and the content of each file in a built-in folder. Lines end in `\n`, even if
/// the program was built from a checkout that has `\r\n`.
fn built_in_files(folder: &'static Dir) -> impl Iterator<Item = (String, Cow<'static, [u8]>)> {
    folder.files().map(|file| {
        let mut content = Cow::Borrowed(file.contents());
        if content.contains(&b'\r') {
            content.to_mut().retain(|byte| *byte != b'\r');
        }
        (file.path().to_string_lossy().into_owned(), content)
    })
}

fn is_template(path: &SourcePath) -> bool {
    TEMPLATE_EXTENSIONS.contains(&&*path.extension())
}

/// Reads the wanted files in a folder of the project, and returns them by their paths below that
/// folder. What cannot be listed or read is added to `findings`.
fn read_folder<T>(
    sources: &Sources,
    folder: &str,
    is_wanted: fn(&SourcePath) -> bool,
    read: impl Fn(&SourcePath) -> Result<T, Finding>,
    findings: &mut Vec<Finding>,
) -> BTreeMap<String, T> {
    let folder = SourcePath::new(folder);
    let Listing { files: paths, findings: listing_findings, .. } = sources.list(&folder);
    findings.extend(listing_findings);

    let mut files = BTreeMap::new();
    for path in paths.iter().filter(|path| is_wanted(path)) {
        match read(path) {
            Ok(content) => {
                if let Some(name) = path.below(&folder) {
                    files.insert(name.to_owned(), content);
                }
            }
            Err(finding) => findings.push(finding),
        }
    }
    files
}
