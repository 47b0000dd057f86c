//! Measures of ten seconds of walking that do not depend on how the sensor is turned.

use std::f32::consts::TAU;

use nalgebra::Vector3;

use crate::orientation::Imu;
use crate::ticker::{Tick, Ticker};

const RATE_HZ: f32 = 25.0;
const WINDOW: usize = 250;
/// A short walk gets one window of at least this many ticks.
const LEAST: usize = 125;
const STEP_HZ: std::ops::Range<f32> = 1.2..2.6;
const BIN_HZ: f32 = 0.05;
/// A walk bounces by this much, and at least this share of that is at its own pace and the harmonics.
const BOUNCE_G: std::ops::Range<f32> = 0.04..0.6;
const LEAST_RHYTHM: f32 = 0.45;

pub(super) const MEASURES: usize = 7;

/// Logarithms of: bounce, sway, quick sway against the step's bounce, and how unlike the two feet's steps
/// are. Then from the gyroscope: swing, swivel, and the quick share of the two.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Gait {
    pub(super) measures: [f64; MEASURES],
    pub has_gyro: bool,
}

/// The power of a signal at each [`BIN_HZ`], summed over its axes.
struct Spectrum(Vec<f32>);

impl Spectrum {
    fn of(signal: &[Vector3<f32>]) -> Self {
        let mean = mean(signal);
        let tapered: Vec<_> = signal
            .iter()
            .enumerate()
            .map(|(at, it)| (it - mean) * (1.0 - (TAU * at as f32 / signal.len() as f32).cos()))
            .collect();
        let power = |bin: usize| {
            let (sin, cos) = (TAU * bin as f32 * BIN_HZ / RATE_HZ).sin_cos();
            let turn = |(re, im): (Vector3<f32>, Vector3<f32>), value| {
                (re * cos - im * sin + value, re * sin + im * cos)
            };
            let (re, im) = tapered.iter().fold(Default::default(), turn);
            re.norm_squared() + im.norm_squared()
        };
        Self((0..(RATE_HZ / 2.0 / BIN_HZ) as usize).map(power).collect())
    }

    fn within(&self, from_hz: f32, to_hz: f32) -> f32 {
        self.0
            .iter()
            .enumerate()
            .filter(|(bin, _)| (from_hz..to_hz).contains(&(*bin as f32 * BIN_HZ)))
            .map(|(_, power)| power)
            .sum()
    }
}

fn mean(signal: &[Vector3<f32>]) -> Vector3<f32> {
    signal.iter().sum::<Vector3<f32>>() / signal.len() as f32
}

fn spread(signal: &[Vector3<f32>]) -> f32 {
    let mean = mean(signal);
    (signal.iter().map(|it| (it - mean).norm_squared()).sum::<f32>() / signal.len() as f32).sqrt()
}

impl Gait {
    fn of(ticks: &[Tick]) -> Option<Self> {
        let accel: Vec<_> = ticks.iter().map(|tick| tick.accel_g).collect();
        let gyro: Vec<_> = ticks.iter().map(|tick| tick.gyro_dps.unwrap_or_default()).collect();
        let up = mean(&accel).try_normalize(0.5)?;
        let split = |signal: &[Vector3<f32>]| -> (Vec<_>, Vec<_>) {
            signal.iter().map(|it| (up * up.dot(it), it - up * up.dot(it))).unzip()
        };
        let ((vertical, level), (swivel, swing)) = (split(&accel), split(&gyro));
        // Every fifth of it must be walking, and none of it a change of posture.
        let is_steady = |(part, whole): (&[Vector3<f32>], &[Vector3<f32>])| {
            spread(part) > 0.4 * spread(&vertical) && mean(whole).angle(&up) < 0.35
        };
        let fifth = ticks.len().div_ceil(5);
        if !BOUNCE_G.contains(&spread(&vertical))
            || !vertical.chunks(fifth).zip(accel.chunks(fifth)).all(is_steady)
        {
            return None;
        }
        let [bounce, sway, turning] = [&vertical, &level, &gyro].map(|signal| Spectrum::of(signal));
        let paces = (0..bounce.0.len()).filter(|&bin| STEP_HZ.contains(&(bin as f32 * BIN_HZ)));
        let step_hz = paces.max_by(|&a, &b| bounce.0[a].total_cmp(&bounce.0[b]))? as f32 * BIN_HZ;
        let at = |multiples: &[f32]| -> f32 {
            multiples.iter().map(|it| bounce.within((it - 0.12) * step_hz, (it + 0.12) * step_hz)).sum()
        };
        let (even, quick_hz) = (at(&[1.0, 2.0, 3.0]), 1.25 * step_hz);
        let has_gyro = ticks.iter().all(|tick| tick.gyro_dps.is_some()) && spread(&gyro) > 1.0;
        let measures = [
            spread(&vertical),
            spread(&level),
            (sway.within(quick_hz, RATE_HZ) / at(&[1.0])).sqrt(),
            (at(&[0.5, 1.5, 2.5]) / even).sqrt(),
            spread(&swing),
            spread(&swivel),
            (turning.within(quick_hz, RATE_HZ) / turning.within(0.0, RATE_HZ)).sqrt(),
        ];
        let is_rhythmic = even + at(&[0.5, 1.5, 2.5, 4.0]) > LEAST_RHYTHM * bounce.within(0.0, RATE_HZ);
        is_rhythmic.then(|| Self { measures: measures.map(|it| f64::from(it.max(1e-3)).ln()), has_gyro })
    }
}

/// Gathers the stretches of steady walking in a stream.
pub struct Walk {
    ticker: Ticker,
    ticks: Vec<Tick>,
    pub gaits: Vec<Gait>,
}

impl Default for Walk {
    fn default() -> Self {
        Self { ticker: Ticker::new(RATE_HZ.into()), ticks: Vec::new(), gaits: Vec::new() }
    }
}

impl Walk {
    /// Two minutes say all that there is to say.
    const ENOUGH: usize = 24;

    /// The stretches in a recording, which is read only as far as is needed.
    pub fn of(samples: impl IntoIterator<Item = Imu>) -> Vec<Gait> {
        let (mut walk, mut short) = (Self::default(), Vec::new());
        for imu in samples {
            let before = walk.ticks.len();
            walk.handle(&imu);
            if walk.gaits.len() >= Self::ENOUGH {
                break;
            }
            let count = walk.ticks.len();
            if walk.gaits.is_empty()
                && count != before
                && count >= LEAST
                && count.is_multiple_of(25)
                && short.len() < Self::ENOUGH
            {
                short.extend(Gait::of(&walk.ticks[count - LEAST..]));
            }
        }
        if walk.gaits.is_empty() { short } else { walk.gaits }
    }

    pub fn handle(&mut self, imu: &Imu) {
        self.ticker.handle(imu, |tick| {
            self.ticks.push(tick);
            if self.ticks.len() == WINDOW {
                let gait = Gait::of(&self.ticks);
                self.ticks.drain(..if gait.is_some() { WINDOW / 2 } else { WINDOW / 10 });
                self.gaits.extend(gait);
            }
        });
    }
}
