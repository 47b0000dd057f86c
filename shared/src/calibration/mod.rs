//! Learns how the patch sits on its wearer, and what their good and poor poses are.

mod calibrator;
mod error;
mod frame;
mod gate;
mod guide;
mod pose;
mod recorded;
mod stored;
#[cfg(test)]
mod tests;
mod turn;
mod walk;

pub use calibrator::Calibrator;
pub use error::CalibrationError;
pub use guide::{Placement, Step, StepProgress, StepState, Summary};
pub(crate) use stored::Body;
pub use stored::Calibration;
pub(crate) use turn::slip_between;
