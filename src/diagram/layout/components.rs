//! Finds the connected components of a diagram: the sets of boxes that arrows join.

use indexmap::IndexMap;
use petgraph::unionfind::UnionFind;

use crate::diagram::style::Arrow;

/// Returns each component as the sorted indices of its boxes. A box without arrows is one by
/// itself.
pub(super) fn connected<'a>(
    box_count: usize,
    arrows: impl IntoIterator<Item = &'a Arrow>,
) -> Vec<Vec<usize>> {
    let mut sets = UnionFind::<usize>::new(box_count);
    for arrow in arrows {
        sets.union(arrow.from, arrow.to);
    }

    let mut components = IndexMap::<usize, Vec<usize>>::new();
    for index in 0..box_count {
        components.entry(sets.find(index)).or_default().push(index);
    }
    components.into_values().collect()
}
