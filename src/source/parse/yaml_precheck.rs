//! This file checks the size of a YAML text before it is parsed.
//!
//! serde_yaml loads a whole document before it reports any of it. A very wide or very deep document
//! would use too much time and memory before our visitor could notice that it exceeds a limit. This
//! check uses a streaming parser, and keeps nothing.

use libyaml_safer::EventData;
use rustc_hash::FxHashMap;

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

/// A sequence or a mapping whose end has not been reached.
struct OpenNode {
    anchor: Option<String>,
    nodes_before: usize,
}

/// Returns how many nodes `text` would have if its aliases were expanded, without expanding them.
pub(super) fn expanded_nodes(text: &str) -> usize {
    let mut nodes: usize = 0;
    let mut nodes_by_anchor = FxHashMap::default();
    let mut open_nodes = Vec::new();

    for event in yaml_events(text) {
        match event.data {
            EventData::SequenceStart { anchor, .. } | EventData::MappingStart { anchor, .. } => {
                open_nodes.push(OpenNode { anchor, nodes_before: nodes });
                nodes = nodes.saturating_add(1);
            }
            EventData::SequenceEnd | EventData::MappingEnd => {
                if let Some(OpenNode { anchor: Some(anchor), nodes_before }) = open_nodes.pop() {
                    nodes_by_anchor.insert(anchor, nodes - nodes_before);
                }
            }
            EventData::Scalar { .. } => nodes = nodes.saturating_add(1),
            EventData::Alias { anchor } => {
                nodes = nodes.saturating_add(nodes_by_anchor.get(&anchor).copied().unwrap_or(1));
            }
            _ => {}
        }
    }
    nodes
}
