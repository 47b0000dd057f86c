//! What the patch's tasks share. They all run on one thread.

use core::cell::Cell;

use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use embassy_sync::signal::Signal;
use plumbline_core::buzz::Buzz;
use plumbline_core::device::Device;

pub struct Shared<F> {
    /// Never held while waiting for the radio, so a slow link cannot starve the sensor.
    pub device: Mutex<NoopRawMutex, Device<F>>,
    /// The device has been fed, so it may have packets for the radio.
    pub fed: Signal<NoopRawMutex, ()>,
    /// The app has asked for something or has gone, so the sensor may have to change its mode.
    pub asked: Signal<NoopRawMutex, ()>,
    /// What the motor is to do next.
    pub buzz: Signal<NoopRawMutex, Buzz>,
    /// The motor is drawing on the cell, or has only just stopped.
    pub buzzing: Cell<bool>,
}

impl<F> Shared<F> {
    pub fn new(device: Device<F>) -> Self {
        Self {
            device: Mutex::new(device),
            fed: Signal::new(),
            asked: Signal::new(),
            buzz: Signal::new(),
            buzzing: Cell::new(false),
        }
    }
}
