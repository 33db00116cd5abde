//! Finds what changed between two versions, and how big a version step those changes need.
//!
//! A *step* is major, minor, patch or none, as in semantic versioning. Steps are judged from the
//! consumer's side: more legal values can surprise a consumer, and fewer cannot. A change *widens*
//! a schema if the new version accepts a value that the old one refused, and *narrows* it if the
//! new version refuses a value that the old one accepted. `docs/versions.md` has the rules, and
//! `model::change` has the types that describe a change.
//!
//! Start reading at `differ.rs`, which compares two versions of one type. It hands their schemas to
//! `schemas/`. `comparison.rs` and `base.rs` choose the versions to compare, `prover.rs` finds a
//! value that shows each change, and `report/` writes the results out.
//!
//! `services/` compares two versions of a service, and `copies.rs` each service's own copy of a
//! message. Both use `contracts.rs`, which compares all that a document says beside its schemas.

mod base;
mod cache;
mod comparison;
mod contracts;
mod copies;
mod differ;
mod field_rules;
mod headers;
mod hints;
mod links;
mod messages;
mod pairs;
mod prover;
mod refusal;
mod report;
mod schemas;
mod services;
#[cfg(test)]
mod tests;
mod validator_pair;
mod version_constants;
mod wire_names;

pub(crate) use base::{against_base, services_against_base};
pub(crate) use cache::DiffCache;
pub(crate) use comparison::{
    Comparison, compare_service_events, compare_views, prove, with_earlier_versions,
};
pub(crate) use differ::Differ;
pub(crate) use links::link_path;
pub(crate) use prover::Prover;
pub(crate) use refusal::{Refusal, refusal};
pub(crate) use report::{Entry, Preface, Report};
pub(crate) use services::{ServiceAt, ServiceComparison};
