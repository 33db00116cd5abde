//! What changed between two versions, and how big a version step that needs.
//!
//! Steps are judged from the consumer's side: more legal values can surprise a consumer, and
//! fewer cannot. `docs/versions.md` has the rules.

mod branch;
mod constraints;
mod links;
mod report;
mod schema;

use std::collections::BTreeMap;

use serde::Serialize;

pub(crate) use branch::against_base;
pub(crate) use report::Report;
pub(crate) use schema::Differ;

use crate::model::{Definition, Version, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Step {
    #[value(skip)]
    None,
    Patch,
    Minor,
    Major,
}

impl Step {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Step::None => "none",
            Step::Patch => "patch",
            Step::Minor => "minor",
            Step::Major => "major",
        }
    }

    /// The step from `old` to `new`, unless they may differ freely.
    pub(crate) fn between(old: &Version, new: &Version) -> Option<Step> {
        let (before, after) = (old.numbers().filter(|_| !old.is_experimental())?, new.numbers()?);
        let place = before.iter().zip(after).position(|(a, b)| *a != b)?;
        Some([Step::Major, Step::Minor, Step::Patch][place])
    }

    /// The version that this step leads to.
    pub(crate) fn after(self, version: &Version) -> Option<Version> {
        version
            .raised([Step::Major, Step::Minor, Step::Patch].iter().position(|step| *step == self)?)
    }

    /// The step that all of `changes` need together.
    pub(crate) fn of<'a>(changes: impl IntoIterator<Item = &'a Change>) -> Step {
        changes.into_iter().map(|change| change.step).max().unwrap_or(Step::None)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Kind {
    TypeAdded,
    TypeRemoved,
    FieldAdded,
    FieldRemoved,
    TypeChanged,
    RequiredChanged,
    ValuesNarrowed,
    ValuesWidened,
    /// One rule has replaced another, and which allows more cannot be decided.
    Undecided,
    LinkAdded,
    LinkRemoved,
    LinkChanged,
    TargetAdded,
    TargetRemoved,
    /// Something that no validator reads, other than words.
    Annotation,
    Documentation,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Change {
    /// A field's dotted path, or `links.<TYPE>`. Empty for the type as a whole.
    pub(crate) path: String,
    pub(crate) kind: Kind,
    pub(crate) step: Step,
    pub(crate) message: String,
    /// Whether something that was valid no longer is.
    pub(crate) breaks_producers: bool,
}

impl Change {
    fn new(kind: Kind, step: Step, message: impl Into<String>) -> Change {
        Change { path: String::new(), kind, step, message: message.into(), breaks_producers: false }
    }

    fn narrowed(message: impl Into<String>) -> Change {
        Change::new(Kind::ValuesNarrowed, Step::Patch, message).breaking(true)
    }

    fn widened(message: impl Into<String>) -> Change {
        Change::new(Kind::ValuesWidened, Step::Major, message)
    }

    /// It needs at least a patch step, and every step is that.
    fn undecided(message: &str) -> Change {
        Change::new(
            Kind::Undecided,
            Step::Patch,
            format!("{message}; cannot tell if this allows more or less"),
        )
    }

    fn reworded() -> Change {
        Change::new(Kind::Documentation, Step::None, "documentation changed")
    }

    fn breaking(self, breaks_producers: bool) -> Change {
        Change { breaks_producers, ..self }
    }

    /// The same change, in a part of the value that has no path of its own.
    fn under(&self, part: &str) -> Change {
        Change { message: format!("{} (in {part})", self.message), ..self.clone() }
    }

    /// The same change, seen from one level further out.
    fn inside(&self, name: &str) -> Change {
        let path = [name, &self.path].into_iter().filter(|part| !part.is_empty());
        Change { path: path.collect::<Vec<_>>().join("."), ..self.clone() }
    }
}

/// The path under which a link type's changes are reported.
pub(crate) fn link_path(name: &str) -> String {
    format!("links.{name}")
}

impl Differ {
    /// The changes from `old` to `new`, the biggest steps first.
    pub(crate) fn compare(&mut self, old: Definition, new: Definition) -> Vec<Change> {
        if let Some(broken) = [old, new].into_iter().find(|side| side.is_broken()) {
            return vec![Change::undecided(&format!("{} has errors", broken.version()))];
        }
        self.versions = [old, new].map(|side| side.version().to_string());
        let mut changes = self.shapes(&old.shape(), &new.shape()).to_vec();
        changes.extend(links::compare(old, new));
        if old.data().abbreviation != new.data().abbreviation {
            changes.push(Change::reworded().inside("_abbrev"));
        }
        if old.schema().draft() != new.schema().draft() {
            let message = format!("now written in JSON Schema {}", new.schema().draft().name());
            changes.push(Change::new(Kind::Annotation, Step::None, message));
        }
        changes.sort_by_key(|change| std::cmp::Reverse(change.step));
        changes
    }
}

/// How one type differs between two views. At least one side is there.
pub(crate) struct Comparison<'a> {
    pub(crate) old: Option<Definition<'a>>,
    pub(crate) new: Option<Definition<'a>>,
    pub(crate) changes: Vec<Change>,
}

impl<'a> Comparison<'a> {
    pub(crate) fn new(
        old: Option<Definition<'a>>,
        new: Option<Definition<'a>>,
        differ: &mut Differ,
    ) -> Self {
        let changes = match (old, new) {
            (Some(old), Some(new)) => differ.compare(old, new),
            (None, _) => vec![Change::new(Kind::TypeAdded, Step::Minor, "added")],
            (_, None) => {
                vec![Change::new(Kind::TypeRemoved, Step::Major, "removed").breaking(true)]
            }
        };
        Comparison { old, new, changes }
    }

    /// The newer side, if there is one.
    pub(crate) fn subject(&self) -> Definition<'a> {
        self.new.or(self.old).expect("a comparison has a side")
    }
}

/// Each type whose version differs between two views, in order of name.
pub(crate) fn between<'a>(old: View<'a>, new: View<'a>) -> Vec<Comparison<'a>> {
    let mut pairs = BTreeMap::<_, (Option<Definition>, Option<Definition>)>::new();
    old.definitions().for_each(|d| pairs.entry(d.of().slug()).or_default().0 = Some(d));
    new.definitions().for_each(|d| pairs.entry(d.of().slug()).or_default().1 = Some(d));
    pairs.retain(|_, (old, new)| old.map(Definition::version) != new.map(Definition::version));
    let mut differ = Differ::default();
    pairs.into_values().map(|(old, new)| Comparison::new(old, new, &mut differ)).collect()
}
