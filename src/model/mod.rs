//! The catalog: types, their versions, and the graph of relations between them.
//!
//! Nothing here reads a file or knows which dialect a type came from.

pub(crate) mod address;
mod branches;
pub(crate) mod change;
mod color;
mod data;
mod deprecation;
mod envelope;
mod facts;
mod faults;
mod flattened;
mod flow;
mod former;
mod graph;
mod grouping;
mod handle;
mod ids;
mod library;
mod links;
mod lookup;
mod messaging;
mod module;
mod name_parts;
mod operation;
mod outline;
mod problems;
mod relation;
mod uses;
mod version;
mod view;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::OnceLock;

use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

pub(crate) use branches::Branches;
pub(crate) use color::Color;
pub(crate) use data::*;
pub(crate) use deprecation::{DEPRECATION, Deprecation};
pub(crate) use envelope::{Envelope, FieldPath, Section, Wire};
pub(crate) use facts::{Fact, FactKind, literal, shape_facts};
pub(crate) use flattened::SchemaLayout;
pub(crate) use flow::{Flow, FlowEvent, FlowLink};
pub(crate) use former::{FormerType, FormerTypes, FormerVersion};
pub(crate) use graph::Edge;
pub(crate) use grouping::{Assignment, short_event_names};
pub use handle::{Definition, Type};
pub(crate) use library::{Attachment, Destination, Guide, Library, Prose, Sample};
pub use links::{Incoming, Links, Outgoing};
pub(crate) use messaging::*;
pub(crate) use module::{Exclusion, Module, Notes, Problem, ProblemKind, Tag};
pub(crate) use name_parts::by_first_word;
pub(crate) use operation::{Operation, OperationKind};
pub(crate) use outline::{Elsewhere, HEADERS, Label, Row, link_anchor};
pub(crate) use problems::Topic;
pub(crate) use relation::{Relation, RelationKind};
pub use version::Version;
pub(crate) use view::View;

use crate::finding::Finding;
use crate::naming::{counted, safe_part};
use crate::schema::{Identity, Location, Schema, SchemaSet};

/// Everything that a project defines.
#[derive(Debug)]
pub struct Catalog {
    pub(crate) schemas: SchemaSet,
    pub(crate) groups: Vec<Group>,
    /// Oldest first.
    pub(crate) editions: Vec<Edition>,
    pub(crate) library: Library,
    pub(crate) messaging: Messaging,
    pub(crate) application: Option<Module>,
    pub(crate) modules: Vec<Module>,
    pub(crate) conventions: Conventions,
    /// The rules of compatibility that the readers have supplied.
    compatibility_rules: Vec<&'static dyn change::CompatibilityRules>,
    /// For a schema of an identifier, the types that it identifies.
    pub(crate) identifies: HashMap<Identity, Vec<TypeId>>,
    /// The types of the first release, in its order.
    pub(crate) former: FormerTypes,
    pub(crate) keeps_former_addresses: bool,
    pub(crate) schema_layout: SchemaLayout,
    links_schemas: OnceLock<bool>,
    /// The GraphQL schema that all of it was read from, if it was.
    pub(crate) graphql: Option<apollo_compiler::Schema>,
    /// Keywords that are not JSON Schema's, which the project uses for its own tools.
    pub(crate) own_keywords: HashSet<String>,
    /// The errors in each definition that has any. Only a project that is built regardless does.
    faults: BTreeMap<DefinitionId, Vec<Finding>>,
    /// Those of them that are in no definition.
    pub(crate) other_faults: Vec<Finding>,
    exclusions: Vec<Exclusion>,
    types: Vec<Entry>,
    graph: DiGraph<graph::Vertex, graph::Tie>,
    by_message_name: HashMap<String, Vec<TypeId>>,
    by_name: HashMap<String, Vec<TypeId>>,
    by_schema: FxHashMap<Identity, DefinitionId>,
    /// What every page asks for, worked out once.
    census: view::Census,
}

/// A type, and what follows from its being among the others.
#[derive(Debug)]
struct Entry {
    data: TypeData,
    label: String,
    slug: String,
    short_name: String,
    group: usize,
    is_deprecated: bool,
}

