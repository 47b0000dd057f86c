//! Signal processing that calibration and sensing share. All of it runs at [`RATE_HZ`].

mod cadence;
mod filter;
mod rate;
mod resample;
mod steps;
mod stuck;
#[cfg(test)]
pub(crate) mod synthetic;
mod vector;

pub(crate) use cadence::Cadence;
pub(crate) use filter::Biquad;
pub(crate) use rate::{RATE_HZ, ticks};
pub(crate) use resample::{Input, Resampler};
pub(crate) use steps::StepCounter;
pub(crate) use stuck::StuckDetector;
pub(crate) use vector::{Vec3, angle_deg, direction, length};
