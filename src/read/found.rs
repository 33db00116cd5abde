//! The schemas that a reader finds in its files, and how they become types with versions.

use super::node::Report;
use super::schema_files;
use crate::finding::{Code, Finding};
use crate::inventory::{TypeAndVersion, is_filler};
use crate::model::{DefinitionData, Kind, Original, TypeData, Version};
use crate::schema::{Location, Resolver, SchemaSet};
use crate::source::SourcePath;

/// A schema that has been added to the resolver, and that is one version of one type.
pub(crate) struct FoundSchema {
    pub(super) defines: TypeAndVersion,
    pub(super) location: Location,
    /// Whether the file could not be read. The schema is then an empty stand-in.
    pub(super) is_unreadable: bool,
    /// The other files that claim to be the same version.
    duplicates: Vec<SourcePath>,
    /// The text that the schema was translated from, if the site is to offer it as a download.
    pub(super) original: Option<Original>,
}

impl FoundSchema {
    pub(super) fn new(defines: TypeAndVersion, location: Location) -> FoundSchema {
        FoundSchema {
            defines,
            location,
            is_unreadable: false,
            duplicates: Vec::new(),
            original: None,
        }
    }

    /// Reports the `error` in the file at `path`, and returns an empty schema in the file's place.
    /// The type then keeps its page, and a `$ref` to the file is not reported as well.
    pub(super) fn unreadable(
        defines: TypeAndVersion,
        path: &SourcePath,
        error: Finding,
        resolver: &mut Resolver,
        report: &Report,
    ) -> FoundSchema {
        schema_files::report_broken(path, error, resolver, report);
        let stand_in = resolver.add_unnamed(schema_files::empty_schema(path));
        FoundSchema { is_unreadable: true, ..FoundSchema::new(defines, Location::root(stand_in)) }
    }

    /// Returns the model's record of this version.
    pub(super) fn to_definition(&self, schemas: &SchemaSet) -> DefinitionData {
        let version = &self.defines.version;
        let file_stem = schemas.document(self.location.document).path().stem();
        DefinitionData {
            is_unreadable: self.is_unreadable,
            duplicates: self.duplicates.clone(),
            is_immutable: file_stem == version.as_str() && Version::semantic(file_stem).is_some(),
            original: self.original.clone(),
            ..DefinitionData::new(version.clone(), self.location.clone())
        }
    }

    /// Returns the model's record of the type that this is a version of. `definitions` are all of
    /// its versions, oldest first.
    pub(super) fn to_type(&self, kind: Kind, definitions: Vec<DefinitionData>) -> TypeData {
        let TypeAndVersion { name, scope, distinguishing_path, version, .. } = &self.defines;
        let module = if scope.is_empty() { None } else { Some(scope.join("/")) };

        let mut subject_folders: Vec<_> = scope
            .iter()
            .filter(|folder| !is_filler(folder) && Version::recognise(folder).is_none())
            .cloned()
            .collect();
        // In `ping/ping.9.json`, the folder only keeps the versions together, so it says nothing
        // about the type's subject.
        subject_folders.pop_if(|folder| folder == name && version.is_numbered());

        TypeData {
            subject_folders,
            distinguishing_file: distinguishing_path.clone(),
            ..TypeData::new(name.clone(), kind, module, definitions)
        }
    }
}

/// Returns the versions of each type, oldest first, with the types in order of name.
///
/// A version that is defined twice is reported, and only its first schema is kept.
pub(super) fn group_by_type(
    mut found: Vec<FoundSchema>,
    schemas: &SchemaSet,
    report: &Report,
) -> Vec<Vec<FoundSchema>> {
    found.sort_by(|a, b| {
        let by_type = a.defines.type_key().cmp(&b.defines.type_key());
        by_type.then_with(|| a.defines.version.cmp(&b.defines.version))
    });

    let mut types: Vec<Vec<FoundSchema>> = Vec::new();
    for schema in found {
        match types.last_mut() {
            Some(versions) if versions[0].defines.type_key() == schema.defines.type_key() => {
                let previous = versions.last_mut().expect("a type has a version");
                if previous.defines.version.is(schema.defines.version.as_str()) {
                    report.borrow_mut().push(duplicate_version(&schema, previous, schemas));
                    previous
                        .duplicates
                        .push(schemas.document(schema.location.document).path().clone());
                } else {
                    versions.push(schema);
                }
            }
            _ => types.push(vec![schema]),
        }
    }
    types
}

fn duplicate_version(second: &FoundSchema, first: &FoundSchema, schemas: &SchemaSet) -> Finding {
    let first_path = schemas.document(first.location.document).path();
    let message = format!("this is also defined by `{first_path}`");
    let finding =
        Finding::new(Code::DuplicateVersion, message).help("remove or rename one of the two files");
    schemas.at(&second.location).mark(finding)
}
