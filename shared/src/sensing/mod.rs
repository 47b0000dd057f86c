//! Turns samples into a reading of the wearer.
//!
//! `pipeline` brings samples to the core rate and finds the `features` of each tick. From those,
//! `activity` names the state, with `seat` and `height` to tell sitting from standing, and `posture`
//! gives the verdict.

mod activity;
mod features;
mod height;
mod pipeline;
mod posture;
mod seat;
#[cfg(test)]
mod tests;

pub use pipeline::Sensing;
