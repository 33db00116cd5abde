//! Finds the schemas in a project's Avro files, translates them to JSON Schema, and adds the
//! translations to the resolver, which resolves the `$ref`s between the schemas of all formats.

use std::collections::HashMap;
use std::sync::Arc;

use super::conformance;
use super::copies::CopyFinder;
use super::names::{self, Names, RootSchema};
use super::translate::translate;
use crate::finding::{Code, Finding};
use crate::inventory::{File, TypeAndVersion};
use crate::model::{Original, Version};
use crate::read::found::FoundSchema;
use crate::read::node::Report;
use crate::schema::{DocumentId, Location, Resolver};
use crate::source::{Document, Part};

/// Schemas with the same key claim to be the same version of the same type.
#[derive(PartialEq, Eq, Hash)]
struct VersionKey {
    name: String,
    scope: Vec<String>,
    version: String,
}

impl VersionKey {
    fn of(defines: &TypeAndVersion) -> VersionKey {
        VersionKey {
            name: defines.name.clone(),
            scope: defines.scope.clone(),
            version: defines.version.to_string(),
        }
    }
}

/// This is a schema whose translation has been added to the resolver.
struct AddedSchema {
    /// This is the schema's index in [`Names::roots`].
    index: usize,
    document: DocumentId,
}

/// Translates the schemas in `files`, and adds the names that they define to `names`, which must be
/// empty. Returns the schemas that are not copies of others.
pub(super) fn add(
    files: &[&File],
    names: &mut Names,
    resolver: &mut Resolver,
    report: &Report,
) -> Vec<FoundSchema> {
    let mut found = Vec::new();

    // A schema may use a name from any file, so all names are collected before any translation.
    let mut defined_versions = Vec::new();
    for file in files {
        let Some(file_defines) = &file.defines else { continue };
        match &file.document {
            Some(Ok(document)) => {
                report.borrow_mut().extend(document.repeated_keys.iter().cloned());
                let top = Part::root(document.clone());
                let roots = root_schemas(&top, &file_defines.version);
                conformance::check(&roots, report);
                warn_of_calls(&top, report);

                for root in roots {
                    defined_versions.push(type_and_version(&root, file_defines));
                    names.add(root);
                }
            }
            Some(Err(error)) => found.push(FoundSchema::unreadable(
                file_defines.clone(),
                &file.path,
                error.clone(),
                resolver,
                report,
            )),
            None => {}
        }
    }

    found.extend(add_translations(defined_versions, names, resolver, report));
    found
}

/// Translates each of `names.roots`. `defined_versions` says what each one defines, in that order.
fn add_translations(
    defined_versions: Vec<TypeAndVersion>,
    names: &Names,
    resolver: &mut Resolver,
    report: &Report,
) -> Vec<FoundSchema> {
    let mut found = Vec::new();
    let mut copy_finder = CopyFinder::new(names);
    let mut added = HashMap::<VersionKey, Vec<AddedSchema>>::new();

    for (index, mut defines) in defined_versions.into_iter().enumerate() {
        let root = &names.roots[index];
        let namesakes = added.entry(VersionKey::of(&defines)).or_default();

        // One schema is often kept both by the service that writes it and by those that read it.
        let copied = namesakes.iter().find(|other| copy_finder.is_copy(index, other.index));
        if let Some(copied) = copied {
            direct_references(index, root, copied.document, resolver);
            continue;
        }

        let (value, origins) = translate(root, names, report);
        let translation = Document::assembled(&root.part.document, value, origins);
        let document = resolver.add_unnamed(Arc::new(translation));
        direct_references(index, root, document, resolver);

        // A different schema for the same version becomes another type, which is known by its file.
        defines.distinguishing_path =
            if namesakes.is_empty() { None } else { Some(root.part.path().clone()) };
        namesakes.push(AddedSchema { index, document });

        let mut schema = FoundSchema::new(defines, Location::root(document));
        schema.original = Some(original(&root.part));
        found.push(schema);
    }
    found
}

/// Makes references to the file of `root`, and to the names that it defines, lead into `document`,
/// which is the translation of `root` or of the schema that it is a copy of. `index` is that of
/// `root` in [`Names::roots`].
fn direct_references(
    index: usize,
    root: &RootSchema,
    document: DocumentId,
    resolver: &mut Resolver,
) {
    resolver.add_copy(root.part.path(), document);
    for (name, pointer) in &root.pointers {
        let location = Location { document, pointer: pointer.clone() };
        resolver.alias(Names::reference(index, name), location);
    }
}

/// Returns the schemas at the top of a file, which is a protocol, a list of schemas or one schema.
fn root_schemas(top: &Part, version: &Version) -> Vec<RootSchema> {
    let value = top.value();
    let is_list_of_types =
        value.as_array().is_some_and(|items| items.iter().any(names::is_named_type));

    let mut namespace = String::new();
    let parts = if value["protocol"].is_string()
        && let Some(types) = top.get("types")
    {
        namespace = top.text_at("namespace").unwrap_or_default();
        types.items()
    } else if is_list_of_types {
        // To Avro the list is a union, so it may also have names such as "null". They define
        // nothing.
        top.items().into_iter().filter(|item| !item.value().is_string()).collect()
    } else {
        vec![top.clone()]
    };

    parts.into_iter().map(|part| RootSchema::new(part, &namespace, version.clone())).collect()
}

/// Warns if `top` is a protocol with `messages`, which are remote calls.
fn warn_of_calls(top: &Part, report: &Report) {
    let calls = top.child("messages");
    if top.value()["protocol"].is_string() && !calls.entries().is_empty() {
        let message = "the `messages` of a protocol are not read, so changes to them go unnoticed";
        let finding = Finding::new(Code::IgnoredKeyword, message)
            .help("define what they carry under `types`, which is read")
            .with_group_key("avro messages");
        report.borrow_mut().push(calls.mark_key(finding));
    }
}

/// Returns the type and the version that `root` defines. `from_path` is what its file's path says,
/// which is all there is for a schema without a name.
fn type_and_version(root: &RootSchema, from_path: &TypeAndVersion) -> TypeAndVersion {
    let Some(full_name) = names::full_name(root.part.value(), &root.namespace) else {
        return from_path.clone();
    };
    let namespace = names::namespace_of(&full_name);
    let mut scope: Vec<_> =
        namespace.split('.').filter(|part| !part.is_empty()).map(str::to_owned).collect();

    // The version is that of the path, or else the `v2` that ends a namespace, or else the
    // schema's `version`.
    let version_in_namespace = scope.pop_if(|last| Version::recognise(last).is_some());
    let version = if from_path.version.is_numbered() {
        Some(from_path.version.clone())
    } else {
        let text = version_in_namespace.or(root.part.text_at("version"));
        text.and_then(|text| Version::parse(&text))
    };
    TypeAndVersion::new(names::short_name(&full_name), &scope, version)
}

/// Returns the Avro schema at `part` for the site to offer as a download. A whole file is kept as
/// its author wrote it.
pub(in crate::read) fn original(part: &Part) -> Original {
    let is_whole_file = part.pointer.is_empty() && !part.document.is_assembled();
    let content = if is_whole_file {
        part.document.text().content.clone()
    } else {
        format!("{:#}\n", part.value())
    };
    Original { title: "Avro", extension: "avsc", content }
}