impl Catalog {
    /// `assign` says which configured group, if any, a type's name belongs to.
    pub(crate) fn new(
        reading: Reading,
        editions: Vec<Edition>,
        assign: &dyn Fn(&TypeData) -> Option<Assignment>,
    ) -> Catalog {
        let Reading {
            schemas,
            types,
            application,
            modules,
            exclusions,
            identifies,
            conventions,
            compatibility_rules,
            graphql,
        } = reading;
        let labels = ids::labels(&types);
        let short_names = grouping::short_names(&types, &labels);
        let groups = grouping::groups(&types, &short_names, &modules, assign);
        let mut by_name = HashMap::<String, Vec<TypeId>>::new();
        let mut entries = Vec::new();
        for ((data, label), short_name) in types.into_iter().zip(labels).zip(short_names) {
            let id = TypeId(entries.len());
            by_name.entry(data.name.clone()).or_default().push(id);
            if label != data.name {
                by_name.entry(label.clone()).or_default().push(id);
            }
            entries.push(Entry {
                slug: safe_part(&label),
                label,
                short_name,
                group: 0,
                is_deprecated: false,
                data,
            });
        }
        for (index, group) in groups.iter().enumerate() {
            group.members.iter().for_each(|member| entries[member.0].group = index);
        }
        for index in 0..entries.len() {
            entries[index].group =
                entries[entries[index].data.parent.map_or(index, |parent| parent.0)].group;
        }
        let mut catalog = Catalog {
            schemas,
            groups,
            editions,
            library: Library::default(),
            messaging: Messaging::default(),
            by_message_name: HashMap::new(),
            application,
            modules,
            conventions,
            compatibility_rules,
            identifies,
            former: FormerTypes::default(),
            keeps_former_addresses: false,
            schema_layout: SchemaLayout::default(),
            links_schemas: OnceLock::new(),
            graphql,
            own_keywords: HashSet::new(),
            faults: BTreeMap::new(),
            other_faults: Vec::new(),
            exclusions,
            types: entries,
            graph: DiGraph::new(),
            by_name,
            by_schema: FxHashMap::default(),
            census: view::Census::default(),
        };
        let places = catalog.definitions().flat_map(|one| {
            let all = one.data().copies.iter().chain([&one.data().schema]);
            all.map(move |at| (one.catalog.schemas.at(at).identity(), one.id))
        });
        catalog.by_schema = places.collect();
        for index in 0..catalog.types.len() {
            catalog.types[index].is_deprecated =
                catalog.get(TypeId(index)).latest().deprecation().is_some();
        }
        catalog.graph = graph::build(&catalog);
        catalog.census = view::Census::of(&catalog);
        catalog
    }

    /// Every type, events and shared types alike.
    pub fn types(&self) -> impl DoubleEndedIterator<Item = Type<'_>> + ExactSizeIterator {
        (0..self.types.len()).map(|index| self.get(TypeId(index)))
    }

    pub(crate) fn get(&self, id: TypeId) -> Type<'_> {
        Type { catalog: self, id }
    }

    pub(crate) fn definition(&self, id: DefinitionId) -> Definition<'_> {
        Definition { catalog: self, id }
    }

    /// Every version of every type.
    pub(crate) fn definitions(&self) -> impl Iterator<Item = Definition<'_>> {
        self.types().flat_map(Type::versions)
    }

    /// The definition that `schema` is.
    pub(crate) fn defined_by(&self, schema: Schema) -> Option<Definition<'_>> {
        self.by_schema.get(&schema.identity()).map(|id| self.definition(*id))
    }

    /// The definition that `schema` is, or else the one whose file it is in.
    pub(crate) fn owner(&self, schema: Schema) -> Option<Definition<'_>> {
        let root = || self.schemas.at(&Location::root(schema.document));
        self.defined_by(schema).or_else(|| self.defined_by(root()))
    }

    /// The edition with this tag or name, in any letter case.
    pub(crate) fn edition(&self, name: &str) -> Option<&Edition> {
        let same =
            |e: &&Edition| e.tag.eq_ignore_ascii_case(name) || e.name.eq_ignore_ascii_case(name);
        self.editions
            .iter()
            .find(|edition| edition.tag == name)
            .or_else(|| self.editions.iter().find(same))
    }

    /// The edition that the Markdown at `location` names, plainly or as the text of a link.
    pub(crate) fn edition_named_at(&self, location: &Location) -> Option<&Edition> {
        self.edition(&self.prose_at(location)?.markup.first_paragraph)
    }

    pub(crate) fn prose_at(&self, location: &Location) -> Option<&Prose> {
        self.library.prose(self.schemas.at(location))
    }

    /// The latest version of every type.
    pub(crate) fn latest(&self) -> View<'_> {
        View { catalog: self, edition: None, is_exclusive: false }
    }

    pub(crate) fn view<'a>(&'a self, edition: &'a Edition) -> View<'a> {
        View { catalog: self, edition: Some(edition), is_exclusive: true }
    }

    pub(crate) fn targets_in_words(&self, link: &Link) -> String {
        let names: Vec<_> = link.targets.iter().map(|id| self.get(*id).label()).collect();
        if link.any_type { "any event".to_owned() } else { names.join(" or ") }
    }

    /// How many events it has, and how many other types that stand by themselves.
    pub(crate) fn size_in_words(&self) -> String {
        let events = self.types().filter(|ty| ty.is_event()).count();
        let types = match (events, self.main_types() - events) {
            (0, others) => counted(others, "type"),
            (events, 0) => counted(events, "event"),
            (events, others) => {
                format!("{} and {}", counted(events, "event"), counted(others, "other type"))
            }
        };
        if self.has_services() {
            format!("{}, {types}", counted(self.services().len(), "service"))
        } else {
            types
        }
    }

    /// What the site and the commands call the catalog's main types.
    pub(crate) fn noun(&self) -> &'static str {
        if self.census.has_events || self.has_services() { "event" } else { "type" }
    }
}
