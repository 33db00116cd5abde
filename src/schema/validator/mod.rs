//! Validates values against schemas, and schemas against their meta-schemas. Outside of tests, this
//! folder is the only user of the jsonschema crate.
//!
//! Start reading at [`Validator::new`], which prepares a schema for the crate. `explain.rs` finds
//! out why a value fails, and `violation.rs` puts that into words. `meta.rs` checks schemas
//! themselves, and `containment.rs` asks whether one schema accepts all that another does.

mod closest;
mod containment;
mod explain;
mod long_numbers;
mod meta;
mod outside_refs;
mod parts;
mod violation;

use std::sync::{Mutex, OnceLock, PoisonError};

use jsonschema::PatternCache;
use serde_json::Value;

pub(crate) use containment::Comparable;
pub(crate) use meta::knows_format;
pub(crate) use violation::Violation;

use super::normalize::normalize;
use super::{Draft, Patterns};
use explain::Explainer;
use long_numbers::LongNumberRules;
use parts::Parts;

/// A schema that has been compiled for validating values.
#[derive(Debug)]
pub(crate) struct Validator {
    compiled: jsonschema::Validator,
    /// This is true if a part of the schema is outside the project, and so is not checked.
    pub(crate) is_partial: bool,
    /// This is made for the first value that fails, from `schema` and with `settings`.
    explainer: OnceLock<Option<Explainer>>,
    schema: Value,
    settings: Settings,
}

/// All that the crate is told beside the schema.
#[derive(Debug)]
struct Settings {
    draft: Draft,
    assert_formats: bool,
    has_long_numbers: bool,
    regexes: PatternCache,
}

impl Settings {
    fn compile(&self, schema: &Value) -> Result<jsonschema::Validator, String> {
        let mut options = jsonschema::options()
            .with_draft(self.draft.for_crate())
            .with_pattern_cache(self.regexes.clone());
        if self.assert_formats {
            options = options.should_validate_formats(true);
        }
        if self.has_long_numbers {
            options = options.with_keyword(long_numbers::KEYWORD, |_, rules, _| {
                Ok(Box::new(LongNumberRules::new(rules)))
            });
        }
        options.build(schema).map_err(|error| Violation::from_error(&error).message)
    }
}

impl Validator {
    /// Compiles `schema`. The error says why it cannot be used.
    ///
    /// `schema` must have the targets of its references inside it, as the result of `flatten` or of
    /// a `Reducer` does. A reference to another document is not followed, and makes the validator
    /// partial.
    ///
    /// `format` is checked if `assert_formats` is true, and also in the drafts that always check
    /// it.
    pub(crate) fn new(
        mut schema: Value,
        assert_formats: bool,
        patterns: &Patterns,
    ) -> Result<Validator, String> {
        normalize(&mut schema);
        let is_partial = outside_refs::remove(&mut schema);

        // The crate is told the draft directly, because people misspell it in `$schema`.
        let draft = Draft::fitting(&schema);
        if let Some(keywords) = schema.as_object_mut() {
            keywords.shift_remove("$schema");
        }

        let settings = Settings {
            draft,
            assert_formats,
            has_long_numbers: long_numbers::move_to_custom_keyword(&mut schema),
            regexes: patterns.regexes.for_next_validator(),
        };
        let compiled = settings.compile(&schema)?;
        Ok(Validator { compiled, is_partial, explainer: OnceLock::new(), schema, settings })
    }

    pub(crate) fn accepts(&self, value: &Value) -> bool {
        self.compiled.is_valid(value)
    }

    /// Returns the ways in which `value` fails the schema, up to a limit.
    pub(crate) fn violations(&self, value: &Value) -> Vec<Violation> {
        // Most values are valid, and asking for a verdict is quicker than looking for errors.
        if self.accepts(value) {
            return Vec::new();
        }

        let explainer = self.explainer.get_or_init(|| self.make_explainer());
        let mut violations = explainer.as_ref().map_or_else(Vec::new, |one| one.explain(value));

        // A value that fails must never seem to pass, even if no cause is found.
        if violations.is_empty() {
            violations.push(Violation::new("", "this does not fit its schema".to_owned()));
        }
        violations
    }

    fn make_explainer(&self) -> Option<Explainer> {
        let parts = Parts::of(&self.schema, self.settings.draft);
        let compiled_parts = self.settings.compile(&parts.schema).ok()?;
        Some(Explainer::new(parts, compiled_parts))
    }
}

/// Holds compiled regular expressions, so that validators with the same pattern compile it once.
#[derive(Debug, Default)]
pub(super) struct RegexCache(Mutex<CountedCache>);

#[derive(Debug, Default)]
struct CountedCache {
    cache: PatternCache,
    /// This many validators have been compiled with it.
    uses: usize,
}

impl RegexCache {
    /// Returns the cache to compile a validator with. The crate's cache never drops an entry, and
    /// `serve --watch` may run for days, so it is replaced with an empty one now and then.
    fn for_next_validator(&self) -> PatternCache {
        const MAX_USES: usize = 10_000;

        let mut current = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        current.uses += 1;
        if current.uses > MAX_USES {
            *current = CountedCache::default();
        }
        current.cache.clone()
    }
}
