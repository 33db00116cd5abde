//! What the first release called a project's types, so that its addresses and names still answer.
//!
//! It took a file for a type and `<Name>/<semantic version>` for a version, and numbered namesakes
//! in order. These rules are a record of that, and must not be improved.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::json_schema::{definitions_in, only_holds_definitions};
use crate::config::Dialect;
use crate::inventory::{File, Input, Inventory, Role};
use crate::model::{
    Catalog, DefinitionId, FormerType, FormerTypes, FormerVersion, Kind, Type, Version,
    by_first_word, short_event_names,
};
use crate::naming::{FileNames, safe_part};
use crate::schema::{DocumentId, Draft, Location, keyword};
use crate::source::{Entry, SourcePath};

const USUAL: &str = "definitions";

/// A name and a module.
type Key = (String, Option<String>);

/// A file that the release read.
struct Seen<'a> {
    file: &'a File,
    value: &'a Value,
    folders: Vec<&'a str>,
    version: Option<Version>,
}

/// What the release went by, apart from the files.
struct Settings {
    dialect: Option<Dialect>,
    /// Whether today's project is the whole root, of which it read only `definitions/`.
    is_widened: bool,
    is_in_definitions: bool,
    has_groups: bool,
    /// The name of each outermost folder that has files.
    top_names: FxHashMap<SourcePath, String>,
}

impl Settings {
    fn of(input: &Input, inventory: &Inventory) -> Settings {
        let is_widened = input.config.definitions.is_empty()
            && input.folders == [SourcePath::default()]
            && matches!(input.sources.entry(&SourcePath::new(USUAL)), Entry::Folder(_));
        let mut top_names = FxHashMap::default();
        let top_depth = if is_widened { 1 } else { 0 };
        for file in inventory.files.iter().filter(|file| file.folders.len() <= top_depth) {
            let name = |folder: &SourcePath| input.sources.folder_name(folder);
            top_names.entry(file.path.parent()).or_insert_with_key(name);
        }
        Settings {
            dialect: input.dialect,
            is_widened,
            is_in_definitions: input.folders.iter().any(|folder| folder.file_name() == USUAL),
            has_groups: !input.config.groups.is_empty(),
            top_names,
        }
    }
}

/// `inventory` is held until they are asked for.
pub(crate) fn types(input: &Input, inventory: Arc<Inventory>) -> FormerTypes {
    let settings = Settings::of(input, &inventory);
    FormerTypes::found_by(Box::new(move |catalog| find(&settings, &inventory, catalog)))
}

fn find(settings: &Settings, inventory: &Inventory, catalog: &Catalog) -> Vec<FormerType> {
    let mut slugs = FileNames::default();
    // The names in the other formats are as they were, but for the numbers of namesakes.
    if catalog.conventions.modules_are_groups {
        let own = catalog.types().filter(|ty| ty.data().conventions.modules_are_groups);
        return own.map(|ty| unchanged(ty, slugs.name(ty.name()))).collect();
    }
    let files = seen(settings.is_widened, inventory);
    let has_events = has_events(settings, &files);
    let today = Today::new(catalog);
    let mut found = BTreeMap::<Key, Vec<FormerVersion>>::new();
    for one in
        files.iter().filter(|one| if has_events { one.version.is_some() } else { one.is_schema() })
    {
        for (key, pointer) in one.types(settings, has_events) {
            let version = one.version.clone().unwrap_or_else(Version::none);
            found.entry(key).or_default().push(today.version(one.file, &pointer, version));
        }
    }
    let groups = groups(&found, has_events, catalog, settings.has_groups);
    let types = found.into_iter().zip(groups).map(|(((name, _), mut versions), group)| {
        versions.sort_by(|a, b| a.version.cmp(&b.version));
        let is_shared = is_shared(&versions, catalog);
        FormerType {
            slug: slugs.name(&name),
            name,
            is_event: has_events && !is_shared,
            is_published: !is_shared,
            group,
            versions,
        }
    });
    types.collect()
}

fn unchanged(ty: Type, slug: String) -> FormerType {
    let versions = ty.versions().map(|one| FormerVersion {
        version: one.version().clone(),
        now: Some(one.id),
        own_schema: None,
    });
    FormerType {
        name: ty.name().to_owned(),
        slug,
        is_event: false,
        is_published: ty.is_published(),
        group: None,
        versions: versions.collect(),
    }
}

fn is_shared(versions: &[FormerVersion], catalog: &Catalog) -> bool {
    versions
        .iter()
        .filter_map(|one| one.now)
        .any(|id| catalog.get(id.of).data().kind == Kind::Shared)
}

/// It read only `definitions/` wherever there was one.
fn seen(is_widened: bool, inventory: &Inventory) -> Vec<Seen<'_>> {
    let usual = SourcePath::new(USUAL);
    let files = inventory
        .files
        .iter()
        .filter(|file| ["json", "yml", "yaml"].contains(&file.path.extension().as_str()));
    let files = files.filter(|file| !is_widened || file.path.below(&usual).is_some());
    let seen = files.filter_map(|file| {
        let folders = file.folders.iter().skip(is_widened.into()).map(String::as_str).collect();
        Some(Seen {
            file,
            value: &file.parsed()?.value,
            folders,
            version: Version::semantic(file.path.stem()),
        })
    });
    seen.filter(|one| {
        ["openapi", "swagger", "asyncapi"].iter().all(|key| keyword::get(one.value, key).is_none())
    })
    .collect()
}

