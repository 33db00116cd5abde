//! This fuzz target splits its input into JSON values, as `validate` splits a stream of events.

use serde_json::Value;

use super::all_values;
use crate::finding::Finding;
use crate::source::{Document, Frame, Frames, Limits, SourcePath, Text};

pub(super) fn run(input: &[u8]) {
    let limits = Limits::default();
    let value_count = parse_each_value(input, &limits);

    let splits_arrays = true;
    let items = read_frames(input, splits_arrays, &limits);

    // If the input is a single JSON value, then serde_json knows how many frames there must be.
    if let Ok(whole) = serde_json::from_slice::<Value>(input)
        && is_accepted_as_document(input, &limits)
    {
        assert_eq!(value_count, 1);
        assert!(items.iter().all(Result::is_ok));
        assert_eq!(items.len(), whole.as_array().map_or(1, Vec::len));
    }
}

/// Parses each value of the stream, and returns how many are valid.
///
/// A value is parsed over the one before it. The result must be the same as from a fresh start.
fn parse_each_value(input: &[u8], limits: &Limits) -> usize {
    let splits_arrays = false;
    let mut reused = Value::Null;
    let mut count = 0;

    for frame in read_frames(input, splits_arrays, limits).into_iter().flatten() {
        let mut fresh = Value::Null;
        let is_valid = frame.parse_over(&mut reused, limits).is_ok();
        assert_eq!(is_valid, frame.parse_over(&mut fresh, limits).is_ok());
        if !is_valid {
            continue;
        }
        assert_eq!(reused.to_string(), fresh.to_string());
        count += 1;

        for value in all_values(&reused) {
            frame.locate(&reused, value);
        }
        frame.lines_of_items(&["links".to_owned()]);
    }
    count
}

fn read_frames(input: &[u8], splits_arrays: bool, limits: &Limits) -> Vec<Result<Frame, Finding>> {
    Frames::new(input, splits_arrays, limits).expect("memory can be read").flatten().collect()
}

/// Returns whether our own parser accepts `input`. It refuses some JSON that serde_json takes, such
/// as an object with a duplicate key.
fn is_accepted_as_document(input: &[u8], limits: &Limits) -> bool {
    let content = String::from_utf8_lossy(input).into_owned();
    Document::parse_json(Text { path: SourcePath::new("a.json"), content }, limits).is_ok()
}
