//! The sensor's I2C bus, which is switched on for one transfer at a time.
//!
//! So it draws nothing in between, and a transfer that hung and was dropped leaves no state behind.

use embassy_nrf::Peri;
use embassy_nrf::gpio::AnyPin;
use embassy_nrf::peripherals::TWISPI0;
use embassy_nrf::twim::{self, Twim};
use embedded_hal_async::i2c::{ErrorType, I2c, Operation};

use super::interrupts::Irqs;

pub struct SensorBus {
    pub twim: Peri<'static, TWISPI0>,
    pub sda: Peri<'static, AnyPin>,
    pub scl: Peri<'static, AnyPin>,
}

impl ErrorType for SensorBus {
    type Error = twim::Error;
}

impl I2c for SensorBus {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), twim::Error> {
        // No pull-ups of the chip's own: they would feed a sensor that has been switched off.
        let mut config = twim::Config::default();
        config.frequency = twim::Frequency::K400;
        // DMA cannot read flash, so the driver copies constants here.
        let mut copied = [0; 8];
        let (sda, scl) = (self.sda.reborrow(), self.scl.reborrow());
        Twim::new(self.twim.reborrow(), Irqs, sda, scl, config, &mut copied)
            .transaction(address, operations)
            .await
    }
}
