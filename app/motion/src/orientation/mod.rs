//! Which way a sensor is turned: sensor to earth, with z up and, given a magnetometer, y north.

mod compass;
mod filter;
mod gyro_zero;
mod kind;
mod level;
mod marquez;
mod sony;
mod tracker;
mod vqf;
mod wong;
mod zhang;

pub use kind::Kind;
pub use level::{Miss, miss};
pub use tracker::{Imu, Tracker};
