//! Sums up walking, a few seconds at a time.

use crate::calibration::Body;
use crate::sensing::features::Features;
use crate::signal::{Biquad, Vec3, direction, ticks};

const LENGTH: u32 = ticks(3.2);
/// Runners lean, and slower beats than these are rowing or sit-ups.
const WALKING_SPM: core::ops::RangeInclusive<u8> = 66..=145;
const WALKING_G: f32 = 0.42;

/// About six steps. Directions are in the sensor's axes.
#[derive(Debug, Clone, Copy, Default)]
pub struct Stretch {
    pub up: Vec3,
    /// From the loop that each step traces. Going down stairs reverses it.
    pub forward: Vec3,
    pub cadence_spm: f32,
    pub vigour_g: f32,
}

#[derive(Debug, Clone)]
pub struct StretchCollector {
    step_band: [Biquad; 3],
    last_sway_g: Vec3,
    sum_g: Vec3,
    loop_axis: Vec3,
    ticks: u32,
}

impl Default for StretchCollector {
    fn default() -> Self {
        let zero = Vec3::zeros();
        let step_band = [Biquad::band_pass(1.2, 2.6); 3];
        Self { step_band, last_sway_g: zero, sum_g: zero, loop_axis: zero, ticks: 0 }
    }
}

impl StretchCollector {
    pub fn handle(&mut self, accel_g: &Vec3, features: &Features, body: &Body) -> Option<Stretch> {
        if !features.striding || !WALKING_SPM.contains(&features.cadence_spm) || features.vigour_g > WALKING_G
        {
            return None;
        }
        // The filters rest between walks, so gravity would ring them.
        let moving_g = accel_g - body.from_sensor.transpose() * features.steady_up;
        let sway_g = Vec3::from_fn(|axis, _| self.step_band[axis].filter(moving_g[axis]));
        self.loop_axis += core::mem::replace(&mut self.last_sway_g, sway_g).cross(&sway_g);
        self.sum_g += accel_g;
        self.ticks = (self.ticks + 1) % LENGTH;
        if self.ticks > 0 {
            return None;
        }
        let loop_axis = core::mem::take(&mut self.loop_axis);
        let up = direction(&core::mem::take(&mut self.sum_g))?;
        let forward = direction(&up.cross(&loop_axis)).unwrap_or_default();
        Some(Stretch { up, forward, cadence_spm: features.cadence_spm.into(), vigour_g: features.vigour_g })
    }
}
