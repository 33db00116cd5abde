//! Finds the type of each example file that no definition lists.

use std::collections::{BTreeMap, HashMap, HashSet};

use rayon::prelude::*;
use serde_json::{Map, Value};

use crate::finding::{Code, Finding};
use crate::inventory::{File, Input, Inventory, Role, examples_outside, is_negative, is_sample};
use crate::model::{Catalog, Definition, DefinitionId, Sample, Type, Version};
use crate::naming::FileNames;
use crate::source::SourcePath;
use crate::validate::{EventValidator, Recognition};

/// More examples of one type than this say nothing new.
const MOST_FOR_EACH: usize = 12;
/// An example pulls in at most this many others.
const MOST_PULLED: usize = 64;

/// The examples that fit, by definition. One that is meant to be copied, and does not fit the type
/// that it names, is reported.
pub(super) fn find(
    input: &Input,
    inventory: &Inventory,
    catalog: &Catalog,
    findings: &mut Vec<Finding>,
) -> BTreeMap<DefinitionId, Vec<Sample>> {
    // Authors who list examples have chosen them.
    let has_lists = catalog.definitions().any(|one| !one.data().examples.is_empty());
    let takes_samples =
        |ty: Type| ty.is_published() && ty.is_main() && !(has_lists && ty.is_filed_as_event());
    if !catalog.types().any(takes_samples) {
        return BTreeMap::new();
    }
    let outside = examples_outside(input);
    let files = inventory
        .files
        .iter()
        .filter(|file| matches!(file.role, Role::Example | Role::Data))
        .chain(&outside);
    // A file that a document pulls in is shown where that document puts it.
    let containers =
        catalog.schemas.roots().filter(|root| catalog.schemas.is_container(root.document));
    let pulled_in: HashSet<_> = containers.map(|root| root.source().path()).collect();
    let files: Vec<_> =
        files.filter(|file| file.parsed().is_some() && !pulled_in.contains(&file.path)).collect();
    let is_broken = |file: &File| matches!(file.document, Some(Err(_)));
    if files.is_empty() && !inventory.files.iter().chain(&outside).any(is_broken) {
        return BTreeMap::new();
    }
    let finder = Finder::new(input, catalog, &files);
    let unread = inventory
        .files
        .iter()
        .chain(&outside)
        .filter_map(|file| finder.unreadable(file))
        .collect::<Vec<_>>();
    let outcomes: Vec<_> = files.par_iter().map(|file| finder.place(file)).collect();

    let mut slugs = FileNames::default();
    let linked: HashSet<_> = catalog.library.attachments.iter().map(|file| &file.path).collect();
    catalog.library.attachments.iter().for_each(|file| drop(slugs.path(&file.slug, "")));
    findings.extend(
        unread.into_iter().filter(|(path, _)| !linked.contains(path)).map(|(_, fault)| fault),
    );
    let mut samples = BTreeMap::<_, Vec<Sample>>::new();
    for (file, outcome) in files.iter().zip(outcomes) {
        match outcome {
            Some(Ok((definition, value))) if takes_samples(definition.of()) => {
                let slug =
                    slugs.path(file.path.parent().join(file.path.bare_name()).as_str(), ".json");
                samples.entry(definition.id).or_default().push(Sample {
                    path: file.path.clone(),
                    slug,
                    value,
                });
            }
            // A file that prose links to is checked as such.
            Some(Err(faults)) if !linked.contains(&file.path) => findings.extend(faults),
            _ => {}
        }
    }
    for own in samples.values_mut() {
        // What is written to be copied comes before what is written for a test, and the plain before the special.
        own.sort_by_cached_key(|one| {
            (!one.path.parts().any(is_sample), one.path.bare_name().len())
        });
        own.truncate(MOST_FOR_EACH);
    }
    samples
}

struct Finder<'a> {
    input: &'a Input<'a>,
    validator: EventValidator<'a>,
    /// By their names and headings, with only letters and digits.
    by_name: HashMap<String, Vec<Type<'a>>>,
    values: HashMap<&'a SourcePath, &'a Value>,
}

