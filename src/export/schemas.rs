//! Flattened schemas, as `<Name>/<version>.json`.

use rayon::prelude::*;

use crate::model::{Catalog, Definition};
use crate::output::{Files, pretty_json};

pub(crate) fn path(definition: Definition) -> String {
    format!("{}/{}.json", definition.of().slug(), definition.version())
}

pub(crate) fn content(definition: Definition) -> Vec<u8> {
    pretty_json(&definition.flattened_schema())
}

pub(crate) fn export(catalog: &Catalog) -> Files {
    let published: Vec<_> = catalog.definitions().filter(|d| d.of().is_published()).collect();
    let files: Vec<_> = published.into_par_iter().map(|d| (path(d), content(d))).collect();
    Files::from_pairs(files)
}
