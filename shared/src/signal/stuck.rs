//! Notices a sensor that has stopped measuring.

use crate::sample::Sample;

/// Noise and breathing change a live sensor's last digit many times over in this long.
const STUCK_AFTER_MS: u64 = 50_000;
/// A longer pause between samples is a gap, and says nothing about the sensor.
const MAX_STEP_MS: u64 = 1000;

/// Measures how long the sensor has given one value, or nothing possible.
#[derive(Debug, Clone, Default)]
pub struct StuckDetector {
    value_g: [f32; 3],
    latest_ms: u64,
    unchanged_ms: u64,
}

impl StuckDetector {
    /// `usable` is false for a sample that the resampler skipped, which is no sign of life.
    pub fn handle(&mut self, sample: &Sample, usable: bool) {
        if usable && sample.accel_g != self.value_g {
            (self.value_g, self.unchanged_ms) = (sample.accel_g, 0);
        } else {
            self.unchanged_ms += sample.time_ms.saturating_sub(self.latest_ms).min(MAX_STEP_MS);
        }
        self.latest_ms = sample.time_ms;
    }

    pub fn unchanged_ms(&self) -> u64 {
        self.unchanged_ms
    }

    pub fn is_stuck(&self) -> bool {
        self.unchanged_ms >= STUCK_AFTER_MS
    }
}
