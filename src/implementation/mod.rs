//! How an implementation differs from the model. Users' exclusions match on the wording of these
//! problems, so it must stay as it is, slips included.

mod java;
mod java_source;
mod openapi;

use std::path::PathBuf;

use crate::config::Config;
use crate::finding::{Code, Error, Finding, Result, did_you_mean};
use crate::model::{Catalog, Problem, ProblemKind, Topic};
use crate::source::{SourcePath, Sources, Text};

/// Where an implementation's parts are, as the command line gives them.
#[derive(Clone, Debug, Default)]
pub(crate) struct ImplementationPaths {
    pub(crate) java: Vec<PathBuf>,
    /// By module.
    pub(crate) openapi: Vec<(String, PathBuf)>,
}

/// What comparing has brought out.
#[derive(Debug, Default)]
pub(crate) struct Comparison {
    pub(crate) problems: Vec<(Topic, Problem)>,
    /// The same, each at its place in the implementation, or else in the model.
    pub(crate) findings: Vec<Finding>,
    pub(crate) source_links: Vec<SourceLink>,
}

/// Where the source file of one of a type's classes is on the web.
#[derive(Debug)]
pub(crate) struct SourceLink {
    pub(crate) topic: Topic,
    pub(crate) file_name: String,
    pub(crate) url: String,
}

impl Comparison {
    fn add(
        &mut self,
        catalog: &Catalog,
        topic: Topic,
        (kind, text): (ProblemKind, String),
        place: Option<(&Text, usize)>,
    ) {
        let problem = Problem::new(kind, text);
        if catalog.is_excluded(topic, &problem) {
            return;
        }
        let code = match kind {
            ProblemKind::MissingInImplementation => Code::MissingInImplementation,
            ProblemKind::NotInDomainModel => Code::NotInDomainModel,
            ProblemKind::Wrong | ProblemKind::Other => Code::WrongImplementation,
        };
        let finding = Finding::new(code, &problem.text)
            .help("change the implementation or the model, or add one of the `exclusions`");
        self.findings.push(match (place, topic, catalog.module(topic)) {
            (Some((text, offset)), ..) => text.mark(offset, 1, finding),
            (None, Topic::Type(id), _) => catalog.get(id).latest().schema().mark(finding),
            (None, _, Some(module)) => module.document.mark_key(
                module.document.value.get("openApi").unwrap_or(&module.document.value),
                finding,
            ),
            (None, _, None) => finding,
        });
        self.problems.push((topic, problem));
    }
}

/// Compares with the parts in `given`, or if it has none of a kind, with those that `config` names.
pub(crate) fn compare(
    catalog: &Catalog,
    config: &Config,
    sources: &mut Sources,
    given: &ImplementationPaths,
) -> Result<Comparison> {
    let mut comparison = Comparison::default();
    let admitted = given.java.iter().map(|folder| sources.admit(folder).map_err(Error::io(folder)));
    let mut folders = admitted.collect::<Result<Vec<_>>>()?;
    if folders.is_empty() {
        folders.extend(
            config.export.java.sources.iter().map(|folder| sources.configured_path(folder)),
        );
    }
    if !folders.is_empty() {
        java::compare(catalog, &config.export.java, sources, &folders, &mut comparison);
    }
    let admitted = given
        .openapi
        .iter()
        .map(|(module, file)| Ok((module.as_str(), sources.admit(file).map_err(Error::io(file))?)));
    let mut specs: Vec<(&str, SourcePath)> = admitted.collect::<Result<_>>()?;
    if specs.is_empty() {
        specs.extend(
            config
                .export
                .openapi
                .specs
                .iter()
                .map(|(module, file)| (module.as_str(), sources.configured_path(file))),
        );
    }
    for (name, path) in specs {
        let is_it = |topic: &Topic| {
            catalog.module(*topic).is_some_and(|m| {
                !m.path.is_empty() && (m.path == name.trim_matches('/') || m.title == name)
            })
        };
        let topic = catalog.topics().find(is_it).ok_or_else(|| {
            let known = catalog.modules.iter().map(|module| module.path.as_str());
            let all = format!("the modules are {}", known.clone().collect::<Vec<_>>().join(", "));
            let (fault, hint) =
                (format!("there is no module `{name}`"), did_you_mean(name, known, &all));
            match given.openapi.is_empty() {
                true => config.mark(name, Finding::new(Code::Config, fault).help(hint)).into(),
                false => Error::Usage(format!("{fault}; {hint}")),
            }
        })?;
        openapi::compare(catalog, topic, &config.export.openapi, sources, &path, &mut comparison);
    }
    Ok(comparison)
}
