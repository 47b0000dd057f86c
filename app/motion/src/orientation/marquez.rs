//! Marquez's Kalman filter (2008) on roll, pitch and their rates, all four of which are measured.
//!
//! The thesis assumes a wheelchair that stays near level. Here the two angles count from the last
//! estimate, about the earth's axes, so that it works at any attitude.

use nalgebra::{Matrix2, Vector2};

use super::filter::{Filter, Step};
use super::level::levelling;
use crate::{Quat, Vec3};

/// The thesis gives no covariances. Together these trust the accelerometer over about 6 s.
const JERK_RAD_S: f64 = 10.0;
const GYRO_NOISE_RAD_S: f64 = 0.02;
const PLUMB_NOISE_RAD: f64 = 0.12;

pub(super) struct Marquez {
    orientation: Quat,
    rates_rad_s: [f64; 2],
    /// Of an angle and its rate. Roll and pitch have the same model, and so the same covariance.
    covariance: Matrix2<f64>,
}

impl Marquez {
    pub fn new(level: Quat) -> Self {
        Self { orientation: level, rates_rad_s: [0.0; 2], covariance: Matrix2::identity() * 0.01 }
    }
}

impl Filter for Marquez {
    fn update(&mut self, step: &Step) -> Quat {
        let model = Matrix2::new(1.0, step.elapsed_s, 0.0, 1.0);
        let jerk = Vector2::new(step.elapsed_s, 1.0) * JERK_RAD_S;
        let predicted = model * self.covariance * model.transpose() + jerk * jerk.transpose();
        let noise = Matrix2::new(PLUMB_NOISE_RAD.powi(2), 0.0, 0.0, GYRO_NOISE_RAD_S.powi(2));
        let gain = predicted * (predicted + noise).try_inverse().unwrap_or_default();
        self.covariance = (Matrix2::identity() - gain) * predicted;

        let (angles, rates) =
            (levelling(&(self.orientation * step.accel_g)), self.orientation * step.gyro_rad_s);
        let [roll, pitch] = [0, 1].map(|axis| {
            let expected = model * Vector2::new(0.0, self.rates_rad_s[axis]);
            let state = expected + gain * (Vector2::new(angles[axis], rates[axis]) - expected);
            self.rates_rad_s[axis] = state.y;
            state.x
        });
        self.orientation =
            Quat::from_scaled_axis(Vec3::new(roll, pitch, rates.z * step.elapsed_s)) * self.orientation;
        self.orientation
    }
}
