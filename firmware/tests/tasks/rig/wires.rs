//! The bus, the interrupt line and the supply that join the driver to the model of the chip.

use std::cell::{RefCell, RefMut};
use std::convert::Infallible;
use std::future::{pending, poll_fn};
use std::rc::Rc;
use std::task::Poll;

use embedded_hal::digital::{self, OutputPin};
use embedded_hal_async::digital::Wait;
use embedded_hal_async::i2c::{self, ErrorKind, I2c, NoAcknowledgeSource, Operation};

use super::chip::{Chip, Failure};
use super::clock::VirtualClock;

/// Nine clocks at 400 kHz.
pub const BUS_BYTE_US: f64 = 22.5;

#[derive(Clone)]
pub struct Wires {
    chip: Rc<RefCell<Chip>>,
    clock: VirtualClock,
}

impl Wires {
    pub fn new(clock: &VirtualClock) -> Self {
        Self { chip: Rc::new(RefCell::new(Chip::new())), clock: clock.clone() }
    }

    /// The chip as it is now.
    pub fn chip(&self) -> RefMut<'_, Chip> {
        let mut chip = self.chip.borrow_mut();
        chip.run_until(self.clock.now_us());
        chip
    }

    /// Returns the bytes on the wire.
    fn transfer(&self, address: u8, operations: &mut [Operation<'_>]) -> Result<usize, ErrorKind> {
        let mut chip = self.chip();
        if address != 0x6A || !chip.acknowledges() {
            return Err(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address));
        }
        let (mut register, mut length) = (0, 0);
        for operation in operations {
            match operation {
                Operation::Write(bytes) => {
                    (register, length) = (bytes[0], length + 1 + bytes.len());
                    for &byte in &bytes[1..] {
                        chip.write(register, byte);
                        register = chip.after(register);
                    }
                }
                Operation::Read(bytes) => {
                    length += 1 + bytes.len();
                    for byte in bytes.iter_mut() {
                        *byte = chip.read(register);
                        register = chip.after(register);
                    }
                }
            }
        }
        chip.bus_bytes += length as u64;
        Ok(length)
    }

    async fn level(&self, high: bool) {
        poll_fn(|_| {
            let mut chip = self.chip();
            if chip.int1() == high {
                chip.interrupts += 1;
                return Poll::Ready(());
            }
            if let Some(change_us) = chip.next_change_us() {
                self.clock.look_again_at(change_us);
            }
            Poll::Pending
        })
        .await;
    }
}

impl i2c::ErrorType for Wires {
    type Error = ErrorKind;
}

impl I2c for Wires {
    async fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        if self.chip().failure == Some(Failure::BusHangs) {
            pending::<()>().await;
        }
        let bytes = self.transfer(address, operations)?;
        self.clock.sleep_until_us(self.clock.now_us() + (bytes as f64 * BUS_BYTE_US) as u64).await;
        Ok(())
    }
}

impl digital::ErrorType for Wires {
    type Error = Infallible;
}

impl OutputPin for Wires {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.chip().set_power(false);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.chip().set_power(true);
        Ok(())
    }
}

impl Wait for Wires {
    async fn wait_for_high(&mut self) -> Result<(), Infallible> {
        self.level(true).await;
        Ok(())
    }

    async fn wait_for_low(&mut self) -> Result<(), Infallible> {
        self.level(false).await;
        Ok(())
    }

    async fn wait_for_rising_edge(&mut self) -> Result<(), Infallible> {
        self.level(false).await;
        self.wait_for_high().await
    }

    async fn wait_for_falling_edge(&mut self) -> Result<(), Infallible> {
        self.level(true).await;
        self.wait_for_low().await
    }

    async fn wait_for_any_edge(&mut self) -> Result<(), Infallible> {
        let high = self.chip().int1();
        self.level(!high).await;
        Ok(())
    }
}
