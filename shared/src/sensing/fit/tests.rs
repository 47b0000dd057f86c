//! All on made-up signals. docs/accuracy.md has the figures for real people.

use nalgebra::{Rotation3, Unit};

use crate::calibration::{Calibrator, Placement, Step};
use crate::reading::{Activity, Quality, Reading};
use crate::sample::Sample;
use crate::sensing::Sensing;
use crate::signal::Vec3;
use crate::signal::synthetic::{leaning, record, walking};

/// A calibrated wearer, whose patch can move and whose sensor can be off.
struct Worn {
    sensing: Sensing,
    now_ms: u64,
    slip: Rotation3<f32>,
    sensor: fn(Vec3) -> Vec3,
}

const SEATED: &[(Step, f32)] = &[(Step::SitTall, -15.0), (Step::LeanBack, -40.0), (Step::Slouch, -3.0)];
const WALK: &[(Step, f32)] = &[(Step::Walk, 0.0)];

fn turn(axis: Vec3, degrees: f32) -> Rotation3<f32> {
    Rotation3::from_axis_angle(&Unit::new_normalize(axis), degrees.to_radians())
}

impl Worn {
    fn new(steps: &[(Step, f32)]) -> Self {
        Self::with_sensor(steps, |true_g| true_g)
    }

    fn with_sensor(steps: &[(Step, f32)], sensor: fn(Vec3) -> Vec3) -> Self {
        let mut calibrator = Calibrator::new();
        for &(step, tilt_deg) in steps {
            calibrator.start_in_pose(step);
            let body_g = |s| if step == Step::Walk { walking(s) } else { leaning(tilt_deg, 0.0) };
            for sample in record(50.0, 25.0, body_g) {
                calibrator.handle_sample(&Sample::new(sample.time_ms, sensor(sample.accel_g.into()).into()));
            }
        }
        let mut sensing = Sensing::new();
        sensing.set_calibration(Some(calibrator.finish(Placement::LowerBack).unwrap()));
        Self { sensing, now_ms: 0, slip: Rotation3::identity(), sensor }
    }

    fn live(&mut self, seconds: f32, body_g: impl Fn(f32) -> Vec3) -> Reading {
        for sample in record(50.0, seconds, |s| self.slip * body_g(s)) {
            self.now_ms += 20;
            self.sensing
                .handle_sample(&Sample::new(self.now_ms, (self.sensor)(sample.accel_g.into()).into()));
        }
        self.sensing.reading()
    }

    fn hold(&mut self, seconds: f32, tilt_deg: f32) -> Reading {
        self.live(seconds, |_| leaning(tilt_deg, 0.0))
    }

    /// How far from `expected_deg` a pose at `tilt_deg` reads.
    fn error_deg(&mut self, tilt_deg: f32, expected_deg: f32) -> f32 {
        let lean = self.hold(4.0, tilt_deg).lean.unwrap();
        libm::hypotf(lean.tilt_deg - expected_deg, lean.side_deg)
    }
}

#[test]
fn c4_a_slip_in_any_direction_is_gone_after_a_minute_of_walking() {
    for axis in [Vec3::x(), -Vec3::x(), Vec3::z(), Vec3::new(1.0, 0.0, -1.0)] {
        let mut worn = Worn::new(WALK);
        worn.slip = turn(axis, 10.0);
        assert!(worn.error_deg(0.0, 0.0) > 9.0);
        worn.live(60.0, walking);
        assert!(worn.error_deg(0.0, 0.0) < 1.0, "{axis}");
    }
}

#[test]
fn c4_a_patch_put_back_at_another_angle_is_found_again() {
    for slip in
        [turn(Vec3::z(), 30.0), turn(Vec3::z(), 90.0), turn(Vec3::x(), 180.0), turn(Vec3::repeat(1.0), 120.0)]
    {
        let mut worn = Worn::new(WALK);
        worn.slip = slip;
        assert_eq!(worn.live(70.0, walking).activity, Activity::Walking);
        assert!(worn.error_deg(30.0, 30.0) < 3.0, "{slip}");
    }
}

