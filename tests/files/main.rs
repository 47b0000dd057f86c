//! Runs the real binary and the reader on files that the tests write.
//!
//! The simulated wearer is the source of every sample, so these tests prove plumbing, never accuracy.

mod analyze;
mod calibrate;
mod evaluate;
mod evaluate_sets;
mod forms;
mod motions;
mod properties;
mod refusals;
mod spine;
mod support;
mod train;
