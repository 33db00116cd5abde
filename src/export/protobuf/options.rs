//! These are the options of the Protobuf target: `[export.protobuf]` in `site.toml`, and the flags
//! that override it.

use crate::config::ExportConfig;
use crate::export::file_stem::FILE_STEM;
use crate::export::flags::{Flag, FlagKind, FlagValues, PACKAGE};

const IMPORTS: Flag = Flag::new(
    "imports",
    FlagKind::List { value_name: "NAMES" },
    "files to import, with commas between",
)
.with_aliases(&["refs", "import"])
.with_short_alias('r');

const PROTO_JSON: Flag = Flag::new(
    "proto-json",
    FlagKind::Switch,
    "write messages into which Protobuf's JSON parser reads real events",
);

pub(super) const FLAGS: &[Flag] = &[PACKAGE, IMPORTS, PROTO_JSON, FILE_STEM];

/// The table `[export.protobuf]`.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct ProtobufOptions {
    pub(super) package: Option<String>,
    pub(super) imports: Vec<String>,
    /// This is the path of the lock file, from the project's root.
    pub(super) lock: Option<String>,
    /// With this, Protobuf's JSON parser can read events just as they are sent. The price is that
    /// Protobuf's own enums and `oneof` cannot be used, since their JSON is different.
    pub(super) proto_json: bool,
}

impl ProtobufOptions {
    /// Returns the options in `site.toml`, overridden by `flags`.
    pub(super) fn with_flags(config: &ExportConfig, flags: &FlagValues) -> ProtobufOptions {
        let mut options: ProtobufOptions = config.options();
        if let Some(package) = flags.text(PACKAGE) {
            options.package = Some(package.to_owned());
        }
        options.imports.extend_from_slice(flags.list(IMPORTS));
        options.proto_json |= flags.has(PROTO_JSON);
        options
    }
}
