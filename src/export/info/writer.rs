//! The *info* of a version of a type is a flat summary of its fields, links and operations. A site
//! needs each info as JSON twice: indented in a file of its own, and on one line in `catalog.json`.
//! This file writes both forms.
//!
//! The versions of a type have most of their fields in common, so the JSON of such a field is made
//! only once. The bytes are the same as if each info were serialised by itself.

use std::sync::Arc;

use rustc_hash::FxBuildHasher;
use serde_json::value::RawValue;

use super::describe::{
    FieldInfo, Fields, FxIndexMap, describe_field, describe_with_fields, to_line,
};
use crate::model::{BranchCache, Definition, Row};
use crate::output::pretty_json;

/// Writes the infos of one catalog, and remembers the fields that it has written.
#[derive(Default)]
pub(crate) struct Writer {
    in_both_forms: FieldCache<FieldJson>,
    lines: FieldCache<Box<RawValue>>,
}

/// A cache of the JSON for the rows inside each top-level field.
type FieldCache<T> = BranchCache<Arc<T>>;

/// The info of one version as JSON, in both forms.
pub(crate) struct Written {
    pub(crate) file: Box<[u8]>,
    pub(crate) line: Box<RawValue>,
}

/// The info of one field as JSON, in both forms.
struct FieldJson {
    /// This is indented as it stands in a file, two levels deep.
    indented: Box<RawValue>,
    line: Box<RawValue>,
}

impl FieldJson {
    fn of(field: &FieldInfo) -> FieldJson {
        let pretty = serde_json::to_string_pretty(field).expect("an info has only strings as keys");

        // A line break inside a JSON string is escaped, so this cannot change any value.
        let indented = pretty.replace('\n', "\n    ");
        FieldJson {
            indented: RawValue::from_string(indented).expect("indented JSON is still JSON"),
            line: to_line(field),
        }
    }
}

impl Writer {
    /// Returns the info of `definition` in both forms. `rows` must be its `field_rows`.
    pub(crate) fn both_forms<'a>(&self, definition: Definition<'a>, rows: &[Row<'a>]) -> Written {
        let fields = serialize_fields(&self.in_both_forms, definition, rows, FieldJson::of);

        let mut info = describe_with_fields(definition, in_form(&fields, |field| &field.indented));
        let file = pretty_json(&info).as_slice().into();

        info.fields = in_form(&fields, |field| &field.line);
        Written { file, line: to_line(&info) }
    }

    /// Returns the info of `definition` on one line.
    pub(crate) fn line(&self, definition: Definition) -> Box<RawValue> {
        let rows = definition.field_rows();
        let fields = serialize_fields(&self.lines, definition, &rows, |field| to_line(field));
        to_line(&describe_with_fields(definition, in_form(&fields, |line| line)))
    }
}

/// Returns what `serialize` makes of each field among `rows`, by dotted path. If several fields
/// have one path, the first counts.
fn serialize_fields<'r, 'a, T>(
    cache: &FieldCache<T>,
    definition: Definition<'a>,
    rows: &'r [Row<'a>],
    serialize: fn(&FieldInfo) -> T,
) -> FxIndexMap<&'r str, Arc<T>> {
    let mut fields = FxIndexMap::with_capacity_and_hasher(rows.len(), FxBuildHasher);

    // A branch is the row of a top-level field, followed by the rows inside it.
    for branch in Row::branches(rows) {
        let cached = cache.look_up(definition, branch, serialize, |serialize, row, _following| {
            Arc::new(serialize(&describe_field(row)))
        });

        for (index, row) in branch.iter().enumerate().filter(|(_, row)| row.is_field()) {
            // The cache has neither the top-level row, nor a branch that is unlikely to come again.
            let json = match cached.as_ref().and_then(|cached| cached.get(index)) {
                Some(json) => json,
                None => Arc::new(serialize(&describe_field(&row.resolve(definition)))),
            };
            fields.entry(row.path.as_str()).or_insert(json);
        }
    }
    fields
}

/// Returns `fields` in the form that `choose` picks from each.
fn in_form<'f, T>(fields: &'f FxIndexMap<&str, Arc<T>>, choose: fn(&T) -> &RawValue) -> Fields<'f> {
    Fields::Serialized(fields.iter().map(|(path, json)| (*path, choose(json))).collect())
}
