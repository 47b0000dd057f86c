//! The replay that runs, from the same source, on the emulated Cortex-M4 and on the PC.
//!
//! It writes all that the core puts out as lines of text, each starting with its kind.
#![no_std]

mod cost;
mod input;
mod replay;

pub use cost::{Cost, KNOWN_LOOP, Meter, baseline};
pub use input::{Input, MAX_INPUT_BYTES, RATE_HZ};
pub use replay::{Flash, replay_device, replay_patch};
