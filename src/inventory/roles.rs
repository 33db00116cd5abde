//! Gives each file its first role: it tells definitions from examples, and from the files that
//! merely lie around them.
//!
//! A schema that no format has recognised is taken for a plain JSON Schema here. Another format may
//! claim it in the next step.

use std::sync::Arc;

use rayon::prelude::*;

use super::example_folders::{FolderKind, SpecialFolders};
use super::keywords::{has_only_keywords, identifier, is_meta_schema};
use super::{Content, File, Input, ReferencedFiles, Role, names, opening, siblings};
use crate::finding::{Code, Finding};
use crate::source::Document;

/// Judges each file by itself, and then reconsiders the doubtful ones in the light of the others.
/// In this file, to *take* a file is to make it a definition.
pub(super) fn decide(input: &Input, files: &mut [File]) {
    let special_folders = SpecialFolders::find(input, files);
    files.par_iter_mut().filter(|file| !file.content.is_passed_over()).for_each(|file| {
        let (role, reason) = match special_folders.kind_around(file) {
            FolderKind::Ordinary => role_in_ordinary_folder(input, file),
            FolderKind::Examples => role_among_examples(file),
            FolderKind::Templates => (Role::Skipped, "it is in a folder of templates"),
        };
        file.set_role(role, reason);
    });

    take_instances_of_meta_schemas(input, files);
    siblings::reconsider(input, &special_folders, files);
    opening::complete_definitions(input, files);
    take_referenced_files(input, files);

    if !files.iter().any(File::is_definition) {
        take_any_possible_schema(input, files);
    }
}

/// Returns the role that the file's content and name give it, and the reason.
fn role_in_ordinary_folder(input: &Input, file: &File) -> (Role, &'static str) {
    let schema = Role::Definition(input.json_schema());
    match file.content {
        Content::DeclaredSchema => (schema, "it says that it is a schema"),
        Content::OnlyKeywords if has_example_suffix(file) => {
            (Role::Example, "its name marks it as an example")
        }
        Content::HasSubschemas | Content::OnlyKeywords => {
            (schema, "it has the keywords of a schema")
        }
        Content::SomeKeywords | Content::Data => role_by_name(input, file),

        Content::BrokenSchema => (schema, "it does not parse, and has the words of a schema"),
        Content::Broken if file.is_named_as_a_schema() => {
            (schema, "it does not parse, and its name marks it as a schema")
        }
        Content::Broken => (Role::Skipped, "it does not parse, and nothing marks it as a schema"),

        Content::Definition { format, reason } => (Role::Definition(format), reason),
        Content::Skipped { reason } => (Role::Skipped, reason),
        Content::Candidate { .. }
        | Content::Unsupported { .. }
        | Content::Excluded(_)
        | Content::Unopened => (Role::Skipped, "its format is not read"),
    }
}

/// Returns whether the file has a name such as `order.example.json`. A file that is called just
/// `sample.json` may be the schema of a sample.
fn has_example_suffix(file: &File) -> bool {
    let name = file.path.bare_name();
    name.contains('.') && names::marks_an_example(name) && !file.is_named_as_a_schema()
}

/// Returns the role of a file whose content is not enough to make it a schema, and the reason.
fn role_by_name(input: &Input, file: &File) -> (Role, &'static str) {
    let schema = Role::Definition(input.json_schema());
    let value = file.value();
    let is_named_as_an_example = names::marks_an_example(file.path.bare_name());
    let is_named_as_a_schema = file.is_named_as_a_schema();

    if is_named_as_an_example && !is_named_as_a_schema {
        return (Role::Example, "its name marks it as an example");
    }
    if is_named_as_a_schema && !is_named_as_an_example && (value.is_object() || value.is_boolean())
    {
        return (schema, "its name marks it as a schema");
    }
    if file.is_named_for_a_version()
        && (file.content == Content::SomeKeywords || has_only_keywords(value, input.formats))
    {
        return (schema, "it is named for a version, and has only keywords");
    }
    (Role::Data, "it is not a schema; `[layout] definitions` in site.toml can make it one")
}

