//! What a shape says for people to read.

use serde_json::Value;

use super::Shape;
use super::values::constant_options;
use crate::schema::{Schema, keyword};

/// The keys that hold a description, in the order in which they win.
pub(crate) const DESCRIPTION: [&str; 4] =
    ["_description", "_docs", "markdownDescription", "description"];
/// The keys that describe the form of a value.
pub(crate) const FORM: [&str; 2] = ["_format", "_typehint"];
/// The keys that describe each value: by its name, or in a list that runs beside the values.
pub(crate) const VALUE_DESCRIPTIONS: [&str; 6] = [
    "x-enum-description",
    "x-enum-descriptions",
    "x-enumDescriptions",
    "markdownEnumDescriptions",
    "enumDescriptions",
    "meta:enum",
];
/// What the value's type is called in the language that a schema was translated from.
pub(crate) const TYPE_NAME: &str = "_type_name";

/// What Avro's rules for reading one schema's data with another need to know of a type.
pub(crate) const AVRO: &str = "_avro";

/// The keys that list the usual values, without refusing others.
const KNOWN_VALUES: [&str; 2] = ["_enum", "x-extensible-enum"];

/// Whether a key begins with `_`, and has no meaning in a shape.
pub(in crate::schema) fn is_passed_over(key: &str) -> bool {
    let mut known = DESCRIPTION.iter().chain(&FORM).chain(&KNOWN_VALUES).chain(&[TYPE_NAME, AVRO]);
    keyword::is_private(key) && !known.any(|known| *known == key)
}

/// Whether `held` has words that were parsed as a fraction, such as `1.10`. They are shown as they are written.
pub(in crate::schema) fn has_unquoted_words(key: &str, held: &Value) -> bool {
    match held {
        Value::Array(list) => VALUE_DESCRIPTIONS.contains(&key) && list.iter().any(Value::is_f64),
        Value::Object(map) => VALUE_DESCRIPTIONS.contains(&key) && map.values().any(Value::is_f64),
        _ => held.is_f64() && (DESCRIPTION.contains(&key) || FORM.contains(&key)),
    }
}

impl<'a> Shape<'a> {
    /// Its members in the order in which their words win: what is written in place comes before what
    /// it refers to.
    fn nearest_first(&self) -> Vec<Schema<'a>> {
        let mut members = self.members.clone();
        members.sort_by_key(|member| member.distance);
        members.into_iter().map(|member| member.schema).collect()
    }

    fn text(&self, keys: &[&str]) -> Option<Schema<'a>> {
        let is_said =
            |held: &Schema| !held.value.is_null() && held.value.as_str().map(str::trim) != Some("");
        let found = self.members.iter().filter_map(|member| {
            Some((
                keys.iter().filter_map(|key| member.schema.get(key)).find(is_said)?,
                member.distance,
            ))
        });
        found.min_by_key(|(_, distance)| *distance).map(|(held, _)| held)
    }

    /// The nearest description, as the value that holds its Markdown.
    pub(crate) fn description(&self) -> Option<Schema<'a>> {
        self.text(&DESCRIPTION)
    }

    /// The nearest note on the form of the value, as the value that holds its Markdown.
    pub(crate) fn form(&self) -> Option<Schema<'a>> {
        self.text(&FORM)
    }

    /// The name of its type, where that is not one of JSON's.
    pub(crate) fn type_name(&self) -> Option<&'a str> {
        self.get(TYPE_NAME)?.as_str()
    }

    /// The usual values, if it names some and allows others too.
    pub(crate) fn known_values(&self) -> Option<&'a Vec<Value>> {
        KNOWN_VALUES.into_iter().find_map(|key| self.get(key)?.as_array())
    }

    /// Whether one of `VALUE_DESCRIPTIONS` describes values that it lists.
    pub(crate) fn describes_values(&self) -> bool {
        let is_table = |held: &Value| held.is_object() || held.is_array();
        VALUE_DESCRIPTIONS.into_iter().any(|key| self.get(key).is_some_and(is_table))
            && (self.values().is_some() || self.known_values().is_some())
    }

    /// The author's words for one of its values.
    pub(crate) fn value_description(&self, value: &Value) -> Option<Schema<'a>> {
        let name = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let in_table = |member: Schema<'a>| {
            let table = VALUE_DESCRIPTIONS.into_iter().find_map(|key| member.get(key))?;
            let beside = || {
                let listed =
                    std::iter::once("enum").chain(KNOWN_VALUES).find_map(|key| member.get(key))?;
                let place = listed.value.as_array()?.iter().position(|own| own == value)?;
                Some(table.with(table.value.get(place)?))
            };
            table.get(&name).or_else(beside)
        };
        let of_option = || {
            let mut options = self.members().filter_map(constant_options).flatten();
            let (option, _) = options.find(|(_, own)| *own == value)?;
            Shape::of(option).description().or(option.get("title"))
        };
        self.nearest_first().into_iter().find_map(in_table).or_else(of_option)
    }

    /// Every keyword that holds data rather than schemas, the nearest first, without repeats.
    pub(crate) fn keywords(&self) -> Vec<(&'a str, &'a Value)> {
        let mut found: Vec<(&str, &Value)> = Vec::new();
        for member in self.nearest_first() {
            let nearer = found.len();
            for (key, value) in member.value.as_object().into_iter().flatten() {
                let repeats = found[..nearer].iter().any(|(known, nearer)| {
                    known == key && (*nearer == value || keyword::is_annotation(key))
                });
                let is_resolved =
                    keyword::REFERENCES.contains(&key.as_str()) && member.target_index().is_some();
                if keyword::holds(key) == keyword::Holds::Data
                    && !(repeats || is_resolved || keyword::is_private(key))
                    && !keyword::IDENTITY.contains(&key.as_str())
                    && member.is_effective(key)
                {
                    found.push((key, value));
                }
            }
        }
        found
    }

    /// The keys that begin with `_`, and have no meaning here.
    pub(crate) fn private_keywords(&self) -> Vec<(&'a str, &'a Value)> {
        let all = self.members().filter_map(|member| member.value.as_object()).flatten();
        let private = all.filter(|(key, _)| is_passed_over(key));
        private.map(|(key, value)| (key.as_str(), value)).collect()
    }

    /// The rules that are written and have no effect, each with its value.
    pub(crate) fn ignored(&self) -> Vec<(&'a str, &'a Value)> {
        let of_member = |member: Schema<'a>| {
            let all = member.value.as_object().into_iter().flatten();
            all.filter(move |(key, _)| !member.is_effective(key) && keyword::is_rule(key))
        };
        // People repeat the target's `type`, and `true` is no rule.
        let is_harmless = |key: &str, value: &Value| {
            key.starts_with("additional") && value == true
                || self
                    .members()
                    .any(|member| member.rule(key).is_some_and(|held| held.value == value))
        };
        let all = self.members().flat_map(of_member).map(|(key, value)| (key.as_str(), value));
        all.filter(|(key, value)| !is_harmless(key, value)).collect()
    }

    /// Each value of its discriminator, with the reference or the name that it is mapped to.
    pub(crate) fn mapping(&self) -> Vec<(&'a str, Schema<'a>)> {
        let discriminator = self.all("discriminator").next();
        discriminator.into_iter().flat_map(|held| held.entries("mapping")).collect()
    }
}
