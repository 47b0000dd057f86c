//! Made-up moves, which prove the arbiter's plumbing and not its accuracy.

use core::f32::consts::TAU;
use std::vec::Vec;

use super::Sensing;
use crate::calibration::{Calibrator, Placement, Step};
use crate::reading::Activity::{self, Jumping, Lying, Other, Running, Squatting, Walking};
use crate::signal::Vec3;
use crate::signal::synthetic::{leaning, record, walking};

fn calibrated() -> Sensing {
    let mut calibrator = Calibrator::new();
    calibrator.start_in_pose(Step::Walk);
    record(25.0, 30.0, walking).iter().for_each(|sample| calibrator.handle_sample(sample));
    let mut sensing = Sensing::new();
    sensing.set_calibration(Some(calibrator.finish(Placement::LowerBack).unwrap()));
    sensing
}

/// The state at each tick of `seconds` of a move, which follows a walk and a pause.
fn states(seconds: f32, body_g: impl Fn(f32) -> Vec3) -> Vec<Activity> {
    let mut sensing = calibrated();
    let script = |s: f32| match s {
        ..6.0 => walking(s),
        ..12.0 => Vec3::y(),
        _ => body_g(s - 12.0),
    };
    let read = |sample| {
        sensing.handle_sample(sample);
        sensing.reading().activity
    };
    record(25.0, 12.0 + seconds, script).iter().map(read).skip(300).collect()
}

/// Pushes and flights by turns, with a mean of 1 g.
fn bouncing(push_s: f32, flight_s: f32) -> impl Fn(f32) -> Vec3 {
    let period_s = push_s + flight_s;
    move |s| Vec3::y() * if s % period_s < push_s { period_s / push_s } else { 0.02 }
}

/// Leans 30° forward in 1.5 s while sinking by `drop_m`, and stays there.
fn going_down(drop_m: f32) -> impl Fn(f32) -> Vec3 {
    move |s| {
        let done = (s / 1.5).min(1.0);
        leaning(30.0 * done, 0.0) * (1.0 - drop_m * TAU / (1.5 * 1.5 * 9.81) * libm::sinf(TAU * done))
    }
}

#[test]
fn a_long_flight_is_a_jump_and_a_short_one_a_running_step() {
    assert_eq!(states(6.0, bouncing(0.24, 0.32)).last(), Some(&Jumping));
    let run = states(6.0, bouncing(0.22, 0.14));
    assert!(run.last() == Some(&Running) && !run.contains(&Jumping), "{run:?}");
}

#[test]
fn a_drop_with_no_push_before_it_is_no_jump() {
    assert!(
        !states(3.0, |s| Vec3::y()
            * if s < 0.4 {
                0.05
            } else if s < 0.6 {
                3.0
            } else {
                1.0
            })
        .contains(&Jumping)
    );
}

#[test]
fn a_squat_drops_and_a_bow_does_not() {
    assert_eq!(states(4.0, going_down(0.45)).last(), Some(&Squatting));
    assert!(!states(4.0, going_down(0.0)).contains(&Squatting));
    assert_ne!(states(12.0, going_down(0.45)).last(), Some(&Squatting));
}

#[test]
fn rowing_is_other_until_it_stops() {
    let states =
        states(25.0, |s| leaning(if s < 21.0 { 25.0 * libm::sinf(TAU * s / 3.0) } else { 0.0 }, 0.0));
    assert_eq!([10, 20, 24].map(|second| states[second * 25] == Other), [false, true, false]);
}

#[test]
fn half_on_the_side_is_lying_where_as_far_back_is_not() {
    assert_eq!(states(3.0, |_| leaning(-50.0, 38.0)).last(), Some(&Lying));
    assert!(!states(3.0, |_| leaning(-60.0, 0.0)).contains(&Lying));
}

#[test]
fn a_second_of_zeros_does_not_break_a_walk() {
    let (mut sensing, mut samples) = (calibrated(), record(25.0, 30.0, walking));
    samples[250..275].iter_mut().for_each(|sample| sample.accel_g = [0.0; 3]);
    for (tick, sample) in samples.iter().enumerate() {
        sensing.handle_sample(sample);
        assert!(tick < 200 || sensing.reading().activity == Walking, "{tick}");
    }
}
