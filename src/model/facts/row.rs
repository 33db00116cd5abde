//! This file chooses the facts that one row of a type's outline shows.
//!
//! A row stands for one value, usually a field. Its facts are short statements such as "Min items: 1".
//! If the value is an array, the row also has the facts about its items.

use super::Fact;
use super::keywords::{Examples, examples_are_objects, facts_of};
use crate::model::{Catalog, DEPRECATION, Definition, Kind, Label, Row};
use crate::schema::{Choice, Shape};

impl Row<'_> {
    /// Returns the facts about the row's value, and then those about its items.
    ///
    /// `definition` is the one whose outline has the row. Keywords that its page shows in another
    /// way are left out, and so are those that only the project's own tools read.
    pub(crate) fn facts(&self, definition: Definition) -> Vec<Fact> {
        let mut facts = Vec::new();
        for (index, layer) in self.layers.iter().enumerate() {
            let layer_facts = self.layer_facts(layer, definition);
            if index == 0 {
                facts.extend(layer_facts);
            } else {
                facts.extend(layer_facts.into_iter().map(Fact::for_each_item));
            }
        }

        facts.retain(|fact| {
            !fact.verbatim_keyword().is_some_and(|keyword| is_hidden(keyword, definition))
        });
        facts
    }

    /// Returns the facts about one layer of the row, which is the value or the items of an array.
    fn layer_facts(&self, layer: &Shape, definition: Definition) -> Vec<Fact> {
        let is_root = self.label == Label::Root;

        // The examples of a whole type have their own section on that type's page.
        let examples = if is_root || has_examples_of_a_type(layer, definition.catalog) {
            Examples::Omit
        } else {
            Examples::Show
        };
        let mut facts = facts_of(layer, examples);
        facts.extend(layer.choices().iter().filter_map(required_choice_fact));

        // The page of a deprecated type has a notice that says all this.
        if is_root && definition.deprecation().is_some() {
            facts.retain(|fact| {
                !matches!(fact.verbatim_keyword(), Some(DEPRECATION | "deprecationMessage"))
            });
        }

        // Keywords such as `_links` belong to the format of event definitions. In a plain JSON
        // Schema nothing reads them, so they are shown as they are written.
        if definition.of().data().kind == Kind::Plain {
            for (keyword, value) in layer.private_keywords() {
                facts.push(Fact::verbatim(keyword, value));
            }
        }
        facts
    }
}

/// Returns whether the examples of `shape` are objects that it has from a type of the catalog.
fn has_examples_of_a_type(shape: &Shape, catalog: &Catalog) -> bool {
    if !examples_are_objects(shape) {
        return false;
    }

    let examples = shape.get("examples");
    shape.members().any(|member| {
        catalog.defined_by(member).is_some()
            && member.get("examples").map(|list| list.value) == examples
    })
}

/// Puts a `oneOf` or an `anyOf` into one sentence, if each of its options only requires some fields.
fn required_choice_fact(choice: &Choice) -> Option<Fact> {
    let lists = choice.required_lists()?;
    let label =
        if choice.is_exclusive { "Requires exactly one of" } else { "Requires at least one of" };
    Some(Fact::values(label, lists.iter().map(|names| names.join(" and "))))
}

/// Returns whether a keyword that we have no wording for would only clutter the page.
///
/// That is so if the project has it for its own tools, or if it is an extension that the reader of
/// the type's format has already understood.
fn is_hidden(keyword: &str, definition: Definition) -> bool {
    if definition.catalog.own_keywords.contains(keyword) {
        return true;
    }

    let understood = definition.of().data().conventions.keywords;
    keyword.starts_with("x-") && understood.iter().any(|prefix| keyword.starts_with(prefix))
}
