//! Users can rename the main file of some targets, with `--file-stem` or with `file_stem` under
//! `[export]` in `site.toml`. This file works out that name.

use super::flags::{Flag, FlagKind, FlagValues};
use crate::config::ExportConfig;
use crate::naming::FileNames;
use crate::source::SourcePath;

pub(super) const FILE_STEM: Flag = Flag::new(
    "file-stem",
    FlagKind::Text { value_name: "NAME" },
    "the file's name, without its extension",
)
.with_aliases(&["common"])
.with_short_alias('c');

/// Returns `default_name`, with the user's stem in place of its own if there is one.
pub(super) fn file_name(default_name: &str, flags: &FlagValues, config: &ExportConfig) -> String {
    let Some(stem) = flags.text(FILE_STEM).or(config.file_stem.as_deref()) else {
        return default_name.to_owned();
    };

    // The stem is made safe, so that it cannot lead out of the output folder.
    let name = format!("{stem}.{}", SourcePath::new(default_name).extension());
    FileNames::default().name(&name)
}
