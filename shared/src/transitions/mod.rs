//! The library of movements that a rise or a drop is compared with: the shipped one, and the wearer's own.

mod lesson;
mod library;
mod shape;
mod tailoring;

pub(crate) use lesson::Lesson;
pub use lesson::{Teaching, TeachingState};
pub(crate) use library::Likeness;
pub use library::{Library, Template};
pub(crate) use shape::POINTS;
pub use shape::{Movement, Shape};
pub use tailoring::{Tailoring, TailoringCounts};
