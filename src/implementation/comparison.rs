//! The result of comparing an implementation, such as Java sources, with the project's *model*,
//! which is the catalog of its types. Each difference is a *problem*.

use crate::finding::{Code, Finding};
use crate::model::{Catalog, Problem, ProblemKind, Topic};
use crate::source::Text;

/// The differences between an implementation and the model.
#[derive(Debug, Default)]
pub(crate) struct Comparison {
    /// Each difference comes with the type or module that it is about, whose page shows it.
    pub(crate) problems: Vec<(Topic, Problem)>,
    /// These are the same differences, as `check` reports them.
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

/// A place in a file of the implementation.
#[derive(Clone, Copy)]
pub(super) struct FileOffset<'a> {
    pub(super) text: &'a Text,
    /// This is counted in bytes.
    pub(super) offset: usize,
}

impl Comparison {
    /// Records `problem`, unless it is hidden by one of the project's `exclusions`, which are
    /// patterns over a problem's text.
    ///
    /// Its finding points to `place` in the implementation. Without a place, as when a whole file
    /// is missing, it points to `topic`, which is the type or the module of the model that the
    /// problem is about.
    pub(super) fn add(
        &mut self,
        catalog: &Catalog,
        topic: Topic,
        problem: Problem,
        place: Option<FileOffset>,
    ) {
        if catalog.is_excluded(topic, &problem) {
            return;
        }

        let code = match problem.kind {
            ProblemKind::MissingInImplementation => Code::MissingInImplementation,
            ProblemKind::NotInDomainModel => Code::NotInDomainModel,
            ProblemKind::Wrong | ProblemKind::Other => Code::WrongImplementation,
        };
        let finding = Finding::new(code, &problem.text)
            .help("change the implementation or the model, or add one of the `exclusions`");
        let finding = match place {
            Some(FileOffset { text, offset }) => text.mark(offset, 1, finding),
            None => mark_in_model(finding, catalog, topic),
        };

        self.findings.push(finding);
        self.problems.push((topic, problem));
    }
}

/// Places `finding` at the schema of a type, or at the `openApi` key of a module.
fn mark_in_model(finding: Finding, catalog: &Catalog, topic: Topic) -> Finding {
    if let Topic::Type(id) = topic {
        return catalog.get(id).latest().schema().mark(finding);
    }

    let Some(module) = catalog.module(topic) else { return finding };
    let root = &module.document.value;
    module.document.mark_key(root.get("openApi").unwrap_or(root), finding)
}
