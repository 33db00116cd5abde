//! The editions of the JSON Schema specification.

use serde_json::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Draft {
    V4,
    V6,
    V7,
    V2019,
    V2020,
}

impl Draft {
    /// Oldest first, each with the path of its meta-schema at json-schema.org.
    const ALL: [(Draft, &str); 5] = [
        (Draft::V4, "draft-04"),
        (Draft::V6, "draft-06"),
        (Draft::V7, "draft-07"),
        (Draft::V2019, "draft/2019-09"),
        (Draft::V2020, "draft/2020-12"),
    ];

    /// The draft that `uri` names, by `http` or `https`, with or without `#`.
    pub(crate) fn named(uri: &str) -> Option<Draft> {
        let rest = uri.strip_prefix("http://").or_else(|| uri.strip_prefix("https://"))?;
        let rest = rest.strip_prefix("json-schema.org/")?.trim_end_matches('#');
        let path = rest.strip_suffix("/schema")?;
        Draft::ALL.into_iter().find(|(_, known)| *known == path).map(|(draft, _)| draft)
    }

    /// The draft that a document asks for, reading through a misspelt `$schema` where it can.
    pub(crate) fn declared(root: &Value) -> Option<Draft> {
        Draft::mentioned_in(root.get("$schema")?.as_str()?)
    }

    pub(crate) fn mentioned_in(uri: &str) -> Option<Draft> {
        let mentioned = |path: &str| uri.contains(path.trim_start_matches("draft/"));
        Draft::ALL.into_iter().find(|(_, path)| mentioned(path)).map(|(draft, _)| draft)
    }

    pub(crate) fn name(self) -> &'static str {
        Draft::ALL[self as usize].1.trim_start_matches("draft/")
    }

    pub(crate) fn uri(self) -> String {
        let path = Draft::ALL[self as usize].1;
        match self <= Draft::V7 {
            true => format!("http://json-schema.org/{path}/schema#"),
            false => format!("https://json-schema.org/{path}/schema"),
        }
    }

    /// Whether a reference leads into one of the meta-schemas.
    pub(crate) fn is_meta_schema(reference: &str) -> bool {
        const VOCABULARIES: &str = "core applicator unevaluated validation meta-data content format \
            format-annotation format-assertion";
        let uri = reference.split('#').next().unwrap_or(reference);
        match uri.rsplit_once("/meta/") {
            Some((draft, vocabulary)) => {
                Draft::named(&format!("{draft}/schema")) >= Some(Draft::V2019)
                    && VOCABULARIES.split(' ').any(|known| known == vocabulary)
            }
            None => Draft::named(uri).is_some(),
        }
    }

    /// Up to draft-07, a validator ignores whatever stands beside a `$ref`.
    pub(crate) fn ignores_ref_siblings(self) -> bool {
        self <= Draft::V7
    }

    /// The keyword that holds named subschemas.
    pub(crate) fn definitions_keyword(self) -> &'static str {
        if self <= Draft::V7 { "definitions" } else { "$defs" }
    }
}
