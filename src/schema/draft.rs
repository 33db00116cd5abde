//! The drafts of the JSON Schema specification, and how a `$schema` names one.

use serde_json::Value;

/// A draft of JSON Schema. An older draft compares as less than a newer one.
///
/// There is no variant for draft 3. A document that uses the forms of that draft is rewritten as
/// draft 4 when it is read, and one that uses none is treated as if it named no draft.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Draft {
    V4,
    V6,
    V7,
    V2019,
    V2020,
}

/// Since 2019-09, each of these vocabularies has a meta-schema of its own, under `/meta/`.
const VOCABULARIES: [&str; 9] = [
    "core",
    "applicator",
    "unevaluated",
    "validation",
    "meta-data",
    "content",
    "format",
    "format-annotation",
    "format-assertion",
];

impl Draft {
    const ALL: [Draft; 5] = [Draft::V4, Draft::V6, Draft::V7, Draft::V2019, Draft::V2020];

    /// Returns the draft that the `$schema` of `root` asks for, even if that is slightly misspelt.
    pub(crate) fn declared(root: &Value) -> Option<Draft> {
        Draft::mentioned_in(root.get("$schema")?.as_str()?)
    }

    /// Returns the draft whose name appears anywhere in `uri`.
    pub(crate) fn mentioned_in(uri: &str) -> Option<Draft> {
        Draft::ALL.into_iter().find(|draft| uri.contains(draft.name()))
    }

    /// Returns the draft whose meta-schema is at `uri`. It allows `http` and `https`, and a final
    /// `#` or none, but no other variation.
    pub(crate) fn named(uri: &str) -> Option<Draft> {
        let address = uri.strip_prefix("http://").or_else(|| uri.strip_prefix("https://"))?;
        let path = address.strip_prefix("json-schema.org/")?.trim_end_matches('#');
        let folder = path.strip_suffix("/schema")?;
        Draft::ALL.into_iter().find(|draft| draft.folder() == folder)
    }

    /// Returns whether `uri` names the dialect of OpenAPI 3.1 or 3.2, which is 2020-12 with a few
    /// more annotations.
    pub(crate) fn is_openapi_dialect(uri: &str) -> bool {
        uri.starts_with("https://spec.openapis.org/oas/3.") && uri.contains("/dialect/")
    }

    /// Returns the usual name of the draft, such as `draft-07` or `2020-12`.
    pub(crate) fn name(self) -> &'static str {
        self.folder().trim_start_matches("draft/")
    }

    /// Returns the official URI of the draft's meta-schema.
    pub(crate) fn uri(self) -> String {
        let folder = self.folder();
        if self <= Draft::V7 {
            format!("http://json-schema.org/{folder}/schema#")
        } else {
            format!("https://json-schema.org/{folder}/schema")
        }
    }

    /// Returns the folder of the draft's meta-schema at json-schema.org.
    fn folder(self) -> &'static str {
        match self {
            Draft::V4 => "draft-04",
            Draft::V6 => "draft-06",
            Draft::V7 => "draft-07",
            Draft::V2019 => "draft/2019-09",
            Draft::V2020 => "draft/2020-12",
        }
    }

    /// Returns whether `reference` leads into the meta-schema of a draft or of a vocabulary.
    pub(crate) fn is_meta_schema(reference: &str) -> bool {
        let uri = reference.split_once('#').map_or(reference, |(uri, _)| uri);
        let Some((base, vocabulary)) = uri.rsplit_once("/meta/") else {
            return Draft::named(uri).is_some();
        };

        let draft = Draft::named(&format!("{base}/schema"));
        draft.is_some_and(|draft| draft >= Draft::V2019) && VOCABULARIES.contains(&vocabulary)
    }

    /// Returns whether validators ignore the keywords beside a `$ref`, as they do up to draft-07.
    pub(crate) fn ignores_ref_siblings(self) -> bool {
        self <= Draft::V7
    }

    /// Returns the keyword under which this draft keeps schemas for others to refer to.
    pub(crate) fn definitions_keyword(self) -> &'static str {
        if self <= Draft::V7 { "definitions" } else { "$defs" }
    }
}
