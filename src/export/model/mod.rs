//! The target `model` writes the *catalog*, which is all of a project's types, services and
//! channels, as one file, `catalog.json`, for other tools to read. Every site has the same file,
//! and `static/catalog.schema.json` documents its keys.
//!
//! `catalog.rs` describes the types and editions, and `services.rs` the services and channels.
//! Each version of a type is described as the target `info` describes it.

mod catalog;
mod services;

use std::io;

use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

pub(super) use catalog::describe_catalog;

use super::{DownloadForm, ExportContext, ExportTarget, info};
use crate::config::ExportConfig;
use crate::finding::Result;
use crate::model::{Catalog, Definition, View};
use crate::output::{Files, in_memory, write_pretty_json};

const FILE_NAME: &str = "catalog.json";

pub(super) struct ModelTarget;

impl ExportTarget for ModelTarget {
    fn name(&self) -> &'static str {
        "model"
    }

    fn title(&self) -> &str {
        "Model"
    }

    fn export(&self, context: &mut ExportContext) -> Result<Files> {
        let content = in_memory(|out| write_catalog(context.view, &info::line, out));
        Ok(Files::from_pairs([(FILE_NAME.to_owned(), content)]))
    }

    fn download_form(&self, _: &Catalog, _: &ExportConfig) -> DownloadForm {
        DownloadForm::File(FILE_NAME.to_owned())
    }
}

/// A function that returns the description of one version of a type, as JSON on one line.
type LineOf<'f> = &'f (dyn Fn(Definition) -> Box<RawValue> + Sync);

/// Writes `catalog.json`, with each version on a line of its own.
pub(crate) fn write_catalog(
    view: View,
    line_of: LineOf,
    out: &mut dyn io::Write,
) -> io::Result<()> {
    let model = describe_catalog(view, |definition| LazyLine { definition, line_of });
    write_pretty_json(&model, out)
}

/// The line of a version, which is made only as it is written. That way, the lines of a big
/// catalog are never all in memory.
struct LazyLine<'a> {
    definition: Definition<'a>,
    line_of: LineOf<'a>,
}

impl Serialize for LazyLine<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.line_of)(self.definition).serialize(serializer)
    }
}
