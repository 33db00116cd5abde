//! A look at YAML that keeps nothing. The parser takes in a whole document before it shows any of
//! it, which for a very wide or very deep one costs too much before a limit can be noticed.

use libyaml_safer::EventData;

use super::Limits;
use super::yaml_events::yaml_events;
use crate::finding::Finding;

/// With no more than this many bytes and brackets, any document is quick to take in.
const HARMLESS: (usize, usize) = (1 << 20, 2000);

/// Refuses YAML that is past a limit as it is written. Other faults are the parser's to report.
pub(super) fn survey(text: &str, limits: &Limits) -> Result<(), (usize, Finding)> {
    let mut brackets = memchr::memchr2_iter(b'[', b'{', text.as_bytes());
    if text.len() <= HARMLESS.0 && brackets.nth(HARMLESS.1).is_none() {
        return Ok(());
    }
    let (mut nodes, mut depth) = (0, 0);
    for event in yaml_events(text) {
        match event.data {
            EventData::SequenceStart { .. } | EventData::MappingStart { .. } => depth += 1,
            EventData::SequenceEnd | EventData::MappingEnd => {
                depth -= 1;
                continue;
            }
            EventData::Scalar { .. } | EventData::Alias { .. } => {}
            _ => continue,
        }
        nodes += 1;
        if depth > limits.nesting {
            return Err((event.start_mark.index as usize, limits.too_deep()));
        } else if nodes > limits.document_nodes {
            return Err((event.start_mark.index as usize, limits.too_many_nodes()));
        }
    }
    Ok(())
}
