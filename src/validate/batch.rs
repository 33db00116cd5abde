//! Parses and checks the events of a JSON stream in parallel, one batch at a time.
//!
//! The stream arrives cut into *frames*. A frame is the unparsed text of one value, such as one
//! line of JSON Lines or one item of a top-level array.

use std::io;

use rayon::prelude::*;
use serde_json::Value;

use super::arrays::Arrays;
use super::event::{EventResult, LocatedEvent};
use super::expected::Expected;
use super::validator::EventValidator;
use crate::finding::Finding;
use crate::source::{Frame, Frames, Limits};

/// A batch holds about this many bytes of events.
const BATCH_BYTES: usize = 1 << 20;

/// Each frame counts as this many bytes more than its text, which bounds a batch of tiny frames.
const FRAME_OVERHEAD_BYTES: usize = 256;

/// A thread takes a chunk of up to this many frames in a row.
const MAX_CHUNK_FRAMES: usize = 128;

/// This is a frame, or a finding that says why the next value could not be cut out.
type FrameResult = Result<Frame, Finding>;

/// This holds the results of one batch in order, in one list for each chunk.
pub(super) type CheckedBatch = Vec<Vec<EventResult>>;

/// Reads the next batch. It is short if the input is slow to give more, and empty only at the end.
pub(super) fn read_batch(frames: &mut Frames) -> io::Result<Vec<FrameResult>> {
    let mut batch = Vec::new();
    let mut bytes = 0;
    while bytes < BATCH_BYTES {
        if !batch.is_empty() && frames.may_wait() {
            break;
        }
        let Some(frame) = frames.next().transpose()? else { break };

        bytes += FRAME_OVERHEAD_BYTES + frame.as_ref().map_or(0, |frame| frame.bytes.len());
        batch.push(frame);
    }
    Ok(batch)
}

/// Checks batches of frames.
pub(super) struct BatchChecker<'a> {
    pub(super) validator: &'a EventValidator<'a>,
    pub(super) expected: Expected<'a>,
    pub(super) limits: Limits,
    /// One line of JSON Lines may itself be an array.
    pub(super) arrays: Arrays,
}

impl BatchChecker<'_> {
    /// Parses and checks each frame of `batch`.
    pub(super) fn check(&self, batch: &[FrameResult]) -> CheckedBatch {
        // Big events make a short batch, which must still be shared between the threads.
        let chunk_count = 4 * rayon::current_num_threads();
        let chunk_length = (batch.len() / chunk_count).clamp(1, MAX_CHUNK_FRAMES);
        batch.par_chunks(chunk_length).map(|chunk| self.check_chunk(chunk)).collect()
    }

    fn check_chunk(&self, chunk: &[FrameResult]) -> Vec<EventResult> {
        // The events of a stream share most of their keys, so each is parsed into the `Value` of
        // the one before, which reuses its allocations.
        let mut root = Value::Null;
        let mut results = Vec::with_capacity(chunk.len());

        for frame in chunk {
            let frame = match frame {
                Ok(frame) => frame,
                Err(finding) => {
                    results.push(Err(finding.clone()));
                    continue;
                }
            };
            if let Err(finding) = frame.parse_over(&mut root, &self.limits) {
                results.push(Err(finding));
                continue;
            }

            for value in self.arrays.events_in(&root) {
                results.push(Ok(self.check_event(frame, &root, value)));
            }
        }
        results
    }

    /// Checks one event, and finds the positions of its findings and links in the stream.
    ///
    /// `root` is the value of `frame`. The event, `value`, is either `root` or one of its items.
    fn check_event(&self, frame: &Frame, root: &Value, value: &Value) -> LocatedEvent {
        let mut event = self.validator.check(value, self.expected, &self.limits);

        for finding in &mut event.findings {
            let faulty_part = value.pointer(finding.pointer()).unwrap_or(value);
            *finding = finding.clone().at(frame.locate(root, faulty_part));
        }

        if let Some(definition) = event.definition
            && !event.links.is_empty()
        {
            let envelope = self.validator.catalog.definition(definition).envelope();
            let lines = frame.lines_of_items(envelope.link_fields().list.names());
            for link in &mut event.links {
                link.line = lines.get(link.index).copied().unwrap_or(frame.line);
            }
        }

        LocatedEvent { event, line: frame.line, column: frame.column }
    }
}
