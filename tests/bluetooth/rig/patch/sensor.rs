//! A motion sensor that plays a pose.

use plumbline_core::sample::Sample;
use plumbline_firmware::clock::Clock;
use plumbline_firmware::sensor::{Delivery, Mode, Samples, Sensor, SensorError};

use super::time::BodyClock;
use super::world::SharedWorld;

pub const PERIOD_MS: u64 = 20;

pub struct Player {
    world: SharedWorld,
    batch: u64,
    gyro: bool,
    next_ms: u64,
}

impl Player {
    pub fn new(world: SharedWorld) -> Self {
        Self { world, batch: 1, gyro: false, next_ms: 0 }
    }
}

impl Sensor for Player {
    async fn switch_on(&mut self) -> Result<(), SensorError> {
        Ok(())
    }

    fn switch_off(&mut self) {}

    /// Its wearer is never still for long, so it also wakes from sleep after one batch.
    async fn set_mode(&mut self, mode: Mode) -> Result<(), SensorError> {
        if let Mode::Measure { batch, gyro } = mode {
            (self.batch, self.gyro, self.world.get().gyro_on) = (batch.into(), gyro, gyro);
        }
        Ok(())
    }

    async fn wait(&mut self) -> Result<(), SensorError> {
        BodyClock.sleep_until_ms(self.next_ms + (self.batch - 1) * PERIOD_MS).await;
        Ok(())
    }

    /// A busy guest falls behind, and catches up a batch at a time so that the radio keeps up too.
    async fn read(&mut self, samples: &mut Samples) -> Result<Delivery, SensorError> {
        let pose = self.world.get().pose.clone();
        while self.next_ms <= BodyClock.now_ms() && !samples.is_full() {
            let accel_g = pose[(self.next_ms / PERIOD_MS) as usize % pose.len()];
            samples.extend([Sample {
                time_ms: self.next_ms,
                accel_g,
                gyro_dps: self.gyro.then_some([0.0; 3]),
            }]);
            self.next_ms += PERIOD_MS;
        }
        Ok(Delivery::default())
    }

    async fn has_moved(&mut self) -> Result<bool, SensorError> {
        Ok(true)
    }
}
