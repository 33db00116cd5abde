//! Finds a project's files, and opens those that may be schemas or examples.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::content::Content;
use super::gate::{Gate, Ignoring};
use super::{File, Input, Inventory, Role, folders};
use crate::config::Dialect;
use crate::finding::{Code, Finding};
use crate::graphql::is_sdl_file;
use crate::model::Version;
use crate::source::{Entry, SourcePath, Sources, Syntax};

pub(super) fn scan(input: &Input, ignoring: Ignoring) -> Inventory {
    let mut inventory = Inventory::default();
    let mut gate = Gate::new(input, ignoring);
    let (mut found, mut may_repeat) = (Vec::new(), input.folders.len() > 1);
    for folder in input.folders {
        if let Entry::File(_) = input.sources.entry(folder) {
            found.push(unopened(folder.clone(), &folder.parent(), ""));
            continue;
        }
        let listing = input
            .sources
            .walk(folder, &mut |inner| gate.opens(inner, folder, &mut inventory.closed));
        may_repeat |= listing.has_links;
        inventory.closed.extend(
            listing
                .tool_folders
                .into_iter()
                .map(|path| (path, "it holds packages, a cache or a built site")),
        );
        inventory.findings.extend(listing.findings);
        inventory
            .findings
            .extend(listing.links_outside.iter().filter_map(|link| link_outside(input, link)));
        let charts: Vec<_> = listing
            .files
            .iter()
            .filter(|path| path.file_name() == "Chart.yaml")
            .map(SourcePath::parent)
            .collect();
        for path in listing.files {
            let is_in_chart =
                charts.iter().any(|chart| chart != folder && path.below(chart).is_some());
            let refusal = if is_in_chart {
                Some("it is a part of a Helm chart")
            } else {
                gate.refusal(&path)
            };
            found.push(unopened(path, folder, refusal.unwrap_or_default()));
        }
    }
    inventory.files = if may_repeat { once_each(input.sources, found) } else { found };
    inventory
        .files
        .par_iter_mut()
        .filter(|file| file.reason.is_empty())
        .for_each(|file| open(input.sources, file));
    inventory
}

/// The files in the folders of examples that lie beside the definition folders, or above them.
pub(crate) fn examples_outside(input: &Input) -> Vec<File> {
    let (mut gate, root) = (Gate::new(input, Ignoring::AsGitDoes), SourcePath::default());
    let is_outside =
        |path: &SourcePath| input.folders.iter().all(|folder| path.below(folder).is_none());
    let mut above = BTreeSet::new();
    for folder in
        input.folders.iter().filter(|folder| **folder != root && !folder.is_outside_root())
    {
        above.extend(std::iter::successors(Some(folder.parent()), |path| {
            (*path != root).then(|| path.parent())
        }));
    }
    let beside = above.iter().flat_map(|folder| input.sources.subfolders(folder));
    let mut files = Vec::new();
    let layout = &input.config.layout;
    let is_wanted = |folder: &SourcePath| {
        folders::holds_examples(folder.file_name()) || !layout.examples.is_empty()
    };
    for folder in beside.filter(|folder| is_wanted(folder) && is_outside(folder)) {
        if gate.opens(&folder, &root, &mut Vec::new()) {
            let listing =
                input.sources.walk(&folder, &mut |inner| gate.opens(inner, &root, &mut Vec::new()));
            let paths = listing
                .files
                .into_iter()
                .filter(|path| is_outside(path) && gate.refusal(path).is_none());
            files.extend(paths.map(|path| unopened(path, &root, "")));
        }
    }
    files.retain(|file| {
        file.folders.iter().any(|folder| folders::holds_examples(folder))
            || file.as_example(layout).is_some()
    });
    files.sort_by(|a, b| a.path.cmp(&b.path));
    files.dedup_by(|a, b| a.path == b.path);
    files.par_iter_mut().for_each(|file| open(input.sources, file));
    files.retain(|file| {
        matches!(file.content, Content::Data | Content::Vague | Content::Bare | Content::Broken)
    });
    files.iter_mut().for_each(|file| file.decide(Role::Example, "it is in a folder of examples"));
    files
}

