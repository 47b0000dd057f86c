//! Wong and Wong's training, and the results of range tests: plain data and rules, kept with the history.

mod angles;
mod programme;
mod ranges;
mod report;
mod tolerance;

pub use self::angles::{Angle, Angles};
pub use self::programme::{DayPlan, Programme, READING_S, Schedule, Training};
pub use self::ranges::RangeResult;
pub use self::report::{DayReport, Report, Spread};
pub use self::tolerance::Tolerance;
