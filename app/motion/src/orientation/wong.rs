//! Wong and Wong's auto-reset (2008): the gyroscope in motion, and the accelerometer when nearly still.

use super::filter::{Filter, Step};
use super::level::towards_plumb;
use crate::{Quat, Vec3, share};

/// The paper filters at 4 Hz.
const SMOOTH_S: f64 = 0.04;
/// The paper gives no numbers for its detector. These were chosen on `broad`.
const DETECT_S: f64 = 0.2;
const STILL_BELOW_DEG_S: f64 = 10.0;

pub(super) struct Wong {
    orientation: Quat,
    smooth_g: Vec3,
    /// The rectified change of the accelerometer's inclination.
    unrest_deg_s: f64,
}

impl Wong {
    pub fn new(level: Quat) -> Self {
        Self { orientation: level, smooth_g: level.inverse() * Vec3::z(), unrest_deg_s: 0.0 }
    }
}

impl Filter for Wong {
    fn update(&mut self, step: &Step) -> Quat {
        let before_g = self.smooth_g;
        self.smooth_g += (step.accel_g - before_g) * share(step.elapsed_s, SMOOTH_S);
        let change_deg_s = before_g.angle(&self.smooth_g).to_degrees() / step.elapsed_s;
        self.unrest_deg_s += (change_deg_s - self.unrest_deg_s) * share(step.elapsed_s, DETECT_S);
        self.orientation *= Quat::from_scaled_axis(step.gyro_rad_s * step.elapsed_s);
        if self.unrest_deg_s < STILL_BELOW_DEG_S {
            self.orientation = towards_plumb(self.orientation, &self.smooth_g, 1.0);
        }
        self.orientation
    }
}
