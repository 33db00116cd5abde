//! Judges the frames of a stream in parallel.

use std::io;

use rayon::prelude::*;
use serde_json::Value;

use super::judge::{Event, EventValidator, Expected};
use super::{Judged, instances};
use crate::finding::Finding;
use crate::source::{Frame, Frames, Limits};

/// About this many bytes of events are held at a time.
const BATCH_BYTES: usize = 1 << 20;

/// A thread takes this many frames in a row, and parses each over the value of the last.
const RUN_FRAMES: usize = 128;

type Batch = Vec<Result<Frame, Finding>>;

/// It is short if the input is slow to give more, and empty only at the end.
pub(super) fn next_batch(frames: &mut Frames) -> io::Result<Batch> {
    let (mut batch, mut bytes) = (Vec::new(), 0);
    while bytes < BATCH_BYTES
        && (batch.is_empty() || !frames.may_wait())
        && let Some(frame) = frames.next().transpose()?
    {
        bytes += frame.as_ref().map_or(0, |frame| frame.bytes.len()) + 256;
        batch.push(frame);
    }
    Ok(batch)
}

pub(super) struct BatchJudge<'a> {
    pub(super) judge: &'a EventValidator<'a>,
    pub(super) expected: Expected<'a>,
    pub(super) limits: Limits,
    /// One line of JSON Lines may itself be an array of events.
    pub(super) splits_arrays: bool,
}

impl BatchJudge<'_> {
    /// The events of each run of frames, in order.
    pub(super) fn judge(&self, batch: &Batch) -> Vec<Vec<Judged>> {
        // Big events make a short batch, which must still be shared between threads.
        let run = (batch.len() / (4 * rayon::current_num_threads())).clamp(1, RUN_FRAMES);
        batch.par_chunks(run).map(|run| self.judge_run(run)).collect()
    }

    fn judge_run(&self, run: &[Result<Frame, Finding>]) -> Vec<Judged> {
        let (mut root, mut judged) = (Value::Null, Vec::with_capacity(run.len()));
        for frame in run {
            let parsed = frame.as_ref().map_err(Finding::clone);
            match parsed.and_then(|frame| frame.parse_over(&mut root, &self.limits).map(|()| frame))
            {
                Ok(frame) => {
                    for value in instances(&root, self.splits_arrays) {
                        judged.push(Ok((
                            self.judge_event(frame, &root, value),
                            (frame.line, frame.column),
                        )));
                    }
                }
                Err(finding) => judged.push(Err(finding)),
            }
        }
        judged
    }

    /// `root` is the value of `frame`, and `value` is that or one of its items.
    fn judge_event(&self, frame: &Frame, root: &Value, value: &Value) -> Event {
        let mut event = self.judge.judge(value, self.expected);
        for finding in &mut event.findings {
            let part = value.pointer(finding.pointer()).unwrap_or(value);
            *finding = finding.clone().at(frame.locate(root, part));
        }
        if let Some(id) = event.definition
            && !event.links.is_empty()
        {
            let fields = self.judge.catalog.definition(id).envelope().link_fields();
            let lines = frame.lines_of_items(fields.list.names());
            for link in &mut event.links {
                link.line = lines.get(link.index).copied().unwrap_or(frame.line);
            }
        }
        event
    }
}
