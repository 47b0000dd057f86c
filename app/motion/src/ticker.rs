//! Brings samples at any rate to one, by averaging.

use nalgebra::Vector3;

use crate::orientation::Imu;

/// Shorter silences are bridged by the sample after them.
const GAP_S: f64 = 0.5;
const IMPOSSIBLE_DPS: f32 = 10_000.0;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Tick {
    pub time_s: f64,
    pub accel_g: Vector3<f32>,
    pub gyro_dps: Option<Vector3<f32>>,
}

#[derive(Debug, Clone)]
pub(crate) struct Ticker {
    period_s: f64,
    latest_s: Option<f64>,
    filled_s: f64,
    sums: [Vector3<f32>; 2],
    has_gyro: bool,
}

impl Ticker {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            period_s: 1.0 / rate_hz,
            latest_s: None,
            filled_s: 0.0,
            sums: Default::default(),
            has_gyro: false,
        }
    }

    pub fn handle(&mut self, imu: &Imu, mut on_tick: impl FnMut(Tick)) {
        let since_s = self.latest_s.replace(imu.time_s).map(|latest_s| imu.time_s - latest_s);
        let mut left_s = since_s.filter(|since_s| (0.0..=GAP_S).contains(since_s)).unwrap_or(0.0);
        let gyro_dps = imu.gyro_dps.map(Vector3::from).filter(|it| it.norm() < IMPOSSIBLE_DPS);
        while left_s > 0.0 {
            let part_s = left_s.min(self.period_s - self.filled_s);
            let weight = (part_s / self.period_s) as f32;
            self.sums[0] += Vector3::from(imu.accel_g) * weight;
            self.sums[1] += gyro_dps.unwrap_or_default() * weight;
            self.has_gyro |= gyro_dps.is_some();
            (self.filled_s, left_s) = (self.filled_s + part_s, left_s - part_s);
            if self.filled_s > self.period_s - 1e-9 {
                let ([accel_g, gyro_dps], has_gyro) =
                    (std::mem::take(&mut self.sums), std::mem::take(&mut self.has_gyro));
                self.filled_s = 0.0;
                on_tick(Tick {
                    time_s: imu.time_s - left_s,
                    accel_g,
                    gyro_dps: has_gyro.then_some(gyro_dps),
                });
            }
        }
    }
}
