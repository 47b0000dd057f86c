//! The Sony patent's blend of a plumb line and the gyroscope, weighted by how constant each signal is.

use super::filter::{Filter, Step};
use super::level::towards_plumb;
use crate::{Quat, Vec3, share};

/// The patent gives no numbers. These were chosen on `broad`.
const WINDOW_S: f64 = 0.3;
const HALF_TRUSTED_G: f64 = 0.1;
const HALF_TRUSTED_RAD_S: f64 = 0.5;
/// How fast a plumb line that is wholly trusted takes over.
const PLUMB_S: f64 = 1.5;

#[derive(Default)]
struct Constancy {
    mean: Option<Vec3>,
    variance: f64,
}

impl Constancy {
    /// 1 for a constant signal, and a half where it strays by `half_at`.
    fn confidence(&mut self, value: Vec3, elapsed_s: f64, half_at: f64) -> f64 {
        let (mean, share) = (self.mean.get_or_insert(value), share(elapsed_s, WINDOW_S));
        *mean += (value - *mean) * share;
        self.variance += ((value - *mean).norm_squared() - self.variance) * share;
        1.0 / (1.0 + self.variance / half_at.powi(2))
    }
}

pub(super) struct Sony {
    orientation: Quat,
    accel: Constancy,
    gyro: Constancy,
}

impl Sony {
    pub fn new(level: Quat) -> Self {
        Self { orientation: level, accel: Constancy::default(), gyro: Constancy::default() }
    }
}

impl Filter for Sony {
    fn update(&mut self, step: &Step) -> Quat {
        let only_gravity = self.accel.confidence(step.accel_g, step.elapsed_s, HALF_TRUSTED_G);
        let not_turning = self.gyro.confidence(step.gyro_rad_s, step.elapsed_s, HALF_TRUSTED_RAD_S);
        let turned = self.orientation * Quat::from_scaled_axis(step.gyro_rad_s * step.elapsed_s);
        let weight = only_gravity * not_turning * share(step.elapsed_s, PLUMB_S);
        self.orientation = towards_plumb(turned, &step.accel_g, weight);
        self.orientation
    }
}
