//! Counts steps from the size of the acceleration, so it needs no calibration.

use super::filter::Biquad;
use super::rate::{RATE_HZ, ticks};

const SWING_G: f32 = 0.06;
const MIN_STEP: u32 = ticks(0.24);
const MAX_STEP: u32 = ticks(1.2);
const STEPS_TO_CONFIRM: u32 = 4;

#[derive(Debug, Clone)]
pub struct StepCounter {
    smooth: Biquad,
    rising: bool,
    extreme_g: f32,
    since_step: u32,
    period: f32,
    bout_steps: u32,
}

impl StepCounter {
    pub fn new() -> Self {
        Self {
            smooth: Biquad::low_pass(2.5),
            rising: false,
            extreme_g: 0.0,
            since_step: MAX_STEP,
            period: 14.0,
            bout_steps: 0,
        }
    }

    /// Takes one tick, and returns the steps to add.
    pub fn handle(&mut self, size_g: f32) -> u32 {
        let level_g = self.smooth.filter(size_g - 1.0);
        self.since_step = self.since_step.saturating_add(1);
        if self.since_step > MAX_STEP {
            self.bout_steps = 0;
        }
        let turned_g = if self.rising { self.extreme_g - level_g } else { level_g - self.extreme_g };
        if turned_g < 0.0 {
            self.extreme_g = level_g;
        }
        if turned_g < SWING_G {
            return 0;
        }
        (self.rising, self.extreme_g) = (!self.rising, level_g);
        if self.rising || self.since_step < MIN_STEP {
            return 0;
        }
        if self.bout_steps > 0 {
            self.period += 0.3 * (self.since_step as f32 - self.period);
        }
        self.since_step = 0;
        self.bout_steps = self.bout_steps.saturating_add(1);
        match self.bout_steps {
            STEPS_TO_CONFIRM => STEPS_TO_CONFIRM,
            steps => u32::from(steps > STEPS_TO_CONFIRM),
        }
    }

    pub fn bout_steps(&self) -> u32 {
        self.bout_steps
    }

    pub fn is_stepping(&self) -> bool {
        self.bout_steps >= STEPS_TO_CONFIRM
    }

    pub fn cadence_spm(&self) -> u8 {
        if self.is_stepping() { (60.0 * RATE_HZ / self.period + 0.5) as u8 } else { 0 }
    }
}
