//! Marquez's motion gate: open from the first motion above 2 Hz, until 2 s after the last.

use crate::signal::{Vec3, ticks};

/// Of a first-order filter at 2 Hz.
const SMOOTHING: f32 = 0.4;
/// Above the sensor's noise, and below a chair that tips by 20° in two seconds.
const MOTION_G: f32 = 0.012;
const OPEN_FOR: u32 = ticks(2.0);

#[derive(Debug, Clone, Default)]
pub(super) struct Gate {
    slow_g: Option<Vec3>,
    open_ticks: u32,
}

impl Gate {
    pub fn handle(&mut self, accel_g: &Vec3) -> bool {
        let slow_g = self.slow_g.get_or_insert(*accel_g);
        let fast_g = accel_g - *slow_g;
        *slow_g += fast_g * SMOOTHING;
        self.open_ticks = if fast_g.dot(&fast_g) > MOTION_G * MOTION_G {
            OPEN_FOR
        } else {
            self.open_ticks.saturating_sub(1)
        };
        self.open_ticks > 0
    }
}
