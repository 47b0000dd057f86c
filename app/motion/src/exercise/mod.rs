//! Learns a motion from one example, and finds it again however the sensor is turned and however fast it is made.

mod lesson;
mod library;
mod rivit;
mod signature;
mod spotter;

pub use lesson::{Lesson, Phase};
pub use library::{Example, Library, Match, Refusal};
pub use rivit::magnitude_distance;
pub use signature::Signature;
pub use spotter::{Pruning, Repetition, Spotter};
