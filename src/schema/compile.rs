//! Validators, for instances and for schemas themselves. The only user of the jsonschema crate.

use std::sync::{LazyLock, Mutex, PoisonError};

use jsonschema::error::ValidationErrorKind as Kind;
use jsonschema::{PatternCache, ValidationError, meta::MetaValidator};
use serde_json::Value;

use super::keyword::subschemas;
use super::lenient::{drop_outside_refs, mend};
use super::{Draft, Patterns, long_numbers};
use crate::finding::did_you_mean;
use crate::source::Memo;
use crate::source::number::has_long_number;

/// More than this many for one instance say nothing new.
const MOST_VIOLATIONS: usize = 20;

/// One way in which an instance fails its schema.
pub(crate) struct Violation {
    /// Into the instance.
    pub(crate) pointer: String,
    pub(crate) message: String,
    pub(crate) hint: Option<String>,
    pub(crate) is_contains: bool,
    /// Whether it is only that a text is no regular expression.
    pub(crate) is_pattern: bool,
}

#[derive(Debug)]
pub(crate) struct Validator {
    compiled: jsonschema::Validator,
    /// Whether a part of the schema is outside the project, and so is not checked.
    pub(crate) is_partial: bool,
}

impl Validator {
    /// `schema` is flattened. `format` is asserted if its draft or `assert_formats` says so.
    pub(crate) fn new(
        mut schema: Value,
        assert_formats: bool,
        _patterns: &Patterns,
    ) -> Result<Validator, String> {
        mend(&mut schema);
        let is_partial = drop_outside_refs(&mut schema);
        let draft = Draft::fitting(&schema);
        Ok(Validator { is_partial, ..Validator::of_mended(schema, draft, assert_formats)? })
    }

    /// `schema` has been mended, and refers to nothing outside.
    pub(super) fn of_mended(
        mut schema: Value,
        draft: Draft,
        assert_formats: bool,
    ) -> Result<Validator, String> {
        let mut options =
            jsonschema::options().with_draft(draft.for_crate()).with_pattern_cache(pattern_cache());
        if has_long_number(&schema) {
            long_numbers::set_apart(&mut schema);
            options = options.with_keyword(long_numbers::KEYWORD, |_, rules, _| {
                Ok(Box::new(LongNumbers(rules.clone())))
            });
        }
        if assert_formats {
            options = options.should_validate_formats(true);
        }
        // The draft is settled, and people misspell its name.
        if let Some(keywords) = schema.as_object_mut() {
            keywords.shift_remove("$schema");
        }
        let compiled = options.build(&schema).map_err(|error| describe(&error).message)?;
        Ok(Validator { compiled, is_partial: false })
    }

    pub(crate) fn accepts(&self, instance: &Value) -> bool {
        self.compiled.is_valid(instance)
    }

    pub(crate) fn violations(&self, instance: &Value) -> Vec<Violation> {
        match self.accepts(instance) {
            true => Vec::new(),
            false => self
                .compiled
                .iter_errors(instance)
                .take(MOST_VIOLATIONS)
                .map(|e| describe(&e))
                .collect(),
        }
    }
}

/// Versions of a type repeat their patterns. A watcher may run for days, so the cache is begun anew now and then.
fn pattern_cache() -> PatternCache {
    const MOST_USES: usize = 10_000;
    static CACHE: LazyLock<Mutex<(PatternCache, usize)>> =
        LazyLock::new(|| Mutex::new((PatternCache::new(), 0)));
    let (cache, uses) = &mut *CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    *uses += 1;
    if *uses > MOST_USES {
        (*cache, *uses) = (PatternCache::new(), 0);
    }
    cache.clone()
}

/// The rules that `long_numbers` has set apart.
struct LongNumbers(Value);

impl<'i> jsonschema::Keyword<'i> for LongNumbers {
    fn validate(&self, instance: &'i Value) -> Result<(), ValidationError<'i>> {
        long_numbers::fault(&self.0, instance)
            .map_or(Ok(()), |message| Err(ValidationError::custom(message)))
    }

    fn is_valid(&self, instance: &'i Value) -> bool {
        long_numbers::fault(&self.0, instance).is_none()
    }
}

impl Draft {
    fn for_crate(self) -> jsonschema::Draft {
        match self {
            Draft::V4 => jsonschema::Draft::Draft4,
            Draft::V6 => jsonschema::Draft::Draft6,
            Draft::V7 => jsonschema::Draft::Draft7,
            Draft::V2019 => jsonschema::Draft::Draft201909,
            Draft::V2020 => jsonschema::Draft::Draft202012,
        }
    }

    fn meta_validator(self) -> MetaValidator<'static> {
        match self {
            Draft::V4 => jsonschema::draft4::meta::validator(),
            Draft::V6 => jsonschema::draft6::meta::validator(),
            Draft::V7 => jsonschema::draft7::meta::validator(),
            Draft::V2019 => jsonschema::draft201909::meta::validator(),
            Draft::V2020 => jsonschema::draft202012::meta::validator(),
        }
    }

