//! This file chooses the facts that one row of a type's outline shows. The *outline* is the list of
//! the type's fields at all depths.
//!
//! A row stands for one value, usually a field. Its facts are short statements such as "Min items:
//! 1". If the value is an array, the row also has the facts about its items.

use super::Fact;
use super::keywords::{Examples, examples_are_objects, facts_of};
use crate::model::{Catalog, DEPRECATION, Definition, Kind, Label, ResolvedRow, Row, Type};
use crate::schema::{Choice, Shape};

/// This says which unusual keywords the rows of a type show. It follows from the type's input
/// format.
#[derive(Clone, Copy, Hash)]
pub(in crate::model) struct KeywordFilter {
    /// Keywords such as `_links` belong to the format of event definitions. In a plain JSON Schema
    /// nothing reads them, so there they are shown as they are written.
    shows_private_keywords: bool,
    /// The format's reader interprets the `x-` keywords that begin with one of these, and the page
    /// shows them in its own way.
    understood: &'static [&'static str],
}

impl KeywordFilter {
    pub(in crate::model) fn of(ty: Type) -> KeywordFilter {
        KeywordFilter {
            shows_private_keywords: ty.data().kind == Kind::Plain,
            understood: ty.data().conventions.keywords,
        }
    }
}

impl<'a> Row<'a> {
    /// Returns the facts that this row has in the outline of `definition`.
    pub(crate) fn facts(&self, definition: Definition<'a>) -> Vec<Fact> {
        self.resolve(definition).facts()
    }
}

impl ResolvedRow<'_, '_> {
    /// Returns the facts about the row's value, and then those about its items.
    ///
    /// Keywords that the page shows in another way are left out, and so are those that only the
    /// project's own tools read.
    pub(crate) fn facts(&self) -> Vec<Fact> {
        let mut facts = Vec::new();
        for (index, layer) in self.row.layers.iter().enumerate() {
            let layer_facts = self.layer_facts(layer);
            if index == 0 {
                facts.extend(layer_facts);
            } else {
                facts.extend(layer_facts.into_iter().map(Fact::for_each_item));
            }
        }

        facts.retain(|fact| !fact.verbatim_keyword().is_some_and(|keyword| self.hides(keyword)));
        facts
    }

    /// Returns the facts about one layer of the row, which is the value or the items of an array.
    fn layer_facts(&self, layer: &Shape) -> Vec<Fact> {
        // The examples of a whole type have their own section on that type's page.
        let is_root = self.row.label == Label::Root;
        let examples = if is_root || has_examples_of_a_type(layer, self.catalog) {
            Examples::Omit
        } else {
            Examples::Show
        };

        let mut facts = facts_of(layer, examples);
        facts.extend(layer.choices().iter().filter_map(required_choice_fact));

        if self.keyword_filter.shows_private_keywords {
            for (keyword, value) in layer.private_keywords() {
                facts.push(Fact::verbatim(keyword, value));
            }
        }
        facts
    }

    /// Returns whether a keyword that we have no wording for would only clutter the page.
    fn hides(&self, keyword: &str) -> bool {
        // The page of a deprecated type has a notice that says all this.
        if self.is_deprecated_root && matches!(keyword, DEPRECATION | "deprecationMessage") {
            return true;
        }

        // The project has the keyword for its own tools.
        if self.catalog.own_keywords.contains(keyword) {
            return true;
        }

        let understood = self.keyword_filter.understood;
        keyword.starts_with("x-") && understood.iter().any(|prefix| keyword.starts_with(prefix))
    }
}

/// Returns whether the examples of `shape` are objects that belong to a type of the catalog, whose
/// own page shows them.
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

/// Puts a `oneOf` or an `anyOf` into one sentence, if each of its options only requires some
/// fields.
fn required_choice_fact(choice: &Choice) -> Option<Fact> {
    let lists = choice.required_lists()?;
    let label =
        if choice.is_exclusive { "Requires exactly one of" } else { "Requires at least one of" };
    Some(Fact::values(label, lists.iter().map(|names| names.join(" and "))))
}
