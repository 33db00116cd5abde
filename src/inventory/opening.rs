//! Opens one file, to learn its [`Content`], and keeps as little of it as may be needed.

use std::cell::Cell;

use rayon::prelude::*;

use super::outline::outline;
use super::scan::may_be_json_or_yaml;
use super::{Content, File, FormatKind, Input, unreadable};
use crate::source::{Document, SourcePath, Sources, Syntax};

/// This function says whether a file with some content is kept whole, and not as an outline.
pub(super) type IsKept = fn(Content) -> bool;

/// Sets the file's content, and parses the file if it is JSON or YAML.
pub(super) fn open(input: &Input, file: &mut File, is_kept: IsKept) {
    let sources = input.sources;
    let extension = file.path.extension();
    let has_known_syntax = Syntax::of(&extension).is_some();

    // A format's own extension decides, whatever the file holds.
    if let Some(content) = Content::of_extension(&extension, input.formats) {
        file.content = content;
        if has_known_syntax {
            file.document = Some(sources.document(&file.path));
        }
        return;
    }

    if let Some(language) = unsupported_language(sources, &file.path, &extension) {
        file.content = Content::Unsupported { language };
        return;
    }

    if has_known_syntax || (may_be_json_or_yaml(&file.path) && begins_like_input(input, file)) {
        parse(input, file, is_kept);
    } else {
        file.reason = "it is neither JSON nor YAML".to_owned();
    }
}

/// Parses the file as JSON or YAML, whatever its name is, and sets its content.
pub(super) fn parse(input: &Input, file: &mut File, is_kept: IsKept) {
    let content_of_whole = Cell::new(None);
    let mut document = input.sources.document_or_outline(&file.path, &|whole| {
        let content = content_of(input, whole, None);
        content_of_whole.set(Some(content));
        if is_kept(content) { None } else { Some(outline(&whole.value, input.formats)) }
    });

    file.content = match &document {
        Ok(document) => content_of(input, document, content_of_whole.get()),
        Err(error) => unreadable::content_of(input, &file.path, error),
    };

    // Under `serve`, the outline may be left from a search that kept less than this one does.
    if is_kept(file.content) && document.as_ref().is_ok_and(|document| document.is_outline()) {
        document = input.sources.document(&file.path);
    }
    file.document = Some(document);
}

/// Judges a parsed file, unless the answer is `known`. Under `serve`, the answer is kept with the
/// document, or with its outline, until the file changes.
fn content_of(input: &Input, document: &Document, known: Option<Content>) -> Content {
    let value = &document.value;
    let formats = input.formats;
    *document.derived.get_or_insert_with(value, formats, || {
        known.unwrap_or_else(|| Content::of_value(value, formats))
    })
}

/// Reads the whole of each file that seemed to be data, and has been made a definition since.
pub(super) fn complete_definitions(input: &Input, files: &mut [File]) {
    let outlined: Vec<_> =
        files.iter_mut().filter(|file| file.is_definition() && file.is_outline()).collect();
    outlined.into_par_iter().for_each(|file| {
        file.document = Some(input.sources.document(&file.path));
    });
}

/// Gives a line to each warning that a file is skipped, which an outline cannot do.
pub(super) fn place_warnings(input: &Input, files: &mut [File]) {
    for file in files.iter_mut().filter(|file| file.is_outline()) {
        if let Some(warning) = &file.warning
            && let Some(outline) = file.parsed()
            && let Ok(whole) = input.sources.whole(outline)
        {
            file.warning = Some(whole.mark(&whole.value, warning.clone()));
        }
    }
}

/// Returns the name of the file's schema language, if it is a well-known one that has no reader.
fn unsupported_language(
    sources: &Sources,
    path: &SourcePath,
    extension: &str,
) -> Option<&'static str> {
    match extension {
        // What `export protobuf` wrote is not worth a warning.
        "proto" if !sources.is_generated(path) => Some("Protobuf"),
        "xsd" => Some("XML Schema"),
        "thrift" => Some("Thrift"),
        "avdl" => Some("Avro IDL"),
        _ => None,
    }
}

/// Returns whether the file begins as a JSON object does, or has the key of a definition in its
/// first lines.
fn begins_like_input(input: &Input, file: &File) -> bool {
    // A licence may fill the first lines, so all of a file such as `1.0.0` is searched.
    let mut text = input.sources.head(&file.path).unwrap_or_default();
    if file.is_named_for_a_version()
        && let Ok(whole) = input.sources.lossy_text(&file.path)
    {
        text = whole.content;
    }

    if let Some(after_brace) = text.trim_start().strip_prefix('{')
        && after_brace.trim_start().starts_with('"')
    {
        return true;
    }

    let mut keys = text.split(['\n', '\r']).filter_map(|line| line.split_once(':'));
    keys.any(|(key, _)| is_key_of_a_definition(input, key))
}

/// The document of a service has a key with the name of its format, such as `asyncapi`.
fn is_key_of_a_definition(input: &Input, key: &str) -> bool {
    ["$schema", "$id", "properties"].contains(&key)
        || input.formats.iter().any(|format| {
            format.keywords().contains(&key)
                || (format.kind() == FormatKind::Services && format.name() == key)
        })
}
