//! Everything that a Plumbline patch decides, and the protocol that it speaks.
//!
//! The crate has no allocator, clock or driver. Callers pass in samples, bytes and the time.
#![no_std]

#[cfg(test)]
extern crate std;

pub mod buzz;
mod byte_enum;
pub mod calibration;
mod checksum;
pub mod device;
pub mod health;
pub mod image;
mod incidents;
pub mod live;
pub mod log;
pub mod patch;
pub mod protocol;
pub mod reading;
pub mod sample;
pub mod sensing;
pub mod settings;
mod signal;
pub mod statistics;
pub mod storage;
pub mod transitions;
