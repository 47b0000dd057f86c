//! A sensor on a part whose angles are known, with the noise of the LSM6DS3TR-C's datasheet.

use std::f64::consts::FRAC_PI_2;

use fastrand::Rng;
use nalgebra::Quaternion;
use plumbline_motion::orientation::Imu;
use plumbline_motion::spine::Frame;
use plumbline_motion::{Quat, Vec3};
use proptest::test_runner::{Config, RngSeed};

pub const RATE_HZ: f64 = 52.0;
/// 130 µg and 5 m°/s for each root hertz, over half the rate.
const ACCEL_NOISE_G: f64 = 130e-6 * 5.1;
const GYRO_NOISE_DPS: f64 = 5e-3 * 5.1;
const GYRO_OFFSET_DPS: f64 = 3.0;
const FIELD_UT: Vec3 = Vec3::new(0.0, 19.0, -44.0);

pub fn seeded() -> Config {
    Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn normal(rng: &mut Rng) -> f64 {
    (0..12).map(|_| rng.f64()).sum::<f64>() - 6.0
}

/// Body (x left, y up, z forward) to earth, for flexion, side lean and twist in degrees.
pub fn attitude(angles_deg: [f64; 3]) -> Quat {
    let [flexion, side, twist] = angles_deg.map(f64::to_radians);
    let about = |axis: Vec3, angle: f64| Quat::from_scaled_axis(axis * angle);
    about(Vec3::x(), FRAC_PI_2)
        * about(Vec3::y(), -twist)
        * about(Vec3::x(), flexion)
        * about(Vec3::z(), side)
}

pub struct Chip {
    rng: Rng,
    pub to_body: Quat,
    gyro_offset_dps: Vec3,
    pub accel_offset_g: Vec3,
    pub has_compass: bool,
}

impl Chip {
    pub fn new(seed: u64, accel_offset_g: f64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let [w, x, y, z] = [(); 4].map(|()| normal(&mut rng));
        let mut within = |limit: f64| Vec3::from_fn(|_, _| (2.0 * rng.f64() - 1.0) * limit);
        let (gyro_offset_dps, accel_offset_g) = (within(GYRO_OFFSET_DPS), within(accel_offset_g));
        Self {
            rng,
            to_body: Quat::from_quaternion(Quaternion::new(w, x, y, z)),
            gyro_offset_dps,
            accel_offset_g,
            has_compass: false,
        }
    }

    pub fn true_frame(&self) -> Frame {
        let axis = |axis: Vec3| (self.to_body.inverse() * axis).cast::<f32>().into();
        Frame { up: axis(Vec3::y()), forward: axis(Vec3::z()), doubtful: false }
    }

    /// `path` gives the part's attitude and its place in metres at any time.
    pub fn read(&mut self, time_s: f64, path: impl Fn(f64) -> (Quat, Vec3)) -> Imu {
        const H: f64 = 1e-3;
        let ((before, from), (now, at), (after, to)) = (path(time_s - H), path(time_s), path(time_s + H));
        let from_earth = (now * self.to_body).inverse();
        let accel_g =
            from_earth * ((from - 2.0 * at + to) / (H * H * 9.81) + Vec3::z()) + self.accel_offset_g;
        let gyro_dps =
            (from_earth * (after * before.inverse()).scaled_axis() / (2.0 * H)).map(f64::to_degrees);
        let mut noisy =
            |value: Vec3, noise: f64| value.map(|axis| (axis + noise * normal(&mut self.rng)) as f32).into();
        Imu {
            time_s,
            accel_g: noisy(accel_g, ACCEL_NOISE_G),
            gyro_dps: Some(noisy(gyro_dps + self.gyro_offset_dps, GYRO_NOISE_DPS)),
            mag_ut: self.has_compass.then(|| noisy(from_earth * FIELD_UT, 0.3)),
        }
    }
}

/// Goes from 0 to 1 by the minimum-jerk curve.
pub fn eased(share: f64) -> f64 {
    let t = share.clamp(0.0, 1.0);
    t.powi(3) * (10.0 - 15.0 * t + 6.0 * t * t)
}
