//! Files that are another definition over again: a website's copy, an SDK's, an export of our own,
//! or the working copy of the newest version.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::content::identifier;
use super::roles::is_named_version;
use super::{File, Place, Role, folders};
use crate::config::Dialect;
use crate::model::Version;
use crate::source::SourcePath;

/// A definition that has been parsed and placed.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    index: usize,
    file: &'a File,
    place: &'a Place,
    value: &'a Value,
}

pub(super) fn decide(files: &mut [File]) {
    if !files.iter().any(is_plain) {
        return;
    }
    for (index, original) in copies(files) {
        let reason = format!("it is a copy of `{original}`");
        files[index].decide(Role::Copy(original), reason);
    }
    exports(files);
    versions(files);
}

fn is_plain(file: &File) -> bool {
    file.role == Role::Definition(Dialect::JsonSchema)
}

fn copies(files: &[File]) -> Vec<(usize, SourcePath)> {
    let mut by_name = BTreeMap::<&str, Vec<Candidate>>::new();
    for (index, file) in files.iter().enumerate().filter(|(_, file)| file.is_definition()) {
        if let (Some(place), Some(document)) = (&file.place, file.parsed()) {
            by_name.entry(&place.name).or_default().push(Candidate {
                index,
                file,
                place,
                value: &document.value,
            });
        }
    }
    let mut copies = Vec::new();
    for mut namesakes in by_name.into_values() {
        // The likeliest original comes first, and of its versions the newest.
        namesakes.sort_by_cached_key(|one| {
            let derived =
                one.file.folders.iter().filter(|folder| folders::is_derived(folder)).count();
            let standing =
                (is_plain(one.file), derived, !one.place.is_in_path, one.place.is_working);
            (standing, one.file.folders.len(), std::cmp::Reverse(one.place.version.clone()))
        });
        let mut originals: Vec<Candidate> = Vec::new();
        for one in namesakes {
            match originals.iter().find(|original| is_plain(one.file) && one.is_copy_of(original)) {
                Some(original) => copies.push((one.index, original.file.path.clone())),
                None => originals.push(one),
            }
        }
    }
    copies
}

impl Candidate<'_> {
    /// Two events in different folders may well have the same name and the same text.
    fn is_copy_of(&self, original: &Candidate) -> bool {
        let (own, other) = (self.place, original.place);
        let is_same_version = other.version.is(own.version.as_str());
        if !is_same_version && own.is_in_path {
            return false;
        }
        let own_folders =
            self.file.folders.iter().filter(|folder| !original.file.folders.contains(folder));
        let is_derived = own_folders.clone().any(|folder| folders::is_derived(folder));
        let has_same_id =
            identifier(self.value).is_some_and(|id| identifier(original.value) == Some(id));
        let subject = |place: &'_ Place| {
            place.scope.iter().rfind(|folder| !folders::is_filler(folder)).cloned()
        };
        if self.value == original.value {
            return is_derived
                || has_same_id
                || self.place.is_working
                    && is_named_like_an_export(self.file)
                    && own.scope != other.scope
                || subject(own) == subject(other);
        }
        // A copy may be out of date, or have had its references written into it.
        let fields = |value: &Value| {
            value["properties"].as_object().map(|all| all.keys().cloned().collect::<Vec<_>>())
        };
        let is_flattened = is_named_like_an_export(self.file)
            && own.scope != other.scope
            && fields(self.value).is_some_and(|own| fields(original.value) == Some(own))
            && ["title", "description", "required"]
                .iter()
                .all(|key| self.value[key] == original.value[key])
            && (is_derived || self.file.path.stem() == "latest");
        is_flattened || is_derived && is_same_version && has_same_id
    }
}

/// `<Name>/<version>.json`, as `export schemas` writes.
fn is_named_like_an_export(file: &File) -> bool {
    let has_version = is_named_version(file) || file.path.stem() == "latest";
    has_version && file.path.extension() == "json" && !file.folders.is_empty()
}

/// What flattening leaves as it is at the top of a schema that has fields.
fn outline(file: &File) -> Option<String> {
    let value = &file.parsed()?.value;
    let fields: Vec<_> = value["properties"].as_object()?.keys().collect();
    Some(format!("{fields:?} {} {} {}", value["title"], value["description"], value["required"]))
}

