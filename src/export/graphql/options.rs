//! These are the options of the GraphQL target: `[export.graphql]` in `site.toml`, and the flags
//! that override it.

use super::sdl::RootForm;
use crate::config::ExportConfig;
use crate::export::file_stem::FILE_STEM;
use crate::export::flags::{Flag, FlagKind, FlagValues};
use crate::finding::{Error, Result};

const EXTEND: Flag = Flag::new(
    "extend",
    FlagKind::Switch,
    "write `extend type Query`, for a schema that is a part of another",
);

const OPERATIONS: Flag =
    Flag::new("operations", FlagKind::Switch, "also write a client operation for each call")
        .with_aliases(&["queries"])
        .with_short_alias('q');

const ESM: Flag =
    Flag::new("esm", FlagKind::Switch, "write the index of operations as an ES module")
        .with_short_alias('m');

const MJS: Flag = Flag::new("mjs", FlagKind::Switch, "like --esm, and call that module index.mjs")
    .with_aliases(&["module"])
    .with_short_alias('M');

pub(super) const FLAGS: &[Flag] = &[EXTEND, OPERATIONS, ESM, MJS, FILE_STEM];

/// The table `[export.graphql]`.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct GraphqlOptions {
    /// This writes `extend type Query`, for a schema that is a part of another.
    extend: bool,
    /// This adds the folder `queries/`, with a client operation for each root field that does not
    /// opt out.
    pub(super) operations: bool,
    /// This makes the index of operations an ES module.
    pub(super) esm: bool,
    /// This does the same as `esm`, and also calls the index `index.mjs`.
    pub(super) mjs: bool,
}

impl GraphqlOptions {
    /// Returns the options in `site.toml`, overridden by `flags`.
    pub(super) fn with_flags(config: &ExportConfig, flags: &FlagValues) -> GraphqlOptions {
        let mut options: GraphqlOptions = config.options();
        options.extend |= flags.has(EXTEND);
        options.operations |= flags.has(OPERATIONS);
        options.esm |= flags.has(ESM);
        options.mjs |= flags.has(MJS);
        options
    }

    /// Returns whether the root types are written as `type Query` or as `extend type Query`.
    pub(super) fn root_form(&self) -> RootForm {
        if self.extend { RootForm::Extension } else { RootForm::Definition }
    }
}

/// Refuses the flags that shape the index of operations if there will be no such index.
pub(super) fn check_flags(flags: &FlagValues, config: &ExportConfig) -> Result<()> {
    let shapes_index = flags.has(ESM) || flags.has(MJS);
    if shapes_index && !GraphqlOptions::with_flags(config, flags).operations {
        return Err(Error::Usage(
            "--esm and --mjs are about the index of operations; add --operations".to_owned(),
        ));
    }
    Ok(())
}
