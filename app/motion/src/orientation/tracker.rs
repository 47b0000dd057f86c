//! Runs any filter on samples as they really come: uneven, with gaps, or without a gyroscope.

use std::sync::atomic::{AtomicU32, Ordering};

use plumbline_core::protocol::RawSample;
use plumbline_core::sample::Sample;

use super::filter::{Filter, Step};
use super::gyro_zero::GyroZero;
use super::kind::Kind;
use super::level::{about_vertical, heading_rad, towards_plumb};
use crate::{Quat, Vec3, share, vector};

/// After a longer gap, nobody knows how the sensor has turned.
const GAP_S: f64 = 0.25;
/// No gyroscope reads this much.
const IMPOSSIBLE_DPS: f64 = 10_000.0;
/// Without a gyroscope, tilt is the accelerometer's, smoothed over this long.
const PLUMB_S: f64 = 0.25;
/// An offset that changes by this much has spoilt the estimate so far.
const NEW_OFFSET_DPS: f64 = 1.0;
const STILL_DPS: f64 = 3.0;
const STILL_SMOOTHING_S: f64 = 0.2;

static NEXT_RUN: AtomicU32 = AtomicU32::new(1);

/// One sample, in the sensor's axes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Imu {
    pub time_s: f64,
    pub accel_g: [f32; 3],
    pub gyro_dps: Option<[f32; 3]>,
    pub mag_ut: Option<[f32; 3]>,
}

impl From<&Sample> for Imu {
    fn from(&Sample { time_ms, accel_g, gyro_dps }: &Sample) -> Self {
        Self { time_s: time_ms as f64 / 1e3, accel_g, gyro_dps, mag_ut: None }
    }
}

impl From<&RawSample> for Imu {
    fn from(sample: &RawSample) -> Self {
        Self {
            time_s: f64::from(sample.time_ms) / 1e3,
            accel_g: sample.accel_mg.map(|mg| f32::from(mg) / 1e3),
            gyro_dps: sample.gyro_ddps.map(|axes| axes.map(|tenths| f32::from(tenths) / 10.0)),
            mag_ut: None,
        }
    }
}

pub struct Tracker {
    kind: Kind,
    period_s: f64,
    /// With the turn about the vertical that joins its heading to the one before it started.
    filter: Option<(Box<dyn Filter>, Quat)>,
    zero: GyroZero,
    offset_dps: Vec3,
    latest_s: Option<f64>,
    /// The latest reading of the gyroscope, which stands in for a blank one, and its time.
    gyro: Option<(Vec3, f64)>,
    rate_dps: f64,
    orientation: Quat,
    pub(crate) still_s: f64,
    pub(crate) has_compass: bool,
    /// Names the latest fresh start, among those of every tracker. Without a compass, headings from two runs
    /// have nothing to do with each other.
    pub(crate) run: u32,
}

impl Tracker {
    /// `rate_hz` is the usual rate of the samples. It only tunes the filter, so whole hertz will do.
    pub fn new(kind: Kind, rate_hz: f64) -> Self {
        Self {
            kind,
            period_s: 1.0 / rate_hz.round().clamp(10.0, 1000.0),
            filter: None,
            zero: GyroZero::default(),
            offset_dps: Vec3::zeros(),
            latest_s: None,
            gyro: None,
            rate_dps: 0.0,
            orientation: Quat::identity(),
            still_s: 0.0,
            has_compass: false,
            run: 0,
        }
    }

    pub fn has_gyroscope(&self) -> bool {
        self.filter.is_some()
    }

    /// Sensor to earth, from this sample and earlier ones alone.
    pub fn update(&mut self, imu: &Imu) -> Quat {
        let accel_g = vector(imu.accel_g);
        let since_s = self.latest_s.replace(imu.time_s).map(|latest_s| imu.time_s - latest_s);
        let unbroken_s = since_s.filter(|&since_s| since_s > 0.0 && since_s <= GAP_S);
        let read = imu.gyro_dps.map(vector).filter(|gyro_dps| gyro_dps.norm() < IMPOSSIBLE_DPS);
        self.gyro = read.map(|gyro_dps| (gyro_dps, imu.time_s)).or(self.gyro);
        let Some((gyro_dps, _)) = self.gyro.filter(|(_, read_s)| (imu.time_s - read_s).abs() <= GAP_S) else {
            self.filter = None;
            self.orientation =
                towards_plumb(self.orientation, &accel_g, unbroken_s.map_or(1.0, |it| share(it, PLUMB_S)));
            return self.orientation;
        };
        let elapsed_s = unbroken_s.unwrap_or(self.period_s);
        if self.rezero(elapsed_s, &accel_g, &gyro_dps) || unbroken_s.is_none() {
            self.filter = None;
        }
        let gyro_dps = gyro_dps - self.offset_dps;
        self.rate_dps += (gyro_dps.norm() - self.rate_dps) * share(elapsed_s, STILL_SMOOTHING_S);
        self.still_s = if self.rate_dps < STILL_DPS { self.still_s + elapsed_s } else { 0.0 };
        let mag_ut = imu.mag_ut.map(vector).filter(|mag_ut| mag_ut.norm() > 0.0);
        self.has_compass |= mag_ut.is_some();
        self.follow(&Step { elapsed_s, accel_g, gyro_rad_s: gyro_dps.map(f64::to_radians), mag_ut });
        self.orientation
    }

    /// Says whether the offset has jumped.
    fn rezero(&mut self, elapsed_s: f64, accel_g: &Vec3, gyro_dps: &Vec3) -> bool {
        self.zero.handle(elapsed_s, accel_g, gyro_dps);
        let jumped = (self.zero.offset_dps - self.offset_dps).norm() > NEW_OFFSET_DPS;
        if jumped || !self.kind.follows_small_offsets() {
            self.offset_dps = self.zero.offset_dps;
        }
        jumped
    }

    fn follow(&mut self, step: &Step) {
        let estimate = if let Some((filter, join)) = &mut self.filter {
            *join * filter.update(step)
        } else {
            let mut filter =
                self.kind.start(towards_plumb(self.orientation, &step.accel_g, 1.0), self.period_s);
            let first = filter.update(step);
            let continues = self.run > 0 && !self.has_compass;
            let join = about_vertical(if continues {
                heading_rad(&(self.orientation * first.inverse()))
            } else {
                0.0
            });
            (self.filter, self.run) = (Some((filter, join)), NEXT_RUN.fetch_add(1, Ordering::Relaxed));
            join * first
        };
        if estimate.coords.iter().all(|part| part.is_finite()) {
            self.orientation = Quat::from_quaternion(estimate.into_inner());
        } else {
            self.filter = None;
        }
    }
}
