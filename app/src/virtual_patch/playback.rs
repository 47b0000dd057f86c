//! A recording as the body under a virtual patch.

use std::iter::Peekable;

use plumbline_core::sample::Sample;

use super::body::Body;

pub struct Playback<I: Iterator>(Peekable<I>);

impl<I: Iterator<Item = Sample>> Playback<I> {
    pub fn new(samples: I) -> Self {
        Self(samples.peekable())
    }
}

impl<I: Iterator<Item = Sample>> Body for Playback<I> {
    fn sample_until(&mut self, until_ms: u64) -> Option<Sample> {
        self.0.next_if(|sample| sample.time_ms <= until_ms)
    }
}
