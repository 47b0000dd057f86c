//! Runs the patch's own code on recordings: to calibrate, to analyse, and to measure how well it does.

mod analyzer;
mod batch;
mod calibrate;
pub mod calibration_file;
mod curves;
mod envelope;
pub mod evaluate;
mod input;
pub mod location;
pub mod motions_file;
mod read_ahead;
mod report;
mod small_file;
mod summary;
pub mod tables_file;
pub mod train;

pub use analyzer::analyze;
pub use batch::for_each_in_order;
pub use calibrate::{Survey, calibrate, survey};
pub use curves::{Track, curves};
pub use input::Input;
pub use report::{Report, Second, TimedEvent};
pub use summary::Summary;
