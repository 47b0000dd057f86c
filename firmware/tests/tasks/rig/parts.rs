//! The motor and the cell.

use std::cell::{Cell, RefCell};
use std::convert::Infallible;
use std::ops::Range;

use embedded_hal::pwm::{ErrorType, SetDutyCycle};
use plumbline_firmware::battery::Gauge;
use plumbline_firmware::clock::Clock;

use super::clock::VirtualClock;

pub struct Motor {
    clock: VirtualClock,
    /// Each change, as (time in ms, duty in thousandths).
    pub changes: RefCell<Vec<(u64, u16)>>,
}

impl Motor {
    pub fn new(clock: &VirtualClock) -> Self {
        Self { clock: clock.clone(), changes: RefCell::new(vec![(0, 0)]) }
    }

    pub fn is_on(&self) -> bool {
        self.changes.borrow().last().is_some_and(|&(_, duty)| duty > 0)
    }

    /// The times for which it ran without a break.
    pub fn stretches_ms(&self) -> Vec<Range<u64>> {
        let changes = self.changes.borrow();
        let runs = changes.split_inclusive(|&(_, duty)| duty == 0).filter(|run| run.len() > 1);
        runs.map(|run| run[0].0..run[run.len() - 1].0).collect()
    }
}

impl ErrorType for &Motor {
    type Error = Infallible;
}

impl SetDutyCycle for &Motor {
    fn max_duty_cycle(&self) -> u16 {
        1000
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Infallible> {
        self.changes.borrow_mut().push((self.clock.now_ms(), duty));
        Ok(())
    }
}

pub struct LipoCell {
    pub millivolts: Cell<u16>,
    pub charging: Cell<bool>,
    pub measurements: Cell<u64>,
}

/// A cell, and the motor that makes it sag.
pub struct Divider<'a>(pub &'a LipoCell, pub &'a Motor);

impl Gauge for Divider<'_> {
    async fn millivolts(&mut self) -> u16 {
        let Self(cell, motor) = self;
        cell.measurements.set(cell.measurements.get() + 1);
        cell.millivolts.get() - if motor.is_on() { 300 } else { 0 }
    }

    fn charging(&mut self) -> bool {
        self.0.charging.get()
    }
}
