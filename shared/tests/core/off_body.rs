//! A patch on a desk, and a wearer who is almost as still.

use std::f32::consts::TAU;

use plumbline_core::patch::Patch;
use plumbline_core::reading::{Activity, Quality, Reading};
use plumbline_core::sample::Sample;
use plumbline_core::settings::Settings;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::support::calibration;

#[derive(Debug, Clone, Copy)]
struct Sensor {
    rate_hz: f32,
    noise_g: f32,
    step_g: f32,
}

/// The LSM6DS3TR-C in low-power mode at 4 g.
const PATCH: Sensor = Sensor { rate_hz: 52.0, noise_g: 0.002, step_g: 0.000_122 };
const OTHERS: [Sensor; 3] = [
    Sensor { rate_hz: 12.5, noise_g: 0.001, step_g: 0.001 },
    Sensor { rate_hz: 25.0, noise_g: 0.01, step_g: 0.004 },
    Sensor { rate_hz: 100.0, noise_g: 0.004, step_g: 0.001 },
];
const SLOUCHED_DEG: f32 = 22.0;

struct Trial {
    patch: Patch,
    sensor: Sensor,
    random: TestRng,
    samples: u32,
    buzzes: u32,
    minutes: u32,
}

impl Trial {
    fn new(sensor: Sensor, calibrated: bool) -> Self {
        let patch = Patch::new(Settings::default(), calibrated.then(calibration));
        let random = TestRng::deterministic_rng(RngAlgorithm::XorShift);
        Self { patch, sensor, random, samples: 0, buzzes: 0, minutes: 0 }
    }

    /// Plays a tilt, which is a function of the seconds since this call, and gives every reading.
    fn play(&mut self, seconds: f32, tilt_deg: impl Fn(f32) -> f32) -> Vec<Reading> {
        let Sensor { rate_hz, noise_g, step_g } = self.sensor;
        let read = |index| {
            let (sin, cos) = tilt_deg(index as f32 / rate_hz).to_radians().sin_cos();
            let accel_g = [0.0, cos, -sin].map(|axis| {
                let sum: f32 = (0..3).map(|_| self.random.next_u32() as f32 / u32::MAX as f32).sum();
                ((axis + noise_g * (2.0 * sum - 3.0)) / step_g).round() * step_g
            });
            self.samples += 1;
            self.patch.handle_sample(&Sample::new((self.samples as f32 * 1000.0 / rate_hz) as u64, accel_g));
            self.buzzes += u32::from(self.patch.poll_buzz().is_some());
            self.minutes += u32::from(self.patch.poll_minute().is_some());
            self.patch.reading()
        };
        (0..(seconds * rate_hz) as u32).map(read).collect()
    }

    fn left_on_a_desk() -> Self {
        let mut trial = Self::new(PATCH, true);
        trial.play(300.0, |_| SLOUCHED_DEG);
        assert_eq!(trial.patch.reading().activity, Activity::OffBody);
        trial
    }
}

fn breathing(tilt_deg: f32, depth_deg: f32) -> impl Fn(f32) -> f32 {
    move |time_s| tilt_deg + depth_deg * (TAU * 0.2 * time_s).sin()
}

fn is_off(reading: &Reading) -> bool {
    (reading.activity, reading.quality, reading.sensor_fault)
        == (Activity::OffBody, Quality::NotJudged, false)
}

#[test]
fn c5_a_desk_is_off_body_in_five_minutes_at_any_angle_with_any_sensor() {
    for sensor in OTHERS.into_iter().chain([PATCH]) {
        for (tilt_deg, calibrated) in [(0.0, true), (SLOUCHED_DEG, true), (-90.0, true), (140.0, false)] {
            let mut trial = Trial::new(sensor, calibrated);
            trial.play(10.0, breathing(0.0, 0.3));
            trial.play(300.0, |_| tilt_deg);
            assert!(trial.play(600.0, |_| tilt_deg).iter().all(is_off), "{sensor:?} at {tilt_deg}°");
        }
    }
}

