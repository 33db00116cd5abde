//! This module turns schemas into the records, enums and unions of a programming language.
//!
//! That step is called *lowering*. [`lower`] returns a [`Program`], which lists the *declarations*
//! (named types) and the *calls* (operations of services) that generated code is to have. The
//! TypeScript, Java, GraphQL and Protobuf targets all start from it, so each construct of JSON
//! Schema has to be understood only once. A user's own template gets the same declarations.
//!
//! Start with `declaration.rs`, which has the data. `lower/` makes it from the schemas, and
//! `naming/` gives each declaration its name. The other files are tools for the targets: they make
//! identifiers legal and unique, write comments, and warn of what a language cannot express.

mod comment;
mod declaration;
mod former_names;
mod identifiers;
mod lower;
mod name_scope;
mod naming;
mod program;
mod usage;

pub(crate) use comment::block_comment;
pub(crate) use declaration::{
    AdditionalFields, Body, Call, Declaration, EnumValue, Member, StableKey, TypeExpr,
};
pub(crate) use former_names::FormerNames;
pub(crate) use identifiers::{capitalized, identifier, pascal_case};
pub(crate) use lower::{lower, lower_with_first_release_names};
pub(crate) use name_scope::NameScope;
pub(crate) use program::{Program, Resolved};
pub(crate) use usage::Usage;
