//! Listens for three taps on the patch just after a buzz, which snooze it with no computer near.

use core::ops::Range;

use crate::buzz::Buzz;
use crate::sample::Sample;
use crate::signal::Vec3;

const TAPS: u8 = 3;
/// The motor shakes the sensor too, and takes this long to stop.
const SPIN_DOWN_MS: u64 = 200;
const LISTEN_MS: u64 = 10_000;
/// From one sample to the next. No sitting or standing trunk jerks this hard.
const JOLT_G: f32 = 0.5;
/// A sooner jolt is the same tap ringing, and a later one starts the count again.
const APART_MS: Range<u64> = 150..900;
/// Taps stand out of a calm that lasts this long. Steps and rough roads have none.
const CALM_G: f32 = 0.06;
const CALM_MS: u64 = 60;

#[derive(Debug, Default)]
pub(super) struct Taps {
    listening_ms: Range<u64>,
    latest_g: Vec3,
    stirred_ms: u64,
    calm_ms: u64,
    tapped_ms: u64,
    count: u8,
}

impl Taps {
    pub fn listen_after(&mut self, now_ms: u64, buzz: Buzz) {
        let buzz_ms: u64 = buzz.pulses().map(|pulse| u64::from(pulse.on_ms + pulse.off_ms)).sum();
        let start_ms = now_ms.saturating_add(buzz_ms + SPIN_DOWN_MS);
        *self = Self { listening_ms: start_ms..start_ms.saturating_add(LISTEN_MS), ..Self::default() };
    }

    /// Whether this sample is the third tap.
    pub fn handle(&mut self, sample: &Sample) -> bool {
        let now_ms = sample.time_ms;
        if now_ms >= self.listening_ms.end {
            return false;
        }
        let change_g =
            Vec3::from(sample.accel_g) - core::mem::replace(&mut self.latest_g, sample.accel_g.into());
        let change_g2 = change_g.dot(&change_g);
        if change_g2 > CALM_G * CALM_G {
            self.stirred_ms = now_ms;
        } else if now_ms.saturating_sub(self.stirred_ms) >= CALM_MS {
            self.calm_ms = now_ms;
        }
        let since_ms = now_ms.saturating_sub(self.tapped_ms);
        let is_tap = change_g2 > JOLT_G * JOLT_G && now_ms.saturating_sub(self.calm_ms) < CALM_MS;
        if !is_tap || now_ms < self.listening_ms.start || since_ms < APART_MS.start {
            return false;
        }
        self.count = if APART_MS.contains(&since_ms) { self.count + 1 } else { 1 };
        self.tapped_ms = now_ms;
        let done = self.count == TAPS;
        if done {
            *self = Self::default();
        }
        done
    }
}
