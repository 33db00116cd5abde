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

#![warn(missing_docs)]

mod bump;
mod check;
mod cli;
mod config;
mod diagram;
mod diff;
mod error;
mod export;
mod finding;
mod generate;
mod graphql;
mod implementation;
mod init;
mod inventory;
mod markdown;
mod memo;
mod model;
mod naming;
mod number;
mod output;
mod pattern;
mod project;
mod read;
mod schema;
mod serve;
mod setting;
mod site;
mod source;
mod theme;
mod validate;

pub use cli::run;
pub use error::Error;
pub use finding::{Finding, Severity};
pub use model::{Catalog, Definition, Incoming, Links, Outgoing, Type, Version};
pub use output::Files;
pub use project::{Options, Project};
