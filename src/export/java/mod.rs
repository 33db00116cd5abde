//! Java: a class, interface or enum for each declaration.

mod classes;
mod source;
mod types;

use indexmap::IndexMap;

pub(crate) use classes::{Class, Form, classes};
pub(crate) use types::JavaType;

use super::code::Program;
use crate::finding::Finding;
use crate::output::Files;

/// `[export.java]`.
#[derive(Clone, Debug, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Options {
    pub(crate) package: String,
    pub(crate) model_package: String,
    /// The whole package of a module, by the module's folder.
    pub(crate) packages: IndexMap<String, String>,
    /// The Java type of a `format` or a JSON type.
    pub(crate) types: IndexMap<String, String>,
    pub(crate) lombok: bool,
    pub(crate) jackson: Option<bool>,
    /// Where an implementation's sources are, from the root.
    #[serde(deserialize_with = "crate::setting::one_or_many")]
    pub(crate) sources: Vec<String>,
    /// Where those sources are on the web.
    pub(crate) sources_url: Option<crate::setting::WebUrl>,
    pub(crate) report_extra_files: bool,
}

impl Default for Options {
    fn default() -> Self {
        let (packages, types, lombok, jackson, sources, sources_url, report_extra_files) =
            Default::default();
        let (package, model_package) = ("com.example".to_owned(), "model".to_owned());
        Options {
            package,
            model_package,
            packages,
            types,
            lombok,
            jackson,
            sources,
            sources_url,
            report_extra_files,
        }
    }
}

pub(super) fn export(program: &Program, options: &Options, warnings: &mut Vec<Finding>) -> Files {
    let classes = classes(program, options, warnings);
    // Classes for an implementation to start from stay plain unless a name had to change.
    let is_for_the_wire = !program.catalog.conventions.code.describes_classes;
    let is_needed = classes
        .iter()
        .any(|class| class.has_changed_name() || is_for_the_wire && class.has_changed_shape());
    let style =
        source::Style { lombok: options.lombok, jackson: options.jackson.unwrap_or(is_needed) };
    let simple_names = classes.iter().map(|class| class.name.as_str()).collect();
    Files::from_pairs(
        classes
            .iter()
            .map(|class| (class.path(), source::write(class, style, &simple_names).into_bytes())),
    )
}
