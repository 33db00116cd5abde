//! Everything other than the site that is made from a catalog. One file per target.

pub(crate) mod archive;
pub(crate) mod schemas;

use crate::model::Catalog;
use crate::output::Files;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Target {
    /// Flattened JSON Schemas, as `<Name>/<version>.json`
    Schemas,
}

pub(crate) fn export(catalog: &Catalog, target: Target) -> Files {
    match target {
        Target::Schemas => schemas::export(catalog),
    }
}
