//! This module holds generated files in memory, and outside of tests is the only code that writes
//! to disk.
//!
//! Start with `publish.rs`, which writes a site to a folder. `exported.rs` does the same for an
//! export. Both work in two steps, so that a failure leaves the folder as it was: `changes.rs`
//! writes each changed file to a staging folder, and then `stage.rs` moves all of them into place.
//!
//! Without `--force`, both refuse to replace a file that eventbook did not write. A site's files
//! are recognised by a list that is kept beside them (`manifest.rs`), and an export's by a comment.
//! `resemblance.rs` judges an exported file that has no such comment, such as JSON.
//!
//! `single.rs` writes files one by one, such as a lock file, and leaves any such check to its
//! callers. With or without `--force`, nothing here replaces or removes a file that the project is
//! made from. That check is in `inputs.rs`.

mod changes;
mod checkout;
mod drift;
mod export_record;
mod exported;
mod files;
mod hash;
mod inputs;
mod json;
mod manifest;
mod paths;
mod planned;
mod publish;
mod resemblance;
mod single;
mod stage;

pub(crate) use changes::Overwrite;
pub(crate) use checkout::check_out;
pub(crate) use drift::{Drift, DriftKind};
pub(crate) use exported::ExportDestination;
pub use files::Files;
pub(crate) use inputs::{InputKind, Inputs};
pub(crate) use json::{pretty_json, write_pretty_json};
pub(crate) use paths::real_path;
pub(crate) use planned::{PlannedFile, in_memory};
pub(crate) use publish::{PublishSummary, publish};
pub(crate) use single::{create_all, create_folder, replace};
