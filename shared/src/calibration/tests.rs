use std::vec::Vec;

use proptest::prelude::*;

use super::gate::{Motion, MotionGate};
use super::stored::Stored;
use super::{Calibration, CalibrationError, Calibrator, Placement, Step, StepState};
use crate::sample::Sample;
use crate::signal::Vec3;
use crate::signal::synthetic::{any_samples, leaning, record, seeded, walking};

fn play(calibrator: &mut Calibrator, step: Step, samples: &[Sample]) -> StepState {
    calibrator.start_in_pose(step);
    samples.iter().for_each(|sample| calibrator.handle_sample(sample));
    calibrator.end_of_input();
    calibrator.progress().unwrap().state
}

fn pose(tilt_deg: f32, side_deg: f32) -> Vec<Sample> {
    record(50.0, 5.0, |_| leaning(tilt_deg, side_deg))
}

/// How far from the truth the calibration puts a 30° bow.
fn error_g(calibrator: &Calibrator) -> f32 {
    let body = calibrator.finish(Placement::LowerBack).unwrap().body();
    (body.from_sensor * Vec3::from(pose(30.0, 0.0)[0].accel_g) - leaning(30.0, 0.0)).amax()
}

#[test]
fn the_gate_passes_only_clear_walking_and_clear_stillness() {
    for (share, expected) in [(1.0, Motion::Walking), (0.3, Motion::Unclear), (0.05, Motion::Still)] {
        let mut gate = MotionGate::default();
        let ticks = (0..100).map(|tick| Vec3::y().lerp(&walking(tick as f32 / 25.0), share));
        let verdicts: Vec<_> = ticks.filter_map(|accel_g| gate.handle(accel_g)).collect();
        assert_eq!(verdicts.len(), 76);
        assert!(verdicts.iter().all(|&(_, motion)| motion == expected), "{share}");
    }
}

#[test]
fn ten_seconds_of_walking_at_any_rate_are_enough() {
    for rate_hz in [12.5, 26.0, 52.0, 500.0] {
        let mut calibrator = Calibrator::new();
        assert_eq!(play(&mut calibrator, Step::Walk, &record(rate_hz, 10.0, walking)), StepState::Done);
        assert!(error_g(&calibrator) < 0.02, "{rate_hz} Hz");
    }
}

#[test]
fn a_sit_and_a_lean_are_enough_and_either_alone_is_not() {
    let mut calibrator = Calibrator::new();
    assert_eq!(play(&mut calibrator, Step::LeanBack, &pose(-20.0, 0.0)), StepState::Done);
    assert_eq!(calibrator.finish(Placement::Neck), Err(CalibrationError::NoUpright));
    play(&mut calibrator, Step::SitTall, &pose(0.0, 0.0));
    assert!(error_g(&calibrator) < 0.01);
    calibrator.start(Step::LeanBack);
    assert_eq!(calibrator.finish(Placement::Neck), Err(CalibrationError::NoForward));
}

#[test]
fn the_walk_overrules_a_lean_that_is_slight_or_the_wrong_way() {
    for lean in [pose(-1.0, 3.0), pose(25.0, 0.0)] {
        let mut calibrator = Calibrator::new();
        play(&mut calibrator, Step::Walk, &record(50.0, 25.0, walking));
        assert_eq!(play(&mut calibrator, Step::LeanBack, &lean), StepState::DoneButTooUpright);
        assert!(error_g(&calibrator) < 0.02);
    }
}

#[test]
fn a_lean_identical_to_the_sit_is_a_warning() {
    let mut calibrator = Calibrator::new();
    play(&mut calibrator, Step::SitTall, &pose(0.0, 0.0));
    play(&mut calibrator, Step::LeanBack, &pose(0.0, 0.0));
    assert!(calibrator.finish(Placement::LowerBack).unwrap().summary().lean_too_upright);
}

#[test]
fn progress_counts_only_the_walking() {
    let mut calibrator = Calibrator::new();
    calibrator.start(Step::Walk);
    for sample in record(50.0, 40.0, |s| if (10.0..20.0).contains(&s) { walking(s) } else { Vec3::y() }) {
        calibrator.handle_sample(&sample);
    }
    let progress = calibrator.progress().unwrap();
    assert_eq!(progress.state, StepState::Waiting);
    assert!((45..=58).contains(&progress.percent), "{progress:?}");
}

