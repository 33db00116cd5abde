//! A validator in pieces. Versions of a type, and types with one envelope, have most of their fields alike, and
//! each such field is compiled once.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::{Digest, Memo, Validator, digest_of, keyword};

pub(crate) struct Piecewise {
    /// For the whole, in which the `fields` may be anything.
    outer: Arc<Validator>,
    fields: Vec<(String, Arc<Validator>)>,
}

impl Piecewise {
    /// `rules` is a result of `Rules`. One with references has its fields under `allOf`, and so stays whole.
    pub(crate) fn new(rules: &Value) -> Option<Piecewise> {
        let Some(listed) = keyword::get(rules, "properties").and_then(Value::as_object) else {
            return Some(Piecewise { outer: compiled(rules)?, fields: Vec::new() });
        };
        let (mut plain, mut fields) = (Map::new(), Vec::new());
        for (name, rule) in listed {
            if keyword::subschemas(rule).next().is_some() {
                fields.push((name.clone(), compiled(rule)?));
                plain.insert(name.clone(), true.into());
            } else {
                plain.insert(name.clone(), rule.clone());
            }
        }
        let others = rules.as_object()?.iter().filter(|(key, _)| *key != "properties");
        let mut outer: Map<_, _> = others.map(|(key, held)| (key.clone(), held.clone())).collect();
        outer.insert("properties".to_owned(), plain.into());
        Some(Piecewise { outer: compiled(&outer.into())?, fields })
    }

    pub(crate) fn accepts(&self, value: &Value) -> bool {
        let accepts_field = |(name, validator): &(String, Arc<Validator>)| {
            keyword::get(value, name).is_none_or(|field| validator.accepts(field))
        };
        self.outer.accepts(value) && self.fields.iter().all(accepts_field)
    }
}

fn compiled(rules: &Value) -> Option<Arc<Validator>> {
    static COMPILED: Memo<Digest, Option<Arc<Validator>>> = Memo::of_at_most(128);
    // A value's own hash is blind to the order of keys, and sorts them for that. Its text is quicker.
    let text = serde_json::to_vec(rules).ok()?;
    COMPILED.get(digest_of(text), || Validator::new(rules, true).ok().map(Arc::new))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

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
            let pieces = Piecewise::new(&rules).unwrap();
            assert_eq!(pieces.fields.len(), 1);
            let verdicts = values.each_ref().map(|value| pieces.accepts(value));
            assert_eq!(verdicts, [true, false, false, false, false, false, true]);
        }
    }
}
