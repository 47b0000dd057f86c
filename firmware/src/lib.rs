//! The patch's tasks, generic over controller, flash and sensor, so that they also run on a PC.
#![no_std]

#[cfg(test)]
extern crate std;

pub mod shared;
