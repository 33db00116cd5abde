//! Generates an object that has the fields that its JSON Schemas ask for.
//!
//! The *goal* is the list of all the schemas that the object must fit.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde_json::{Map, Value, json};

use super::Generator;
use super::context::{Context, MAX_DEPTH};
use super::goal::Goal;
use super::keywords::{field_schemas, list};
use crate::schema::Patterns;

/// No attempt is made to meet a `minProperties` of this many fields or more.
const MAX_FIELDS: usize = 1100;

/// An object that has this many fields gets no more optional ones.
const MAX_SHOWN_FIELDS: usize = 40;

type Fields = Map<String, Value>;
type Names<'n> = IndexSet<&'n str, FxBuildHasher>;

impl Generator<'_> {
    /// Returns an object for `goal`, or `None` if no value is found for a required field.
    pub(super) fn object(&self, goal: &Goal, context: Context) -> Option<Value> {
        let mut fields = Fields::new();
        self.add_fields(&mut fields, goal.required_names().collect(), goal, context)?;

        if context.optional_levels > 0 {
            self.add_optional_fields(&mut fields, goal, context);
        }
        self.fill_to_min_properties(&mut fields, goal, context);

        Some(Value::Object(in_declared_order(fields, goal)))
    }

    /// Adds the fields with these `names`, and those that `dependentRequired` then asks for.
    ///
    /// Returns `None` if no value is found for one of them. The fields before it stay added.
    fn add_fields<'n>(
        &self,
        fields: &mut Fields,
        mut names: Names<'n>,
        goal: &Goal<'n>,
        context: Context,
    ) -> Option<()> {
        // The set of names grows while it is walked.
        let mut next = 0;
        while let Some(&name) = names.get_index(next) {
            next += 1;
            if fields.contains_key(name) {
                continue;
            }

            for dependencies in goal.values_of("dependentRequired") {
                names.extend(list(dependencies, name).iter().filter_map(Value::as_str));
            }

            let schemas = schemas_of_field(goal, name, self.evaluator.patterns);
            let value = self.search_child(&schemas, name, context)?;
            fields.insert(name.to_owned(), value);
        }
        Some(())
    }

    /// Adds each optional field for which a value is found, as long as there is room.
    fn add_optional_fields(&self, fields: &mut Fields, goal: &Goal, context: Context) {
        let max_properties = goal.size_range("minProperties", "maxProperties").max;
        let max_fields = max_properties.min(MAX_SHOWN_FIELDS);

        for name in names_to_show(goal) {
            if fields.len() >= max_fields {
                return;
            }
            if fields.contains_key(name) {
                continue;
            }

            // The field comes with the fields that it depends on, or not at all.
            let mut added = Fields::new();
            if self.add_fields(&mut added, Names::from_iter([name]), goal, context).is_none() {
                continue;
            }

            for (added_name, value) in added {
                // An object or an array that is empty only because it is too deep would mislead.
                if added_name == name && is_empty_container(&value) {
                    continue;
                }
                fields.entry(added_name).or_insert(value);
            }
        }
    }

    /// Adds fields until there are as many as `minProperties` asks for, or no name is left to try.
    fn fill_to_min_properties(&self, fields: &mut Fields, goal: &Goal, context: Context) {
        let min_properties = goal.size_range("minProperties", "maxProperties").min;
        if fields.len() >= min_properties || min_properties >= MAX_FIELDS {
            return;
        }

        for name in self.possible_field_names(goal, min_properties) {
            let name_as_value = Value::from(name.as_str());
            if !goal.values_of("propertyNames").all(|schema| self.fits(schema, &name_as_value)) {
                continue;
            }

            // A copy is extended, so that a failure leaves nothing half added.
            let mut extended = fields.clone();
            let names = Names::from_iter([name.as_str()]);
            if self.add_fields(&mut extended, names, goal, context).is_some() {
                *fields = extended;
            }
            if fields.len() >= min_properties {
                return;
            }
        }
    }

    /// Returns names that a field may have. First come those under `properties`, then some for each
    /// of the `patternProperties`, and last up to `count` invented ones.
    pub(super) fn possible_field_names(&self, goal: &Goal, count: usize) -> IndexSet<String> {
        let mut names: IndexSet<String> =
            goal.entries_of("properties").map(|(name, _)| name.to_owned()).collect();

        for (pattern, _) in goal.entries_of("patternProperties") {
            let matching = self.evaluator.patterns.texts_matching(pattern, 0);
            names.extend(matching.into_iter().take(count + 2));
        }

        for number in 1..=count {
            let preferred = if number == 1 { "other".to_owned() } else { format!("other{number}") };
            let unused_name = json!({"examples": [preferred], "not": {"enum": names}});
            names.extend(self.invent_field_name(goal, &unused_name));
        }
        names
    }

    /// Returns a name that fits both `schema` and the `propertyNames` of `goal`.
    pub(super) fn invent_field_name(&self, goal: &Goal, schema: &Value) -> Option<String> {
        let any_string = json!({"type": "string"});
        let schemas: Vec<&Value> =
            goal.values_of("propertyNames").chain([&any_string, schema]).collect();

        // The depth of the object is not known here, so the search starts at half of the depth
        // limit.
        let context = Context { depth: MAX_DEPTH / 2, ..Context::default() };
        match self.search_child(&schemas, "other", context)? {
            Value::String(name) => Some(name),
            _ => None,
        }
    }
}

/// Returns the schemas that the value of the field `name` must fit.
fn schemas_of_field<'g>(goal: &Goal<'g>, name: &str, patterns: &Patterns) -> Vec<&'g Value> {
    let mut schemas: Vec<&Value> =
        goal.schemas.iter().flat_map(|schema| field_schemas(schema, name, patterns)).collect();

    // A `false` is passed over, because an option of a `oneOf` or an `anyOf` that has not been
    // chosen yet may evaluate the field.
    if schemas.is_empty() {
        schemas.extend(goal.values_of("unevaluatedProperties").filter(|schema| **schema != false));
    }
    schemas
}

/// Returns the names of the fields that an example should show: the declared ones that are not
/// deprecated, or one entry if the object is a map.
fn names_to_show<'g>(goal: &Goal<'g>) -> IndexSet<&'g str> {
    let current = goal.entries_of("properties").filter(|(_, schema)| schema["deprecated"] != true);
    let mut names: IndexSet<&str> = current.map(|(name, _)| name).collect();

    if names.is_empty()
        && goal.values_of("additionalProperties").any(|schema| schema["type"].is_string())
    {
        names.insert("key");
    }
    names
}

fn is_empty_container(value: &Value) -> bool {
    match value {
        Value::Object(fields) => fields.is_empty(),
        Value::Array(items) => items.is_empty(),
        _ => false,
    }
}

/// Returns `fields` in the order in which the schemas declare them. Undeclared fields come last.
fn in_declared_order(fields: Fields, goal: &Goal) -> Fields {
    if fields.len() <= 1 {
        return fields;
    }

    let declared: Names = goal.entries_of("properties").map(|(name, _)| name).collect();
    if fields.keys().is_sorted_by_key(|name| declared_position(&declared, name)) {
        return fields;
    }

    let mut sorted = Vec::from_iter(fields);
    sorted.sort_by_key(|(name, _)| declared_position(&declared, name));
    sorted.into_iter().collect()
}

fn declared_position(declared: &Names, name: &str) -> usize {
    declared.get_index_of(name).unwrap_or(usize::MAX)
}
