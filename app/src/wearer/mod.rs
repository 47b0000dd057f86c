//! A simulated person wearing a patch. It proves plumbing, never accuracy.

mod action;
mod mount;
mod moves;
mod person;

pub use action::Action;
pub use mount::{Moment, Mount};
pub use person::Wearer;
#[cfg(test)]
mod tests;
