//! The geometry that the app works out from raw samples. It does no I/O and has no clock.
//!
//! It is a crate of its own so that it is optimised even in tests. Like the app's library, it promises nothing.
#![doc(hidden)]

pub mod exercise;
pub mod location;
pub mod orientation;
pub mod spine;
mod ticker;

pub type Vec3 = nalgebra::Vector3<f64>;
pub type Quat = nalgebra::UnitQuaternion<f64>;

fn vector(values: [f32; 3]) -> Vec3 {
    values.map(f64::from).into()
}

/// The share of the way that a first-order filter moves in one step.
fn share(step_s: f64, time_constant_s: f64) -> f64 {
    1.0 - (-step_s / time_constant_s).exp()
}
