//! The target `info` writes a summary of each version of each type, as `<Name>/<version>.json`.
//!
//! This *info* lists the fields by dotted path, with the links and the operations, so that a user's
//! generator need not walk a schema. `static/info.schema.json` documents its keys.
//! `version_files.rs` says which types get no file. A site has the same files under `info/`, and
//! `catalog.json` holds the info of every version.
//!
//! Start with `describe.rs`, which makes an info. `writer.rs` writes many of them faster, for a
//! site.

mod describe;
mod writer;

pub(super) use describe::{describe, line};
pub(crate) use writer::{Writer, Written};

use super::version_files::{self, FormerFile};
use super::{DownloadForm, ExportContext, ExportTarget, OwnedFiles};
use crate::config::ExportConfig;
use crate::finding::Result;
use crate::model::Catalog;
use crate::output::{Files, pretty_json};

pub(super) struct InfoTarget;

impl ExportTarget for InfoTarget {
    fn name(&self) -> &'static str {
        "info"
    }

    fn title(&self) -> &str {
        "Info"
    }

    fn export(&self, context: &mut ExportContext) -> Result<Files> {
        let view = context.view;
        Ok(version_files::export(
            view,
            |definition| pretty_json(&describe(definition)),
            |file| file.info(view.catalog),
        ))
    }

    fn owned_files(&self) -> OwnedFiles {
        OwnedFiles::UnmarkedJson
    }

    fn download_form(&self, _: &Catalog, _: &ExportConfig) -> DownloadForm {
        DownloadForm::Archive
    }
}

impl FormerFile {
    /// Returns the info that is written at this path, which the type had in eventbook's first
    /// release. It has the name and the version of that time.
    pub(crate) fn info(&self, catalog: &Catalog) -> Vec<u8> {
        let mut info = describe(catalog.definition(self.definition));
        info.name = &self.name;
        info.version = self.version.version.as_str();
        pretty_json(&info)
    }
}
