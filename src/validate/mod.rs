//! Validates real events against the schemas of their types, and against the rules that a schema
//! cannot express: that ids are unique, and that links point to events of the right types.
//!
//! A *definition* is one version of one type of event. A *link* is an entry in an event that names
//! another event by its id, under a link type such as `CAUSE` that the definition declares.
//!
//! Start at `run.rs`, which takes the events of any number of files through two stages:
//!
//! 1. Each event is checked by itself, in parallel (`validator.rs`). That means finding its
//!    definition (`identify.rs`, or `expected.rs` for `--type`), and checking its schema and its
//!    list of links (`links.rs`). A CloudEvent is also held to its specification (`cloud_event/`).
//! 2. The results are compared with those of other events, in order (`cross_check.rs`). Events
//!    stream through. What is kept is their ids, the links whose targets have yet to come, and a
//!    summary of the first events for a diagram (`flow.rs`).
//!
//! No event passes unless it was judged by the type that it claims to be. `claims.rs` reports the
//! claims that were not borne out, and `faults.rs` the errors of the project that are in the way.
//! `lookalikes.rs` warns where a guess could not take every type into account.
//!
//! `example.rs` works the other way round: it makes an event that passes these checks.

mod arrays;
mod attached;
mod batch;
mod body;
mod claims;
mod cloud_event;
mod compiled;
mod cross_check;
mod event;
mod example;
mod expected;
mod faults;
mod flow;
mod id;
mod identification;
mod identify;
mod links;
mod lookalikes;
mod outline;
mod per_definition;
mod run;
mod schema_names;
mod seen_ids;
mod validator;

pub(crate) use attached::validate_attachment;
pub(crate) use body::Body;
pub(crate) use compiled::Validators;
pub(crate) use example::{ExampleSize, as_sent, example};
pub(crate) use expected::Expected;
pub(crate) use identification::Recognition;
pub(crate) use lookalikes::lookalike_warnings;
pub(crate) use run::{Summary, Validation};
pub(crate) use validator::EventValidator;
