//! Names the two sides of a comparison, and provides a pair that has a value for each.

use std::ops::{Index, IndexMut};

use serde::Serialize;

/// One of the two versions that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Side {
    Old,
    New,
}

impl Side {
    pub(crate) const BOTH: [Side; 2] = [Side::Old, Side::New];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Side::Old => "old",
            Side::New => "new",
        }
    }

    pub(crate) fn opposite(self) -> Side {
        match self {
            Side::Old => Side::New,
            Side::New => Side::Old,
        }
    }
}

/// A value for each of the two versions. It can be indexed by a [`Side`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct OldNew<T> {
    pub(crate) old: T,
    pub(crate) new: T,
}

impl<T> OldNew<T> {
    /// Makes the value of each side, the old one first.
    pub(crate) fn from_fn(mut make: impl FnMut(Side) -> T) -> Self {
        OldNew { old: make(Side::Old), new: make(Side::New) }
    }

    /// Makes the value of each side, the old one first, and gives up as soon as one is None.
    pub(crate) fn try_from_fn(mut make: impl FnMut(Side) -> Option<T>) -> Option<Self> {
        Some(OldNew { old: make(Side::Old)?, new: make(Side::New)? })
    }

    /// Converts the value of each side, the old one first.
    pub(crate) fn map<U>(self, mut convert: impl FnMut(T) -> U) -> OldNew<U> {
        OldNew { old: convert(self.old), new: convert(self.new) }
    }

    pub(crate) fn as_ref(&self) -> OldNew<&T> {
        OldNew { old: &self.old, new: &self.new }
    }

    /// Returns whether `test` holds for at least one side.
    pub(crate) fn any(self, mut test: impl FnMut(T) -> bool) -> bool {
        test(self.old) || test(self.new)
    }

    /// Returns whether `test` holds for both sides.
    pub(crate) fn all(self, mut test: impl FnMut(T) -> bool) -> bool {
        test(self.old) && test(self.new)
    }

    pub(crate) fn differs(&self) -> bool
    where
        T: PartialEq,
    {
        self.old != self.new
    }
}

impl<T> OldNew<Option<T>> {
    /// Returns both values, or None if a side has none.
    pub(crate) fn transpose(self) -> Option<OldNew<T>> {
        Some(OldNew { old: self.old?, new: self.new? })
    }
}

impl<T> Index<Side> for OldNew<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        match side {
            Side::Old => &self.old,
            Side::New => &self.new,
        }
    }
}

impl<T> IndexMut<Side> for OldNew<T> {
    fn index_mut(&mut self, side: Side) -> &mut T {
        match side {
            Side::Old => &mut self.old,
            Side::New => &mut self.new,
        }
    }
}

impl<T> IntoIterator for OldNew<T> {
    type Item = T;
    type IntoIter = std::array::IntoIter<T, 2>;

    fn into_iter(self) -> Self::IntoIter {
        [self.old, self.new].into_iter()
    }
}
