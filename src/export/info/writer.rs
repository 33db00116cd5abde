//! Infos as text: each by itself, and all of them in `catalog.json`. A field that many versions have is written once.

use std::io;
use std::sync::Arc;

use serde::Serialize;
use serde_json::value::RawValue;

use super::{FieldInfo, Fields, FxIndexMap, Info, field, info_with, model};
use crate::model::{Branches, Definition, Row, View};
use crate::output::{in_memory, pretty_json, write_pretty_json};

/// The info of one version, in both of its forms.
pub(crate) struct Written {
    pub(crate) file: Box<[u8]>,
    pub(crate) line: Box<RawValue>,
}

/// The same for one field.
struct Field {
    /// As it stands in a file, two levels down.
    indented: Box<RawValue>,
    line: Box<RawValue>,
}

impl Field {
    fn of(info: &FieldInfo) -> Field {
        // Within a text, a line break is escaped.
        let indented = serde_json::to_string_pretty(info).expect(KEYS).replace('\n', "\n    ");
        Field {
            indented: RawValue::from_string(indented).expect("it is JSON"),
            line: on_one_line(info),
        }
    }
}

const KEYS: &str = "our values have only text for keys";

fn on_one_line(value: &impl Serialize) -> Box<RawValue> {
    serde_json::value::to_raw_value(value).expect(KEYS)
}

/// It has nothing for a row that is no field.
#[derive(Default)]
pub(crate) struct Writer(Branches<Option<Arc<Field>>>);

impl Writer {
    /// `rows` are the definition's `field_rows`.
    pub(crate) fn both_forms<'a>(&self, definition: Definition<'a>, rows: &[Row<'a>]) -> Written {
        let fields = self.fields(definition, rows);
        let info = info_with(definition, written(&fields, |field| &field.indented));
        let file = pretty_json(&info).as_slice().into();
        let info = Info { fields: written(&fields, |field| &field.line), ..info };
        Written { file, line: on_one_line(&info) }
    }

    pub(crate) fn line(&self, definition: Definition) -> Box<RawValue> {
        let rows = definition.field_rows();
        let fields = self.fields(definition, &rows);
        on_one_line(&info_with(definition, written(&fields, |field| &field.line)))
    }

    fn fields<'r, 'a>(
        &self,
        definition: Definition<'a>,
        rows: &'r [Row<'a>],
    ) -> Vec<(&'r str, Arc<Field>)> {
        let mut fields = Vec::with_capacity(rows.len());
        for branch in Row::branches(rows) {
            let write = |at: usize| {
                branch[at].is_field().then(|| Arc::new(Field::of(&field(definition, &branch[at]))))
            };
            let inside = self.0.inside(definition, branch, (), |_| false, write);
            let all = branch.iter().zip([write(0)].into_iter().chain(inside));
            fields.extend(all.filter_map(|(row, field)| Some((row.path.as_str(), field?))));
        }
        fields
    }
}

/// Of the fields that have one path, the first counts.
fn written<'f>(fields: &'f [(&'f str, Arc<Field>)], form: fn(&Field) -> &RawValue) -> Fields<'f> {
    let mut by_path = FxIndexMap::with_capacity_and_hasher(fields.len(), Default::default());
    for (path, field) in fields {
        by_path.entry(*path).or_insert(form(field));
    }
    Fields::Written(by_path)
}

/// Writes `catalog.json`. Each version is on a line of its own, which is made when its turn comes.
pub(crate) fn write_catalog(
    view: View,
    line_of: &(dyn Fn(Definition) -> Box<RawValue> + Sync),
    out: &mut dyn io::Write,
) -> io::Result<()> {
    struct Line<'l>(Definition<'l>, &'l (dyn Fn(Definition) -> Box<RawValue> + Sync));
    impl Serialize for Line<'_> {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            self.1(self.0).serialize(serializer)
        }
    }
    write_pretty_json(&model(view, |definition| Line(definition, line_of)), out)
}

pub(crate) fn catalog_json(view: View) -> Vec<u8> {
    in_memory(|out| write_catalog(view, &|definition| on_one_line(&super::info(definition)), out))
}