#[test]
fn c5_a_desk_at_a_slouching_angle_never_buzzes_and_soon_scores_and_logs_nothing() {
    let mut trial = Trial::new(PATCH, true);
    trial.play(30.0, breathing(0.0, 0.3));
    trial.play(70.0, |_| SLOUCHED_DEG);
    assert!(trial.play(270.0, |_| SLOUCHED_DEG).iter().all(|reading| reading.quality == Quality::NotJudged));
    let minutes = trial.minutes;
    trial.play(1800.0, |_| SLOUCHED_DEG);
    assert_eq!((trial.buzzes, trial.minutes), (0, minutes));
}

#[test]
fn c5_a_patch_that_is_picked_up_coaches_within_a_second() {
    let mut trial = Trial::left_on_a_desk();
    trial.play(1.0, |time_s| SLOUCHED_DEG - 5.0 * time_s);
    let reading = trial.patch.reading();
    assert!(reading.activity != Activity::OffBody && reading.quality != Quality::NotJudged, "{reading:?}");
}

#[test]
fn c5_breathing_alone_ends_off_body() {
    let mut trial = Trial::left_on_a_desk();
    trial.play(20.0, breathing(SLOUCHED_DEG, 0.2));
    assert_eq!(trial.patch.reading().quality, Quality::Poor);
}

#[test]
fn c5_knocks_on_the_desk_and_a_sleep_leave_it_off_body() {
    let mut trial = Trial::left_on_a_desk();
    let knocked = |time_s: f32| SLOUCHED_DEG + if time_s % 7.0 < 0.02 { 8.0 } else { 0.0 };
    assert!(trial.play(120.0, knocked).iter().all(is_off));
    trial.samples += 52 * 3600;
    assert!(trial.play(60.0, |_| SLOUCHED_DEG).iter().all(is_off));
}

#[test]
fn c5_a_still_sleeper_is_lying_all_night() {
    // Each breath rocks the patch by a twentieth of a degree either way, which is under 1 mg.
    let mut trial = Trial::new(PATCH, true);
    let readings = trial.play(8.0 * 3600.0, breathing(-90.0, 0.05));
    assert!(readings[100..].iter().all(|reading| reading.activity == Activity::Lying));
}

#[test]
fn c5_breathing_too_faint_to_judge_posture_by_is_still_a_wearer() {
    let mut trial = Trial::new(PATCH, true);
    let readings = trial.play(3600.0, breathing(SLOUCHED_DEG, 0.03));
    assert!(readings[100..].iter().all(|reading| reading.activity == Activity::Sitting));
    assert!(readings[100..].iter().any(|reading| reading.quality == Quality::NotJudged));
}

#[test]
fn c5_a_still_slouch_is_judged_throughout_with_any_sensor() {
    for sensor in OTHERS.into_iter().chain([PATCH]) {
        let readings = Trial::new(sensor, true).play(900.0, breathing(SLOUCHED_DEG, 0.4));
        assert!(readings[200..].iter().all(|reading| reading.quality == Quality::Poor), "{sensor:?}");
    }
}

#[test]
fn c5_a_stuck_sensor_is_a_fault_and_never_off_body() {
    for mut trial in [Trial::new(PATCH, true), Trial::left_on_a_desk()] {
        trial.play(5.0, |_| SLOUCHED_DEG);
        trial.sensor.noise_g = 0.0;
        trial.play(21.0, |_| SLOUCHED_DEG);
        let readings = trial.play(900.0, |_| SLOUCHED_DEG);
        assert!(readings.iter().all(|reading| reading.sensor_fault && reading.activity == Activity::Unknown));
    }
}

#[test]
fn c5_numbers_too_coarse_to_show_a_breath_are_never_off_body() {
    let mut trial = Trial::new(Sensor { step_g: 0.1, ..PATCH }, true);
    trial.play(10.0, |time_s| -90.0 * (TAU * time_s / 8.0).sin());
    assert!(trial.play(900.0, breathing(-90.0, 0.2))[200..].iter().all(|it| it.activity == Activity::Lying));
}
