//! This file has the [`Catalog`], which holds everything that a project defines, and builds it.
//!
//! The readers of the input formats hand over plain records. The catalog adds what depends on all
//! of them together: a unique label and a group for each type, indexes, and the graph of relations.

use std::any::Any;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::change::CompatibilityRules;
use super::graph::{self, Graph};
use super::statistics::Statistics;
use super::{
    Assignment, Conventions, Definition, DefinitionId, Edition, Exclusion, FormerTypes, Group,
    Library, Messaging, Module, Prose, Reading, SchemaLayout, Type, TypeData, TypeId, grouping,
    labels, short_names,
};
use crate::finding::Finding;
use crate::naming::{counted, safe_part};
use crate::schema::{Identity, Location, Schema, SchemaSet};

/// A catalog holds everything that a project defines. [`Catalog::new`] builds its types and their
/// graph. Later steps of loading fill in the rest, such as the services, the prose and the faults.
#[derive(Debug)]
pub struct Catalog {
    pub(crate) schemas: SchemaSet,
    pub(crate) groups: Vec<Group>,
    /// An edition is a named release of the whole protocol. The oldest comes first, if all have ISO
    /// dates. Otherwise they are in the order of the manifest.
    pub(crate) editions: Vec<Edition>,
    /// This has the project's parsed Markdown, its guides, and the files that they link to.
    pub(crate) library: Library,
    /// This has the services and their channels.
    pub(crate) messaging: Messaging,
    /// This describes the application as a whole, if the project is a domain model, which is the
    /// input format that describes an application as modules of types.
    pub(crate) application: Option<Module>,
    pub(crate) modules: Vec<Module>,
    /// These conventions hold for the catalog as a whole. Each type also has those of its format.
    pub(crate) conventions: Conventions,
    /// These are the rules of each format that defines compatibility in its own way.
    pub(super) compatibility_rules: Vec<&'static dyn CompatibilityRules>,
    /// This maps the schema of an identifier, such as `OrderId`, to the types that it identifies.
    pub(crate) identifies: HashMap<Identity, Vec<TypeId>>,
    /// These are the types under the names that eventbook's first release gave them. They keep old
    /// URLs and generated names working.
    pub(crate) former: FormerTypes,
    /// This is true if the site still answers at the addresses that those former types had.
    pub(crate) keeps_former_addresses: bool,
    pub(crate) schema_layout: SchemaLayout,
    /// If the whole project is one GraphQL schema, this is the parsed schema. See
    /// [`Catalog::source_schema`].
    source_schema: Option<Box<dyn Any + Send + Sync>>,
    /// These keywords are not JSON Schema's. The project has them for its own tools.
    pub(crate) own_keywords: HashSet<String>,

    /// These are the errors of each broken definition. There are some only in a project that is
    /// built in spite of its errors.
    pub(super) faults: BTreeMap<DefinitionId, Vec<Finding>>,
    /// These are the errors of a project that is built in spite of them, and that belong to no
    /// definition.
    pub(crate) other_faults: Vec<Finding>,
    /// These describe the known differences between a domain model and its implementation that are
    /// not to be reported.
    pub(super) exclusions: Vec<Exclusion>,

    /// A [`TypeId`] is an index into this list.
    pub(super) types: Vec<TypeEntry>,
    pub(super) graph: Graph,
    /// This finds a type by its name and by its label.
    pub(super) by_name: HashMap<String, Vec<TypeId>>,
    /// This finds a type by the name that services give its message.
    pub(super) by_message_name: HashMap<String, Vec<TypeId>>,
    by_schema: FxHashMap<Identity, DefinitionId>,
    pub(super) statistics: Statistics,
    /// This is the answer of [`Catalog::links_schemas`], once it has been asked for.
    pub(super) links_schemas: OnceLock<bool>,
}

/// This is a type as its reader made it, with what the catalog has worked out about it.
/// [`Type`] has a method that explains each field.
#[derive(Debug)]
pub(super) struct TypeEntry {
    pub(super) data: TypeData,
    pub(super) label: String,
    pub(super) slug: String,
    pub(super) short_name: String,
    pub(super) group_index: usize,
    pub(super) is_deprecated: bool,
}

impl Catalog {
    /// Builds a catalog from what the readers have read.
    ///
    /// `assign` returns the group that the project's configuration puts a type in, if there is one.
    pub(crate) fn new(
        reading: Reading,
        editions: Vec<Edition>,
        assign: &dyn Fn(&TypeData) -> Option<Assignment>,
    ) -> Catalog {
        let labels = labels::unique_labels(&reading.types);
        let short_names = short_names::short_type_names(&reading.types, &labels);
        let groups = grouping::group_types(&reading.types, &short_names, &reading.modules, assign);
        let types = type_entries(reading.types, labels, short_names, &groups);

        let mut catalog = Catalog {
            schemas: reading.schemas,
            groups,
            editions,
            library: Library::default(),
            messaging: Messaging::default(),
            application: reading.application,
            modules: reading.modules,
            conventions: reading.conventions,
            compatibility_rules: reading.compatibility_rules,
            identifies: reading.identifies,
            former: FormerTypes::default(),
            keeps_former_addresses: false,
            schema_layout: SchemaLayout::default(),
            source_schema: reading.source_schema,
            own_keywords: HashSet::new(),
            faults: BTreeMap::new(),
            other_faults: Vec::new(),
            exclusions: reading.exclusions,
            by_name: index_by_name(&types),
            types,
            graph: Graph::new(),
            by_message_name: HashMap::new(),
            by_schema: FxHashMap::default(),
            statistics: Statistics::default(),
            links_schemas: OnceLock::new(),
        };

        // The remaining steps query the catalog. The graph needs the index by schema, and the
        // statistics need the graph.
        catalog.by_schema = catalog.index_by_schema();
        catalog.mark_deprecated_types();
        catalog.graph = graph::build(&catalog);
        catalog.statistics = Statistics::of(&catalog);
        catalog
    }

