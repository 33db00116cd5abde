//! A static documentation site generator for event protocols.
//!
//! Load a [`Project`], ask its [`Catalog`] questions, and render its site:
//!
//! ```
//! use eventbook::{Options, Project};
//!
//! let project = Project::load(&Options::new("."))?;
//! for event in project.catalog().types().filter(|ty| ty.is_event()) {
//!     println!("{} {}", event.name(), event.latest().version());
//! }
//! assert!(project.site()?.get("index.html").is_some());
//! # Ok::<(), eventbook::Error>(())
//! ```
//!
//! A project also does what the commands do: see [`Project::build`], [`Project::diff`],
//! [`Project::validate`] and [`Project::export`].

// To find your way in the source, start at `project/mod.rs`. `docs/architecture.md` has the map.

#![warn(missing_docs)]

mod check;
mod cli;
mod config;
mod diagram;
mod diff;
mod export;
mod finding;
#[cfg(any(test, fuzzing))]
pub mod fuzz;
mod generate;
mod graphql;
mod implementation;
mod init;
mod inventory;
mod markdown;
mod model;
mod naming;
mod output;
mod project;
mod read;
mod schema;
mod serve;
mod site;
mod source;
mod theme;
mod validate;

pub use cli::run;
pub use config::FailOn;
pub use finding::{Error, Finding, Severity};
pub use model::change::Step;
pub use model::{Catalog, Definition, Incoming, Links, Outgoing, Type, Version};
pub use output::Files;
pub use project::{
    Change, Diff, DiffOptions, Export, ExportOptions, Options, Project, ValidateOptions, Validation,
};

/// This makes `cargo test --doc` run the examples in the manual's page on the library.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryManual;
