//! Templates and static files: the built-in ones, under those of the project.

mod filters;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use include_dir::{Dir, include_dir};
use tera::{Context, ErrorKind, Tera};

use crate::finding::{Code, Error, Finding, Result};
use crate::source::{Listing, SourcePath, Sources, Text};

use filters::register_filters;

static TEMPLATES: Dir = include_dir!("$CARGO_MANIFEST_DIR/theme");
static STATIC: Dir = include_dir!("$CARGO_MANIFEST_DIR/static");

/// A project's template reaches the one that it replaces under this prefix.
const BUILT_IN: &str = "builtin/";

static BUILT_IN_ONLY: LazyLock<Arc<Tera>> =
    LazyLock::new(|| Arc::new(compile(&BTreeMap::new()).expect("our own templates are sound")));

pub(crate) struct Theme {
    tera: Arc<Tera>,
    /// The project's own templates by name, for placing errors.
    own: BTreeMap<String, Text>,
    /// By their paths in the site.
    pub(crate) static_files: BTreeMap<String, Cow<'static, [u8]>>,
}

impl Theme {
    /// Compiles the built-in templates on another core, which has nothing to do while folders are listed.
    pub(crate) fn prepare() {
        rayon::spawn(|| _ = LazyLock::force(&BUILT_IN_ONLY));
    }

    pub(crate) fn load(sources: &Sources) -> Result<Theme> {
        let mut findings = Vec::new();
        let is_template =
            |path: &SourcePath| ["html", "xml", "md", "txt"].contains(&&*path.extension());
        let own = read_folder(sources, "theme", &mut findings, |path| {
            is_template(path).then(|| sources.text(path))
        });
        let own_static = read_folder(sources, "static", &mut findings, |path| {
            Some(sources.bytes(path).map(Cow::Owned))
        });
        if !findings.is_empty() {
            return Err(Error::Input(findings));
        }
        let mut static_files: BTreeMap<_, _> = built_in(&STATIC).collect();
        static_files.extend(own_static);

        let tera = if own.is_empty() {
            BUILT_IN_ONLY.clone()
        } else {
            Arc::new(compile(&own).map_err(|error| explain(&error, &own))?)
        };
        Ok(Theme { tera, own, static_files })
    }

    /// Whether its own templates are those of `other`, or without `other`, whether it has none.
    pub(crate) fn has_templates_of(&self, other: Option<&Theme>) -> bool {
        let others = other.into_iter().flat_map(|other| &other.own);
        self.own
            .iter()
            .map(|(name, text)| (name, &text.content))
            .eq(others.map(|(name, text)| (name, &text.content)))
    }

    pub(crate) fn render(&self, template: &str, context: &Context) -> Result<Vec<u8>, Finding> {
        let mut rendered = Vec::with_capacity(64 * 1024);
        self.tera
            .render_to(template, context, &mut rendered)
            .map_err(|error| explain(&error, &self.own))?;
        Ok(rendered)
    }

    pub(crate) fn has_own_templates(&self) -> bool {
        !self.own.is_empty()
    }

    /// Renders a component of the built-in templates, which has one parameter.
    pub(crate) fn render_component(
        &self,
        name: &str,
        parameter: &'static str,
        data: &impl serde::Serialize,
    ) -> String {
        let mut context = Context::new();
        context.insert(parameter, data);
        self.tera
            .render_component(name, &context, None, true)
            .expect("our own components fit our own data")
    }

    /// Renders a template that is not a part of the theme. Nothing in it is escaped.
    pub(crate) fn render_own(&self, template: Text, context: &Context) -> Result<Vec<u8>, Finding> {
        const NAME: &str = "template";
        let mut tera = Tera::new();
        register_filters(&mut tera);
        let added = tera.add_raw_template(NAME, &template.content);
        let own = BTreeMap::from([(NAME.to_owned(), template)]);
        added.map_err(|error| explain(&error, &own))?;
        Theme { tera: Arc::new(tera), own, static_files: BTreeMap::new() }.render(NAME, context)
    }
}

/// The built-in templates, under the project's `own`.
fn compile(own: &BTreeMap<String, Text>) -> Result<Tera, tera::Error> {
    let mut tera = Tera::new();
    register_filters(&mut tera);
    let templates = built_in(&TEMPLATES)
        .map(|(name, bytes)| {
            (format!("{BUILT_IN}{name}"), String::from_utf8_lossy(&bytes).into_owned())
        })
        .chain(own.iter().map(|(name, text)| (name.clone(), text.content.clone())));
    tera.set_fallback_prefixes([BUILT_IN])?;
    tera.add_raw_templates(templates)?;
    Ok(tera)
}

fn explain(error: &tera::Error, own: &BTreeMap<String, Text>) -> Finding {
    let hint = "docs/theming.md lists the templates, their blocks and their variables";
    if let ErrorKind::SyntaxError(report) | ErrorKind::RenderingError(report) = error.kind()
        && let Some(text) = own.get(report.filename())
    {
        let range = &report.span().range;
        let finding = Finding::new(Code::Template, report.message()).help(hint);
        return text.mark(range.start, range.len(), finding);
    }
    Finding::new(Code::Template, error.to_string()).in_file("theme").help(hint)
}

/// The files of a built-in folder, with `\n` for line ends however the source was checked out.
fn built_in(folder: &'static Dir) -> impl Iterator<Item = (String, Cow<'static, [u8]>)> {
    folder.files().map(|file| {
        let mut content = Cow::Borrowed(file.contents());
        if content.contains(&b'\r') {
            content.to_mut().retain(|byte| *byte != b'\r');
        }
        (file.path().to_string_lossy().into_owned(), content)
    })
}

/// What `read` makes of each file of a project's folder, by its path below that folder.
fn read_folder<T>(
    sources: &Sources,
    folder: &str,
    findings: &mut Vec<Finding>,
    read: impl Fn(&SourcePath) -> Option<Result<T, Finding>>,
) -> BTreeMap<String, T> {
    let folder = SourcePath::new(folder);
    let Listing { files: paths, findings: faults, .. } = sources.list(&folder);
    findings.extend(faults);
    let files = paths.iter().filter_map(|path| {
        let content = read(path)?.map_err(|finding| findings.push(finding)).ok()?;
        Some((path.below(&folder)?.to_owned(), content))
    });
    files.collect()
}
