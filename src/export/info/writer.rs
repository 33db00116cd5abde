//! Infos as text: each by itself, and all of them in `catalog.json`. A field that many versions have is written once.

use std::io;
use std::sync::Arc;

use serde::Serialize;
use serde_json::value::RawValue;

use super::{
    FieldInfo, Fields, FxIndexMap, Info, by_path, field, info_with, model, resolved_field,
};
use crate::model::{BranchCache, Definition, Row, View};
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

/// This keeps the written form of the fields that many versions have alike.
type Shared<T> = BranchCache<Arc<T>>;

#[derive(Default)]
pub(crate) struct Writer {
    in_both_forms: Shared<Field>,
    lines: Shared<Box<RawValue>>,
}

impl Writer {
    /// `rows` are the definition's `field_rows`.
    pub(crate) fn both_forms<'a>(&self, definition: Definition<'a>, rows: &[Row<'a>]) -> Written {
        let fields = written(&self.in_both_forms, definition, rows, Field::of);
        let info = info_with(definition, in_form(&fields, |field| &field.indented));
        let file = pretty_json(&info).as_slice().into();
        let info = Info { fields: in_form(&fields, |field| &field.line), ..info };
        Written { file, line: on_one_line(&info) }
    }

    pub(crate) fn line(&self, definition: Definition) -> Box<RawValue> {
        let rows = definition.field_rows();
        let fields = written(&self.lines, definition, &rows, |info| on_one_line(info));
        on_one_line(&info_with(definition, in_form(&fields, |line| line)))
    }
}

/// What `write` makes of each field, by its path.
fn written<'r, 'a, T>(
    shared: &Shared<T>,
    definition: Definition<'a>,
    rows: &'r [Row<'a>],
    write: fn(&FieldInfo) -> T,
) -> FxIndexMap<&'r str, Arc<T>> {
    let mut fields = Vec::with_capacity(rows.len());
    for branch in Row::branches(rows) {
        let cached = shared.look_up(definition, branch, write, |write, resolved, _following| {
            Arc::new(write(&resolved_field(resolved)))
        });

        for (index, row) in branch.iter().enumerate().filter(|(_, row)| row.is_field()) {
            let written = match cached.as_ref().and_then(|cached| cached.get(index)) {
                Some(written) => written,
                None => Arc::new(write(&field(definition, row))),
            };
            fields.push((row.path.as_str(), written));
        }
    }
    by_path(fields)
}

fn in_form<'f, T>(fields: &'f FxIndexMap<&str, Arc<T>>, form: fn(&T) -> &RawValue) -> Fields<'f> {
    Fields::Written(fields.iter().map(|(path, field)| (*path, form(field))).collect())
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
