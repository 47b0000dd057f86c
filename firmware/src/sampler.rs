//! Carries samples from the sensor to the device, and brings back a sensor that has failed.

use core::convert::Infallible;
use core::pin::pin;

use embassy_futures::select::{Either3, select3};
use embassy_futures::yield_now;
use embedded_storage_async::nor_flash::NorFlash;
use plumbline_core::health::Fault;
use plumbline_core::reading::Activity;

use crate::clock::Clock;
use crate::sensor::{Mode, RATE_HZ, Samples};
pub use crate::sensor::{Sensor, SensorError};
use crate::shared::Shared;
use crate::watchdog::{Heartbeats, Task};

/// 77 ms, so that the avatar keeps up with the wearer.
const LIVE_BATCH: u8 = 4;
/// Out of step with the 8 samples of a message, so that messages leave unevenly. At an even pace they could keep
/// time with the radio, and always wait as long for it, which would hide the patch's true clock from the app.
const GYRO_BATCH: u8 = 5;
/// One message of raw samples.
const RAW_BATCH: u8 = 8;
/// 0.92 s, and two full reads.
const IDLE_BATCH: u8 = 48;
/// No call to a working sensor takes this long, and no batch is this late.
const PATIENCE_MS: u64 = 500;
const PATIENCE_SLICE_MS: u64 = 100;

/// Without samples, the device is told the time this often. Clock records are stamped with it.
const TICK_MS: u64 = 1000;
/// A tenth of the live state's heartbeat, which therefore comes on time.
const LIVE_TICK_MS: u64 = 100;

/// Off the body for this long, the patch sleeps until it is moved.
const SLEEP_AFTER_MS: u64 = 10_000;
/// A sleeping sensor is asked this often whether it still works, and whether it was turned slowly.
const SLEEP_CHECK_MS: u64 = 5000;

/// How long a failed sensor stays off. It doubles with each failure.
const FIRST_REST_MS: u64 = 500;
const LONGEST_REST_MS: u64 = 60_000;
/// A failed sensor has to work for this long before the wearer is told that it does.
const RECOVERED_MS: u64 = 2000;

/// Feeds the device for ever.
pub async fn run<F: NorFlash>(
    shared: &Shared<F>,
    sensor: impl Sensor,
    clock: impl Clock,
    heartbeats: &Heartbeats,
) -> ! {
    let mut sampler = Sampler { shared, sensor, clock, heartbeats, failed: false, off_body_since_ms: None };
    let mut rest_ms = FIRST_REST_MS;
    loop {
        let started_ms = sampler.clock.now_ms();
        let Err(error) = sampler.work().await;
        sampler.sensor.switch_off();
        if sampler.clock.now_ms() - started_ms > LONGEST_REST_MS {
            rest_ms = FIRST_REST_MS;
        }
        sampler.report(error).await;
        sampler.rest(rest_ms).await;
        rest_ms = (rest_ms * 2).min(LONGEST_REST_MS);
    }
}

struct Sampler<'a, F, S, C> {
    shared: &'a Shared<F>,
    sensor: S,
    clock: C,
    heartbeats: &'a Heartbeats,
    failed: bool,
    off_body_since_ms: Option<u64>,
}

/// Gives up on a call to the sensor that hangs.
async fn patiently<T>(
    clock: &impl Clock,
    call: impl Future<Output = Result<T, SensorError>>,
) -> Result<T, SensorError> {
    let mut call = pin!(call);
    // In slices, so that the sensor is not blamed when another task keeps the processor, as pairing does.
    for _ in 0..PATIENCE_MS / PATIENCE_SLICE_MS {
        if let Some(outcome) = clock.within_ms(PATIENCE_SLICE_MS, &mut call).await {
            return outcome;
        }
    }
    Err(SensorError::Silent)
}