/// The files of the root that are in no definition folder, nor in one that is not `is_open`.
pub(crate) fn other_files(input: &Input, is_open: &dyn Fn(&SourcePath) -> bool) -> Vec<SourcePath> {
    let (mut gate, root) = (Gate::new(input, Ignoring::AsGitDoes), SourcePath::default());
    if input.folders.contains(&root) {
        return Vec::new();
    }
    let mut enter = |inner: &SourcePath| {
        !input.folders.contains(inner)
            && is_open(inner)
            && gate.opens(inner, &root, &mut Vec::new())
    };
    let mut files = input.sources.walk(&root, &mut enter).files;
    files.retain(|path| !input.folders.contains(path));
    files
}

fn link_outside(input: &Input, link: &SourcePath) -> Option<Finding> {
    let is_among_schemas = link.parent().parts().any(folders::holds_schemas);
    (is_among_schemas && link.extension().is_empty() && !input.config.excludes(link)).then(|| {
        Finding::new(
            Code::SkippedFile,
            "this link is not followed, because it leads outside the project",
        )
        .in_file(link)
        .help("add its target to `definitions` in site.toml")
    })
}

/// `reason` is empty for a file that is still to be opened.
fn unopened(path: SourcePath, top: &SourcePath, reason: &str) -> File {
    let mut folders: Vec<_> =
        path.below(top).unwrap_or_default().split('/').map(str::to_owned).collect();
    folders.pop();
    File {
        path,
        folders,
        document: None,
        role: Role::Skipped,
        reason: reason.to_owned(),
        place: None,
        warning: None,
        content: Content::Unopened,
    }
}

/// Each file once, however many links lead to it.
fn once_each(sources: &Sources, files: Vec<File>) -> Vec<File> {
    let real_path = |file: &File| match may_be_read(&file.path).then(|| sources.entry(&file.path)) {
        Some(Entry::File(real)) => real,
        _ => file.path.clone(),
    };
    let real_paths: Vec<_> = files.par_iter().map(real_path).collect();
    let mut by_real_path = BTreeMap::<SourcePath, File>::new();
    for (file, real) in files.into_iter().zip(real_paths) {
        // Of the names that one file has, the best is a version, and then the file's own.
        let merit = |file: &File| {
            let has_extension = Syntax::of(&file.path.extension()).is_some();
            (
                file.reason.is_empty(),
                Version::parse(file.path.bare_name()).is_some(),
                has_extension,
                file.path == real,
            )
        };
        if by_real_path.get(&real).is_none_or(|known| merit(&file) > merit(known)) {
            by_real_path.insert(real, file);
        }
    }
    by_real_path.into_values().collect()
}

/// Whether its name leaves it open that it is JSON or YAML.
pub(crate) fn may_be_read(path: &SourcePath) -> bool {
    let extension = path.extension();
    Syntax::of(&extension).is_some()
        || ["", "schema", "jsonschema"].contains(&extension.as_str())
        || Version::recognise(path.file_name()).is_some()
}

fn open(sources: &Sources, file: &mut File) {
    let (path, extension) = (&file.path, file.path.extension());
    let start = || sources.head(path).unwrap_or_default();
    let foreign = match extension.as_str() {
        "proto" if !sources.is_generated(path) => Some("Protobuf"),
        "xsd" => Some("XML Schema"),
        "thrift" => Some("Thrift"),
        "avdl" => Some("Avro IDL"),
        _ => None,
    };
    let is_document =
        Syntax::of(&extension).is_some() || may_be_read(path) && begins_like_a_schema(&start());
    if let Some(format) = foreign {
        file.content = Content::Foreign(format);
    } else if is_sdl_file(path) {
        file.content = Content::Graphql;
    } else if is_document {
        let document = sources.document(path);
        file.content = match &document {
            _ if ["avsc", "avpr"].contains(&extension.as_str()) => {
                Content::Messaging(Dialect::Avro)
            }
            Ok(document) => *document
                .derived
                .get_or_insert_with(&document.value, (), || Content::of(&document.value)),
            Err(_) => {
                Content::of_text(&sources.text(path).map_or_else(|_| start(), |text| text.content))
            }
        };
        file.document = Some(document);
    } else {
        file.reason = "it is neither JSON nor YAML".to_owned();
    }
}

fn begins_like_a_schema(start: &str) -> bool {
    let is_json =
        start.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'));
    is_json
        || start
            .split(['\n', '\r'])
            .any(|line| ["$schema:", "$id:", "properties:"].iter().any(|key| line.starts_with(key)))
}
