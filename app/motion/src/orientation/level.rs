//! Tilt and heading, taken apart.

use std::f64::consts::PI;

use crate::{Quat, Vec3};

/// The shortest turn, as an axis times its angle, that makes `up` vertical.
pub(super) fn levelling(up: &Vec3) -> Vec3 {
    let across = Vec3::new(up.y, -up.x, 0.0);
    match across.try_normalize(1e-12) {
        Some(axis) => axis * across.norm().atan2(up.z),
        None if up.z < 0.0 => Vec3::x() * PI,
        None => Vec3::zeros(),
    }
}

/// `orientation`, moved by `share` of the way to where `accel_g` points up.
pub(super) fn towards_plumb(orientation: Quat, accel_g: &Vec3, share: f64) -> Quat {
    Quat::from_scaled_axis(levelling(&(orientation * accel_g)) * share) * orientation
}

pub(super) fn about_vertical(angle_rad: f64) -> Quat {
    Quat::from_scaled_axis(Vec3::z() * angle_rad)
}

/// The part of a turn that is about the vertical, from -π to π.
pub(super) fn heading_rad(turn: &Quat) -> f64 {
    2.0 * (turn.k * turn.w.signum()).atan2(turn.w.abs())
}

/// How far an estimate is from the truth, as Laidig and Seel measure it.
#[derive(Debug, Clone, Copy)]
pub struct Miss {
    pub inclination_deg: f64,
    pub heading_deg: f64,
}

/// `truth` is w, x, y, z.
pub fn miss(estimate: &Quat, [w, x, y, z]: [f64; 4]) -> Miss {
    let error = estimate * Quat::from_quaternion(nalgebra::Quaternion::new(w, x, y, z)).inverse();
    Miss {
        inclination_deg: levelling(&(error * Vec3::z())).norm().to_degrees(),
        heading_deg: heading_rad(&error).to_degrees(),
    }
}
