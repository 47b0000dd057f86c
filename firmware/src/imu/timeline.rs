//! Gives times to samples that come from a FIFO without any.
//!
//! The sensor's oscillator is off by some percent. All that is known at a read is that the newest sample
//! is less than a period old, so the spacing is steered gently toward that.

use crate::sensor::RATE_HZ;

const NOMINAL_US: i64 = 1_000_000 / RATE_HZ as i64;
/// A disagreement with the clock is spread over at least this many samples.
const STEER_SAMPLES: i64 = 32;
/// The period is averaged over about this many.
const LEARN_SAMPLES: i64 = 128;
/// More than a late read and a wrong period explain is a gap.
const GAP_US: i64 = 100_000;

#[derive(Debug)]
pub struct Timeline {
    last_us: i64,
    period_us: i64,
    step_us: i64,
    unbroken: bool,
}

impl Timeline {
    pub const fn new() -> Self {
        Self { last_us: 0, period_us: NOMINAL_US, step_us: NOMINAL_US, unbroken: false }
    }

    /// The next sample does not follow on from the last.
    pub fn interrupt(&mut self) {
        self.unbroken = false;
    }

    /// Sets the spacing of the `waiting` samples that the FIFO holds at `now_ms`.
    pub fn plan(&mut self, now_ms: u64, waiting: u16) {
        let (now_us, waiting) = (now_ms as i64 * 1000, i64::from(waiting.max(1)));
        let span_us = waiting * self.period_us;
        if !self.unbroken || now_us - self.last_us - span_us > GAP_US + span_us / 8 {
            self.last_us = self.last_us.max(now_us - span_us);
        }
        self.unbroken = true;
        let elapsed_us = now_us - self.last_us;
        let steered_us = self.period_us + (elapsed_us - span_us) / waiting.max(STEER_SAMPLES);
        // No sample lies in the future, and no two share a millisecond.
        self.step_us = steered_us.min(elapsed_us / waiting).max(1000);
    }

    pub fn next_ms(&mut self) -> u64 {
        let period_us = self.period_us + (self.step_us - self.period_us) / LEARN_SAMPLES;
        self.period_us = period_us.clamp(NOMINAL_US * 7 / 8, NOMINAL_US * 9 / 8);
        self.last_us += self.step_us;
        (self.last_us / 1000) as u64
    }
}
