//! The drawn character: what pose it takes, how it gets there, and how it is painted.

mod back;
mod face;
mod figure;
mod motion;
mod outfit;
mod pen;
mod pose;
mod scene;
mod skeleton;

pub use back::Back;
pub use motion::Avatar;
pub use pose::{Mood, Stance, Subject};
pub use scene::{Scene, paint_from_behind};
