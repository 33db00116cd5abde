//! Which keywords have an effect where they stand.

use serde_json::{Map, Value, json};

use super::translate::{require, translate};
use super::{Draft, Schema, keyword};

/// The keywords of the validation vocabulary, and then of the two for applicators.
const VOCABULARIES: [(&str, &str); 3] = [
    (
        "validation",
        "type enum const multipleOf minimum maximum exclusiveMinimum exclusiveMaximum minLength \
        maxLength pattern minItems maxItems uniqueItems minContains maxContains minProperties \
        maxProperties required dependentRequired",
    ),
    (
        "applicator",
        "allOf anyOf oneOf not if then else properties patternProperties additionalProperties \
        propertyNames dependentSchemas items prefixItems additionalItems contains",
    ),
    ("unevaluated", "unevaluatedItems unevaluatedProperties"),
];

/// What a schema is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Hash)]
pub(super) struct Language {
    /// Without one, the keywords of every draft have their effect.
    pub(super) draft: Option<Draft>,
    /// Which of `VOCABULARIES` a meta-schema of the project leaves out.
    left_out: [bool; 3],
    pub(super) has_own_meta_schema: bool,
}

impl Language {
    pub(super) fn of_draft(draft: Option<Draft>) -> Language {
        Language { draft, ..Language::default() }
    }

    /// That of the schemas whose `$schema` is `meta`, if it lists vocabularies.
    pub(super) fn of_meta_schema(meta: &Value) -> Option<Language> {
        let (listed, draft) = (meta["$vocabulary"].as_object()?, Draft::declared(meta)?);
        let left_out = VOCABULARIES.map(|(name, _)| {
            let name =
                if name == "unevaluated" && draft < Draft::V2020 { "applicator" } else { name };
            !listed.keys().any(|uri| uri.ends_with(&format!("/vocab/{name}")))
        });
        Some(Language { draft: Some(draft), left_out, has_own_meta_schema: true })
    }

    /// Whether `key` is not a keyword that it lacks.
    pub(super) fn has(self, key: &str) -> bool {
        let Some((draft, drafts)) = self.draft.zip(keyword::drafts(key)) else { return true };
        let mut left_out = VOCABULARIES.iter().zip(self.left_out).filter(|(_, is)| *is);
        // Most validators still read `dependencies`, which the specification allows.
        (drafts.contains(&draft) || key == "dependencies")
            && !left_out.any(|((_, keywords), _)| keywords.split(' ').any(|known| known == key))
    }
}

impl<'a> Schema<'a> {
    pub(super) fn language(self) -> Language {
        let embedded = self.set.embedded_languages.get(&self.identity());
        embedded.copied().unwrap_or(self.set.languages[self.document.0])
    }

    pub(crate) fn declared_draft(self) -> Option<Draft> {
        self.language().draft
    }

    /// The draft that it is written in; the newest if it names none.
    pub(crate) fn draft(self) -> Draft {
        self.language().draft.unwrap_or(Draft::V2020)
    }

    /// Whether its `$schema` is a meta-schema in the project.
    pub(crate) fn has_own_meta_schema(self) -> bool {
        self.language().has_own_meta_schema
    }

    /// False for a keyword of this schema that validators pass over.
    pub(crate) fn is_effective(self, key: &str) -> bool {
        let (language, has) = (self.language(), |key| keyword::get(self.value, key));
        let lacks_partner = match key {
            "then" | "else" => has("if").is_none(),
            "additionalItems" => !has("items").is_some_and(Value::is_array),
            "minContains" | "maxContains" => has("contains").is_none(),
            _ => false,
        };
        let is_beside_ref = language.draft.is_some_and(Draft::ignores_ref_siblings)
            && has("$ref").is_some()
            && key != "$ref"
            && keyword::is_rule(key);
        !(lacks_partner || is_beside_ref) && language.has(key)
    }

    /// The value of `keyword`, if it has an effect.
    pub(crate) fn rule(self, keyword: &str) -> Option<Schema<'a>> {
        let held = self.get(keyword)?;
        self.is_effective(keyword).then_some(held)
    }

    /// The schemas in the list under `keyword`, if it has an effect.
    pub(crate) fn rules(self, keyword: &str) -> impl Iterator<Item = Schema<'a>> + use<'a> {
        let list = self.rule(keyword).and_then(|held| held.value.as_array());
        list.into_iter().flatten().map(move |value| self.with(value))
    }

    /// The entries of the mapping under `keyword`, if it has an effect.
    pub(crate) fn named_rules(
        self,
        keyword: &str,
    ) -> impl Iterator<Item = (&'a str, Schema<'a>)> + use<'a> {
        let map = self.rule(keyword).and_then(|held| held.value.as_object());
        map.into_iter().flatten().map(move |(name, value)| (name.as_str(), self.with(value)))
    }

    /// Whether it says, as OpenAPI does, that null will do whatever its other keywords say.
    pub(crate) fn is_nullable(self) -> bool {
        keyword::get(self.value, "nullable") == Some(&Value::Bool(true))
    }

    /// Rewrites `own`, which are its keywords in draft `from`, so that they mean the same in `to`.
    pub(super) fn respell(self, own: &mut Map<String, Value>, from: Draft, to: Draft) {
        translate(own, from, to);
        // Only since 2020-12 does an item that `contains` finds count as evaluated.
        if self.language().draft == Some(Draft::V2019)
            && to == Draft::V2020
            && own.contains_key("contains")
            && self.source().text().content.contains("unevaluatedItems")
        {
            let keys = ["contains", "minContains", "maxContains"].into_iter();
            let rule: Map<_, _> = keys.filter_map(|key| own.shift_remove_entry(key)).collect();
            require(own, json!({"not": {"not": rule}}));
        }
    }
}