fn has_events(settings: &Settings, files: &[Seen]) -> bool {
    let has_private_key = |one: &Seen| {
        one.value.as_object().is_some_and(|keys| keys.keys().any(|key| key.starts_with('_')))
    };
    let is_plain = |one: &Seen| one.version.is_none() && one.is_schema() && !has_private_key(one);
    let guess = || {
        files.iter().any(|one| one.version.is_some() && has_private_key(one))
            || !files.iter().any(is_plain) && settings.is_in_definitions
    };
    settings.dialect.map_or_else(guess, |dialect| dialect == Dialect::Events)
}

impl Seen<'_> {
    fn is_schema(&self) -> bool {
        let is_telling = |(key, held): (&String, &Value)| match key.as_str() {
            "$ref" => held.is_string(),
            "allOf" | "anyOf" | "oneOf" | "enum" | "prefixItems" => held.is_array(),
            "type" => ["object", "array", "string", "integer", "number", "boolean", "null"]
                .contains(&held.as_str().unwrap_or_default()),
            key => {
                keyword::holds(key) == keyword::Holds::NamedSchemas
                    && key != "dependencies"
                    && held.as_object().is_some_and(|named| named.values().all(Value::is_object))
            }
        };
        let is_named_so =
            self.version.is_some() || self.file.path.stem().to_lowercase().ends_with(".schema");
        is_named_so && (self.value.is_object() || self.value.is_boolean())
            || self.file.is_like_a_schema()
            || Draft::declared(self.value).is_some()
            || self.value.as_object().is_some_and(|keys| keys.iter().any(is_telling))
    }

    /// Each type that the file was, with its JSON pointer.
    fn types(&self, settings: &Settings, has_events: bool) -> Vec<(Key, String)> {
        let (path, joined) =
            (&self.file.path, |folders: &[&str]| (!folders.is_empty()).then(|| folders.join("/")));
        let stem = path
            .stem()
            .strip_suffix(".schema")
            .filter(|name| !name.is_empty())
            .unwrap_or(path.stem());
        let (name, module) = match (&self.version, self.folders.split_last()) {
            (Some(_), Some((name, modules))) => ((*name).to_owned(), joined(modules)),
            (Some(_), None) => (settings.top_names[&path.parent()].clone(), None),
            (None, _) => {
                let folder =
                    path.parts().rev().nth(1).filter(|folder| stem == "schema" && *folder != "..");
                (folder.unwrap_or(stem).to_owned(), joined(&self.folders))
            }
        };
        let inner = if has_events { Vec::new() } else { definitions_in(self.value) };
        if inner.is_empty() || !only_holds_definitions(self.value) {
            return vec![((name, module), String::new())];
        }
        let module = module.map_or_else(|| name.clone(), |folder| format!("{folder}/{name}"));
        inner
            .into_iter()
            .map(|(name, pointer)| ((name.clone(), Some(module.clone())), pointer))
            .collect()
    }
}

/// The slug of each type's group. Those of `[[groups]]` are as they were.
fn groups(
    found: &BTreeMap<Key, Vec<FormerVersion>>,
    has_events: bool,
    catalog: &Catalog,
    is_configured: bool,
) -> Vec<Option<String>> {
    let main: Vec<_> = found
        .iter()
        .filter(|(_, versions)| !is_shared(versions, catalog))
        .map(|(key, _)| key)
        .collect();
    let names: Vec<_> = main.iter().map(|(name, _)| name.as_str()).collect();
    let short = short_event_names(if has_events { names.clone() } else { Vec::new() }, &names);
    let is_flat = main.iter().all(|(_, module)| module.is_none());
    let by_word = if is_flat {
        by_first_word(&short.iter().map(String::as_str).collect::<Vec<_>>())
    } else {
        None
    };
    let loose = if has_events { "Events" } else { "Types" };
    let group = |key: &Key| {
        let at = main.binary_search(&key).ok()?;
        let word = by_word.as_ref().and_then(|words| words[at].as_deref());
        key.1.as_deref().or((!is_configured).then(|| word.unwrap_or(loose))).map(safe_part)
    };
    found.keys().map(group).collect()
}

/// Where each schema is in today's catalog.
struct Today<'a> {
    catalog: &'a Catalog,
    definitions: FxHashMap<(&'a SourcePath, &'a str), DefinitionId>,
    roots: OnceCell<FxHashMap<&'a SourcePath, DocumentId>>,
}

impl<'a> Today<'a> {
    fn new(catalog: &'a Catalog) -> Self {
        let definitions = catalog
            .definitions()
            .filter(|one| !one.schema().source().is_assembled())
            .map(|one| ((one.path(), one.data().schema.pointer.as_str()), one.id));
        Today { catalog, definitions: definitions.collect(), roots: OnceCell::new() }
    }

    fn root(&self, path: &SourcePath) -> Option<Location> {
        let roots = self.roots.get_or_init(|| {
            let files = self.catalog.schemas.roots().filter(|root| root.is_file());
            files.map(|root| (root.source().path(), root.document)).collect()
        });
        roots.get(path).copied().map(Location::root)
    }

    fn version(&self, file: &File, pointer: &str, version: Version) -> FormerVersion {
        let (path, own_schema) = match &file.role {
            Role::Copy(original) => (original, None),
            Role::WorkingCopy(original) => (original, self.root(&file.path)),
            _ => (&file.path, None),
        };
        let own_schema = own_schema.map(|root| Location { pointer: pointer.to_owned(), ..root });
        FormerVersion { version, now: self.definitions.get(&(path, pointer)).copied(), own_schema }
    }
}