/// Returns the role of a file in a folder of examples or tests, and the reason.
fn role_among_examples(file: &File) -> (Role, &'static str) {
    if file.content.may_be_data() {
        return (Role::Example, "it is in a folder of examples or tests");
    }

    let reason = match file.content {
        Content::DeclaredSchema | Content::HasSubschemas => {
            "it is a schema among examples or tests; `[layout] definitions` in site.toml can make \
             it a type"
        }
        Content::Definition { .. } => {
            "it is among examples or tests; `definitions` in site.toml can name it"
        }
        _ => "it is in a folder of examples or tests, and is not data",
    };
    (Role::Skipped, reason)
}

/// Takes each instance of one of the project's meta-schemas for a schema, however few keywords it
/// has.
fn take_instances_of_meta_schemas(input: &Input, files: &mut [File]) {
    let meta_schemas: Vec<Arc<Document>> = files
        .iter()
        .filter(|file| file.is_definition() && is_meta_schema(file.value()))
        .filter_map(|file| file.parsed().cloned())
        .collect();

    for file in files.iter_mut().filter(|file| file.role == Role::Data) {
        if meta_schemas.iter().any(|meta_schema| is_instance_of(file, meta_schema)) {
            let reason = "its `$schema` is a meta-schema of the project";
            file.set_role(Role::Definition(input.json_schema()), reason);
        }
    }
}

/// Returns whether the file's `$schema` names `meta_schema`, by its `$id` or by its path.
fn is_instance_of(file: &File, meta_schema: &Document) -> bool {
    let Some(uri) = file.value()["$schema"].as_str() else { return false };
    let uri = uri.trim_end_matches('#');
    identifier(&meta_schema.value) == Some(uri)
        || *meta_schema.path() == file.path.parent().join(uri)
}

/// Takes each file that a definition refers to as a whole for a schema, if it could be one at all.
fn take_referenced_files(input: &Input, files: &mut [File]) {
    // Collecting the references takes a walk over every schema, which most projects can spare.
    if !files.iter().any(|file| is_overlooked_schema(input, file)) {
        return;
    }

    let referenced = ReferencedFiles::of(files.iter().filter(|file| file.is_definition()));
    for file in files {
        if is_overlooked_schema(input, file) && referenced.has_whole(file) {
            file.set_role(Role::Definition(input.json_schema()), "a `$ref` leads to it");
        }
    }
}

/// Returns whether `file` is not a definition so far, but has the content to be one.
fn is_overlooked_schema(input: &Input, file: &File) -> bool {
    if file.is_definition() {
        return false;
    }
    file.content.may_be_a_schema()
        || (file.content == Content::Data && has_only_keywords(file.value(), input.formats))
}

/// Makes a definition of every file that may be a schema, for a project that has no other
/// definitions.
///
/// For example, if all the schemas are in a folder of examples, they are what the project is about.
fn take_any_possible_schema(input: &Input, files: &mut [File]) {
    let schema = Role::Definition(input.json_schema());
    for file in files.iter_mut().filter(|file| !file.content.is_passed_over()) {
        let is_too_big = file.parse_error().is_some_and(|error| error.is(Code::Limit));
        let (role_elsewhere, _) = role_in_ordinary_folder(input, file);
        let may_be_a_schema = is_too_big
            || file.value().is_boolean()
            || role_elsewhere == schema
            || (file.content == Content::SomeKeywords && file.role == Role::Data);
        if may_be_a_schema {
            file.set_role(schema.clone(), "it may be a schema, and the project has no others");
        }
    }
}

/// Warns of the files in schema languages that have no reader. The warnings for one language are
/// shown as one.
pub(super) fn warn_of_unsupported_formats(files: &mut [File]) {
    for file in files {
        let Content::Unsupported { language } = file.content else { continue };
        file.reason = format!("it is {language}, which is not read");
        if file.is_in_example_folder() || file.is_in_derived_folder() {
            continue;
        }

        let message = format!("this file is skipped, because {language} is not read");
        let hint =
            "to say that this is as it should be, list such files under `exclude` in site.toml";
        let finding = Finding::new(Code::SkippedFile, message).help(hint);
        file.warning = Some(finding.in_file(&file.path).with_group_key(language));
    }
}
