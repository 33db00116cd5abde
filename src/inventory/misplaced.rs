//! Warns of the files that hold a definition, but are not read because of a slip in their path.
//!
//! A path alone is never enough. The file is parsed, and must look like a definition too.

use rayon::prelude::*;

use super::names::is_one_slip_from;
use super::{Content, File, Input, opening, siblings};
use crate::finding::{Code, Finding};
use crate::model::Version;
use crate::source::{SourcePath, Syntax};

/// The extensions that a definition is usually written with.
const EXTENSIONS: [&str; 5] = ["yaml", "yml", "json", "avsc", "avpr"];

/// These extensions are one letter from one of those, and are common in their own right.
const OTHER_LANGUAGES: [&str; 2] = ["xml", "jsonl"];

/// Warns of each definition that was not opened because it has a name such as `1.0.0.ymal`.
pub(super) fn warn_of_misspelt_extensions(input: &Input, files: &mut [File]) {
    let suspects: Vec<_> = files
        .iter_mut()
        .filter(|file| file.content == Content::Unopened && has_misspelt_extension(file))
        .collect();
    suspects.into_par_iter().for_each(|file| warn_of_extension(input, file));
}

/// Returns whether the file is outside the folders of examples, and its name nearly ends as that of
/// a definition does.
fn has_misspelt_extension(file: &File) -> bool {
    let extension = file.path.extension();
    let is_misspelt = if extension == "txt" {
        // Some editors add this to any name that they do not know.
        let inner = SourcePath::new(file.path.stem());
        Syntax::of(&inner.extension()).is_some() || Version::semantic(inner.as_str()).is_some()
    } else {
        Syntax::of(&extension).is_none()
            && !OTHER_LANGUAGES.contains(&extension.as_str())
            && EXTENSIONS.iter().any(|right| {
                is_one_slip_from(&extension, right) || extension.ends_with(&format!(",{right}"))
            })
    };
    is_misspelt && !file.is_in_example_folder()
}

fn warn_of_extension(input: &Input, file: &mut File) {
    // The file stays unopened for the rest of the inventory.
    let mut opened = file.clone();
    opening::parse(input, &mut opened, |_| false);

    let is_definition =
        opened.content.is_likely_a_schema() || matches!(opened.content, Content::Definition { .. });
    if is_definition && opened.parsed().is_some() {
        let reason = "its name does not end as that of a definition does";
        let hint = "end the name in `.yml`, `.yaml`, `.json` or `.avsc`, or list the file under \
                    `exclude` in site.toml";
        file.set_skip_warning(reason, hint);
        file.reason = reason.to_owned();
    }
}

/// Returns a warning about `file`, which is outside the definition folder and is not read, if it
/// seems to be meant as a definition.
///
/// A plain JSON Schema is not enough by itself, because many projects keep those that they
/// generate.
pub(super) fn warning_outside(input: &Input, file: &File) -> Option<Finding> {
    if file.warning.is_some() {
        return file.warning.clone();
    }
    if siblings::cannot_be_opened(input.sources, file) {
        return file.parse_error().map(|error| error.clone().recoded(Code::SkippedFile));
    }

    let folder = &input.folders[0];
    let is_schema = file.content.is_likely_a_schema();
    let may_be_a_definition = is_schema
        || matches!(
            file.content,
            Content::BrokenSchema | Content::Definition { .. } | Content::Candidate { .. }
        );
    let is_in_misspelt_folder =
        file.folders.first().is_some_and(|top| is_misspelling_of(top, folder.file_name()));
    let has_format_keywords =
        input.formats.iter().any(|format| format.has_keywords_in(file.value()));

    let is_misplaced =
        (may_be_a_definition && is_in_misspelt_folder) || (is_schema && has_format_keywords);
    if !is_misplaced {
        return None;
    }

    let message = format!("this file is skipped, because it is outside `{folder}/`");
    let hint = "move it there, or name its folder under `definitions` or `exclude` in site.toml";
    let top = file.folders.first().cloned().unwrap_or_default();
    Some(
        Finding::new(Code::SkippedFile, message).in_file(&file.path).help(hint).with_group_key(top),
    )
}

/// Returns whether `written` differs from `intended` in letter case, and by at most two slips.
fn is_misspelling_of(written: &str, intended: &str) -> bool {
    strsim::osa_distance(&written.to_lowercase(), &intended.to_lowercase()) <= 2
}
