//! A motion as a list of frames. A frame is kept only when something has changed, so pauses cost nothing.

use nalgebra::Vector3;
use serde::{Deserialize, Serialize};

use crate::orientation::Imu;
use crate::ticker::{Tick, Ticker};

const RATE_HZ: f64 = 10.0;
/// A turn of about 6°.
const LEAST_CHANGE: f32 = 0.1;
/// The weights below were chosen on `sisfall`. This rotation counts as much as 1 g.
const GYRO_DPS: f32 = 300.0;
const SMOOTHING: f32 = 0.4;
/// Of what the smoothing takes out: the share that is put back, and its weight as unrest.
const SHARPNESS: f32 = 0.5;
const UNREST: f32 = 3.5;

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(from = "[f32; 7]", into = "[f32; 7]")]
pub(super) struct Frame {
    pub accel: Vector3<f32>,
    pub gyro: Vector3<f32>,
    /// How hard the sensor is being shaken. Unlike the two above, it is the same whichever foot leads.
    pub unrest: f32,
}

impl From<[f32; 7]> for Frame {
    fn from([ax, ay, az, gx, gy, gz, unrest]: [f32; 7]) -> Self {
        Self { accel: Vector3::new(ax, ay, az), gyro: Vector3::new(gx, gy, gz), unrest }
    }
}

impl From<Frame> for [f32; 7] {
    fn from(Frame { accel, gyro, unrest }: Frame) -> Self {
        [accel.x, accel.y, accel.z, gyro.x, gyro.y, gyro.z, unrest].map(|part| (part * 1e3).round() / 1e3)
    }
}

impl Frame {
    pub fn apart(&self, other: &Self) -> f32 {
        (self.accel - other.accel).norm_squared()
            + (self.gyro - other.gyro).norm_squared()
            + (self.unrest - other.unrest).powi(2)
    }
}

/// The mean square of how far frames lie from keeping still.
pub(super) fn energy(frames: &[Frame]) -> f32 {
    let count = frames.len().max(1) as f32;
    let still = Frame {
        accel: frames.iter().map(|frame| frame.accel).sum::<Vector3<f32>>() / count,
        ..Frame::default()
    };
    frames.iter().map(|frame| frame.apart(&still)).sum::<f32>() / count
}

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
pub struct Signature {
    pub(super) has_gyro: bool,
    pub(super) frames: Vec<Frame>,
}

impl Signature {
    /// A minute of unbroken motion.
    pub const MOST_FRAMES: usize = 600;

    /// It stops reading once it is too long for anything.
    pub fn of(samples: impl IntoIterator<Item = Imu>) -> Self {
        let (mut signer, mut signature) = (Signer::default(), Self::default());
        samples.into_iter().all(|imu| signature.extend(&mut signer, &imu));
        signature
    }

    /// Says whether there is room for more.
    pub(super) fn extend(&mut self, signer: &mut Signer, imu: &Imu) -> bool {
        signer.handle(imu, |_, frame| self.frames.push(frame));
        self.has_gyro = signer.has_gyro;
        !self.is_too_long()
    }

    pub fn is_too_long(&self) -> bool {
        self.frames.len() > Self::MOST_FRAMES
    }
}

/// How far from its starting pose a motion ends.
pub(super) fn closure_deg(frames: &[Frame]) -> f32 {
    frames.first().zip(frames.last()).map_or(0.0, |(first, last)| first.accel.angle(&last.accel).to_degrees())
}

pub(super) fn without_gyro(frames: &[Frame]) -> Vec<Frame> {
    frames.iter().map(|frame| Frame { gyro: Vector3::zeros(), ..*frame }).collect()
}

/// Turns samples into frames as they come.
#[derive(Debug, Clone)]
pub(super) struct Signer {
    ticker: Ticker,
    smooth: Option<Frame>,
    kept: Option<Frame>,
    pub(super) has_gyro: bool,
}

impl Default for Signer {
    fn default() -> Self {
        Self { ticker: Ticker::new(RATE_HZ), smooth: None, kept: None, has_gyro: false }
    }
}

impl Signer {
    pub(super) fn handle(&mut self, imu: &Imu, mut on_frame: impl FnMut(f64, Frame)) {
        self.ticker.handle(imu, |Tick { time_s, accel_g, gyro_dps }| {
            self.has_gyro |= gyro_dps.is_some();
            let smooth = self.smooth.get_or_insert(Frame { accel: accel_g, ..Frame::default() });
            smooth.accel += (accel_g - smooth.accel) * SMOOTHING;
            smooth.gyro += (gyro_dps.unwrap_or_default() / GYRO_DPS - smooth.gyro) * SMOOTHING;
            smooth.unrest += ((accel_g - smooth.accel).norm() * UNREST - smooth.unrest) * SMOOTHING * 0.5;
            let frame = Frame { accel: smooth.accel + (accel_g - smooth.accel) * SHARPNESS, ..*smooth };
            if self.kept.is_none_or(|kept| frame.apart(&kept) > LEAST_CHANGE.powi(2)) {
                on_frame(time_s, *self.kept.insert(frame));
            }
        });
    }
}