impl<F: NorFlash, S: Sensor, C: Clock> Sampler<'_, F, S, C> {
    /// Runs the sensor from power-up until it fails.
    async fn work(&mut self) -> Result<Infallible, SensorError> {
        patiently(&self.clock, self.sensor.switch_on()).await?;
        let trusted_from_ms = self.clock.now_ms() + RECOVERED_MS;
        loop {
            self.off_body_since_ms = None;
            while let mode @ Mode::Measure { batch, .. } = self.wanted_mode().await {
                patiently(&self.clock, self.sensor.set_mode(mode)).await?;
                self.measure(mode, batch, trusted_from_ms).await?;
            }
            self.sleep().await?;
        }
    }

    async fn wanted_mode(&self) -> Mode {
        let device = self.shared.device.lock().await;
        let streams = device.streams();
        let needed = streams.raw || device.patch().step_progress().is_some() || self.failed;
        let put_down = self.off_body_since_ms.is_some_and(|ms| self.clock.now_ms() - ms >= SLEEP_AFTER_MS);
        if put_down && !needed {
            return Mode::WakeOnMotion;
        }
        let batch = match (streams.live, streams.raw) {
            (_, true) if streams.gyro => GYRO_BATCH,
            (true, _) => LIVE_BATCH,
            (false, true) => RAW_BATCH,
            (false, false) => IDLE_BATCH,
        };
        Mode::Measure { batch, gyro: streams.raw && streams.gyro }
    }

    /// Takes batches for as long as `mode` is the one wanted.
    async fn measure(&mut self, mode: Mode, batch: u8, trusted_from_ms: u64) -> Result<(), SensorError> {
        let allowed_ms = u64::from(batch) * 1000 / u64::from(RATE_HZ) + PATIENCE_MS;
        let mut due_ms = self.clock.now_ms() + allowed_ms;
        loop {
            match select3(self.sensor.wait(), self.clock.sleep_until_ms(due_ms), self.shared.asked.wait())
                .await
            {
                Either3::First(outcome) => {
                    outcome?;
                    let read_ms = self.clock.now_ms();
                    if self.drain().await? {
                        due_ms = self.clock.now_ms() + allowed_ms;
                    } else if read_ms >= due_ms {
                        return Err(SensorError::Silent);
                    }
                }
                Either3::Second(()) => return Err(SensorError::Silent),
                Either3::Third(()) => {}
            }
            if self.failed && self.clock.now_ms() >= trusted_from_ms {
                self.failed = false;
                self.shared.device.lock().await.set_sensor_failed(false);
            }
            if self.wanted_mode().await != mode {
                return self.drain().await.map(drop);
            }
        }
    }

    /// Hands over all that the sensor holds. Tells whether there was any sign of life.
    async fn drain(&mut self) -> Result<bool, SensorError> {
        let mut alive = false;
        loop {
            let mut samples = Samples::new();
            let delivery = patiently(&self.clock, self.sensor.read(&mut samples)).await?;
            alive |= delivery.lost || !samples.is_empty();
            let mut device = self.shared.device.lock().await;
            if delivery.lost {
                device.handle_fault(Fault::SamplesLost).await;
            }
            for sample in &samples {
                device.handle_sample(sample).await;
            }
            if let Some(buzz) = device.poll_buzz() {
                self.shared.buzz.signal(buzz);
            }
            let reading = device.patch().reading();
            drop(device);
            self.shared.fed.signal(());
            self.heartbeats.beat(Task::Sampler);
            if reading.sensor_fault && !samples.is_empty() {
                return Err(SensorError::Stuck);
            }
            self.off_body_since_ms = (reading.activity == Activity::OffBody)
                .then(|| self.off_body_since_ms.unwrap_or(self.clock.now_ms()));
            // The radio gets its turn, even if the sensor is always ready.
            yield_now().await;
            if !delivery.more {
                return Ok(alive);
            }
        }
    }

    /// Returns when the patch is moved, or the app needs samples.
    async fn sleep(&mut self) -> Result<(), SensorError> {
        self.shared.device.lock().await.handle_sleep();
        patiently(&self.clock, self.sensor.set_mode(Mode::WakeOnMotion)).await?;
        let mut check_ms = self.clock.now_ms() + SLEEP_CHECK_MS;
        while self.wanted_mode().await == Mode::WakeOnMotion {
            let tick_ms = self.tick().await;
            let woken =
                select3(self.sensor.wait(), self.clock.sleep_until_ms(tick_ms), self.shared.asked.wait())
                    .await;
            if let Either3::First(outcome) = woken {
                return outcome;
            }
            if self.clock.now_ms() >= check_ms {
                check_ms = self.clock.now_ms() + SLEEP_CHECK_MS;
                if patiently(&self.clock, self.sensor.has_moved()).await? {
                    break;
                }
            }
        }
        Ok(())
    }

    /// One outage counts as one fault, however many tries it takes to end it.
    async fn report(&mut self, error: SensorError) {
        let mut device = self.shared.device.lock().await;
        device.set_sensor_failed(true);
        if !core::mem::replace(&mut self.failed, true) {
            let stuck = error == SensorError::Stuck;
            device.handle_fault(if stuck { Fault::SensorStuck } else { Fault::SensorSilent }).await;
        }
    }

    async fn rest(&self, rest_ms: u64) {
        let end_ms = self.clock.now_ms() + rest_ms;
        while self.clock.now_ms() < end_ms {
            let tick_ms = self.tick().await;
            self.clock.sleep_until_ms(tick_ms.min(end_ms)).await;
        }
    }

    /// Lets time pass without samples. Returns when to do so again.
    async fn tick(&self) -> u64 {
        let mut device = self.shared.device.lock().await;
        let now_ms = self.clock.now_ms();
        device.handle_time(now_ms).await;
        self.shared.fed.signal(());
        self.heartbeats.beat(Task::Sampler);
        let period_ms = if device.streams().live { LIVE_TICK_MS } else { TICK_MS };
        (now_ms + 1).next_multiple_of(period_ms)
    }
}
