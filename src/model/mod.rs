//! This folder has the model of a project: its types, their versions, and the relations between
//! them.
//!
//! The readers of the input formats, in `read/`, fill in the plain records of `data.rs`, and
//! `catalog.rs` builds a [`Catalog`] from them. Everything else in the program queries that
//! catalog, through two small handles: a [`Type`] is a named type with all its versions, and a
//! [`Definition`] is one of those versions. Read those four files first. Most of the others add the
//! methods for one subject to the catalog and its handles.
//!
//! Nothing here reads a file. Where input formats differ, the code here consults a type's [`Kind`]
//! and [`Conventions`], and does not ask for the format by name.

pub(crate) mod address;
mod catalog;
pub(crate) mod change;
mod color;
mod conventions;
mod data;
mod definition;
mod deprecation;
mod edition;
mod envelope;
mod facts;
mod faults;
mod field_path;
mod flattened;
mod flow;
mod former;
mod graph;
mod grouping;
mod labels;
mod library;
mod links;
mod lookup;
mod media_type;
mod messaging;
mod module;
mod operation;
mod outline;
mod problems;
mod relation;
mod short_names;
mod statistics;
mod types;
mod version;
mod view;

pub use catalog::Catalog;
pub(crate) use color::Color;
pub(crate) use conventions::*;
pub(crate) use data::*;
pub use definition::Definition;
pub(crate) use deprecation::{DEPRECATION, Deprecation};
pub(crate) use edition::Edition;
pub(crate) use envelope::{Envelope, Section, Wire};
pub(crate) use facts::{Fact, FactKind, literal, shape_facts};
pub(crate) use field_path::FieldPath;
pub(crate) use flattened::SchemaLayout;
pub(crate) use flow::{Flow, FlowEvent, FlowLink};
pub(crate) use former::{FormerType, FormerTypes, FormerVersion};
pub(crate) use graph::Edge;
pub(crate) use grouping::{Assignment, Group, by_first_word};
pub(crate) use library::{Attachment, Destination, Guide, Library, Prose, Sample};
pub use links::{Incoming, Links, Outgoing};
pub(crate) use media_type::MediaType;
pub(crate) use messaging::*;
pub(crate) use module::{Module, Notes, Tag, Topic};
pub(crate) use operation::{Operation, OperationKind};
pub(crate) use outline::{BranchCache, Elsewhere, HEADERS, Label, ResolvedRow, Row, link_anchor};
pub(crate) use problems::{Exclusion, Problem, ProblemKind};
pub(crate) use relation::{Relation, RelationKind};
pub(crate) use short_names::short_event_names;
pub use types::Type;
pub use version::Version;
pub(crate) use view::View;
