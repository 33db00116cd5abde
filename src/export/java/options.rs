//! These are the options of the Java target: `[export.java]` in `site.toml`, and the flags that
//! override it.

use indexmap::IndexMap;

use crate::config::{ExportConfig, WebUrl};
use crate::export::flags::{Flag, FlagKind, FlagValues, PACKAGE};
use crate::model::{Catalog, ClassStyle};

const LOMBOK: Flag =
    Flag::new("lombok", FlagKind::Switch, "leave getters, setters and builders to Lombok");

const JACKSON: Flag = Flag::new(
    "jackson",
    FlagKind::Boolean,
    "whether to write Jackson annotations [default: if the JSON needs them]",
);

pub(super) const FLAGS: &[Flag] = &[PACKAGE, LOMBOK, JACKSON];

/// The table `[export.java]`.
#[derive(Clone, Debug, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct JavaOptions {
    /// A package is `<package>.<module>.<model_package>`, unless `packages` has an entry for it. A
    /// module is a folder of types, and only the style `model` has that part.
    pub(crate) package: String,
    /// This is the last part of such a package.
    pub(crate) model_package: String,
    /// This gives a module's whole package instead, by the module's folder.
    pub(crate) packages: IndexMap<String, String>,
    /// This gives the Java class for a `format` or for a JSON type.
    pub(crate) types: IndexMap<String, String>,
    /// This says whether the classes carry JSON unchanged (`wire`), or are the start of an
    /// implementation (`model`). If it is not set, the input format decides.
    pub(crate) style: Option<ClassStyle>,
    pub(crate) lombok: bool,
    /// If this is not set, Jackson's annotations are written only if the JSON needs them.
    pub(crate) jackson: Option<bool>,
    /// These folders, from the project's root, hold the Java sources that `check` compares with
    /// the definitions.
    #[serde(deserialize_with = "crate::config::one_or_many")]
    pub(crate) sources: Vec<String>,
    /// Pages link to those sources at this address.
    pub(crate) sources_url: Option<WebUrl>,
    /// This makes `check` also report the source files that match no definition.
    pub(crate) report_extra_files: bool,
}

impl Default for JavaOptions {
    fn default() -> Self {
        JavaOptions {
            package: "com.example".to_owned(),
            model_package: "model".to_owned(),
            packages: IndexMap::new(),
            types: IndexMap::new(),
            style: None,
            lombok: false,
            jackson: None,
            sources: Vec::new(),
            sources_url: None,
            report_extra_files: false,
        }
    }
}

impl JavaOptions {
    /// Returns the options in `site.toml`, overridden by `flags`.
    pub(super) fn with_flags(config: &ExportConfig, flags: &FlagValues) -> JavaOptions {
        let mut options: JavaOptions = config.options();
        if let Some(package) = flags.text(PACKAGE) {
            options.package = package.to_owned();
        }
        options.lombok |= flags.has(LOMBOK);
        options.jackson = flags.boolean(JACKSON).or(options.jackson);
        options
    }

    pub(super) fn class_style(&self, catalog: &Catalog) -> ClassStyle {
        self.style.unwrap_or(catalog.conventions.code.class_style)
    }
}