    /// The draft that `schema` declares, or else the newest under which it is valid.
    pub(crate) fn fitting(schema: &Value) -> Draft {
        let mut guesses = [Draft::V2020, Draft::V7, Draft::V4].into_iter();
        let guess = || guesses.find(|draft| draft.meta_validator().is_valid(schema));
        Draft::declared(schema).or_else(guess).unwrap_or(Draft::V2020)
    }

    /// What is wrong with `schema` under this draft.
    pub(crate) fn violations(self, schema: &Value) -> Vec<Violation> {
        let validator = self.meta_validator();
        if validator.is_valid(schema) {
            return Vec::new();
        }
        let mut found: Vec<_> =
            validator.iter_errors(schema).map(|error| describe(&error)).collect();
        // The newer meta-schemas are several vocabularies, which each say the same.
        found.sort_by(|a, b| a.pointer.cmp(&b.pointer));
        found.dedup_by(|a, b| a.pointer == b.pointer);
        found
    }
}

pub(crate) fn is_regex(pattern: &str) -> bool {
    static KNOWN: Memo<String, bool> = Memo::new();
    KNOWN.get_or_insert_with(pattern.to_owned(), || jsonschema_regex::is_valid_ecma_regex(pattern))
}

pub(crate) fn knows_format(draft: Draft, name: &str) -> bool {
    jsonschema::options().is_known_format(draft.for_crate(), name)
}

/// For each of two results of `Rules`, whether it accepts all that the other does. None if that is
/// not known.
pub(crate) fn covers(both: [&Value; 2]) -> [Option<bool>; 2] {
    use jsonschema::canonical::{Containment, options};
    let canonical = |schema| {
        options()
            .with_draft(jsonschema::Draft::Draft202012)
            .should_validate_formats(true)
            .offline()
            .canonicalize(schema)
    };
    // It would round long numbers, and it can overlook the fields that an `if` evaluates.
    let is_beyond_it = |schema: &Value| {
        has_long_number(schema)
            || uses(schema, &["if"]) && uses(schema, &["unevaluatedProperties", "unevaluatedItems"])
    };
    if both.into_iter().any(is_beyond_it) {
        return [None, None];
    }
    let [Ok(one), Ok(other)] = both.map(canonical) else { return [None, None] };
    [one.covers(&other), other.covers(&one)].map(|answer| match answer {
        Ok(Containment::Yes) => Some(true),
        Ok(Containment::No) => Some(false),
        _ => None,
    })
}

fn uses(schema: &Value, keywords: &[&str]) -> bool {
    subschemas(schema)
        .any(|(keyword, _, inner)| keywords.contains(&keyword) || uses(inner, keywords))
}

fn describe(error: &ValidationError) -> Violation {
    const LONGEST: usize = 300;
    // Of the options that all fail, the one that got furthest is the one that was meant.
    if let Kind::AnyOf { context } | Kind::OneOfNotValid { context } = error.kind() {
        let reach = |inner: &ValidationError| {
            (
                inner.instance_path().as_str().matches('/').count(),
                !matches!(inner.kind(), Kind::Type { .. }),
            )
        };
        let mut firsts: Vec<_> =
            context.iter().filter_map(|errors| errors.iter().min_by_key(|e| reach(e))).collect();
        firsts.sort_by_key(|inner| std::cmp::Reverse(reach(inner)));
        if let [best, rest @ ..] = firsts.as_slice()
            && rest.first().is_none_or(|next| reach(next) < reach(best))
        {
            return describe(best);
        }
    }
    let instance = error.instance();
    let mut message = match instance.as_ref() {
        Value::Object(_) => error.masked_with("this object").to_string(),
        Value::Array(_) => error.masked_with("this array").to_string(),
        _ => error.to_string(),
    };
    if message.len() > LONGEST {
        let (head, tail) = (message.floor_char_boundary(LONGEST / 2), message.len() - LONGEST / 2);
        message.replace_range(head..message.floor_char_boundary(tail), "…");
    }
    let hint = match (error.kind(), instance.as_str()) {
        (Kind::Enum { options }, Some(wrong)) => {
            let options = options.as_array().into_iter().flatten().filter_map(Value::as_str);
            Some(did_you_mean(wrong, options, "use one of the legal values"))
        }
        _ => None,
    };
    let is_contains = matches!(error.kind(), Kind::Contains);
    if is_contains {
        message = "no item of this array is like the one that `contains` asks for".to_owned();
    }
    let is_about_regex = |kind: &Kind| matches!(kind, Kind::Format { format } if format == "regex");
    let is_pattern = is_about_regex(error.kind())
        || matches!(error.kind(), Kind::PropertyNames { error } if is_about_regex(error.kind()));
    Violation { pointer: error.instance_path().to_string(), message, hint, is_contains, is_pattern }
}
