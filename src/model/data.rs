//! What a reader hands over. Every dialect fills in these same records.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::change::CompatibilityRules;
use super::{Color, Exclusion, Message, Module, Notes, Operation, Relation, Version, Wire};
use crate::finding::Code;
use crate::schema::{Identity, Location, SchemaSet};
use crate::source::SourcePath;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    /// Something that is declared to be sent.
    Event,
    /// A part of events, published only inside them.
    Shared,
    /// A type in its own right, which may be found to be an event.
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
    /// The folders of its module that say what it is about. They tell it from a namesake.
    pub(crate) subjects: Vec<String>,
    /// Its file, if another type has the same name and module.
    pub(crate) twin: Option<SourcePath>,
    /// The group that its reader puts it in, if that does not follow from its folders.
    pub(crate) group: Option<String>,
    /// What else people may call it, such as its full name in Avro.
    pub(crate) other_names: Vec<String>,
    /// The `lineage` of each equal type that has been taken for this one.
    pub(crate) merged_keys: Vec<String>,
    /// Whether it is sent by itself.
    pub(crate) is_event: bool,
    pub(crate) conventions: Conventions,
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
            subjects: module
                .iter()
                .flat_map(|module| module.split('/'))
                .map(str::to_owned)
                .collect(),
            twin: None,
            group: None,
            other_names: Vec::new(),
            merged_keys: Vec::new(),
            is_event: kind == Kind::Event,
            conventions: Conventions::default(),
            module,
            definitions,
            title: None,
            category: None,
            parent: None,
            notes: Notes::default(),
        }
    }

    pub(crate) fn latest(&self) -> &DefinitionData {
        &self.definitions[self.definitions.len() - 1]
    }

    /// Whether some version of it is a message of a service's document.
    pub(crate) fn is_message(&self) -> bool {
        self.definitions.iter().any(|one| one.message.is_some())
    }

    /// What all its versions go by, whatever other types there are.
    pub(crate) fn lineage(&self) -> String {
        match (&self.twin, &self.module) {
            (Some(file), _) => format!("{file}/{}", self.name),
            (None, Some(module)) => format!("{module}/{}", self.name),
            (None, None) => self.name.clone(),
        }
    }
}

#[derive(Debug)]
pub(crate) struct DefinitionData {
    pub(crate) version: Version,
    pub(crate) schema: Location,
    /// Equal schemas elsewhere, which are taken for this one.
    pub(crate) copies: Vec<Location>,
    pub(crate) message: Option<Box<Message>>,
    pub(crate) original: Option<Original>,
    pub(crate) abbreviation: Option<String>,
    pub(crate) wire: Wire,
    /// Whether its file is named for a semantic version, and so is not to change once released.
    pub(crate) is_fixed: bool,
    /// Whether its file does not parse or is past a limit. Its schema is then an empty stand-in.
    pub(crate) is_unreadable: bool,
    pub(crate) links: Arc<[Link]>,
    pub(crate) history: Arc<[HistoryEntry]>,
    pub(crate) examples: Arc<[Example]>,
    /// Its relations, if the dialect has rules for them. Otherwise they are its `$ref`s.
    pub(crate) relations: Option<Vec<(TypeId, Relation)>>,
    /// The interfaces that it implements.
    pub(crate) implements: Vec<TypeId>,
    /// For each field that takes arguments, the schema of an object that has them.
    pub(crate) arguments: Vec<FieldArguments>,
    pub(crate) operations: Vec<Operation>,
    pub(crate) remote: Remote,
}

impl DefinitionData {
    /// Whether it is a message whose payload has no file of its own.
    pub(crate) fn is_written_in_a_document(&self) -> bool {
        self.message.as_ref().is_some_and(|message| message.schema == self.schema)
    }

    pub(crate) fn new(version: Version, schema: Location) -> Self {
        DefinitionData {
            version,
            schema,
            copies: Vec::new(),
            message: None,
            original: None,
            abbreviation: None,
            wire: Wire::default(),
            is_fixed: false,
            is_unreadable: false,
            links: Arc::default(),
            history: Arc::default(),
            examples: Arc::default(),
            relations: None,
            implements: Vec::new(),
            arguments: Vec::new(),
            operations: Vec::new(),
            remote: Remote::default(),
        }
    }
}

/// A definition in the language that it was translated from.
#[derive(Clone, Debug)]
pub(crate) struct Original {
    pub(crate) title: &'static str,
    pub(crate) extension: &'static str,
    pub(crate) content: String,
}

/// What a service says about its form as remote procedure calls.
#[derive(Debug, Default)]
pub(crate) struct Remote {
    pub(crate) package: Option<String>,
    pub(crate) imports: Vec<String>,
    /// The name of the message that stands for no value.
    pub(crate) empty_message: Option<String>,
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
    /// Whether its modules are the groups, just as they are.
    pub(crate) modules_are_groups: bool,
    pub(crate) code: CodeConventions,
}

/// What generated classes are for.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ClassStyle {
    /// Reading JSON, and writing it back unchanged.
    #[default]
    Wire,
    /// Starting an implementation, with the types and packages that one would have.
    Model,
}

/// What a dialect's authors take for granted about code that is made from their schemas.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CodeConventions {
    /// The default for `style` under `[export.java]`.
    pub(crate) class_style: ClassStyle,
    /// An object has only the fields that it lists, even if its schema allows more.
    pub(crate) closes_records: bool,
    /// An integer has 32 bits unless it says otherwise.
    pub(crate) narrow_integers: bool,
    /// GraphQL lists may hold null.
    pub(crate) nullable_items: bool,
    /// An optional GraphQL argument defaults to its empty value.
    pub(crate) zero_defaults: bool,
    /// The names of the exported files, if the dialect has names for them.
    pub(crate) files: Option<ExportFileNames>,
}

/// The default names of the files that the GraphQL and Protobuf exports write.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ExportFileNames {
    pub(crate) graphql: &'static str,
    pub(crate) protobuf: &'static str,
}

/// The arguments that one field takes, as in GraphQL.
#[derive(Debug)]
pub(crate) struct FieldArguments {
    pub(crate) field: String,
    /// The schema of an object that has a field for each argument.
    pub(crate) schema: Location,
}

/// Everything that the readers made of a project.
#[derive(Default)]
pub(crate) struct Reading {
    pub(crate) schemas: SchemaSet,
    pub(crate) types: Vec<TypeData>,
    pub(crate) application: Option<Module>,
    pub(crate) modules: Vec<Module>,
    pub(crate) exclusions: Vec<Exclusion>,
    /// For a schema of an identifier, the types that it identifies.
    pub(crate) identifies: HashMap<Identity, Vec<TypeId>>,
    /// Those of the first format that has any. They decide what holds for the catalog as a whole.
    pub(crate) conventions: Conventions,
    /// The rules of each format that defines compatibility in its own way.
    pub(crate) compatibility_rules: Vec<&'static dyn CompatibilityRules>,
    /// The GraphQL schema that all of it was read from, if it was.
    pub(crate) graphql: Option<apollo_compiler::Schema>,
}

/// A link type, as one version of one event declares it.
#[derive(Clone, Debug)]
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

#[derive(Clone, Debug)]
pub(crate) struct HistoryEntry {
    pub(crate) version: String,
    /// Markdown.
    pub(crate) changes: Option<Location>,
    /// An edition's tag, or Markdown.
    pub(crate) introduced_in: Option<Location>,
}

#[derive(Clone, Debug)]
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
