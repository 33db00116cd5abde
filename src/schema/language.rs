//! Says which keywords a schema may use, given its draft and its meta-schema.
//!
//! The specification calls this a dialect. It is called a language here, because in this program a
//! dialect is an input format, such as Avro.

use serde_json::Value;

use super::{Draft, keyword};

/// A group of keywords that a meta-schema may leave out of its `$vocabulary`.
struct Vocabulary {
    /// This is the last segment of the vocabulary's URI.
    name: &'static str,
    /// These are separated by spaces.
    keywords: &'static str,
}

const VOCABULARIES: [Vocabulary; 3] = [
    Vocabulary {
        name: "validation",
        keywords: "type enum const multipleOf minimum maximum exclusiveMinimum exclusiveMaximum \
            minLength maxLength pattern minItems maxItems uniqueItems minContains maxContains \
            minProperties maxProperties required dependentRequired",
    },
    Vocabulary {
        name: "applicator",
        keywords: "allOf anyOf oneOf not if then else properties patternProperties \
            additionalProperties propertyNames dependentSchemas items prefixItems additionalItems \
            contains",
    },
    Vocabulary { name: "unevaluated", keywords: "unevaluatedItems unevaluatedProperties" },
];

/// The draft that a schema is written in, less any vocabularies that its meta-schema leaves out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Hash)]
pub(super) struct Language {
    /// If the schema names no draft, the keywords of every draft have their effect.
    pub(super) draft: Option<Draft>,
    /// This is true if the schema's `$schema` is a meta-schema in the project.
    pub(super) has_own_meta_schema: bool,
    /// For each of `VOCABULARIES`, this is true if that meta-schema leaves it out.
    omits_vocabulary: [bool; VOCABULARIES.len()],
}

impl Language {
    pub(super) fn of_draft(draft: Option<Draft>) -> Language {
        Language { draft, ..Language::default() }
    }

    /// Returns the language that `meta_schema` defines, if it has a `$vocabulary` and a known
    /// draft.
    pub(super) fn of_meta_schema(meta_schema: &Value) -> Option<Language> {
        let listed = meta_schema["$vocabulary"].as_object()?;
        let draft = Draft::declared(meta_schema)?;

        let omits_vocabulary = VOCABULARIES.map(|vocabulary| {
            let name = match vocabulary.name {
                // Before 2020-12, these keywords belonged to the applicator vocabulary.
                "unevaluated" if draft < Draft::V2020 => "applicator",
                name => name,
            };
            let suffix = format!("/vocab/{name}");
            !listed.keys().any(|uri| uri.ends_with(&suffix))
        });
        Some(Language { draft: Some(draft), has_own_meta_schema: true, omits_vocabulary })
    }

    /// Returns whether `key` is a keyword that this language does not have. It returns false for a
    /// key that is not a keyword of any draft.
    pub(super) fn lacks(self, key: &str) -> bool {
        let Some(draft) = self.draft else { return false };
        let Some(drafts) = keyword::drafts(key) else { return false };

        // Most validators still read `dependencies` in newer drafts, which the specification
        // allows.
        let is_in_draft = drafts.contains(&draft) || key == "dependencies";
        !is_in_draft || self.is_in_omitted_vocabulary(key)
    }

    fn is_in_omitted_vocabulary(self, key: &str) -> bool {
        VOCABULARIES.iter().zip(self.omits_vocabulary).any(|(vocabulary, is_omitted)| {
            is_omitted && vocabulary.keywords.split(' ').any(|keyword| keyword == key)
        })
    }
}
