//! What a patch remembers only while an app is connected.

use heapless::Deque;

use super::log_reader::LogReader;
use super::pacer::Pacer;
use crate::protocol::{Joiner, RawSample, RawSamples, Refusal, Splitter, Streams};
use crate::sample::Sample;

/// An answer that waits for the radio. It is put into bytes only when its turn comes.
#[derive(Debug, Clone, Copy)]
pub(super) enum Answer {
    Done,
    Refused(Refusal),
    Info,
    Health,
    Settings,
    Calibration,
    Tailoring,
}

#[derive(Default)]
pub(super) struct Session {
    pub joiner: Joiner,
    pub splitter: Splitter,
    /// A request that finds this full is dropped unanswered, and the app repeats it.
    pub answers: Deque<(u8, Answer), 8>,
    pub streams: Streams,
    pub pacer: Pacer,
    pub log_reader: Option<LogReader>,
    /// The request that last finished a calibration, so that its repeat gets the same answer.
    pub finished_by: Option<u8>,
    /// Holds one batch from the sensor. If the radio falls behind, the times show the gap.
    raw: Deque<RawSample, 32>,
}

impl Session {
    /// Samples left over from one recording must not begin the next.
    pub fn set_streams(&mut self, streams: Streams) {
        self.streams = streams;
        if !streams.raw {
            self.raw.clear();
        }
    }

    pub fn offer_raw(&mut self, sample: &Sample) {
        if self.streams.raw && !self.raw.is_full() {
            self.raw.extend([RawSample::from(sample)]);
        }
    }

    /// A full message of raw samples, if that many are waiting.
    pub fn take_raw(&mut self) -> Option<RawSamples> {
        let count = RawSamples::new().capacity();
        (self.raw.len() >= count).then(|| (0..count).filter_map(|_| self.raw.pop_front()).collect())
    }
}
