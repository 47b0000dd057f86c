//! The firmware's own tasks on models of the hardware.

mod battery;
mod cuts;
mod failures;
mod motor;
mod rig;
mod sampling;
mod sleep;
mod watchdog;
mod wear;
