//! Which pin and which peripheral does what. No code outside this folder names a pin.

pub mod held_low;

use embassy_nrf::config::{Config, LfclkSource};
use embassy_nrf::gpio::{Input, Level, Output, OutputDrive, Pull};
use embassy_nrf::interrupt::{self, InterruptExt, Priority};
use embassy_nrf::saadc::Input as _;
use embassy_nrf::spim::{self, Spim};
use nrf_pac::gpio::vals;

use super::bluetooth::RadioParts;
use super::gauge::CellGauge;
use super::interrupts::Irqs;
use super::motor::MotorPwm;
use super::sensor_bus::SensorBus;
use super::storage::FlashWires;

pub struct Board {
    pub sensor_bus: SensorBus,
    pub sensor_interrupt: Input<'static>,
    pub sensor_power: Output<'static>,
    pub motor: MotorPwm,
    pub gauge: CellGauge,
    pub flash: FlashWires,
    /// Lit while low.
    pub red_led: Output<'static>,
    pub radio: RadioParts,
}

/// P0.13 is left floating, which sets the charger to 50 mA. Low, it would give 100 mA.
pub fn take() -> Board {
    let chip = embassy_nrf::init(chip_config());
    // Priorities 0 and 1 are the radio's.
    for driver in [interrupt::TWISPI0, interrupt::SPI2, interrupt::SAADC] {
        driver.set_priority(Priority::P3);
    }

    let mut flash_config = spim::Config::default();
    flash_config.frequency = spim::Frequency::M8;
    let (clock, io0, io1) = (chip.P0_21, chip.P0_20, chip.P0_24);
    let flash_bus = Spim::new(chip.SPI2, Irqs, clock, io1, io0, flash_config);
    // A sleeping flash lets IO1 float, and a floating input draws current.
    nrf_pac::P0.pin_cnf(24).modify(|config| config.set_pull(vals::Pull::Pulldown));
    // On plain SPI, IO2 and IO3 are write-protect and hold.
    Output::new(chip.P0_22, Level::High, OutputDrive::Standard).persist();
    Output::new(chip.P0_23, Level::High, OutputDrive::Standard).persist();

    Board {
        sensor_bus: SensorBus { twim: chip.TWISPI0, sda: chip.P0_07.into(), scl: chip.P0_27.into() },
        sensor_interrupt: Input::new(chip.P0_11, Pull::Down),
        sensor_power: Output::new(chip.P1_08, Level::Low, OutputDrive::HighDrive),
        motor: MotorPwm::new(chip.PWM0, chip.P0_02.into()),
        gauge: CellGauge {
            saadc: chip.SAADC,
            divider: chip.P0_31.degrade_saadc(),
            not_charging: Input::new(chip.P0_17, Pull::Up),
        },
        flash: FlashWires {
            bus: flash_bus,
            select: Output::new(chip.P0_25, Level::High, OutputDrive::Standard),
        },
        red_led: Output::new(chip.P0_26, Level::High, OutputDrive::Standard),
        radio: RadioParts {
            service_layer: nrf_mpsl::Peripherals::new(
                chip.RTC0,
                chip.TIMER0,
                chip.TEMP,
                chip.PPI_CH19,
                chip.PPI_CH30,
                chip.PPI_CH31,
            ),
            controller: nrf_sdc::Peripherals::new(
                chip.PPI_CH17,
                chip.PPI_CH18,
                chip.PPI_CH20,
                chip.PPI_CH21,
                chip.PPI_CH22,
                chip.PPI_CH23,
                chip.PPI_CH24,
                chip.PPI_CH25,
                chip.PPI_CH26,
                chip.PPI_CH27,
                chip.PPI_CH28,
                chip.PPI_CH29,
            ),
            rng: chip.RNG,
            nvmc: chip.NVMC,
        },
    }
}

fn chip_config() -> Config {
    let mut config = Config::default();
    config.lfclk_source = LfclkSource::ExternalXtal;
    // The board has the inductor for the chip's second regulator stage.
    config.dcdc.reg1 = true;
    config.gpiote_interrupt_priority = Priority::P2;
    config.time_interrupt_priority = Priority::P2;
    config
}
