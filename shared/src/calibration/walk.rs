//! Finds "up" and "forward" from walking.

use super::gate::Motion;
use crate::signal::{Biquad, StepCounter, Vec3, direction, length};

/// Someone who treads too softly for the gate is believed after this many steps in a row.
const SOFT_WALK_STEPS: u32 = 6;

/// What a walk showed, in the sensor's axes.
#[derive(Debug, Clone, Copy)]
pub struct Walk {
    pub up: Vec3,
    /// `None` if the trunk only bounced straight up and down.
    pub forward: Option<Vec3>,
}

#[derive(Debug, Clone)]
pub struct WalkCollector {
    steps: StepCounter,
    step_band: [Biquad; 3],
    last_sway_g: Vec3,
    sum_g: Vec3,
    /// Each step carries the trunk round a loop, and this is the loop's axis, pointing right. It holds
    /// the mean of horizontal acceleration times vertical jerk, without needing to know "up" yet.
    loop_axis: Vec3,
    pub ticks: u32,
}

impl WalkCollector {
    pub fn new() -> Self {
        Self {
            steps: StepCounter::new(),
            step_band: [Biquad::band_pass(1.2, 2.6); 3],
            last_sway_g: Vec3::zeros(),
            sum_g: Vec3::zeros(),
            loop_axis: Vec3::zeros(),
            ticks: 0,
        }
    }

    /// Follows the steps a second ahead of the gate, which makes up for the time taken to confirm them.
    pub fn look_ahead(&mut self, accel_g: &Vec3) {
        self.steps.handle(length(accel_g));
    }

    /// Takes a tick from the gate, and says whether it counted.
    pub fn handle(&mut self, accel_g: Vec3, motion: Motion) -> bool {
        let sway_g = Vec3::from_fn(|axis, _| self.step_band[axis].filter(accel_g[axis]));
        let last_sway_g = core::mem::replace(&mut self.last_sway_g, sway_g);
        // The gate alone would also pass someone who flops onto a bed.
        let usable = match motion {
            Motion::Walking => self.steps.is_stepping(),
            Motion::Unclear => self.steps.bout_steps() >= SOFT_WALK_STEPS,
            Motion::Still => false,
        };
        if usable {
            self.sum_g += accel_g;
            self.loop_axis += last_sway_g.cross(&sway_g);
            self.ticks += 1;
        }
        usable
    }

    pub fn walk(&self) -> Option<Walk> {
        let up = direction(&self.sum_g)?;
        Some(Walk { up, forward: direction(&up.cross(&self.loop_axis)) })
    }
}
