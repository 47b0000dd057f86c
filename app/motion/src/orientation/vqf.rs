//! Laidig and Seel's VQF (2023), as published, and with two corrections for sampling at a low rate.

use nalgebra::Quaternion;
use vqf_rs::{Params, VQF};

use super::filter::{Filter, Step};
use crate::{Quat, Vec3};

const GRAVITY_M_S2: f64 = 9.80665;
/// Half of VQF's own. With the corrections there is less error in motion to mistake for an offset.
const OFFSET_DOUBT_IN_MOTION_DPS: f64 = 0.05;

pub(super) struct Vqf {
    filter: VQF,
    compensated: bool,
    previous_rad_s: Vec3,
}

impl Vqf {
    pub fn published(period_s: f64) -> Self {
        Self {
            filter: VQF::new(period_s, None, None, None),
            compensated: false,
            previous_rad_s: Vec3::zeros(),
        }
    }

    pub fn compensated(period_s: f64) -> Self {
        let params = Params { bias_sigma_motion: OFFSET_DOUBT_IN_MOTION_DPS, ..Params::default() };
        Self {
            filter: VQF::new(period_s, None, None, Some(params)),
            compensated: true,
            previous_rad_s: Vec3::zeros(),
        }
    }
}

impl Filter for Vqf {
    fn update(&mut self, step: &Step) -> Quat {
        let Step { elapsed_s, mut accel_g, mut gyro_rad_s, mag_ut } = *step;
        if self.compensated {
            // A step of the gyroscope ends half a sample after the moment that the accelerometer reports.
            accel_g += accel_g.cross(&gyro_rad_s) * (elapsed_s / 2.0);
            // Coning: an axis that moves within a sample leaves a turn that the mean rate lacks.
            let previous_rad_s = std::mem::replace(&mut self.previous_rad_s, gyro_rad_s);
            gyro_rad_s += previous_rad_s.cross(&gyro_rad_s) * (elapsed_s / 12.0);
        }
        self.filter.update_gyr_with_ts(gyro_rad_s.into(), elapsed_s);
        self.filter.update_acc((accel_g * GRAVITY_M_S2).into());
        if let Some(mag_ut) = mag_ut {
            self.filter.update_mag(mag_ut.into());
        }
        let vqf_rs::Quaternion(w, x, y, z) = self.filter.quat_9d();
        Quat::from_quaternion(Quaternion::new(w, x, y, z))
    }
}
