//! This file has the plain records that describe a type and its versions.
//!
//! The reader of every input format fills in these same records, and adds them to one [`Reading`],
//! from which the catalog is built. One version of one type is called a *definition*.

use std::any::Any;
use std::collections::HashMap;
use std::sync::Arc;

use super::change::CompatibilityRules;
use super::{Conventions, Exclusion, Message, Module, Notes, Operation, Relation, Version, Wire};
use crate::schema::{Identity, Location, SchemaSet};
use crate::source::SourcePath;

/// This is everything that the readers have made of a project.
#[derive(Default)]
pub(crate) struct Reading {
    pub(crate) schemas: SchemaSet,
    /// A [`TypeId`] is an index into this list.
    pub(crate) types: Vec<TypeData>,
    /// This describes the application as a whole, if the project is a domain model, which is the
    /// input format that describes an application as modules of types.
    pub(crate) application: Option<Module>,
    pub(crate) modules: Vec<Module>,
    pub(crate) exclusions: Vec<Exclusion>,
    /// This maps the schema of an identifier, such as `OrderId`, to the types that it identifies.
    pub(crate) identifies: HashMap<Identity, Vec<TypeId>>,
    /// These conventions hold for the whole catalog. Only the readers of formats that describe a
    /// whole model set them, such as that of domain models.
    pub(crate) conventions: Conventions,
    /// These are the rules of each format that defines compatibility in its own way.
    pub(crate) compatibility_rules: Vec<&'static dyn CompatibilityRules>,
    /// If the whole project is one schema in another schema language, such as GraphQL, its reader
    /// may leave the parsed schema here. An export to that same language can then write it without
    /// loss.
    pub(crate) source_schema: Option<Box<dyn Any + Send + Sync>>,
}

/// This identifies a type by its index in the catalog.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TypeId(pub(crate) usize);

/// This identifies one version of one type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DefinitionId {
    /// This is the type that the definition is a version of.
    pub(crate) of: TypeId,
    /// This is an index into that type's versions, of which the oldest comes first.
    pub(crate) version: usize,
}

/// The kind says what a type was declared to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    /// The type is declared to be an event, which is something that is sent.
    Event,
    /// The type is a part of events, and its schema is published only inside theirs.
    Shared,
    /// Nothing declares what the type is, as with a plain JSON Schema. [`TypeData::is_event`] says
    /// whether it has been found to be an event all the same.
    Plain,
    /// The type has operations and no fields, as a gRPC service has. It is unrelated to the
    /// services that send and receive events, which are not types.
    Service,
}

/// This is a named type with all its versions.
#[derive(Debug)]
pub(crate) struct TypeData {
    pub(crate) name: String,
    pub(crate) kind: Kind,
    /// This is the module or the folder that the type is in, with `/` between its parts.
    pub(crate) module: Option<String>,
    /// These are the parts of `module` that say what the type is about, such as `billing` but not
    /// `schemas`. They give it its group, and tell it from other types of the same name.
    pub(crate) subject_folders: Vec<String>,
    /// This is the type's file. It is set only if another type has the same name and module, and
    /// nothing else tells the two apart.
    pub(crate) distinguishing_file: Option<SourcePath>,
    /// The reader sets this if the type's group does not follow from its folders.
    pub(crate) group: Option<String>,
    /// People may also call the type by these names, such as its full name in Avro.
    pub(crate) other_names: Vec<String>,
    /// This has the [`TypeData::stable_key`] of each equal type that was merged into this one.
    pub(crate) merged_keys: Vec<String>,
    /// This is true if the type is sent by itself, whether that was declared or inferred.
    pub(crate) is_event: bool,
    /// These are the conventions of the format that the type is written in.
    pub(crate) conventions: Conventions,
    /// There is at least one definition, and the oldest comes first.
    pub(crate) definitions: Vec<DefinitionData>,
    /// Headings show this instead of the name.
    pub(crate) title: Option<String>,
    /// This is the sort of thing that the author says the type is, such as `Aggregate`.
    pub(crate) category: Option<String>,
    /// This is the type that this one is written inside.
    pub(crate) parent: Option<TypeId>,
    pub(crate) notes: Notes,
}