#[test]
fn c4_after_a_seated_calibration_the_first_walk_moves_nothing_and_later_ones_carry_the_poses() {
    let mut worn = Worn::new(SEATED);
    worn.live(60.0, walking);
    assert_eq!(worn.hold(10.0, 0.0).quality, Quality::Good);
    assert!(worn.error_deg(-15.0, 0.0) < 0.5);
    worn.slip = turn(Vec3::x(), 10.0);
    worn.live(60.0, walking);
    worn.hold(5.0, -15.0);
    worn.sensing.assume_seated();
    assert!(worn.error_deg(-15.0, 0.0) < 1.0);
    assert_eq!([worn.hold(3.0, -15.0).quality, worn.hold(3.0, -7.0).quality], [Quality::Good, Quality::Poor]);
}

#[test]
fn stairs_do_not_pull_upright() {
    for (seconds, pace) in [(25.0, 1.0), (90.0, 0.8)] {
        let mut worn = Worn::new(WALK);
        worn.live(60.0, walking);
        worn.live(seconds, |s| turn(Vec3::x(), -10.0) * walking(pace * s));
        assert!(worn.error_deg(0.0, 0.0) < 1.0, "{seconds} s");
    }
}

#[test]
fn upside_down_is_put_right_within_ten_seconds() {
    for (worn_before_s, tilt_deg) in [(0.0, 0.0), (0.0, -45.0), (20.0, -45.0), (20.0, 25.0)] {
        let mut worn = Worn::new(WALK);
        worn.hold(worn_before_s, tilt_deg);
        worn.slip = turn(Vec3::z(), 180.0);
        worn.hold(6.0, tilt_deg);
        assert!(worn.error_deg(tilt_deg, tilt_deg) < 1.0, "{tilt_deg}°");
    }
    let mut worn = Worn::new(WALK);
    worn.slip = turn(Vec3::z(), 180.0);
    assert_eq!(worn.live(10.0, walking).activity, Activity::Walking);
}

#[test]
fn touching_the_toes_and_lying_head_down_flip_nothing() {
    for (tilt_deg, seconds) in [(160.0, 60.0), (-135.0, 400.0)] {
        let mut worn = Worn::new(WALK);
        worn.hold(5.0, 0.0);
        let lean = worn.live(seconds, |s| leaning(tilt_deg * (s / 1.5).min(1.0), 0.0)).lean.unwrap();
        assert!((lean.tilt_deg - tilt_deg).abs() < 1.0, "{lean:?}");
    }
}

#[test]
fn scale_and_offset_are_learnt_from_rests_and_the_old_calibration_still_holds() {
    let sensor =
        |true_g: Vec3| true_g.component_mul(&Vec3::new(1.03, 0.98, 1.0)) + Vec3::new(0.1, -0.08, 0.12);
    let mut worn = Worn::with_sensor(&[(Step::SitTall, 0.0), (Step::LeanBack, -25.0)], sensor);
    let before_deg = worn.error_deg(60.0, 60.0);
    worn.hold(60.0, 0.0);
    assert!(worn.error_deg(0.0, 0.0) < 0.3);
    for (tilt_deg, side_deg) in [(-90.0, 0.0), (0.0, 85.0), (0.0, -85.0), (85.0, 0.0), (0.0, 0.0)] {
        worn.live(40.0, |_| leaning(tilt_deg, side_deg));
    }
    let after_deg = worn.error_deg(60.0, 60.0);
    assert!(before_deg > 3.0 && after_deg < 1.2, "{before_deg}° to {after_deg}°");
    assert!(worn.error_deg(0.0, 0.0) < 0.3);
}

#[test]
fn with_only_a_walk_known_just_a_clear_slump_is_poor() {
    for (tilt_deg, quality) in
        [(-9.0, Quality::Good), (9.0, Quality::Good), (-45.0, Quality::Good), (20.0, Quality::Poor)]
    {
        assert_eq!(Worn::new(WALK).hold(3.0, tilt_deg).quality, quality, "{tilt_deg}°");
    }
}
