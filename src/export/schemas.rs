//! Flattened schemas, as `<Name>/<version>.json`.

use crate::model::{Catalog, Definition};
use crate::output::{Files, pretty_json};

pub(crate) fn content(definition: Definition) -> Vec<u8> {
    pretty_json(&definition.published_schema())
}

pub(crate) fn export(catalog: &Catalog) -> Files {
    super::for_each_version(catalog, content, |file| file.schema())
}

/// The same files, made one at a time.
pub(crate) fn each(catalog: &Catalog) -> impl Iterator<Item = (String, Vec<u8>)> {
    let own = super::published(catalog)
        .map(|definition| (super::version_path(definition), content(definition)));
    own.chain(
        super::former::files(catalog).into_iter().map(|file| (file.path.clone(), file.schema())),
    )
}
