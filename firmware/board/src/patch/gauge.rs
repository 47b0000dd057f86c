//! The cell's voltage and its charger. The ADC is switched on for one measurement at a time.

use embassy_nrf::Peri;
use embassy_nrf::gpio::Input;
use embassy_nrf::peripherals::SAADC;
use embassy_nrf::saadc::{self, AnyInput, ChannelConfig, Gain, Oversample, Resolution, Saadc, Time};
use plumbline_firmware::battery::Gauge;

use super::interrupts::Irqs;

/// The 0.6 V reference at a gain of 1/3, behind a divider of 1 MΩ over 510 kΩ.
const FULL_SCALE_MV: u32 = 1800 * (1000 + 510) / 510;
const FULL_SCALE_COUNTS: u32 = 1 << 12;

pub struct CellGauge {
    pub saadc: Peri<'static, SAADC>,
    pub divider: AnyInput<'static>,
    pub not_charging: Input<'static>,
}

impl Gauge for CellGauge {
    async fn millivolts(&mut self) -> u16 {
        let mut channel = ChannelConfig::single_ended(self.divider.reborrow());
        // The divider is a source of 340 kΩ, which needs a long acquisition.
        (channel.gain, channel.time) = (Gain::Gain1_3, Time::_40US);
        let mut config = saadc::Config::default();
        (config.resolution, config.oversample) = (Resolution::_12bit, Oversample::Over8x);
        let mut counts = [0];
        Saadc::new(self.saadc.reborrow(), Irqs, config, [channel]).sample(&mut counts).await;
        (u32::try_from(counts[0]).unwrap_or(0) * FULL_SCALE_MV / FULL_SCALE_COUNTS) as u16
    }

    fn charging(&mut self) -> bool {
        self.not_charging.is_low()
    }
}
