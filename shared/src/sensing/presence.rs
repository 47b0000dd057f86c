//! Tells a still wearer from a desk.
//!
//! A sensor at rest gives white noise, which is as strong at the pace of breathing as from one sample
//! to the next. A body adds far more at the slow end. The ratio needs no knowledge of the sensor.

use super::breath::BreathSearch;
use crate::sample::Sample;
use crate::signal::{Vec3, ticks};

/// The means of neighbouring blocks differ most when a block is 0.37 of a breath.
const BLOCK: u32 = ticks(1.6);
/// `life` is the slow power over the floor, which is 1 for white noise. One block counts for no more
/// than `MOST_LIFE`, so that putting the patch down is soon forgotten.
const MOST_LIFE: f32 = 8.0;
const LIFE_SHARE: f32 = 1.0 / 12.0;
const ALIVE: f32 = 2.2;
const SURELY_ALIVE: f32 = 4.0;
/// Blocks in a row without life.
const DOUBT_AFTER: u32 = ticks(24.0) / BLOCK;
const OFF_AFTER: u32 = ticks(240.0) / BLOCK;
/// The quick look, which only holds a buzz back: the blocks to settle in, then the least and most to average.
const SETTLING: u8 = 2;
const GLANCE: (u8, u8) = (5, 16);
/// A turn of 2.3°, or a lift. A knock on the desk is too brief to get through the smoothing.
const MOVED_G: f32 = 0.04;
const SMOOTHING: f32 = 0.25;
/// A very quiet sensor drifts by about this much from block to block.
const DRIFT_G: f32 = 0.000_1;
/// More than any sensor's noise. Such shaking would hide a breath.
const SHAKING_G: f32 = 0.022;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    Worn,
    /// No sign of life for about a minute.
    InDoubt,
    OffBody,
}

/// The changes from each value to the next, over one block.
#[derive(Debug, Clone, Default)]
struct Jitter {
    latest_g: Vec3,
    sum_g2: f32,
    count: u32,
}

impl Jitter {
    fn add(&mut self, accel_g: Vec3) {
        let change_g = accel_g - core::mem::replace(&mut self.latest_g, accel_g);
        self.sum_g2 += change_g.dot(&change_g);
        self.count = self.count.saturating_add(1);
    }

    /// Ends the block. Taking the values for white noise, gives their variance and that of their mean.
    fn take_g2(&mut self) -> (f32, f32) {
        let count = core::mem::take(&mut self.count).max(1) as f32;
        let variance_g2 = core::mem::take(&mut self.sum_g2) / (2.0 * count);
        (variance_g2, variance_g2 / count)
    }
}

/// It outlasts a gap in the samples, so a patch that wakes where it was left is still off the body.
#[derive(Debug, Clone, Default)]
pub struct PresenceDetector {
    samples: Jitter,
    ticks: Jitter,
    smooth_g: Vec3,
    /// The mean of the last block, and the sum of this one's departures from it.
    rest_g: Vec3,
    departure_g: Vec3,
    life: f32,
    lifeless_blocks: u32,
    /// The mean life since the patch came to rest, and the blocks since then.
    resting_life: f32,
    resting_blocks: u8,
    /// Runs only while in doubt.
    search: Option<BreathSearch>,
}

impl PresenceDetector {
    pub fn presence(&self) -> Presence {
        match self.lifeless_blocks {
            ..DOUBT_AFTER => Presence::Worn,
            DOUBT_AFTER..OFF_AFTER => Presence::InDoubt,
            OFF_AFTER.. => Presence::OffBody,
        }
    }

    /// Whether it has shown no life since it was last moved, some 11 s ago or more.
    pub fn seems_put_down(&self) -> bool {
        self.resting_blocks >= SETTLING + GLANCE.0 && self.resting_life < ALIVE
    }

    pub fn handle_sample(&mut self, sample: &Sample) {
        self.samples.add(sample.accel_g.into());
        if let Some(search) = &mut self.search {
            search.handle_sample(sample.accel_g.into());
        }
    }

    pub fn handle_tick(&mut self, accel_g: Vec3) {
        self.ticks.add(accel_g);
        self.departure_g += accel_g - self.rest_g;
        self.smooth_g += (accel_g - self.smooth_g) * SMOOTHING;
        let moved_g = self.smooth_g - self.rest_g;
        if moved_g.dot(&moved_g) > MOVED_G * MOVED_G {
            (self.life, self.lifeless_blocks, self.resting_blocks) = (MOST_LIFE, 0, 0);
        }
        if self.ticks.count == BLOCK {
            self.end_block();
        }
        if self.presence() == Presence::InDoubt {
            self.search.get_or_insert_default().handle_tick(accel_g);
        } else {
            self.search = None;
        }
    }

    fn end_block(&mut self) {
        let shift_g = core::mem::take(&mut self.departure_g) / BLOCK as f32;
        self.rest_g += shift_g;
        let (_, by_samples_g2) = self.samples.take_g2();
        let (ticks_g2, by_ticks_g2) = self.ticks.take_g2();
        // A sensor that shows no noise is stuck or coarsely rounded, and would show no breath either.
        if by_samples_g2 == 0.0 || ticks_g2 > SHAKING_G * SHAKING_G {
            return;
        }
        // Slow samples make the ticks smooth, and a sensor's own filter makes fast samples smooth.
        let floor_g2 = by_samples_g2.max(by_ticks_g2) + DRIFT_G * DRIFT_G;
        let life = (shift_g.dot(&shift_g) / (2.0 * floor_g2)).min(MOST_LIFE);
        self.life += (life - self.life) * LIFE_SHARE;
        self.resting_blocks = (self.resting_blocks + 1).min(SETTLING + GLANCE.1);
        self.resting_life +=
            (life - self.resting_life) / f32::from(self.resting_blocks.saturating_sub(SETTLING).max(1));
        let alive = self.life > if self.presence() == Presence::OffBody { SURELY_ALIVE } else { ALIVE };
        self.lifeless_blocks = if alive { 0 } else { self.lifeless_blocks.saturating_add(1) };
        if self.lifeless_blocks == OFF_AFTER && self.search.take().is_some_and(|it| it.found_breathing()) {
            self.lifeless_blocks = DOUBT_AFTER;
        }
    }
}
