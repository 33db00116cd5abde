//! Tells schemas from examples and from the files that merely lie around them.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use rayon::prelude::*;

use super::content::{
    Content, Targets, has_event_keys, has_only_annotations, identifier, is_meta_schema,
};
use super::{File, Input, Role, folders, messaging};
use crate::config::Dialect;
use crate::finding::{Code, Finding};
use crate::model::Version;
use crate::source::{Document, SourcePath};

/// Every definition is taken for a plain JSON Schema here. `formats` refines that.
const DEFINITION: Role = Role::Definition(Dialect::JsonSchema);

pub(super) fn decide(input: &Input, files: &mut [File]) {
    let example_folders = example_folders(input, files);
    let template_folders = template_folders(files);
    files.par_iter_mut().filter(|file| file.content != Content::Unopened).for_each(|file| {
        let is_in = |folders: &HashSet<SourcePath>| {
            !folders.is_empty() && enclosing(file).any(|folder| folders.contains(&folder))
        };
        let (role, reason) = if is_in(&template_folders) {
            (Role::Skipped, "it is in a folder of templates")
        } else if is_in(&example_folders) {
            in_examples(file)
        } else {
            by_itself(file)
        };
        file.decide(role, reason);
    });
    by_meta_schemas(files);
    by_siblings(input, files);
    by_references(files);
    // Where all the schemas are in such a folder, they are what the project is about.
    if !files.iter().any(File::is_definition) {
        for file in files.iter_mut().filter(|file| file.content != Content::Unopened) {
            let is_too_big = matches!(&file.document, Some(Err(fault)) if fault.is(Code::Limit));
            if is_too_big
                || file.parsed().is_some_and(|document| document.value.is_boolean())
                || by_itself(file).0 == DEFINITION
                || file.content == Content::Vague && file.role == Role::Data
            {
                file.decide(DEFINITION, "it may be a schema, and the project has no others");
            }
        }
    }
}

/// The folders between the definition folder and `file`, innermost first.
fn enclosing(file: &File) -> impl Iterator<Item = SourcePath> {
    std::iter::successors(Some(file.path.parent()), |folder| Some(folder.parent()))
        .take(file.folders.len())
}

fn is_named_schema(file: &File) -> bool {
    let name = file.path.file_name().to_lowercase();
    name.contains(".schema.") || name.ends_with(".schema") || name.ends_with(".jsonschema")
}

pub(super) fn is_named_version(file: &File) -> bool {
    Version::recognise(file.path.bare_name()).is_some()
}

/// Whether it is in a folder that is named for holding schemas.
pub(super) fn is_among_schemas(input: &Input, folder: &SourcePath) -> bool {
    folder.parts().any(folders::holds_schemas)
        || folders::holds_schemas(&input.sources.folder_name(&SourcePath::default()))
}

/// A folder called `test` or `sample` that is among the schemas, and has only schemas, is a subject
/// like any other.
fn example_folders(input: &Input, files: &[File]) -> HashSet<SourcePath> {
    #[derive(Default)]
    struct Tally {
        schemas: usize,
        others: usize,
        is_a_type: bool,
    }
    let mut tallies = BTreeMap::<SourcePath, Tally>::new();
    let together = files.chunk_by(|one, next| one.folders == next.folders);
    let among_examples =
        together.filter(|all| all[0].folders.iter().any(|folder| folders::holds_examples(folder)));
    for file in among_examples.flatten().filter(|file| file.document.is_some()) {
        let is_event = file.parsed().is_some_and(|document| has_event_keys(&document.value))
            && is_named_version(file);
        let is_schema = is_event
            || matches!(
                file.content,
                Content::Declared | Content::Shaped | Content::Bare | Content::BrokenSchema
            );
        let is_named_so = |folder: &SourcePath| {
            folders::holds_examples(folder.file_name()) && !folders::is_package(folder)
        };
        for folder in enclosing(file).filter(is_named_so) {
            let is_own = folder == file.path.parent();
            let tally = tallies.entry(folder).or_default();
            *if is_schema { &mut tally.schemas } else { &mut tally.others } += 1;
            tally.is_a_type |=
                is_own && is_schema && is_named_version(file) && file.path.bare_name().len() > 2;
        }
    }
    let is_subject = |folder: &SourcePath, tally: &Tally| {
        tally.schemas > tally.others
            && (tally.is_a_type
                || is_among_schemas(input, &folder.parent()) && !folder.file_name().ends_with('s'))
    };
    tallies
        .into_iter()
        .filter(|(folder, tally)| !is_subject(folder, tally))
        .map(|(folder, _)| folder)
        .collect()
}

