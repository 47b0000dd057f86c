//! From reset to running tasks.

mod bluetooth;
mod gauge;
mod identity;
mod interrupts;
mod motor;
mod pins;
mod restart;
mod sensor_bus;
mod storage;
mod tasks;
mod watchdog;

use embassy_boot::FirmwareUpdaterConfig;
use embassy_executor::{SpawnError, Spawner};
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use plumbline_core::device::Identity;
use plumbline_core::health::Fault;
use plumbline_firmware::clock::EmbassyClock;
use plumbline_firmware::imu::Lsm6ds3;
use plumbline_firmware::watchdog::Heartbeats;
use static_cell::StaticCell;

use self::restart::LastRun;
use self::tasks::{Shared, Updates};

/// Enough to erase all 512 sectors of even a slow flash.
const MOUNT_LIMIT_S: u32 = 120;

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    pins::held_low::hold();
    watchdog::feed();
    start(spawner).await.expect("each task is spawned once");
}

async fn start(spawner: Spawner) -> Result<(), SpawnError> {
    static SHARED: StaticCell<Shared> = StaticCell::new();
    static HEARTBEATS: StaticCell<Heartbeats> = StaticCell::new();
    static CODE_FLASH: StaticCell<Mutex<NoopRawMutex, nrf_mpsl::Flash<'static>>> = StaticCell::new();
    static UPDATES: StaticCell<Updates> = StaticCell::new();

    // This can reset the chip once, to set up its reset pin.
    let mut board = pins::take();
    let last_run = LastRun::take();
    last_run.back_off(&mut board.red_led).await;

    let bluetooth = bluetooth::start(board.radio).expect("the controller takes its configuration");
    spawner.spawn(tasks::serve_controller(bluetooth.service_layer)?);

    let identity =
        Identity { serial: identity::serial(), firmware: identity::VERSION, reset_reason: last_run.reason };
    let shared =
        match watchdog::fed_during(MOUNT_LIMIT_S, storage::boot(board.flash, identity, bluetooth.random))
            .await
        {
            Some(Ok(device)) => &*SHARED.init(Shared::new(device)),
            _ => restart::after_storage_failure(),
        };
    if last_run.storage_failed {
        shared.device.lock().await.handle_fault(Fault::Storage).await;
    }

    let code_flash = &*CODE_FLASH.init(Mutex::new(bluetooth.code_flash));
    let partitions = FirmwareUpdaterConfig::from_linkerfile(code_flash, code_flash);
    let updates = &*UPDATES.init(Updates::new(partitions.dfu, partitions.state, identity::UPDATE_KEY));
    let heartbeats = &*HEARTBEATS.init(Heartbeats::new());
    let sensor = Lsm6ds3::new(board.sensor_bus, board.sensor_interrupt, board.sensor_power, EmbassyClock);

    spawner.spawn(tasks::feed_watchdog(heartbeats)?);
    spawner.spawn(tasks::buzz(shared, board.motor, heartbeats)?);
    spawner.spawn(tasks::sample(shared, sensor, heartbeats)?);
    spawner.spawn(tasks::measure_battery(shared, board.gauge)?);
    spawner.spawn(tasks::serve_radio(shared, bluetooth.controller, updates, identity)?);
    spawner.spawn(tasks::prove_firmware(shared, updates)?);
    Ok(())
}
