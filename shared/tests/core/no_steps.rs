//! Shaking that is no walk. The signals are synthetic: no recording of any of these is at hand.

use std::f32::consts::TAU;

use plumbline_core::sample::Sample;
use plumbline_core::sensing::Sensing;

use crate::support::{calibration, tilted};

/// The steps in ten minutes of sitting, shaken up and down by `shake_g` of the seconds.
fn steps(shake_g: impl Fn(f32) -> f32) -> u32 {
    let mut sensing = Sensing::new();
    sensing.set_calibration(Some(calibration()));
    for time_ms in (0..600_000).step_by(20) {
        let [x, y, z] = tilted(time_ms, 0.0).accel_g;
        sensing.handle_sample(&Sample::new(time_ms, [x, y + shake_g(time_ms as f32 / 1000.0), z]));
    }
    sensing.steps()
}

/// A knock that rings at `hz` and dies away, repeated every `every_s`.
fn knocks(time_s: f32, every_s: f32, hz: f32, decay_s: f32) -> f32 {
    let since_s = time_s % every_s;
    (TAU * hz * since_s).sin() * (-since_s / decay_s).exp()
}

#[test]
fn c7_a_synthetic_jiggling_leg_gives_no_steps() {
    for (hz, size_g) in [(3.0, 0.15), (3.5, 0.2), (4.0, 0.3), (4.5, 0.12), (6.0, 0.25)] {
        assert_eq!(steps(|s| size_g * (TAU * hz * s).sin()), 0, "{hz} Hz");
    }
    assert!(steps(|s| 0.12 * (TAU * 1.8 * s).sin()) > 1000, "the same shaking at a walk's pace counts");
}

#[test]
fn c7_synthetic_typing_gives_no_steps() {
    assert_eq!(steps(|s| 0.05 * knocks(s, 0.19, 9.0, 0.06) + 0.1 * knocks(s, 0.9, 7.0, 0.1)), 0);
}

#[test]
fn c7_a_synthetic_car_ride_gives_no_steps() {
    // The body floats on its springs, the engine hums, and there is a pothole now and then.
    let float_g =
        |s: f32| [0.9, 1.13, 1.31, 1.57, 1.9].map(|hz| 0.014 * (TAU * hz * s).sin()).iter().sum::<f32>();
    assert_eq!(steps(|s| float_g(s) + 0.05 * (TAU * 11.0 * s).sin() + 0.3 * knocks(s, 17.0, 1.4, 0.5)), 0);
}
