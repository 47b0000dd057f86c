//! Tells where a sensor is worn from how it moves in a walk, at any mounting angle.

mod gait;
mod model;

pub use gait::{Gait, Walk};
pub use model::{Location, Model, Verdict};
