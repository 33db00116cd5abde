//! Reconsiders each doubtful file in the light of the other files in its folder, and warns of the
//! skipped files that seem to have been meant as definitions.
//!
//! A *doubtful* file is one that has so far been taken for data, or that does not parse and has no
//! sign of being a schema.

use std::collections::{HashMap, HashSet};

use serde::de::IgnoredAny;

use super::example_folders::{FolderKind, SpecialFolders, is_under_schema_named_folder};
use super::{Content, File, FormatKind, Input, Role};
use crate::finding::{Code, Finding};
use crate::source::{SourcePath, Sources};

/// Takes a doubtful file for a schema if it has some sign of being one, and if its folder has more
/// schemas than files with `Content::Data`. Other doubtful files in the folder do not count.
pub(super) fn reconsider(input: &Input, special_folders: &SpecialFolders, files: &mut [File]) {
    let schema_folders = folders_of_mostly_schemas(files);
    for file in files {
        if file.role == Role::Data {
            reconsider_data(input, &schema_folders, file);
        } else if file.role == Role::Skipped
            && file.content == Content::Broken
            && special_folders.kind_around(file) == FolderKind::Ordinary
        {
            reconsider_broken_file(input, &schema_folders, file);
        }
    }
}

/// Returns the folders that directly hold more schemas than files with `Content::Data`.
fn folders_of_mostly_schemas(files: &[File]) -> HashSet<SourcePath> {
    let mut balances = HashMap::<SourcePath, isize>::new();
    for file in files {
        if file.is_json_schema() {
            *balances.entry(file.path.parent()).or_default() += 1;
        } else if file.role == Role::Data && file.content == Content::Data {
            *balances.entry(file.path.parent()).or_default() -= 1;
        }
    }
    balances.into_iter().filter(|(_, balance)| *balance > 0).map(|(folder, _)| folder).collect()
}

fn reconsider_data(input: &Input, schema_folders: &HashSet<SourcePath>, file: &mut File) {
    if file.content == Content::SomeKeywords && schema_folders.contains(&file.path.parent()) {
        let reason = "it has keywords, and the files beside it are schemas";
        file.set_role(Role::Definition(input.json_schema()), reason);
    } else if file.is_named_as_a_schema() {
        let hint = "correct it, or list it under `exclude` in site.toml";
        file.set_skip_warning("it is not a mapping, as a schema is", hint);
    } else {
        warn_if_empty_service_document(input, file);
    }
}

/// Warns of a file that is empty, and has the name of a format of services before its extension, as
/// `billing.asyncapi.yaml` does.
///
/// A generator that fails leaves such a file, and the service would vanish from the site unnoticed.
pub(super) fn warn_if_empty_service_document(input: &Input, file: &mut File) {
    if file.parsed().is_none() || !file.value().is_null() {
        return;
    }

    let name = file.path.bare_name().to_lowercase();
    let mut formats = input.formats.iter();
    if formats.any(|format| format.kind() == FormatKind::Services && name.ends_with(format.name()))
    {
        file.set_skip_warning("it is empty", "write it again, or remove it");
    }
}

fn reconsider_broken_file(input: &Input, schema_folders: &HashSet<SourcePath>, file: &mut File) {
    let folder = file.path.parent();
    let has_schema_majority = schema_folders.contains(&folder);
    if has_schema_majority && file.is_named_for_a_version() {
        let reason = "it does not parse, and the versions beside it are schemas";
        file.set_role(Role::Definition(input.json_schema()), reason);
        return;
    }

    let is_surely_schema_folder = has_schema_majority
        && folder != SourcePath::default()
        && is_under_schema_named_folder(input, &folder);
    if is_surely_schema_folder
        || is_damaged_json(input.sources, file)
        || cannot_be_opened(input.sources, file)
    {
        file.warn_of_parse_error();
    }
}

/// Returns whether nothing at all is known of what the file holds, as when a permission is missing.
pub(crate) fn cannot_be_opened(sources: &Sources, file: &File) -> bool {
    file.parse_error().is_some_and(|error| error.is(Code::Unreadable))
        && sources.head(&file.path).is_none()
}

/// Returns whether the file is JSON that is broken by mistake.
///
/// A template is not, and neither are a tool's settings with comments or trailing commas.
fn is_damaged_json(sources: &Sources, file: &File) -> bool {
    const COMMENT_AND_TEMPLATE_MARKS: [&str; 6] = ["//", "/*", "{{", "{%", "<%", "${"];

    let Some(error) = file.parse_error() else { return false };
    if file.path.extension() != "json" || !error.is(Code::Syntax) {
        return false;
    }

    let Some(head) = sources.head(&file.path) else { return false };
    if !head.contains('{') || COMMENT_AND_TEMPLATE_MARKS.iter().any(|mark| head.contains(mark)) {
        return false;
    }

    !sources.text(&file.path).is_ok_and(|text| is_trailing_comma(&text.content, error))
}

/// Returns whether the JSON parser's `error` is at a bracket that follows a trailing comma.
fn is_trailing_comma(json: &str, error: &Finding) -> bool {
    let Some(offset) = offset_of(error, json) else { return false };
    let (before, after) = json.split_at(offset);
    let Some(bracket @ (']' | '}')) = after.chars().next() else { return false };
    let Some(before_comma) = before.trim_ascii_end().strip_suffix(',') else { return false };

    // Without the comma, the text must be right so far. `[1,}` has another fault.
    match serde_json::from_str::<IgnoredAny>(&format!("{before_comma}{bracket}")) {
        Ok(_) => true,
        Err(next_error) => next_error.is_eof(),
    }
}

/// Returns the byte offset in `text` of the line and column that `finding` points at.
fn offset_of(finding: &Finding, text: &str) -> Option<usize> {
    let lines_before = text.split_inclusive('\n').take(finding.line()? - 1);
    let line_start: usize = lines_before.map(str::len).sum();
    let (offset_in_line, _) = text[line_start..].char_indices().nth(finding.column()? - 1)?;
    Some(line_start + offset_in_line)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::{Document, Limits, Text};

    fn fails_at_a_trailing_comma(json: &str) -> bool {
        let text = Text { path: SourcePath::new("settings.json"), content: json.to_owned() };
        let error = Document::parse(text, &Limits::default()).unwrap_err();
        is_trailing_comma(json, &error)
    }

    #[test]
    fn a_trailing_comma_is_told_from_other_syntax_errors() {
        assert!(fails_at_a_trailing_comma(r#"{"é": 1,}"#));
        assert!(fails_at_a_trailing_comma("{\n  \"a\": [\n    1,\n  ],\n  \"b\": 2\n}"));

        assert!(!fails_at_a_trailing_comma(r#"{"a": [1,}"#));
        assert!(!fails_at_a_trailing_comma(r#"{"a": }"#));
        assert!(!fails_at_a_trailing_comma(r#"{"a": 1 "b": 2,}"#));
        assert!(!fails_at_a_trailing_comma(r#"{"a": 1,"#));
    }
}
