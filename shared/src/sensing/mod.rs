//! Turns samples into a reading of the wearer.
//!
//! `pipeline` brings samples to the core rate and finds the `features` of each tick. From those,
//! `activity` names the state, with `seat` and `height` to tell sitting from standing, and `posture`
//! gives the verdict. `presence`, with `breath`, says whether there is a wearer at all. `fit` keeps the
//! calibration true meanwhile.
//! The `model` chooses the method: `tilt` is the plainest, and `arbiter` adds `jump`, `squat` and `sway`.

mod activity;
mod arbiter;
#[cfg(test)]
mod arbiter_tests;
mod breath;
mod features;
mod fit;
mod height;
mod jump;
mod model;
mod pipeline;
mod posture;
mod presence;
mod seat;
mod squat;
mod sway;
#[cfg(test)]
mod tests;
mod tilt;

pub use model::Model;
pub use pipeline::Sensing;