/// Folders called `templates` in which something does not parse until it has been filled in.
fn template_folders(files: &[File]) -> HashSet<SourcePath> {
    let broken = files.iter().filter(|file| matches!(file.document, Some(Err(_))));
    let is_templates = |folder: &SourcePath| {
        folder.file_name() == "templates" && !folder.parts().any(folders::holds_schemas)
    };
    broken.flat_map(enclosing).filter(is_templates).collect()
}

fn in_examples(file: &File) -> (Role, &'static str) {
    match file.content {
        Content::Data | Content::Vague | Content::Bare => {
            (Role::Example, "it is in a folder of examples or tests")
        }
        Content::Declared | Content::Shaped => (
            Role::Skipped,
            "it is a schema among examples or tests; `[layout] definitions` in site.toml can make it a type",
        ),
        Content::Messaging(_) => {
            (Role::Skipped, "it is among examples or tests; `definitions` in site.toml can name it")
        }
        _ => (Role::Skipped, "it is in a folder of examples or tests, and is not data"),
    }
}

fn by_itself(file: &File) -> (Role, &'static str) {
    let value = file.parsed().map(|document| &document.value);
    let is_named_example = folders::names_an_example(file.path.bare_name());
    match file.content {
        Content::Declared => (DEFINITION, "it says that it is a schema"),
        Content::Bare
            if is_named_example
                && file.path.bare_name().contains('.')
                && !is_named_schema(file) =>
        {
            (Role::Example, "its name marks it as an example")
        }
        Content::Shaped | Content::Bare => (DEFINITION, "it has the keywords of a schema"),
        Content::Data | Content::Vague if is_named_example && !is_named_schema(file) => {
            (Role::Example, "its name marks it as an example")
        }
        Content::Data | Content::Vague
            if is_named_schema(file)
                && !is_named_example
                && value.is_some_and(|v| v.is_object() || v.is_boolean()) =>
        {
            (DEFINITION, "its name marks it as a schema")
        }
        Content::Data | Content::Vague
            if is_named_version(file)
                && (file.content == Content::Vague || value.is_some_and(has_only_annotations)) =>
        {
            (DEFINITION, "it is named for a version, and has only keywords")
        }
        Content::Data | Content::Vague => {
            (Role::Data, "it is not a schema; `[layout] definitions` in site.toml can make it one")
        }
        Content::BrokenSchema => (DEFINITION, "it does not parse, and has the words of a schema"),
        Content::Broken if is_named_schema(file) => {
            (DEFINITION, "it does not parse, and its name marks it as a schema")
        }
        Content::Broken => (Role::Skipped, "it does not parse, and nothing marks it as a schema"),
        Content::Api => (Role::Skipped, "it describes an API that has no webhooks"),
        Content::Messaging(format) => (Role::Definition(format), messaging::reason(format)),
        Content::Foreign(_) | Content::Graphql | Content::Unopened => {
            (Role::Skipped, "its format is not read")
        }
    }
}

/// An instance of a meta-schema is a schema, however few keywords it has.
fn by_meta_schemas(files: &mut [File]) {
    let documents = files.iter().filter(|file| file.is_definition()).filter_map(File::parsed);
    let metas: Vec<_> =
        documents.filter(|document| is_meta_schema(&document.value)).cloned().collect();
    let names_one = |document: &Arc<Document>| {
        let Some(uri) = document.value["$schema"].as_str() else { return false };
        let uri = uri.trim_end_matches('#');
        metas.iter().any(|meta| {
            identifier(&meta.value) == Some(uri)
                || *meta.path() == document.path().parent().join(uri)
        })
    };
    for file in files.iter_mut().filter(|file| file.role == Role::Data) {
        if file.parsed().is_some_and(names_one) {
            file.decide(DEFINITION, "its `$schema` is a meta-schema of the project");
        }
    }
}

