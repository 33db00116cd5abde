//! What a reader hands over. Every dialect fills in these same records.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::{Color, Exclusion, Module, Notes, Operation, Relation, Version};
use crate::finding::{Code, Finding};
use crate::schema::{Identity, Location, SchemaSet};

/// A type's place in its catalog.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TypeId(pub(crate) usize);

/// One version of one type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DefinitionId {
    pub(crate) of: TypeId,
    /// The place among the type's versions, oldest first.
    pub(crate) version: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Something that is sent.
    Event,
    /// A part of events, published only inside them.
    Shared,
    /// A type in its own right that is not an event.
    Plain,
    /// Nothing but operations.
    Service,
}

#[derive(Debug)]
pub(crate) struct TypeData {
    pub(crate) name: String,
    pub(crate) kind: Kind,
    /// The module or folder that it is in, if any.
    pub(crate) module: Option<String>,
    /// Oldest first, and never empty.
    pub(crate) definitions: Vec<DefinitionData>,
    /// What to call it where there is room, if not by its name.
    pub(crate) title: Option<String>,
    /// What sort of thing its author says that it is, such as `Aggregate`.
    pub(crate) category: Option<String>,
    /// The type that it is written inside.
    pub(crate) parent: Option<TypeId>,
    pub(crate) notes: Notes,
}

impl TypeData {
    pub(crate) fn new(
        name: String,
        kind: Kind,
        module: Option<String>,
        definitions: Vec<DefinitionData>,
    ) -> Self {
        TypeData {
            name,
            kind,
            module,
            definitions,
            title: None,
            category: None,
            parent: None,
            notes: Notes::default(),
        }
    }
}

#[derive(Debug)]
pub(crate) struct DefinitionData {
    pub(crate) version: Version,
    pub(crate) schema: Location,
    pub(crate) abbreviation: Option<String>,
    /// Whether `meta.type` and `meta.version`, if the schema has them, name this definition.
    pub(crate) names_itself: bool,
    pub(crate) links: Vec<Link>,
    pub(crate) history: Vec<HistoryEntry>,
    pub(crate) examples: Vec<Example>,
    /// Its relations, if the dialect has rules for them. Otherwise they are its `$ref`s.
    pub(crate) relations: Option<Vec<(TypeId, Relation)>>,
    pub(crate) operations: Vec<Operation>,
    pub(crate) remote: Remote,
}

impl DefinitionData {
    pub(crate) fn new(version: Version, schema: Location) -> Self {
        let (abbreviation, names_itself, links, history, examples, relations, operations, remote) =
            Default::default();
        DefinitionData {
            version,
            schema,
            abbreviation,
            names_itself,
            links,
            history,
            examples,
            relations,
            operations,
            remote,
        }
    }
}

/// What a service says about its form as remote procedure calls.
#[derive(Debug, Default)]
pub(crate) struct Remote {
    pub(crate) package: Option<String>,
    pub(crate) imports: Vec<String>,
    /// The name of the message that stands for no value.
    pub(crate) nothing: Option<String>,
    /// What follows the type's name in the service's.
    pub(crate) suffix: Option<String>,
}

/// Where a dialect's rules differ from those of plain JSON Schema.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Conventions {
    /// Keywords of its own, which its reader has understood.
    pub(crate) keywords: &'static [&'static str],
    /// Codes that it takes for errors.
    pub(crate) errors: &'static [Code],
    /// Whether `format` is a rule, whatever the draft.
    pub(crate) asserts_formats: bool,
    pub(crate) code: CodeConventions,
}

/// What a dialect's authors take for granted about code that is made from their schemas.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CodeConventions {
    /// Types are the classes of an implementation, rather than messages on a wire.
    pub(crate) describes_classes: bool,
    /// An object has only the fields that it lists, even if its schema allows more.
    pub(crate) closes_records: bool,
    /// An integer has 32 bits unless it says otherwise.
    pub(crate) narrow_integers: bool,
    /// GraphQL lists may hold null.
    pub(crate) nullable_items: bool,
    /// An optional GraphQL argument defaults to its empty value.
    pub(crate) zero_defaults: bool,
    /// What the GraphQL and the Protobuf file are called.
    pub(crate) files: Option<[&'static str; 2]>,
}

impl Conventions {
    pub(crate) fn weigh(&self, finding: Finding) -> Finding {
        if self.errors.iter().any(|code| finding.is(*code)) {
            finding.into_error()
        } else {
            finding
        }
    }
}

/// Everything that a reader made of a project.
#[derive(Default)]
pub(crate) struct Reading {
    pub(crate) schemas: SchemaSet,
    pub(crate) types: Vec<TypeData>,
    pub(crate) application: Option<Module>,
    pub(crate) modules: Vec<Module>,
    pub(crate) exclusions: Vec<Exclusion>,
    /// For a schema of an identifier, the types that it identifies.
    pub(crate) identifies: HashMap<Identity, Vec<TypeId>>,
    pub(crate) conventions: Conventions,
    /// The names of types with a file that could not be parsed.
    pub(crate) broken: HashSet<String>,
}

/// A link type, as one version of one event declares it.
#[derive(Debug)]
pub(crate) struct Link {
    pub(crate) name: String,
    /// Markdown.
    pub(crate) description: Option<Location>,
    pub(crate) required: bool,
    pub(crate) multiple: bool,
    pub(crate) experimental: bool,
    pub(crate) any_type: bool,
    pub(crate) targets: Vec<TypeId>,
}

impl Link {
    pub(crate) fn allows(&self, target: TypeId) -> bool {
        self.any_type || self.targets.contains(&target)
    }
}

#[derive(Debug)]
pub(crate) struct HistoryEntry {
    pub(crate) version: String,
    /// Markdown.
    pub(crate) changes: Option<Location>,
    /// An edition's tag, or Markdown.
    pub(crate) introduced_in: Option<Location>,
}

#[derive(Debug)]
pub(crate) struct Example {
    pub(crate) title: String,
    pub(crate) url: Location,
}

/// A release of the whole protocol: one version of each of its events.
#[derive(Debug)]
pub(crate) struct Edition {
    pub(crate) name: String,
    pub(crate) tag: String,
    pub(crate) release_date: Option<String>,
    pub(crate) versions: BTreeMap<TypeId, usize>,
}

#[derive(Debug)]
pub(crate) struct Group {
    pub(crate) name: String,
    /// Its name in paths.
    pub(crate) slug: String,
    pub(crate) color: Color,
    /// Without those that are written inside others.
    pub(crate) members: Vec<TypeId>,
    /// Its place among the modules, if it is one that describes itself.
    pub(crate) module: Option<usize>,
}
