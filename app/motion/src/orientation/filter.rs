//! The one interface of every filter.

use crate::{Quat, Vec3};

/// One sample, in the sensor's axes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Step {
    pub elapsed_s: f64,
    pub accel_g: Vec3,
    pub gyro_rad_s: Vec3,
    pub mag_ut: Option<Vec3>,
}

pub(super) trait Filter {
    fn update(&mut self, step: &Step) -> Quat;
}