#[test]
fn a_recording_of_the_wrong_thing_fails_with_the_reason() {
    for (step, samples, reason) in [
        (Step::Walk, pose(0.0, 0.0), StepState::FailedNoWalking),
        (Step::Walk, record(50.0, 3.0, walking), StepState::FailedNoWalking),
        (Step::SitTall, record(50.0, 8.0, walking), StepState::FailedNotStill),
        (Step::SitTall, Vec::new(), StepState::FailedNotStill),
        (Step::SitTall, record(50.0, 8.0, |_| Vec3::y() * 9.81), StepState::FailedSensor),
    ] {
        assert_eq!(play(&mut Calibrator::new(), step, &samples), reason);
    }
}

#[test]
fn a_stuck_sensor_does_not_pass_for_a_still_wearer() {
    for accel_g in [[0.0, 1.0, 0.0], [f32::NAN; 3]] {
        let mut calibrator = Calibrator::new();
        calibrator.start(Step::SitTall);
        (0..1000).for_each(|index| calibrator.handle_sample(&Sample::new(20 * index, accel_g)));
        assert_eq!(calibrator.progress().unwrap().state, StepState::FailedSensor);
    }
}

const FULLEST: Stored = Stored {
    version: 1,
    placement: Placement::UpperBack,
    up: [0.0, 1.0, 0.0],
    forward: [0.0, 0.0, -1.0],
    up_from_walking: true,
    lean_too_upright: false,
    stand: Some([0.0, 1.0, 0.0]),
    sit: Some([0.0, 1.0, 0.0]),
    slouch: Some([0.0, 0.8, 0.6]),
};

#[rustfmt::skip]
const VERSION_1: [u8; 67] = [
    1, 2,
    0, 0, 0, 0, 0, 0, 128, 63, 0, 0, 0, 0,
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 128, 191,
    1, 0,
    1, 0, 0, 0, 0, 0, 0, 128, 63, 0, 0, 0, 0,
    1, 0, 0, 0, 0, 0, 0, 128, 63, 0, 0, 0, 0,
    1, 0, 0, 0, 0, 205, 204, 76, 63, 154, 153, 25, 63,
];

#[test]
fn version_1_keeps_its_bytes() {
    let calibration = Calibration::try_from(FULLEST).unwrap();
    assert_eq!(calibration.to_bytes(), VERSION_1);
    assert_eq!(Calibration::from_bytes(&VERSION_1), Ok(calibration));
}

#[test]
fn cut_newer_and_impossible_calibrations_are_refused() {
    for length in 0..VERSION_1.len() {
        assert_eq!(Calibration::from_bytes(&VERSION_1[..length]), Err(CalibrationError::Damaged));
    }
    assert_eq!(Calibration::from_bytes(&[2]), Err(CalibrationError::UnknownVersion(2)));
    for stored in [
        Stored { forward: FULLEST.up, ..FULLEST },
        Stored { up: [0.0; 3], ..FULLEST },
        Stored { sit: Some([f32::NAN; 3]), ..FULLEST },
    ] {
        assert_eq!(Calibration::try_from(stored), Err(CalibrationError::Damaged));
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn damaged_bytes_are_refused_or_still_a_rotation(changes in prop::collection::vec((0..67usize, any::<u8>()), 1..4)) {
        let mut bytes = VERSION_1;
        changes.into_iter().for_each(|(index, byte)| bytes[index] = byte);
        if let Ok(calibration) = Calibration::from_bytes(&bytes) {
            prop_assert!(calibration.body().from_sensor.is_orthogonal(1e-4));
        }
    }

    #[test]
    fn any_recording_ends_its_step(samples in any_samples(), step in 1..=5u8) {
        let mut calibrator = Calibrator::new();
        let state = play(&mut calibrator, step.into(), &samples);
        prop_assert!(!state.is_running());
        prop_assert_eq!(calibrator.progress().unwrap().percent == 100, state.is_done());
    }
}
