//! Zhang's unscented Kalman filter on three Euler angles and three rates.
//!
//! The paper's angles count from a neutral pose, and fail at a pitch of 90°. Here they count from the
//! last estimate, so they are always small.

use nalgebra::{Matrix6, SMatrix, SVector, Vector6};

use super::filter::{Filter, Step};
use super::level::about_vertical;
use crate::{Quat, Vec3};

/// The paper gives no covariances. These were chosen on `broad`, and take in motion and stray fields.
const JERK_RAD_S: f64 = 1.0;
const GYRO_NOISE_RAD_S: f64 = 0.02;
const ACCEL_NOISE_G: f64 = 0.12;
const MAG_NOISE: f64 = 0.4;
/// Without a magnetometer the doubt about the heading would grow for ever.
const MOST_DOUBT_RAD2: f64 = 0.05;
/// The scaled transform with λ = 0: twelve points of equal weight, and none at the centre.
const POINTS: usize = 12;

/// Acceleration, rotation and the direction of the field.
type Reading = SVector<f64, 9>;

pub(super) struct Zhang {
    orientation: Quat,
    rates_rad_s: Vec3,
    covariance: Matrix6<f64>,
    /// The field's direction in the earth's axes, from the first reading of it.
    field: Option<Vec3>,
}

fn joined(accel: Vec3, gyro: Vec3, field: Vec3) -> Reading {
    Reading::from_iterator(accel.iter().chain(&gyro).chain(&field).copied())
}

fn first_doubt() -> Matrix6<f64> {
    Matrix6::identity() * 0.01
}

impl Zhang {
    pub fn new(level: Quat) -> Self {
        Self { orientation: level, rates_rad_s: Vec3::zeros(), covariance: first_doubt(), field: None }
    }

    fn face_north(&mut self, field: Vec3) {
        let seen = self.orientation * field;
        self.orientation = about_vertical(seen.x.atan2(seen.y)) * self.orientation;
        self.field = Some(self.orientation * field);
    }

    fn estimate(&mut self, step: &Step, field: Option<Vec3>) -> Option<()> {
        let mut doubt = self.covariance;
        (3..6).for_each(|rate| doubt[(rate, rate)] += JERK_RAD_S.powi(2));
        let spread = (doubt * 6.0).cholesky()?.l();
        let turned = |from: Quat, rates: Vec3| from * Quat::from_scaled_axis(rates * step.elapsed_s);
        let centre = turned(self.orientation, self.rates_rad_s);
        let earth_field = field.and(self.field).unwrap_or_default();

        let (mut states, mut readings) =
            (SMatrix::<f64, 6, POINTS>::zeros(), SMatrix::<f64, 9, POINTS>::zeros());
        for point in 0..POINTS {
            let offset = spread.column(point / 2) * [1.0, -1.0][point % 2];
            let rates = self.rates_rad_s + offset.fixed_rows::<3>(3);
            let moved =
                turned(self.orientation * Quat::from_euler_angles(offset[0], offset[1], offset[2]), rates);
            let (roll, pitch, yaw) = (centre.inverse() * moved).euler_angles();
            states.set_column(point, &Vector6::new(roll, pitch, yaw, rates.x, rates.y, rates.z));
            readings.set_column(
                point,
                &joined(moved.inverse() * Vec3::z(), rates, moved.inverse() * earth_field),
            );
        }
        let (state, expected) = (states.column_mean(), readings.column_mean());
        states.column_iter_mut().for_each(|mut column| column -= state);
        readings.column_iter_mut().for_each(|mut column| column -= expected);

        let [accel, gyro, mag] =
            [ACCEL_NOISE_G, GYRO_NOISE_RAD_S, MAG_NOISE].map(|noise| Vec3::repeat(noise * noise));
        let surprise = readings * readings.transpose() / POINTS as f64
            + SMatrix::from_diagonal(&joined(accel, gyro, mag));
        let cross = readings * states.transpose() / POINTS as f64;
        let gain = surprise.cholesky()?.solve(&cross).transpose();
        let state =
            state + gain * (joined(step.accel_g, step.gyro_rad_s, field.unwrap_or_default()) - expected);
        self.covariance = states * states.transpose() / POINTS as f64 - gain * cross;
        let doubt_rad2 = self.covariance.fixed_view::<3, 3>(0, 0).trace();
        self.covariance *= (MOST_DOUBT_RAD2 / doubt_rad2).min(1.0);
        self.orientation = centre * Quat::from_euler_angles(state[0], state[1], state[2]);
        self.rates_rad_s = state.fixed_rows::<3>(3).into();
        Some(())
    }
}

impl Filter for Zhang {
    fn update(&mut self, step: &Step) -> Quat {
        let field = step.mag_ut.and_then(|mag_ut| mag_ut.try_normalize(1e-9));
        if let (Some(field), None) = (field, self.field) {
            self.face_north(field);
        }
        if self.estimate(step, field).is_none() {
            self.covariance = first_doubt();
        }
        self.orientation
    }
}
