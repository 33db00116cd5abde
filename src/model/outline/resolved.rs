//! This file has the [`ResolvedRow`], which is one row of a definition's list of fields, together
//! with what that definition adds to it.
//!
//! The same schema may be shown differently in two definitions. `meta.type`, for example, has
//! another constant value in each event. A resolved row has all such differences written out, so
//! code that describes one needs no access to the definition. That is what lets descriptions be
//! cached safely.

use super::{Label, Row};
use crate::model::facts::KeywordFilter;
use crate::model::{Catalog, Definition};

/// This is everything that is needed to describe one row of an outline.
pub(crate) struct ResolvedRow<'r, 'a> {
    pub(crate) row: &'r Row<'a>,
    /// This is the definition that the value, or its items, refer to.
    pub(crate) reference: Option<Definition<'a>>,
    /// This is the only value that the field can have, if the field names the event's type or
    /// version.
    pub(crate) pinned_value: Option<&'a str>,
    /// This is true if the row is the root of a definition that is deprecated.
    pub(in crate::model) is_deprecated_root: bool,
    pub(in crate::model) keyword_filter: KeywordFilter,
    pub(in crate::model) catalog: &'a Catalog,
}

impl<'a> Row<'a> {
    /// Looks up what `definition`, which has this row, adds to it.
    pub(crate) fn resolve(&self, definition: Definition<'a>) -> ResolvedRow<'_, 'a> {
        ResolvedRow {
            row: self,
            reference: self.refers_to(definition),
            pinned_value: definition.pinned_value(&self.path),
            is_deprecated_root: self.label == Label::Root && definition.deprecation().is_some(),
            keyword_filter: KeywordFilter::of(definition.of()),
            catalog: definition.catalog,
        }
    }
}