/// A doubtful file is a definition if most of the files beside it are.
fn by_siblings(input: &Input, files: &mut [File]) {
    let mut balance = HashMap::<SourcePath, isize>::new();
    for file in files.iter().filter(|file| file.document.is_some()) {
        let vote = match (&file.role, file.content) {
            (Role::Definition(Dialect::JsonSchema), _) => 1,
            (Role::Data, Content::Data) => -1,
            _ => 0,
        };
        *balance.entry(file.path.parent()).or_default() += vote;
    }
    for file in files.iter_mut().filter(|file| matches!(file.role, Role::Data | Role::Skipped)) {
        let has_definitions = balance.get(&file.path.parent()).is_some_and(|votes| *votes > 0);
        let is_unparsed = by_itself(file).1 == file.reason && file.content == Content::Broken;
        let is_in_schema_folder = file.path.parent() != SourcePath::default()
            && is_among_schemas(input, &file.path.parent());
        if file.content == Content::Vague && file.role == Role::Data && has_definitions {
            file.decide(DEFINITION, "it has keywords, and the files beside it are schemas");
        } else if is_unparsed && has_definitions && is_named_version(file) {
            file.decide(DEFINITION, "it does not parse, and the versions beside it are schemas");
        } else if is_unparsed
            && (has_definitions && is_in_schema_folder || is_damaged_json(input, file))
        {
            let fault = file.document.clone().and_then(Result::err);
            file.warning = fault.map(|fault| fault.recoded(Code::SkippedFile));
        } else if file.role == Role::Data && is_named_schema(file) {
            file.warning = Some(skipped(
                file,
                "it is not a mapping, as a schema is",
                "correct it, or list it under `exclude` in site.toml",
            ));
        } else if file.role == Role::Data && is_empty_api_document(file) {
            file.warning = Some(skipped(file, "it is empty", "write it again, or remove it"));
        }
    }
}

/// A generator that fails leaves such a file, and its service would vanish from the site.
fn is_empty_api_document(file: &File) -> bool {
    let name = file.path.bare_name().to_lowercase();
    (name.ends_with("asyncapi") || name.ends_with("openapi"))
        && file.parsed().is_some_and(|document| document.value.is_null())
}

/// Whether it is JSON that is broken, rather than a tool's settings with comments or a template.
fn is_damaged_json(input: &Input, file: &File) -> bool {
    let is_plain = |start: String| {
        start.contains('{')
            && !["//", "/*", "{{", "{%", "<%", "${"].iter().any(|mark| start.contains(mark))
    };
    let is_malformed = matches!(&file.document, Some(Err(fault)) if fault.is(Code::Syntax) && !fault.message().contains("trailing comma"));
    file.path.extension() == "json"
        && is_malformed
        && input.sources.head(&file.path).is_some_and(is_plain)
}

/// What a definition refers to as a whole is one too, if it could be a schema at all.
fn by_references(files: &mut [File]) {
    let could_be = |file: &File| {
        let is_bare =
            || file.parsed().is_some_and(|document| has_only_annotations(&document.value));
        !file.is_definition()
            && (file.content.is_schema() || file.content == Content::Data && is_bare())
    };
    if !files.iter().any(could_be) {
        return;
    }
    let targets = Targets::of(files.iter().filter(|file| file.is_definition()));
    for file in files.iter_mut().filter(|file| could_be(file) && targets.has_whole(file)) {
        file.decide(DEFINITION, "a `$ref` leads to it");
    }
}

pub(super) fn skipped(file: &File, why: &str, hint: &str) -> Finding {
    let finding =
        Finding::new(Code::SkippedFile, format!("this file is skipped, because {why}")).help(hint);
    match file.parsed() {
        Some(document) => document.mark(&document.value, finding),
        None => finding.in_file(&file.path),
    }
}

/// Each format of schemas that is not read gets one warning.
pub(super) fn name_other_formats(files: &mut [File]) {
    for file in files {
        let Content::Foreign(format) = file.content else { continue };
        file.reason = format!("it is {format}, which is not read");
        if !file
            .folders
            .iter()
            .any(|folder| folders::holds_examples(folder) || folders::is_derived(folder))
        {
            let message = format!("this file is skipped, because {format} is not read");
            let finding = Finding::new(Code::SkippedFile, message).help(
                "to say that this is as it should be, list such files under `exclude` in site.toml",
            );
            file.warning = Some(finding.in_file(&file.path).with_group_key(format));
        }
    }
}