    /// Maps the schema of each definition, and each copy of that schema, to the definition.
    fn index_by_schema(&self) -> FxHashMap<Identity, DefinitionId> {
        let mut index = FxHashMap::default();
        for definition in self.definitions() {
            let data = definition.data();
            for location in data.copies.iter().chain([&data.schema]) {
                index.insert(self.schemas.at(location).identity(), definition.id);
            }
        }
        index
    }

    /// Notes which types are deprecated, since every mention of a type on a page asks for that.
    fn mark_deprecated_types(&mut self) {
        for index in 0..self.types.len() {
            let is_deprecated = self.get(TypeId(index)).latest().deprecation().is_some();
            self.types[index].is_deprecated = is_deprecated;
        }
    }

    /// Returns every type, including those that are only parts of events.
    pub fn types(&self) -> impl DoubleEndedIterator<Item = Type<'_>> + ExactSizeIterator {
        (0..self.types.len()).map(|index| self.get(TypeId(index)))
    }

    pub(crate) fn get(&self, id: TypeId) -> Type<'_> {
        Type { catalog: self, id }
    }

    pub(crate) fn definition(&self, id: DefinitionId) -> Definition<'_> {
        Definition { catalog: self, id }
    }

    /// Returns the parsed schema that the whole catalog was read from, if its reader has supplied
    /// one and it is a `T`.
    pub(crate) fn source_schema<T: Any>(&self) -> Option<&T> {
        self.source_schema.as_ref()?.downcast_ref()
    }

    /// Returns every version of every type.
    pub(crate) fn definitions(&self) -> impl Iterator<Item = Definition<'_>> {
        self.types().flat_map(Type::versions)
    }

    /// Returns the definition whose schema is `schema` itself, or that lists `schema` as a copy.
    pub(crate) fn defined_by(&self, schema: Schema) -> Option<Definition<'_>> {
        let id = self.by_schema.get(&schema.identity())?;
        Some(self.definition(*id))
    }

    /// Returns the definition whose schema is `schema`, or else the one at the root of its file.
    pub(crate) fn owner(&self, schema: Schema) -> Option<Definition<'_>> {
        self.defined_by(schema)
            .or_else(|| self.defined_by(self.schemas.at(&Location::root(schema.document))))
    }

    /// Returns the parsed form of the Markdown text at `location`.
    pub(crate) fn prose_at(&self, location: &Location) -> Option<&Prose> {
        self.library.prose(self.schemas.at(location))
    }

    /// Describes how much the catalog has, as in "2 services, 14 events and 3 other types".
    ///
    /// Shared types, which are only parts of events, are not counted. Nor are types that are
    /// written inside others.
    pub(crate) fn size_in_words(&self) -> String {
        let events = self.types().filter(|ty| ty.is_event()).count();
        let others = self.main_type_count() - events;

        let types = if events == 0 {
            counted(others, "type")
        } else if others == 0 {
            counted(events, "event")
        } else {
            format!("{} and {}", counted(events, "event"), counted(others, "other type"))
        };

        if self.has_services() {
            format!("{}, {types}", counted(self.services().len(), "service"))
        } else {
            types
        }
    }

    /// Returns "event" or "type", whichever the site and the commands call this catalog's types.
    pub(crate) fn noun(&self) -> &'static str {
        if self.statistics.has_declared_events || self.has_services() { "event" } else { "type" }
    }
}

/// Puts each type together with its label, its short name and its group.
fn type_entries(
    types: Vec<TypeData>,
    labels: Vec<String>,
    short_names: Vec<String>,
    groups: &[Group],
) -> Vec<TypeEntry> {
    let mut entries = Vec::with_capacity(types.len());
    for ((data, label), short_name) in types.into_iter().zip(labels).zip(short_names) {
        let slug = safe_part(&label);
        entries.push(TypeEntry {
            data,
            label,
            slug,
            short_name,
            group_index: 0,
            is_deprecated: false,
        });
    }

    for (group_index, group) in groups.iter().enumerate() {
        for member in &group.members {
            entries[member.0].group_index = group_index;
        }
    }

    // No group lists a type that is written inside another. It is in the group of that other type.
    for index in 0..entries.len() {
        if let Some(parent) = entries[index].data.parent {
            entries[index].group_index = entries[parent.0].group_index;
        }
    }
    entries
}

/// Maps each name and each label to the types that have it.
fn index_by_name(types: &[TypeEntry]) -> HashMap<String, Vec<TypeId>> {
    let mut by_name = HashMap::<String, Vec<TypeId>>::new();
    for (index, entry) in types.iter().enumerate() {
        by_name.entry(entry.data.name.clone()).or_default().push(TypeId(index));
        if entry.label != entry.data.name {
            by_name.entry(entry.label.clone()).or_default().push(TypeId(index));
        }
    }
    by_name
}
