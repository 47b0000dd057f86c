//! The tasks, with this board's types. Each has a waker of its own, so one waking polls no other.

use embassy_embedded_hal::flash::partition::Partition;
use embassy_executor::task;
use embassy_nrf::gpio::{Input, Output};
use embassy_sync::blocking_mutex::raw::{NoopRawMutex, ThreadModeRawMutex};
use embassy_sync::signal::Signal;
use embassy_time::{Duration, Timer, with_timeout};
use nrf_mpsl::MultiprotocolServiceLayer;
use nrf_sdc::SoftdeviceController;
use plumbline_core::device::Identity;
use plumbline_firmware::clock::EmbassyClock;
use plumbline_firmware::imu::Lsm6ds3;
use plumbline_firmware::watchdog::{Heartbeats, STALL_MS};
use plumbline_firmware::{battery, motor, radio, sampler, update};

use super::gauge::CellGauge;
use super::motor::MotorPwm;
use super::sensor_bus::SensorBus;
use super::{identity, restart, storage, watchdog};

/// A new firmware has this long to start advertising.
const ON_AIR_WITHIN: Duration = Duration::from_secs(30);
/// It then has to run for longer than the watchdog takes to notice a task that hangs.
const TRIAL: Duration = Duration::from_millis(STALL_MS + 15_000);

pub type Shared = plumbline_firmware::shared::Shared<storage::Flash>;
pub type Updates = update::Updates<CodePartition, CodePartition>;
type CodePartition = Partition<'static, NoopRawMutex, nrf_mpsl::Flash<'static>>;
type Sensor = Lsm6ds3<SensorBus, Input<'static>, Output<'static>, EmbassyClock>;

static ON_AIR: Signal<ThreadModeRawMutex, ()> = Signal::new();

#[task]
pub async fn serve_controller(service_layer: &'static MultiprotocolServiceLayer<'static>) {
    service_layer.run().await
}

#[task]
pub async fn sample(shared: &'static Shared, sensor: Sensor, heartbeats: &'static Heartbeats) {
    sampler::run(shared, sensor, EmbassyClock, heartbeats).await
}

#[task]
pub async fn buzz(shared: &'static Shared, pwm: MotorPwm, heartbeats: &'static Heartbeats) {
    motor::run(shared, pwm, EmbassyClock, heartbeats).await
}

#[task]
pub async fn measure_battery(shared: &'static Shared, gauge: CellGauge) {
    battery::run(shared, gauge, EmbassyClock).await
}

#[task]
pub async fn feed_watchdog(heartbeats: &'static Heartbeats) {
    plumbline_firmware::watchdog::run(watchdog::feed, heartbeats, EmbassyClock).await
}

#[task]
pub async fn serve_radio(
    shared: &'static Shared,
    controller: SoftdeviceController<'static>,
    mut updates: &'static Updates,
    identity: Identity,
) {
    radio::run(controller, shared, &mut updates, identity, identity::address(), || ON_AIR.signal(())).await;
    restart::on_request()
}

/// The storage is mounted, or no task would run.
#[task]
pub async fn prove_firmware(shared: &'static Shared, updates: &'static Updates) {
    let works = async {
        let reachable = with_timeout(ON_AIR_WITHIN, ON_AIR.wait()).await.is_ok();
        if reachable {
            Timer::after(TRIAL).await;
        }
        reachable
    };
    if update::settle(updates, shared, works).await.is_err() {
        // Holding the device, so that no write to its flash is cut short.
        let _device = shared.device.lock().await;
        restart::on_request();
    }
    restart::forget_failures_once_stable().await;
}
