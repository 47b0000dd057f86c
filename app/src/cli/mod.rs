//! The command line. Each command is a file with its `Args` and its `run`.

pub mod analyze;
pub mod calibrate;
pub mod evaluate;
mod terminal;
