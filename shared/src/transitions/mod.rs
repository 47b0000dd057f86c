//! The library of movements that a rise or a drop is compared with: the shipped one, and the wearer's own.

mod library;
mod shape;

pub(crate) use library::Likeness;
pub use library::{Library, Template};
pub(crate) use shape::POINTS;
pub use shape::{Movement, Shape};
