//! Compares an implementation with the project's model, which is the catalog of its types.
//!
//! An implementation is Java source code (`java/`), or an OpenAPI specification for a *module*,
//! which is one folder of the model's types (`openapi/`). Either is compared with what `export/`
//! would generate from the model, and each difference is a *problem*. Start at [`compare`].
//!
//! Users hide known problems with `exclusions`, which are patterns over a problem's text. So the
//! text of every problem in this folder must stay as it is, even where it has a mistake of spelling
//! or punctuation.

mod comparison;
mod java;
mod openapi;

use std::path::PathBuf;

pub(crate) use comparison::Comparison;

use crate::config::Config;
use crate::export::java::JavaOptions;
use crate::export::openapi::OpenapiOptions;
use crate::finding::{Code, Error, Finding, Result, did_you_mean};
use crate::model::{Catalog, Topic};
use crate::source::{SourcePath, Sources};

/// Where the parts of an implementation are, as the command line gives them.
#[derive(Clone, Debug, Default)]
pub(crate) struct ImplementationPaths {
    /// These are folders of Java sources.
    pub(crate) java: Vec<PathBuf>,
    /// Each of these is the name of a module, and the file of its OpenAPI specification.
    pub(crate) openapi: Vec<(String, PathBuf)>,
}

/// The file in which an implementation has the OpenAPI specification of one module.
struct SpecificationFile<'a> {
    module_name: &'a str,
    path: SourcePath,
}

/// Compares the implementation with `catalog`.
///
/// For Java and for OpenAPI separately, the paths in `given` replace those in `config`. If neither
/// has any, the result is empty.
pub(crate) fn compare(
    catalog: &Catalog,
    config: &Config,
    sources: &mut Sources,
    given: &ImplementationPaths,
) -> Result<Comparison> {
    let mut comparison = Comparison::default();

    let folders = java_folders(config, sources, given)?;
    if !folders.is_empty() {
        let options: JavaOptions = config.export.options();
        java::compare(catalog, &options, sources, &folders, &mut comparison);
    }

    for SpecificationFile { module_name, path } in specification_files(config, sources, given)? {
        let Some(module) = find_module(catalog, module_name) else {
            return Err(unknown_module(module_name, catalog, config, given));
        };
        let options: OpenapiOptions = config.export.options();
        openapi::compare(catalog, module, &options, sources, &path, &mut comparison);
    }

    Ok(comparison)
}

/// Returns the folders of Java sources, and lets `sources` read them.
fn java_folders(
    config: &Config,
    sources: &mut Sources,
    given: &ImplementationPaths,
) -> Result<Vec<SourcePath>> {
    if given.java.is_empty() {
        let configured = config.export.options::<JavaOptions>().sources;
        return Ok(configured.iter().map(|folder| sources.configured_path(folder)).collect());
    }
    given.java.iter().map(|folder| sources.admit(folder).map_err(Error::io(folder))).collect()
}

/// Returns the files of OpenAPI specifications, and lets `sources` read them.
fn specification_files<'a>(
    config: &'a Config,
    sources: &mut Sources,
    given: &'a ImplementationPaths,
) -> Result<Vec<SpecificationFile<'a>>> {
    let mut files = Vec::new();
    for (module_name, file) in &given.openapi {
        let path = sources.admit(file).map_err(Error::io(file))?;
        files.push(SpecificationFile { module_name, path });
    }

    if files.is_empty()
        && let Some(options) = config.export.table::<OpenapiOptions>()
    {
        for (module_name, file) in &options.specs {
            files.push(SpecificationFile { module_name, path: sources.configured_path(file) });
        }
    }
    Ok(files)
}

/// Returns the module whose folder or title is `name`. The application as a whole, which has an
/// empty path, does not count.
fn find_module(catalog: &Catalog, name: &str) -> Option<Topic> {
    catalog.topics().find(|topic| {
        let Some(module) = catalog.module(*topic) else { return false };
        !module.path.is_empty() && (module.path == name.trim_matches('/') || module.title == name)
    })
}

/// Returns the error for a module that does not exist. It points to wherever the name was written.
fn unknown_module(
    name: &str,
    catalog: &Catalog,
    config: &Config,
    given: &ImplementationPaths,
) -> Error {
    let paths: Vec<&str> = catalog.modules.iter().map(|module| module.path.as_str()).collect();
    let all_modules = format!("the modules are {}", paths.join(", "));
    let hint = did_you_mean(name, paths, &all_modules);
    let message = format!("there is no module `{name}`");

    if given.openapi.is_empty() {
        config.mark(name, Finding::new(Code::Config, message).help(hint)).into()
    } else {
        Error::Usage(format!("{message}; {hint}"))
    }
}
