//! This file checks the size of a YAML text before it is parsed.
//!
//! serde_yaml loads a whole document before it reports any of it. A very wide or very deep document
//! would use too much time and memory before our visitor could notice that it exceeds a limit. This
//! check uses a streaming parser, and keeps nothing.

use libyaml_safer::EventData;

use super::error::{ParseError, Problem};
use super::yaml_events::yaml_events;
use crate::source::limits::Limits;

/// A text of up to this many bytes is quick to load, unless it is deeply nested.
const SMALL_TEXT_BYTES: usize = 1 << 20;

/// A text with up to this many opening brackets cannot be nested deeply enough to be slow.
const SMALL_TEXT_BRACKETS: usize = 2000;

/// Refuses YAML that exceeds a limit as it is written, before any alias is expanded. All other
/// errors are left for the parser to report.
pub(super) fn check_limits(text: &str, limits: &Limits) -> Result<(), ParseError> {
    // The check costs about as much as the parse itself, and nearly every file can skip it.
    if is_small(text) {
        return Ok(());
    }

    let mut nodes = 0;
    let mut depth = 0;
    for event in yaml_events(text) {
        match event.data {
            EventData::SequenceStart { .. } | EventData::MappingStart { .. } => {
                nodes += 1;
                depth += 1;
            }
            EventData::SequenceEnd | EventData::MappingEnd => depth -= 1,
            EventData::Scalar { .. } | EventData::Alias { .. } => nodes += 1,
            _ => {}
        }

        let offset = event.start_mark.index as usize;
        if depth > limits.nesting {
            return Err(ParseError { offset, problem: Problem::too_deep(limits) });
        }
        if nodes > limits.document_nodes {
            return Err(ParseError { offset, problem: Problem::too_many_nodes(limits) });
        }
    }
    Ok(())
}

fn is_small(text: &str) -> bool {
    let mut brackets = memchr::memchr2_iter(b'[', b'{', text.as_bytes());
    text.len() <= SMALL_TEXT_BYTES && brackets.nth(SMALL_TEXT_BRACKETS).is_none()
}
