//! The guided calibration.

mod flow;
mod page;
mod script;

pub use page::CalibratePage;
