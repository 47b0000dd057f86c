//! The patch's tasks, generic over controller, flash and sensor, so that they also run on a PC.
#![no_std]

#[cfg(test)]
extern crate std;

pub mod battery;
pub mod clock;
pub mod imu;
pub mod motor;
pub mod radio;
pub mod sampler;
pub mod sensor;
pub mod shared;
pub mod spi_flash;
pub mod update;
pub mod watchdog;