impl TypeData {
    /// Makes a type that has only the essentials. Every part of `module` counts as a subject
    /// folder.
    pub(crate) fn new(
        name: String,
        kind: Kind,
        module: Option<String>,
        definitions: Vec<DefinitionData>,
    ) -> Self {
        TypeData {
            name,
            kind,
            subject_folders: folders_of_module(module.as_deref()),
            module,
            distinguishing_file: None,
            group: None,
            other_names: Vec::new(),
            merged_keys: Vec::new(),
            is_event: kind == Kind::Event,
            conventions: Conventions::default(),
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

    /// Returns whether some version of the type is a message in a service's API document.
    pub(crate) fn is_message(&self) -> bool {
        self.definitions.iter().any(|definition| definition.message.is_some())
    }

    /// Returns a key for this type that stays the same when other types are added.
    pub(crate) fn stable_key(&self) -> String {
        match (&self.distinguishing_file, &self.module) {
            (Some(file), _) => format!("{file}/{}", self.name),
            (None, Some(module)) => format!("{module}/{}", self.name),
            (None, None) => self.name.clone(),
        }
    }
}

/// Splits a module such as `shop/orders` into its folders.
pub(super) fn folders_of_module(module: Option<&str>) -> Vec<String> {
    match module {
        Some(module) => module.split('/').map(str::to_owned).collect(),
        None => Vec::new(),
    }
}

/// This is one version of a type.
#[derive(Debug)]
pub(crate) struct DefinitionData {
    pub(crate) version: Version,
    pub(crate) schema: Location,
    /// These schemas are equal to `schema`. A reference to one of them counts as a reference to it.
    pub(crate) copies: Vec<Location>,
    /// This is set if the definition is the payload of a message in a service's API document.
    pub(crate) message: Option<Box<Message>>,
    /// This is set if the schema was translated from another schema language.
    pub(crate) original: Option<Original>,
    pub(crate) abbreviation: Option<String>,
    /// This says how an event shows that it is an instance of this definition.
    pub(crate) wire: Wire,
    /// This is true if the file is named for a semantic version, and so must not change once
    /// released.
    pub(crate) is_immutable: bool,
    /// This is true if the file does not parse or exceeds a limit, such as that on its flattened
    /// size. `schema` is then an empty stand-in.
    pub(crate) is_unreadable: bool,
    /// These other files claim to be the same version, which is an error in each of them.
    pub(crate) duplicates: Vec<SourcePath>,
    pub(crate) links: Arc<[Link]>,
    pub(crate) history: Arc<[HistoryEntry]>,
    pub(crate) examples: Arc<[Example]>,
    /// These are the definition's relations to other types, if its format has its own rules for
    /// them. If this is `None`, the relations are found from the schema's `$ref`s.
    pub(crate) relations: Option<Vec<(TypeId, Relation)>>,
    /// These are the interfaces that the definition implements.
    pub(crate) implements: Vec<TypeId>,
    /// This has an entry for each field that takes arguments.
    pub(crate) arguments: Vec<FieldArguments>,
    pub(crate) operations: Vec<Operation>,
    pub(crate) remote: Remote,
}

impl DefinitionData {
    /// Makes a definition that has nothing but a version and a schema.
    pub(crate) fn new(version: Version, schema: Location) -> Self {
        DefinitionData {
            version,
            schema,
            copies: Vec::new(),
            message: None,
            original: None,
            abbreviation: None,
            wire: Wire::default(),
            is_immutable: false,
            is_unreadable: false,
            duplicates: Vec::new(),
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

    /// Returns whether this is a message whose payload is written inline in the API document,
    /// rather than being a reference to a schema of its own.
    pub(crate) fn is_written_in_a_document(&self) -> bool {
        self.message.as_ref().is_some_and(|message| message.schema == self.schema)
    }
}

/// This is the text of a definition in the schema language that it was translated from, such as
/// Avro.
#[derive(Clone, Debug)]
pub(crate) struct Original {
    /// A page offers the download under this title.
    pub(crate) title: &'static str,
    pub(crate) extension: &'static str,
    pub(crate) content: String,
}

/// These are the arguments that one field takes, as in GraphQL.
#[derive(Debug)]
pub(crate) struct FieldArguments {
    pub(crate) field: String,
    /// This is the schema of an object that has a field for each argument.
    pub(crate) schema: Location,
}

/// This says how a type's operations are exported as remote procedure calls, in Protobuf.
#[derive(Debug, Default)]
pub(crate) struct Remote {
    pub(crate) package: Option<String>,
    pub(crate) imports: Vec<String>,
    /// This is the name of the message that stands for no value.
    pub(crate) empty_message: Option<String>,
    /// The Protobuf `service` has the type's name, followed by this suffix.
    pub(crate) suffix: Option<String>,
}

/// This is a link type, as one version of one event declares it.
///
/// An event that is sent may carry links to earlier events. Each link has a type, such as `CAUSE`,
/// and the declaration says which events a link of that type may point at.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub(crate) name: String,
    /// This is where the description is, which is Markdown.
    pub(crate) description: Option<Location>,
    pub(crate) required: bool,
    /// This is true if one event may have several links of this type.
    pub(crate) multiple: bool,
    pub(crate) experimental: bool,
    /// This is true if the link may point at an event of any type, whatever `targets` says.
    pub(crate) any_type: bool,
    pub(crate) targets: Vec<TypeId>,
}

impl Link {
    /// Returns whether the link may point at an event of the type `target`.
    pub(crate) fn allows(&self, target: TypeId) -> bool {
        self.any_type || self.targets.contains(&target)
    }
}

/// This is what the author has written about one version, in a definition's history.
#[derive(Clone, Debug)]
pub(crate) struct HistoryEntry {
    pub(crate) version: String,
    /// This is where the description of the changes is, which is Markdown.
    pub(crate) changes: Option<Location>,
    /// The value here is the tag of an edition, or Markdown.
    pub(crate) introduced_in: Option<Location>,
}

/// This is an example that a definition lists by its URL.
#[derive(Clone, Debug)]
pub(crate) struct Example {
    pub(crate) title: String,
    pub(crate) url: Location,
}
