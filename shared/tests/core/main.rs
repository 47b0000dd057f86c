//! The core through its public interface: bytes, flash and coaching.

mod coaching;
mod device;
mod golden;
mod incidents;
mod log;
mod no_steps;
mod off_body;
mod parsers;
mod quiet;
mod realign;
mod support;
mod tables;
mod tailoring;
