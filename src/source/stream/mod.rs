//! This module splits a stream of JSON into its values, one at a time, so that the stream is never
//! all in memory.
//!
//! The stream may be JSON Lines, values that simply follow each other, or the items of an array.
//! The text of one value is called a frame. Frames are found without parsing them, so that they can
//! be parsed in parallel, and so that a malformed one does not spoil those after it.
//!
//! Start with [`Frames`] in `frames.rs`, and then read [`Frame`] in `frame.rs`.

mod frame;
mod frames;
mod input;
mod layout;
mod value_end;

pub(crate) use frame::Frame;
pub(crate) use frames::Frames;
