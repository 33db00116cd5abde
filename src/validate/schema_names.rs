//! Finds the definitions that an event names by the URL of their schema, in a field such as
//! `$schema` or `dataschema`.

use std::borrow::Cow;
use std::iter;

use rustc_hash::FxHashMap;

use crate::model::{Catalog, Definition};
use crate::source::SourcePath;

/// These top-level fields always name a schema, so a name in them that fits none is reported.
pub(super) const SCHEMA_FIELDS: [&str; 2] = ["$schema", "dataschema"];

/// The definitions of one catalog, by their *identifiers*, such as their `$id`.
pub(super) struct SchemaNames<'a> {
    catalog: &'a Catalog,
    /// The versions of a type are newest first.
    by_identifier: FxHashMap<&'a str, Vec<Definition<'a>>>,
}

impl<'a> SchemaNames<'a> {
    pub(super) fn new(catalog: &'a Catalog) -> Self {
        let mut by_identifier = FxHashMap::<&str, Vec<Definition>>::default();
        for definition in catalog.types().flat_map(|ty| ty.versions().rev()) {
            for identifier in &definition.data().wire.identifiers {
                by_identifier.entry(identifier).or_default().push(definition);
            }
        }
        SchemaNames { catalog, by_identifier }
    }

    /// Returns the definitions that `url` names.
    pub(super) fn at_url(&self, url: &str) -> Cow<'_, [Definition<'a>]> {
        // The URL may be an identifier, or may end in one after a `/` or a `:`.
        let url = url.trim_end_matches('#');
        let separators = url.match_indices(['/', ':']).map(|(offset, _)| offset);
        let suffixes = separators.flat_map(|offset| [&url[offset..], &url[offset + 1..]]);
        for identifier in iter::once(url).chain(suffixes) {
            if let Some(definitions) = self.by_identifier.get(identifier) {
                return Cow::Borrowed(definitions);
            }
        }

        // Otherwise it may be the path of a JSON or YAML file, such as `../schemas/order.json`.
        let path = SourcePath::new(url.trim_start_matches(['.', '/']));
        let has_extension = path.bare_name() != path.file_name();
        if url.contains("://") || !has_extension {
            return Cow::Borrowed(&[]);
        }
        self.catalog.definitions().filter(|one| is_whole_file_at(*one, &path)).collect()
    }
}

/// Returns whether `url` has the name and the version of `definition` among its parts.
///
/// This is asked only of a schema that has no identifier. Where that is published is not known, so
/// no URL can name it more exactly.
pub(super) fn spells_out(url: &str, definition: Definition) -> bool {
    if !definition.data().wire.identifiers.is_empty() {
        return false;
    }

    let version = definition.version();
    let mut has_name = false;
    let mut has_version = !version.is_numbered();
    for part in url.split(['/', ':', '#', '?']) {
        let part = SourcePath::new(part);
        let part = part.bare_name();

        // The name of a file may have the version in it, as `order.v2.json` has.
        let is_file_name = part == definition.path().bare_name();
        has_name |= part.eq_ignore_ascii_case(definition.of().name())
            || (is_file_name && !version.is(part));
        has_version |= version.is(part) || (is_file_name && part.contains(version.as_str()));
    }
    has_name && has_version
}

/// Returns whether the schema of `definition` is a whole file, and that file's path ends in `path`,
/// or `path` ends in the file's path.
fn is_whole_file_at(definition: Definition, path: &SourcePath) -> bool {
    let mut from_the_end = definition.path().parts().rev().zip(path.parts().rev());
    definition.data().schema.pointer.is_empty() && from_the_end.all(|(one, other)| one == other)
}
