//! Finds "up" and "forward" from walking.

use super::gate::Motion;
use crate::signal::{Biquad, StepCounter, Vec3, direction, length};

/// Someone who treads too softly for the gate is believed after this many steps in a row.
const SOFT_WALK_STEPS: u32 = 7;

/// What a walk showed, in the sensor's axes.
#[derive(Debug, Clone, Copy)]
pub struct Walk {
    pub up: Vec3,
    /// `None` if the trunk only bounced straight up and down.
    pub forward: Option<Vec3>,
}

#[derive(Debug, Clone, Copy, Default)]
struct Sums {
    accel_g: Vec3,
    /// Each step carries the trunk round a loop, and this is the loop's axis, pointing right. It holds
    /// the mean of horizontal acceleration times vertical jerk, without needing to know "up" yet.
    loop_axis: Vec3,
    ticks: u32,
}

#[derive(Debug, Clone)]
pub struct WalkCollector {
    steps: StepCounter,
    step_band: [Biquad; 3],
    last_sway_g: Vec3,
    counted: Sums,
    /// `counted`, plus the first steps of what may prove to be a walk.
    hoped: Sums,
}

impl WalkCollector {
    pub fn new() -> Self {
        Self {
            steps: StepCounter::new(),
            step_band: [Biquad::band_pass(1.2, 2.6); 3],
            last_sway_g: Vec3::zeros(),
            counted: Sums::default(),
            hoped: Sums::default(),
        }
    }

    /// Follows the steps a second ahead of the gate, which makes up for the time taken to notice them.
    pub fn look_ahead(&mut self, accel_g: &Vec3) {
        self.steps.handle(length(accel_g));
    }

    /// Takes a tick from the gate, and says whether it counted.
    pub fn handle(&mut self, accel_g: Vec3, motion: Motion) -> bool {
        let sway_g = Vec3::from_fn(|axis, _| self.step_band[axis].filter(accel_g[axis]));
        let last_sway_g = core::mem::replace(&mut self.last_sway_g, sway_g);
        // The gate alone would also pass someone who flops onto a bed.
        if motion == Motion::Still || !self.steps.is_setting_off() {
            self.hoped = self.counted;
            return false;
        }
        self.hoped.accel_g += accel_g;
        self.hoped.loop_axis += last_sway_g.cross(&sway_g);
        self.hoped.ticks = self.hoped.ticks.saturating_add(1);
        let sure = motion == Motion::Walking || self.steps.bout_steps() >= SOFT_WALK_STEPS;
        let usable = sure && self.steps.is_striding();
        if usable {
            self.counted = self.hoped;
        }
        usable
    }

    pub fn ticks(&self) -> u32 {
        self.counted.ticks
    }

    pub fn walk(&self) -> Option<Walk> {
        let up = direction(&self.counted.accel_g)?;
        Some(Walk { up, forward: direction(&up.cross(&self.counted.loop_axis)) })
    }
}
