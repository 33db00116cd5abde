//! This file finds the way from the top of a document to one of its values.
//!
//! A `Value` has no link to its parent, and searching the whole document for each finding would
//! take quadratic time. So the parent of every value is recorded once, under the value's address.

use rustc_hash::FxHashMap;
use serde_json::Value;

use crate::source::pointer::Step;

/// This maps the address of each value below the top of a document to where that value is.
#[derive(Debug)]
pub(super) struct Parents(FxHashMap<usize, Slot>);

#[derive(Clone, Copy, Debug)]
struct Slot {
    /// The address of the parent, or `None` if that is the top value. The top value is not known by
    /// its address, because it moves with its document. All other values are on the heap.
    parent: Option<usize>,
    /// The position among the parent's items or entries.
    index: usize,
}

impl Parents {
    pub(super) fn of(root: &Value) -> Parents {
        let mut slots = FxHashMap::default();
        let mut pending = vec![root];

        while let Some(value) = pending.pop() {
            let parent = address_below(root, value);
            for (index, child) in children(value).enumerate() {
                slots.insert(address(child), Slot { parent, index });
                pending.push(child);
            }
        }
        Parents(slots)
    }

    /// Returns the steps from `root` to `target`, or `None` if `target` is not a part of `root`. An
    /// equal value at another address does not count.
    pub(super) fn steps_to<'a>(&self, root: &'a Value, target: &Value) -> Option<Vec<Step<'a>>> {
        // The way up gives the index at each level.
        let mut indices = Vec::new();
        let mut current = address_below(root, target);
        while let Some(address) = current {
            let slot = self.0.get(&address)?;
            indices.push(slot.index);
            current = slot.parent;
        }

        // The way down turns the indices in objects into keys.
        let mut steps = Vec::with_capacity(indices.len());
        let mut value = root;
        for index in indices.into_iter().rev() {
            if let Value::Object(map) = value {
                let (key, child) = map.iter().nth(index)?;
                steps.push(Step::Key(key));
                value = child;
            } else {
                steps.push(Step::Index(index));
                value = value.get(index)?;
            }
        }
        Some(steps)
    }
}

/// Returns the values of an object, or the items of an array.
fn children(value: &Value) -> impl Iterator<Item = &Value> {
    let object_values = value.as_object().into_iter().flat_map(|map| map.values());
    let array_items = value.as_array().into_iter().flatten();
    object_values.chain(array_items)
}

/// Returns the address of `value`, or `None` if it is `root` itself.
fn address_below(root: &Value, value: &Value) -> Option<usize> {
    if std::ptr::eq(root, value) { None } else { Some(address(value)) }
}

fn address(value: &Value) -> usize {
    std::ptr::from_ref(value).addr()
}
