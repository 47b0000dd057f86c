use plumbline_motion::orientation::{Imu, Kind, Miss, Tracker, miss};
use plumbline_motion::{Quat, Vec3};
use proptest::prelude::*;

use crate::simulated::{Chip, RATE_HZ, attitude, eased, seeded};

/// Rests for 8 s, then tumbles through more than a right angle on every axis.
fn tumbling(time_s: f64) -> (Quat, Vec3) {
    let size = eased((time_s - 8.0) / 2.0);
    (
        attitude(
            [(120.0, 0.9), (100.0, 0.7), (170.0, 0.5)].map(|(deg, pace)| size * deg * (pace * time_s).sin()),
        ),
        Vec3::zeros(),
    )
}

fn misses(kind: Kind, has_compass: bool, spoil: impl Fn(usize, Imu) -> Option<Imu>) -> Vec<Miss> {
    let (mut chip, mut tracker) = (Chip::new(4, 0.0), Tracker::new(kind, RATE_HZ));
    chip.has_compass = has_compass;
    let samples = (0..40 * RATE_HZ as usize).filter_map(|index| {
        let imu = spoil(index, chip.read(index as f64 / RATE_HZ, tumbling))?;
        let truth = tumbling(imu.time_s).0 * chip.to_body;
        Some(miss(&tracker.update(&imu), [truth.w, truth.i, truth.j, truth.k]))
    });
    samples.collect()
}

fn worst(misses: &[Miss], of: fn(&Miss) -> f64) -> f64 {
    misses[misses.len() / 2..].iter().map(|miss| of(miss).abs()).fold(0.0, f64::max)
}

#[test]
fn every_filter_follows_any_attitude_despite_an_offset_gyroscope() {
    for kind in Kind::ALL {
        let error_deg = worst(&misses(kind, false, |_, imu| Some(imu)), |miss| miss.inclination_deg);
        assert!(error_deg < 3.0, "{kind:?}: {error_deg}");
    }
}

#[test]
fn every_filter_finds_north_with_a_magnetometer_and_not_without() {
    for kind in Kind::ALL {
        let [without, with] =
            [false, true].map(|it| worst(&misses(kind, it, |_, imu| Some(imu)), |miss| miss.heading_deg));
        assert!(with < 5.0 && without > 10.0, "{kind:?}: {with} and {without}");
    }
}

#[test]
fn lost_samples_blank_readings_and_a_gap_are_survived() {
    let spoil = |index: usize, imu: Imu| {
        let gyro_dps = imu.gyro_dps.filter(|_| !index.is_multiple_of(17));
        (!index.is_multiple_of(11) && !(700..900).contains(&index)).then_some(Imu { gyro_dps, ..imu })
    };
    assert!(worst(&misses(Kind::default(), false, spoil), |miss| miss.inclination_deg) < 3.0);
}

#[test]
fn without_a_gyroscope_tilt_is_still_known_at_rest() {
    let misses = misses(Kind::default(), false, |_, imu| Some(Imu { gyro_dps: None, ..imu }));
    assert!(worst(&misses[..300], |miss| miss.inclination_deg) < 0.2);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_samples_give_a_unit_quaternion(
        samples in prop::collection::vec((-0.01..0.3, [-32f32..32.0, -32f32..32.0, -32f32..32.0], any::<Option<[f32; 3]>>(), any::<Option<[f32; 3]>>(), 0..8), 0..300),
    ) {
        for kind in Kind::ALL {
            let (mut tracker, mut time_s) = (Tracker::new(kind, 50.0), 0.0);
            for &(step_s, accel_g, gyro_dps, mag_ut, zero) in &samples {
                time_s += step_s;
                let accel_g = if zero == 0 { [0.0; 3] } else { accel_g };
                let norm = tracker.update(&Imu { time_s, accel_g, gyro_dps, mag_ut }).coords.norm();
                prop_assert!((norm - 1.0).abs() < 1e-6);
            }
        }
    }
}