fn squashed(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl<'a> Finder<'a> {
    fn new(input: &'a Input, catalog: &'a Catalog, files: &[&'a File]) -> Self {
        let mut by_name = HashMap::<_, Vec<_>>::new();
        for ty in catalog.types().filter(|ty| ty.is_published()) {
            let names =
                [ty.name(), ty.name().trim_end_matches("schema"), ty.label(), ty.short_name()]
                    .map(squashed);
            names
                .into_iter()
                .collect::<indexmap::IndexSet<_>>()
                .into_iter()
                .for_each(|name| by_name.entry(name).or_default().push(ty));
        }
        let values =
            files.iter().filter_map(|file| Some((&file.path, &file.parsed()?.value))).collect();
        Finder { input, validator: EventValidator::new(catalog), by_name, values }
    }

    /// The definition that `file` is an example of, with its value; or else what is wrong with it.
    fn place(&self, file: &File) -> Option<Result<(Definition<'a>, Value), Vec<Finding>>> {
        let document = file.parsed()?;
        let value = self.expanded(&file.path, &document.value, &mut { MOST_PULLED });
        let (by_path, identity) = (self.named_by_path(file), self.validator.identify(&value));
        let (mut candidates, body, is_certain) = match identity.recognition {
            Recognition::Stated => (identity.candidates, identity.body, true),
            _ if !by_path.is_empty() && file.role == Role::Example => {
                let alike = by_path
                    .iter()
                    .copied()
                    .filter(|one| self.validator.shares_a_field(*one, &value));
                (alike.collect(), &value, true)
            }
            // Other data counts only if it has the name of a schema beside it.
            _ if file.role == Role::Data => {
                let is_beside = |one: &Definition| {
                    one.path().parent() == file.path.parent()
                        && one.of().name() == file.path.bare_name()
                };
                (by_path.iter().copied().filter(is_beside).collect(), &value, false)
            }
            _ => (Vec::new(), &value, false),
        };
        if identity.recognition == Recognition::Guessed
            && file.role == Role::Example
            && candidates.is_empty()
        {
            candidates = self.validator.identify(&value).candidates;
            candidates.retain(|one| self.validator.knows_most_fields(*one, &value));
        }
        candidates.retain(|one| one.is_whole());
        let in_path = |one: &Definition| {
            one.of().data().subjects.iter().filter(|subject| file.folders.contains(subject)).count()
        };
        candidates.sort_by_cached_key(|one| {
            (
                by_path.iter().position(|named| named.id == one.id).unwrap_or(usize::MAX),
                std::cmp::Reverse(in_path(one)),
            )
        });
        let nearest = *candidates.first()?;
        if file.path.parts().any(|part| {
            is_negative(part, nearest.of().title()) && is_negative(part, nearest.of().label())
        }) {
            return None;
        }
        if let Some(fitting) = candidates.into_iter().find(|one| self.validator.accepts(*one, body))
        {
            return Some(Ok((fitting, value.clone())));
        }
        // A test's input may be wrong on purpose without saying so.
        let is_to_be_copied =
            is_certain && file.role == Role::Example && file.path.parts().any(is_sample);
        let faults = is_to_be_copied.then(|| self.validator.schema_findings(nearest, body))?;
        let place = |fault: Finding| {
            let at = document.value.pointer(fault.pointer()).unwrap_or(&document.value);
            document.mark(at, fault.into_warning())
        };
        Some(Err(faults.into_iter().take(1).map(place).collect()))
    }

    /// A warning for a file that is meant to be copied, is named for a type, and does not parse.
    fn unreadable<'f>(&self, file: &'f File) -> Option<(&'f SourcePath, Finding)> {
        let fault = file.document.as_ref()?.as_ref().err()?;
        let is_to_be_copied = file.path.parts().any(is_sample)
            && !file.path.parts().any(|part| is_negative(part, ""));
        let is_meant = is_to_be_copied
            && !matches!(file.role, Role::Definition(_))
            && !self.named_by_path(file).is_empty();
        is_meant.then(|| (&file.path, fault.clone().recoded(Code::UnreadableExample)))
    }

    /// The definitions that the path of `file` names, the likeliest first.
    fn named_by_path(&self, file: &File) -> Vec<Definition<'a>> {
        let said = file.as_example(&self.input.config.layout);
        let (said_name, said_version) =
            said.map_or((None, None), |parts| (parts.name, parts.version));
        let stem = file.path.bare_name();
        let cuts = stem.rmatch_indices(['.', '-', '_', '$', ' ']).map(|(at, _)| &stem[..at]);
        let names = said_name
            .as_deref()
            .into_iter()
            .chain([stem])
            .chain(cuts)
            .chain(file.folders.iter().rev().map(String::as_str));
        let parts = said_version
            .as_deref()
            .into_iter()
            .chain(stem.split('.').skip(1))
            .chain(file.folders.iter().rev().map(String::as_str));
        let versions: Vec<_> = parts.filter(|part| Version::recognise(part).is_some()).collect();
        let mut found = Vec::new();
        for name in names {
            let mut types = self.by_name.get(&squashed(name)).cloned().unwrap_or_default();
            types.sort_by_key(|ty| {
                std::cmp::Reverse(
                    ty.data()
                        .subjects
                        .iter()
                        .filter(|subject| file.folders.contains(subject))
                        .count(),
                )
            });
            for ty in types {
                match versions.iter().find_map(|version| ty.version(version)) {
                    Some(definition) => found.push(definition),
                    None => found.extend(ty.versions().rev()),
                }
            }
        }
        found
    }

    /// `value` with each `$ref` to another example replaced by that. A key beside the `$ref` wins.
    fn expanded(&self, path: &SourcePath, value: &Value, allowance: &mut usize) -> Value {
        let keys = match value {
            Value::Object(keys) => keys,
            Value::Array(list) => {
                return list.iter().map(|item| self.expanded(path, item, allowance)).collect();
            }
            scalar => return scalar.clone(),
        };
        let target = value["$ref"].as_str().map(|written| path.parent().join(written));
        let pulled = match target {
            Some(target) if *allowance > 0 => self.values.get_key_value(&target),
            _ => None,
        };
        let mut whole = Map::new();
        if let Some((path, base)) = pulled {
            *allowance -= 1;
            match self.expanded(path, base, allowance) {
                Value::Object(inherited) => whole = inherited,
                other => return other,
            }
        }
        let own = keys.iter().filter(|(key, _)| pulled.is_none() || *key != "$ref");
        whole.extend(own.map(|(key, inner)| (key.clone(), self.expanded(path, inner, allowance))));
        Value::Object(whole)
    }
}
