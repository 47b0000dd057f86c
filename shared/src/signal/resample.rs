//! Brings samples at any rate, with any flaws, to the core rate.

use super::rate::TICK_MS;
use super::vector::Vec3;
use crate::sample::Sample;

/// Longer silences are not bridged. It is six samples at the slowest rate.
const MAX_GAP_MS: u64 = 500;
/// Twice the widest range of the patch's sensor.
const MAX_ACCEL_G: f32 = 32.0;

/// What became of a sample.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Input {
    /// Impossible, repeated or slightly out of order.
    Skipped,
    Continues,
    /// The first sample (a gap of 0), or the first after the clock jumped either way by this much.
    Restarts {
        gap_ms: u64,
    },
}

/// Joins the samples with straight lines, and gives the mean of that curve over each tick.
///
/// The mean keeps vibration from aliasing, and preserves the integral that height is found from.
#[derive(Debug, Clone, Default)]
pub struct Resampler {
    latest_ms: Option<u64>,
    latest_g: Vec3,
    /// The curve has been summed up to this point, which is `pending_ms` before the latest sample.
    reached_g: Vec3,
    pending_ms: u32,
    doubled_area: Vec3,
    filled_ms: u32,
}

impl Resampler {
    /// Takes a sample. Drain [`Self::poll_tick`] before the next.
    pub fn handle(&mut self, sample: &Sample) -> Input {
        if !sample.accel_g.iter().all(|axis| axis.abs() <= MAX_ACCEL_G) {
            return Input::Skipped;
        }
        let accel_g = Vec3::from(sample.accel_g);
        let gap_ms = self.latest_ms.map_or(0, |latest| latest.abs_diff(sample.time_ms));
        if self.latest_ms.is_none() || gap_ms > MAX_GAP_MS {
            let latest_ms = Some(sample.time_ms);
            *self = Self { latest_ms, latest_g: accel_g, reached_g: accel_g, ..Self::default() };
            return Input::Restarts { gap_ms };
        }
        if Some(sample.time_ms) <= self.latest_ms {
            return Input::Skipped;
        }
        (self.latest_ms, self.latest_g, self.pending_ms) = (Some(sample.time_ms), accel_g, gap_ms as u32);
        Input::Continues
    }

    /// The latest sample that was not skipped.
    pub fn latest_g(&self) -> Vec3 {
        self.latest_g
    }

    /// The acceleration in g over the next whole tick.
    pub fn poll_tick(&mut self) -> Option<Vec3> {
        let missing_ms = TICK_MS - self.filled_ms;
        if self.pending_ms < missing_ms {
            self.advance(self.latest_g, self.pending_ms);
            return None;
        }
        let share = missing_ms as f32 / self.pending_ms as f32;
        self.advance(self.reached_g + (self.latest_g - self.reached_g) * share, missing_ms);
        self.filled_ms = 0;
        Some(core::mem::take(&mut self.doubled_area) * (0.5 / TICK_MS as f32))
    }

    fn advance(&mut self, to_g: Vec3, by_ms: u32) {
        self.doubled_area += (self.reached_g + to_g) * by_ms as f32;
        self.reached_g = to_g;
        self.filled_ms += by_ms;
        self.pending_ms -= by_ms;
    }
}
