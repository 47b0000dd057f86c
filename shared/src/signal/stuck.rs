//! Notices a sensor that has stopped measuring.

use crate::sample::Sample;

/// Noise and breathing change a fine sensor's last digit many times a second.
const FINE_G: f32 = 0.0025;
const FINE_STUCK_MS: u64 = 20_000;
const STUCK_MS: u64 = 50_000;
/// Rounded more coarsely than this, a still person can give one value for any length of time.
const COARSE_G: f32 = 0.015;
/// Enough changes for the smallest of them to show the rounding.
const CHANGES_TO_KNOW: u8 = 20;
/// A longer pause between samples is a gap, and says nothing about the sensor.
const MAX_STEP_MS: u64 = 1000;

/// Measures how long the sensor has given one value, or nothing possible.
#[derive(Debug, Clone)]
pub struct StuckDetector {
    value_g: [f32; 3],
    finest_change_g: f32,
    changes: u8,
    latest_ms: Option<u64>,
    pub unchanged_ms: u64,
    pub unusable_ms: u64,
}

impl StuckDetector {
    pub const fn new() -> Self {
        Self {
            value_g: [0.0; 3],
            finest_change_g: 1.0,
            changes: 0,
            latest_ms: None,
            unchanged_ms: 0,
            unusable_ms: 0,
        }
    }

    /// `usable` is false for a sample that the resampler skipped, which is no sign of life.
    pub fn handle(&mut self, sample: &Sample, usable: bool) {
        let before_ms = self.latest_ms.replace(sample.time_ms).unwrap_or(sample.time_ms);
        let step_ms = sample.time_ms.saturating_sub(before_ms).min(MAX_STEP_MS);
        self.unusable_ms = if usable { 0 } else { self.unusable_ms + step_ms };
        if !usable || sample.accel_g == self.value_g {
            self.unchanged_ms += step_ms;
            return;
        }
        if self.changes > 0 && self.finest_change_g >= FINE_G {
            let changes_g = sample.accel_g.iter().zip(self.value_g).map(|(now, before)| (now - before).abs());
            self.finest_change_g =
                changes_g.filter(|&change| change > 0.0).fold(self.finest_change_g, f32::min);
        }
        (self.value_g, self.unchanged_ms) = (sample.accel_g, 0);
        self.changes = self.changes.saturating_add(1);
    }

    pub fn is_stuck(&self) -> bool {
        if self.finest_change_g < FINE_G {
            self.unchanged_ms >= FINE_STUCK_MS
        } else if self.finest_change_g > COARSE_G && self.changes >= CHANGES_TO_KNOW {
            self.unusable_ms >= STUCK_MS
        } else {
            self.unchanged_ms >= STUCK_MS
        }
    }
}
