//! This file limits how much text is being parsed at one time.
//!
//! A parsed value takes twenty times the memory of its text, or more. If every core parsed a big
//! file at once, the memory would run out even if none of those files were kept.

use std::sync::{Condvar, Mutex, PoisonError};

/// Texts are parsed side by side up to this total. A longer one is parsed alone.
const MAX_BYTES_AT_ONCE: usize = 4 << 20;

/// The threads of one load pass through this before they parse.
#[derive(Debug, Default)]
pub(crate) struct Gate {
    bytes_inside: Mutex<usize>,
    has_room: Condvar,
}

/// A text's room in the gate, which is given back when this is dropped.
pub(crate) struct Permit<'a> {
    gate: &'a Gate,
    bytes: usize,
}

impl Gate {
    /// Waits until there is room for a text of this many `bytes`. The holder of the permit must not
    /// start parallel work, or enter again.
    pub(crate) fn enter(&self, bytes: usize) -> Permit<'_> {
        let mut inside = self.bytes_inside.lock().unwrap_or_else(PoisonError::into_inner);
        while *inside > 0 && *inside + bytes > MAX_BYTES_AT_ONCE {
            inside = self.has_room.wait(inside).unwrap_or_else(PoisonError::into_inner);
        }

        *inside += bytes;
        Permit { gate: self, bytes }
    }
}

impl Drop for Permit<'_> {
    fn drop(&mut self) {
        *self.gate.bytes_inside.lock().unwrap_or_else(PoisonError::into_inner) -= self.bytes;
        self.gate.has_room.notify_all();
    }
}
