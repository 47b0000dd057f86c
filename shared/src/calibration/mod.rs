//! Learns how the patch sits on its wearer, and what their good and poor poses are.

mod guide;

pub use guide::{Placement, Step, StepProgress, StepState, Summary};
