//! A simulated person wearing a patch. It proves plumbing, never accuracy.

mod action;

pub use action::Action;
