//! Opens the 2 MB flash, and boots the device from it.

use embassy_embedded_hal::shared_bus::asynch::spi::SpiDevice;
use embassy_nrf::gpio::Output;
use embassy_nrf::spim::Spim;
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use embassy_time::Timer;
use embedded_hal_async::delay::DelayNs;
use plumbline_core::device::{Device, Identity, Store};
use plumbline_core::storage::StorageError;
use plumbline_firmware::spi_flash::SpiFlash;
use static_cell::StaticCell;

/// The longest time that vendors' board files allow the flash after power comes on.
const POWER_UP_MS: u64 = 12;
/// The timer ticks every 30.5 µs, so it can cut a short wait to nothing.
const SHORTEST_TIMER_NS: u32 = 100_000;
const NS_PER_CYCLE: u32 = 15;

pub type Flash = SpiFlash<SpiDevice<'static, NoopRawMutex, Spim<'static>, Output<'static>>, Delay>;

pub struct FlashWires {
    pub bus: Spim<'static>,
    pub select: Output<'static>,
}

/// After a factory reset this erases the whole flash, which takes seconds.
pub async fn boot(wires: FlashWires, identity: Identity, random: u32) -> Result<Device<Flash>, StorageError> {
    static BUS: StaticCell<Mutex<NoopRawMutex, Spim<'static>>> = StaticCell::new();
    Timer::after_millis(POWER_UP_MS).await;
    let spi = SpiDevice::new(BUS.init(Mutex::new(wires.bus)), wires.select);
    let flash = SpiFlash::open(spi, Delay).await.map_err(|_| StorageError)?;
    Device::boot(Store::mount(flash, random).await?, identity).await
}

pub struct Delay;

impl DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        if ns < SHORTEST_TIMER_NS {
            cortex_m::asm::delay(ns.div_ceil(NS_PER_CYCLE));
        } else {
            Timer::after_nanos(ns.into()).await;
        }
    }
}
