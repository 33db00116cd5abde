//! Where a value that is being generated stands inside the whole value.

/// The search gives up at this depth. See [`Context::depth`].
pub(super) const MAX_DEPTH: usize = 96;

/// The position of one value. The default is the position of the whole value.
///
/// For the string in `{"artifact": {"tags": ["x"]}}`, `field_name` is `tags` and `parent_name` is
/// `artifact`. The names are used to choose a plausible value.
#[derive(Clone, Copy, Default)]
pub(super) struct Context<'n> {
    /// The field that holds the value, or that holds the array that the value is in.
    pub(super) field_name: &'n str,
    /// The field that holds the object that has `field_name`.
    pub(super) parent_name: &'n str,
    /// How deeply the search has recursed. It grows by one for each object or array around the
    /// value, and by one for each alternative that was chosen on the way to it.
    pub(super) depth: usize,
    /// How many more levels of objects get their optional fields.
    pub(super) optional_levels: usize,
}

impl<'n> Context<'n> {
    /// Returns the context of the field `name` of this value.
    ///
    /// An item goes by the name of its array, so passing [`Context::field_name`] gives the context
    /// of an item. An array does not count as a level of optional fields.
    pub(super) fn child(self, name: &'n str) -> Context<'n> {
        let depth = self.depth + 1;
        if name == self.field_name {
            return Context { depth, ..self };
        }

        Context {
            field_name: name,
            parent_name: self.field_name,
            depth,
            optional_levels: self.optional_levels.saturating_sub(1),
        }
    }
}
