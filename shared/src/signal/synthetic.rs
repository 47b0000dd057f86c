//! Made-up signals for tests, from a patch mounted upside down and askew.

use core::f32::consts::TAU;
use std::vec::Vec;

use nalgebra::Rotation3;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::vector::Vec3;
use crate::sample::Sample;

/// Samples of `body_g`, a function of seconds, with a little noise and breathing.
pub fn record(rate_hz: f32, seconds: f32, body_g: impl Fn(f32) -> Vec3) -> Vec<Sample> {
    let mount = Rotation3::from_euler_angles(2.6, 0.7, -1.1);
    let sample = |index: u32| {
        let time_s = index as f32 / rate_hz;
        let noise_g = Vec3::from_fn(|axis, _| 0.002 * libm::sinf(index as f32 * (1.9 + axis as f32)));
        let breath_g = Vec3::z() * 0.002 * libm::sinf(TAU * 0.25 * time_s);
        Sample::new((time_s * 1000.0 + 0.5) as u64, (mount * (body_g(time_s) + breath_g) + noise_g).into())
    };
    (0..(seconds * rate_hz) as u32).map(sample).collect()
}

pub fn leaning(tilt_deg: f32, side_deg: f32) -> Vec3 {
    let ((tilt_sin, tilt_cos), (side_sin, side_cos)) =
        (libm::sincosf(tilt_deg.to_radians()), libm::sincosf(side_deg.to_radians()));
    Vec3::new(side_sin, side_cos * tilt_cos, -side_cos * tilt_sin)
}

/// Two steps a second.
pub fn walking(time_s: f32) -> Vec3 {
    let (sin, cos) = libm::sincosf(TAU * 2.0 * time_s);
    Vec3::new(0.0, 1.0 + 0.3 * sin, 0.12 * cos)
}

pub fn seeded() -> ProptestConfig {
    ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Runs of plausible samples, broken by any value and any jump of the clock.
pub fn any_samples() -> impl Strategy<Value = Vec<Sample>> {
    let axis = prop_oneof![40 => -2.0f32..2.0, 4 => Just(0.0), 4 => -32.0f32..32.0, 1 => any::<u32>().prop_map(f32::from_bits), 1 => Just(f32::NAN)];
    let step_ms = prop_oneof![100 => 0..120u64, 2 => Just(u64::MAX - 30), 1 => any::<u64>()];
    (any::<u64>(), prop::collection::vec((step_ms, prop::array::uniform3(axis)), 0..400)).prop_map(
        |(mut time_ms, steps)| {
            let sample = |(step_ms, accel_g)| {
                time_ms = time_ms.wrapping_add(step_ms);
                Sample::new(time_ms, accel_g)
            };
            steps.into_iter().map(sample).collect()
        },
    )
}
