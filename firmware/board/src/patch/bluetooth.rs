//! Nordic's Bluetooth controller, and the service layer that shares the chip's time with it.

use embassy_nrf::mode::Blocking;
use embassy_nrf::rng::Rng;
use embassy_nrf::{Peri, peripherals};
use nrf_mpsl::{MultiprotocolServiceLayer, SessionMem, raw};
use nrf_sdc::{Builder, Mem, SoftdeviceController};
use static_cell::StaticCell;

use super::interrupts::Irqs;

/// An MTU of 247 and its L2CAP header, in one packet on the air.
const PACKET_BYTES: u16 = 251;
const PACKETS_EACH_WAY: u8 = 3;
/// The formulas in Nordic's `sdc.h` come to about 3.2 KB. Too little would show only at run time.
const CONTROLLER_BYTES: usize = 8192;
/// Allows for a crystal that is loaded a little wrongly. It only widens the receive window.
const CRYSTAL_PPM: u16 = 100;

pub struct RadioParts {
    pub service_layer: nrf_mpsl::Peripherals<'static>,
    pub controller: nrf_sdc::Peripherals<'static>,
    pub rng: Peri<'static, peripherals::RNG>,
    pub nvmc: Peri<'static, peripherals::NVMC>,
}

pub struct Bluetooth {
    /// Its `run` has to be polled for the other two to work.
    pub service_layer: &'static MultiprotocolServiceLayer<'static>,
    pub controller: SoftdeviceController<'static>,
    /// The chip's own flash. Writing it stops the processor, so it is written between radio events.
    pub code_flash: nrf_mpsl::Flash<'static>,
    /// Drawn before the controller takes the generator for itself.
    pub random: u32,
}

pub fn start(parts: RadioParts) -> Result<Bluetooth, nrf_sdc::Error> {
    static SESSIONS: StaticCell<SessionMem<1>> = StaticCell::new();
    static SERVICE_LAYER: StaticCell<MultiprotocolServiceLayer> = StaticCell::new();
    static RNG: StaticCell<Rng<'static, Blocking>> = StaticCell::new();
    static MEMORY: StaticCell<Mem<CONTROLLER_BYTES>> = StaticCell::new();

    let clock = raw::mpsl_clock_lfclk_cfg_t {
        source: raw::MPSL_CLOCK_LF_SRC_XTAL as u8,
        rc_ctiv: 0,
        rc_temp_ctiv: 0,
        accuracy_ppm: CRYSTAL_PPM,
        skip_wait_lfclk_started: false,
    };
    let sessions = SESSIONS.init(SessionMem::new());
    let service_layer = &*SERVICE_LAYER.init(MultiprotocolServiceLayer::with_timeslots(
        parts.service_layer,
        Irqs,
        clock,
        sessions,
    )?);

    let rng = RNG.init(Rng::new_blocking(parts.rng));
    // Pairing keys are made from these numbers.
    rng.set_bias_correction(true);
    let random = rng.blocking_next_u32();
    let controller = Builder::new()?
        .support_adv()
        .support_peripheral()
        .support_dle_peripheral()
        .support_le_2m_phy()
        .support_phy_update_peripheral()
        .support_le_privacy()
        .peripheral_count(1)?
        .buffer_cfg(PACKET_BYTES, PACKET_BYTES, PACKETS_EACH_WAY, PACKETS_EACH_WAY)?
        .build(parts.controller, rng, service_layer, MEMORY.init_with(Mem::new))?;
    Ok(Bluetooth {
        service_layer,
        controller,
        code_flash: nrf_mpsl::Flash::take(service_layer, parts.nvmc),
        random,
    })
}
