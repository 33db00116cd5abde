//! Says which of the keywords that are written in a schema have an effect.
//!
//! Validators ignore a keyword that the schema's draft does not have, one that lacks a keyword that
//! it depends on, and, up to draft-07, one that stands beside a `$ref`.

use serde_json::Value;

use super::language::Language;
use super::{Draft, Schema, keyword};

impl<'a> Schema<'a> {
    /// Returns false if validators would ignore `key` in this schema.
    pub(crate) fn is_effective(self, key: &str) -> bool {
        let language = self.language();
        let is_hidden_by_ref = language.draft.is_some_and(Draft::ignores_ref_siblings)
            && self.has_key("$ref")
            && key != "$ref"
            && keyword::is_rule(key);

        !is_hidden_by_ref && !self.lacks_partner_of(key) && !language.lacks(key)
    }

    /// Returns whether `key` works only together with another keyword, which this schema lacks.
    fn lacks_partner_of(self, key: &str) -> bool {
        match key {
            "then" | "else" => !self.has_key("if"),
            "minContains" | "maxContains" => !self.has_key("contains"),
            "additionalItems" => !keyword::get(self.value, "items").is_some_and(Value::is_array),
            _ => false,
        }
    }

    fn has_key(self, key: &str) -> bool {
        keyword::get(self.value, key).is_some()
    }

    /// Returns the value of `keyword`, unless [`is_effective`](Self::is_effective) says that it is
    /// ignored. This works for annotations and unknown keys too.
    pub(crate) fn rule(self, keyword: &str) -> Option<Schema<'a>> {
        let value = self.get(keyword)?;
        if self.is_effective(keyword) { Some(value) } else { None }
    }

    /// Returns the items of the array under `keyword`, if it has an effect.
    pub(crate) fn rules(self, keyword: &str) -> impl Iterator<Item = Schema<'a>> + use<'a> {
        let items = self.rule(keyword).and_then(|rule| rule.value.as_array());
        items.into_iter().flatten().map(move |value| self.with(value))
    }

    /// Returns the entries of the object under `keyword`, if it has an effect.
    pub(crate) fn named_rules(
        self,
        keyword: &str,
    ) -> impl Iterator<Item = (&'a str, Schema<'a>)> + use<'a> {
        let entries = self.rule(keyword).and_then(|rule| rule.value.as_object());
        entries.into_iter().flatten().map(move |(name, value)| (name.as_str(), self.with(value)))
    }

    /// Returns whether the schema has OpenAPI's `nullable: true`. It then accepts null, whatever
    /// its other keywords say.
    pub(crate) fn is_nullable(self) -> bool {
        keyword::get(self.value, "nullable") == Some(&Value::Bool(true))
    }

    /// Returns the draft that the schema or its document declares.
    pub(crate) fn declared_draft(self) -> Option<Draft> {
        self.language().draft
    }

    /// Returns the declared draft, or the newest if there is none.
    pub(crate) fn draft(self) -> Draft {
        self.declared_draft().unwrap_or(Draft::V2020)
    }

    /// Returns whether the schema's `$schema` is a meta-schema in the project.
    pub(crate) fn has_own_meta_schema(self) -> bool {
        self.language().has_own_meta_schema
    }

    /// Returns the schema's draft, together with the vocabularies that its meta-schema leaves out.
    pub(super) fn language(self) -> Language {
        match self.set.embedded_languages.get(&self.identity()) {
            Some(embedded) => *embedded,
            None => self.set.languages[self.document.0],
        }
    }
}