/// A folder of nothing but `<Name>/<version>.json`, of which most are copies, is an export. The
/// rest of it are copies too, under other names.
fn exports(files: &mut [File]) {
    let is_copy = |file: &File| matches!(file.role, Role::Copy(_));
    let export_folder = |file: &File| file.path.parent().parent();
    // An export names a folder for the type's id, which need not be the name of its file.
    let is_unversioned =
        |file: &File| is_named_like_an_export(file) && file.path.stem() == "latest";
    let is_source = |file: &&File| {
        is_plain(file)
            && !is_named_like_an_export(file)
            && !file.folders.iter().any(|folder| folders::is_derived(folder))
    };
    let has_any = files.iter().any(is_unversioned);
    let sources: BTreeSet<_> = if has_any {
        files.iter().filter(is_source).filter_map(outline).collect()
    } else {
        BTreeSet::new()
    };
    let is_from_elsewhere = |file: &File| {
        matches!(&file.role, Role::Copy(original) if original.below(&export_folder(file)).is_none())
            || is_plain(file)
                && is_unversioned(file)
                && outline(file).is_some_and(|own| sources.contains(&own))
    };
    let suspects: BTreeSet<_> = files
        .iter()
        .filter(|file| is_named_like_an_export(file) && is_from_elsewhere(file))
        .map(export_folder)
        .collect();
    for folder in suspects {
        let is_inside =
            |file: &File| (is_plain(file) || is_copy(file)) && file.path.below(&folder).is_some();
        let inside: Vec<_> = files.iter().filter(|file| is_inside(file)).collect();
        let is_export = inside
            .iter()
            .all(|file| is_named_like_an_export(file) && export_folder(file) == folder)
            && inside.iter().filter(|file| is_from_elsewhere(file)).count() * 4 >= inside.len();
        let is_exported =
            |file: &File| is_export && is_inside(file) && (is_plain(file) || is_unversioned(file));
        for file in files.iter_mut().filter(|file| is_exported(file)) {
            file.decide(Role::Skipped, "it is in a folder of exported schemas");
        }
    }
}

/// Among the files of one type, settles those that claim the same version, or none.
fn versions(files: &mut [File]) {
    let mut types = BTreeMap::<_, Vec<(usize, Place)>>::new();
    for (index, file) in files.iter().enumerate().filter(|(_, file)| is_plain(file)) {
        let Some(place) = file.place.clone() else { continue };
        types.entry((place.name.clone(), place.scope.clone())).or_default().push((index, place));
    }
    for mut members in types.into_values().filter(|members| members.len() > 1) {
        members.sort_by_key(|(index, place)| {
            (place.is_working, !place.is_in_path, files[*index].path.as_str().len())
        });
        let mut kept: Vec<(usize, Version)> = Vec::new();
        for (index, place) in members {
            let same = kept.iter().find(|(_, version)| version.is(place.version.as_str()));
            let newest = kept.iter().max_by_key(|(_, version)| version);
            let is_beside = |other: usize| files[other].path.parent() == files[index].path.parent();
            let source = if place.version.is_numbered() { same } else { same.or(newest) };
            // `order.json` beside only `order.v2.json` is more likely the first than the newest.
            let may_be_the_first = !place.version.is_numbered()
                && !kept.is_empty()
                && kept.iter().all(|(other, version)| is_beside(*other) && version.major() > 1);
            if place.is_working
                && let Some((original, _)) = source
            {
                let original = files[*original].path.clone();
                let reason = format!("it is the working copy of `{original}`");
                files[index].decide(Role::WorkingCopy(original), reason);
            } else if same
                .is_some_and(|(other, _)| is_beside(*other) && is_named_version(&files[index]))
            {
                // Two files that are named for one version are an error, which the reader reports.
            } else if same.is_some() || may_be_the_first {
                files[index].place = Some(Place { twin: Some(files[index].path.clone()), ..place });
            } else {
                kept.push((index, place.version));
            }
        }
    }
}
