//! The target `schemas` writes the JSON Schema of each version of each type, as
//! `<Name>/<version>.json`. A site has the same files under `schemas/`. `version_files.rs` says
//! which types get no file.
//!
//! The schemas are *flattened*: each holds what it refers to, so that a validator needs no other
//! file. Where that would be too big, or `site.toml` asks for it, the schemas are *linked*: they
//! keep their `$ref`s to the files of other types.

use std::borrow::Cow;

use super::version_files::{self, FormerFile};
use super::{DownloadForm, ExportContext, ExportTarget, OwnedFiles};
use crate::config::ExportConfig;
use crate::finding::Result;
use crate::model::address::version_path;
use crate::model::{Catalog, Definition};
use crate::output::{Files, pretty_json};
use crate::schema::flatten;

pub(crate) struct SchemasTarget;

impl ExportTarget for SchemasTarget {
    fn name(&self) -> &'static str {
        "schemas"
    }

    fn title(&self) -> &str {
        "JSON Schemas"
    }

    fn export(&self, context: &mut ExportContext) -> Result<Files> {
        let view = context.view;

        // An export of only one version of each type, as with `--edition`, lacks the other files
        // that a linked schema would refer to.
        let must_stand_alone = view.is_exclusive && view.catalog.links_schemas();
        let content_of = if must_stand_alone { self_contained_content } else { content };

        Ok(version_files::export(view, content_of, |file| file.schema(view.catalog)))
    }

    fn owned_files(&self) -> OwnedFiles {
        OwnedFiles::UnmarkedJson
    }

    fn download_form(&self, _: &Catalog, _: &ExportConfig) -> DownloadForm {
        DownloadForm::Archive
    }
}

/// Returns the content of the file for `definition`.
pub(crate) fn content(definition: Definition) -> Vec<u8> {
    pretty_json(&definition.published_schema())
}

fn self_contained_content(definition: Definition) -> Vec<u8> {
    pretty_json(&definition.compact_schema())
}

/// Returns the path and content of every file, each made only when the iterator reaches it.
///
/// `content_of` must return what [`content`] does. It lets a site supply what it has made already.
pub(crate) fn each<'a>(
    catalog: &'a Catalog,
    content_of: impl Fn(Definition<'a>) -> Cow<'a, [u8]>,
) -> impl Iterator<Item = (String, Cow<'a, [u8]>)> {
    let current = version_files::published_definitions(catalog)
        .map(move |definition| (version_path(definition), content_of(definition)));
    let former = version_files::former_files(catalog)
        .into_iter()
        .map(move |file| (file.path.clone(), file.schema(catalog).into()));
    current.chain(former)
}

impl FormerFile {
    /// Returns the schema that is written at this path, which the type had in eventbook's first
    /// release.
    pub(crate) fn schema(&self, catalog: &Catalog) -> Vec<u8> {
        // The path may have been that of a *working copy*, which is a type's unreleased file, whose
        // schema differs from that of the definition that it now counts as. The file then has the
        // working copy's own schema, if that can be flattened.
        if let Some(location) = &self.version.working_copy
            && self.version.current == Some(self.definition)
            && !catalog.schemas.is_too_big(location.document)
        {
            let working_copy = catalog.schemas.at(location);
            if working_copy.refs_resolve() {
                return pretty_json(&flatten(working_copy));
            }
        }
        content(catalog.definition(self.definition))
    }
}
