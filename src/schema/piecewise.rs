//! A validator in pieces. Versions of a type, and types with one envelope, have most of their fields alike, and
//! each such field is compiled once.

use std::sync::Arc;

use serde_json::{Value, json};

use super::lenient::mend;
use super::{Digest, Draft, Validator, digest_of, keyword};
use crate::source::Memo;

pub(crate) struct Piecewise {
    /// For the whole, in which the `fields` may be anything.
    outer: Arc<Validator>,
    fields: Vec<(String, Arc<Validator>)>,
}

impl Piecewise {
    /// It accepts what `Validator::new` would, given the same.
    pub(crate) fn new(mut schema: Value, assert_formats: bool) -> Option<Piecewise> {
        if has_reference(&schema) {
            let outer = Arc::new(Validator::new(schema, assert_formats).ok()?);
            return Some(Piecewise { outer, fields: Vec::new() });
        }
        mend(&mut schema);
        let (draft, mut fields) = (Draft::fitting(&schema), Vec::new());
        let listed = schema.get_mut("properties").and_then(Value::as_object_mut);
        for (name, rule) in listed.into_iter().flatten() {
            if keyword::subschemas(rule).next().is_some() {
                let rule = std::mem::replace(rule, json!({}));
                fields.push((name.clone(), compiled(rule, draft, assert_formats)?));
            }
        }
        Some(Piecewise { outer: compiled(schema, draft, assert_formats)?, fields })
    }

    pub(crate) fn accepts(&self, value: &Value) -> bool {
        let accepts_field = |(name, validator): &(String, Arc<Validator>)| {
            keyword::get(value, name).is_none_or(|field| validator.accepts(field))
        };
        self.outer.accepts(value) && self.fields.iter().all(accepts_field)
    }
}

fn has_reference(schema: &Value) -> bool {
    let mut found = keyword::reference(schema).is_some();
    keyword::visit_subschemas(schema, |inner| found = found || has_reference(inner));
    found
}

fn compiled(schema: Value, draft: Draft, assert_formats: bool) -> Option<Arc<Validator>> {
    static COMPILED: Memo<Digest, Option<Arc<Validator>>> = Memo::with_max_entries(128);
    // A value's own hash sorts its keys. Its text is quicker.
    let key = digest_of((serde_json::to_vec(&schema).ok()?, draft, assert_formats));
    COMPILED.get_or_insert_with(key, || {
        Validator::of_mended(schema, draft, assert_formats).ok().map(Arc::new)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pieces_accept_what_the_whole_does() {
        let inner = json!({"properties": {"n": {"type": "integer"}}, "required": ["n"]});
        let values = [
            json!({"a": {"n": 1}, "b": "text"}),
            json!({"a": {"n": "text"}}),
            json!({"a": {}}),
            json!({"a": {"n": 1}, "b": 2}),
            json!({"a": {"n": 1}, "c": 2}),
            json!({"b": "text"}),
            json!([{"a": {}}]),
        ];
        for closer in ["additionalProperties", "unevaluatedProperties"] {
            let fields = json!({"a": inner, "b": {"type": "string"}});
            let rules = json!({"properties": fields, "required": ["a"], closer: false});
            let pieces = Piecewise::new(rules, false).unwrap();
            assert_eq!(pieces.fields.len(), 1);
            let verdicts = values.each_ref().map(|value| pieces.accepts(value));
            assert_eq!(verdicts, [true, false, false, false, false, false, true]);
        }
    }

    #[test]
    fn a_piece_is_in_the_draft_of_the_whole() {
        let fields = json!({"a": {"items": {"type": "integer"}}});
        let verdicts = [Draft::V4, Draft::V7].map(|draft| {
            let schema = json!({"$schema": draft.uri(), "properties": fields});
            Piecewise::new(schema, false).unwrap().accepts(&json!({"a": [1.0]}))
        });
        assert_eq!(verdicts, [false, true]);
    }

    #[test]
    fn a_reference_to_the_outside_loosens_the_whole() {
        let fields = json!({"a": {"items": {"$ref": "https://example.com/x.json"}}});
        let schema = json!({"properties": fields, "unevaluatedProperties": false});
        assert!(Piecewise::new(schema, false).unwrap().accepts(&json!({"b": 1})));
    }
}
