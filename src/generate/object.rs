//! An object with the fields that it must have.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde_json::{Map, Value, json};

use super::fits::field_rules;
use super::goal::{Goal, entries, list};
use super::{Generator, Place};
use crate::schema::texts_matching;

const MOST_FIELDS: usize = 1100;

type Names<'n> = IndexSet<&'n str, FxBuildHasher>;

impl Generator<'_> {
    pub(super) fn object(&self, goal: &Goal, place: Place) -> Option<Value> {
        let required = goal.members.iter().flat_map(|member| list(member, "required"));
        let mut fields = Map::new();
        self.add_fields(&mut fields, required.filter_map(Value::as_str).collect(), goal, place)?;
        if place.optional_levels > 0 {
            self.add_optional_fields(&mut fields, goal, place);
        }
        let (least, _) = goal.range("minProperties", "maxProperties");
        if (fields.len() + 1..MOST_FIELDS).contains(&least) {
            for name in spare_names(self, goal, least) {
                let mut more = fields.clone();
                let is_allowed =
                    goal.all("propertyNames").all(|rule| self.fits(rule, &name.as_str().into()));
                if is_allowed
                    && self
                        .add_fields(&mut more, Names::from_iter([name.as_str()]), goal, place)
                        .is_some()
                {
                    fields = more;
                }
                if fields.len() >= least {
                    break;
                }
            }
        }
        // In the order in which the schema lists them.
        if fields.len() > 1 {
            let listed = goal.members.iter().flat_map(|member| entries(member, "properties"));
            let listed: Names = listed.map(|(name, _)| name).collect();
            let place = |name: &String| listed.get_index_of(name.as_str()).unwrap_or(usize::MAX);
            if !fields.keys().is_sorted_by_key(place) {
                let mut sorted = Vec::from_iter(fields);
                sorted.sort_by_key(|(name, _)| place(name));
                fields = sorted.into_iter().collect();
            }
        }
        Some(fields.into())
    }

    /// Each listed field for which a value is found, or in a map, one entry.
    fn add_optional_fields(&self, fields: &mut Map<String, Value>, goal: &Goal, place: Place) {
        const MOST_SHOWN: usize = 40;
        let listed = goal.members.iter().flat_map(|member| entries(member, "properties"));
        let mut names: IndexSet<_> =
            listed.filter(|(_, rule)| rule["deprecated"] != true).map(|(name, _)| name).collect();
        if names.is_empty() && goal.all("additionalProperties").any(|rule| rule["type"].is_string())
        {
            names.insert("key");
        }
        let (_, most) = goal.range("minProperties", "maxProperties");
        for name in names {
            if fields.len() >= most.min(MOST_SHOWN) {
                return;
            }
            let mut more = Map::new();
            if !fields.contains_key(name)
                && self.add_fields(&mut more, Names::from_iter([name]), goal, place).is_some()
            {
                // An object that is empty only because it is too deep would mislead.
                more.retain(|own, value| own != name || *value != json!({}) && *value != json!([]));
                for (own, value) in more {
                    fields.entry(own).or_insert(value);
                }
            }
        }
    }

    /// Adds the fields with these `names`, and those that they require in turn.
    fn add_fields<'n>(
        &self,
        fields: &mut Map<String, Value>,
        mut names: Names<'n>,
        goal: &Goal<'n>,
        place: Place,
    ) -> Option<()> {
        let mut done = 0;
        while let Some(&name) = names.get_index(done) {
            done += 1;
            if fields.contains_key(name) {
                continue;
            }
            names.extend(
                goal.all("dependentRequired")
                    .flat_map(|rules| list(rules, name))
                    .filter_map(Value::as_str),
            );
            let mut rules: Vec<_> =
                goal.members.iter().flat_map(|member| field_rules(member, name)).collect();
            if rules.is_empty() {
                rules.extend(goal.all("unevaluatedProperties").filter(|rule| **rule != false));
            }
            fields.insert(name.to_owned(), self.inner(&rules, name, place)?);
        }
        Some(())
    }
}

/// Names that a field may have: those listed, then some for each pattern, then `count` others.
pub(super) fn spare_names(generator: &Generator, goal: &Goal, count: usize) -> IndexSet<String> {
    let keys = |key| {
        goal.members.iter().flat_map(move |member| entries(member, key)).map(|(name, _)| name)
    };
    let mut names: IndexSet<_> = keys("properties").map(str::to_owned).collect();
    names.extend(
        keys("patternProperties")
            .flat_map(|pattern| texts_matching(pattern, 0).into_iter().take(count + 2)),
    );
    for number in 1..=count {
        let usual = if number == 1 { "other".to_owned() } else { format!("other{number}") };
        let fresh = json!({"examples": [usual], "not": {"enum": names}});
        names.extend(name(generator, goal, &fresh));
    }
    names
}

/// A name that `goal` allows for a field, and that fits `rule`.
pub(super) fn name(generator: &Generator, goal: &Goal, rule: &Value) -> Option<String> {
    let text = json!({"type": "string"});
    let rules: Vec<_> = goal.all("propertyNames").chain([&text, rule]).collect();
    Some(
        generator
            .inner(&rules, "other", Place { depth: super::DEEPEST / 2, ..Place::default() })?
            .as_str()?
            .to_owned(),
    )
}
