use core::f32::consts::TAU;
use std::vec::Vec;

use proptest::prelude::*;

use super::Sensing;
use crate::calibration::{Calibrator, Placement, Step};
use crate::reading::{Activity, Event, Quality, Reading};
use crate::sample::Sample;
use crate::settings::Sensitivity;
use crate::signal::Vec3;
use crate::signal::synthetic::{any_samples, leaning, record, seeded, walking};

/// Calibrated in a chair, with a slouch of this depth if there is one.
fn seated(slouch_deg: Option<f32>) -> Sensing {
    let mut calibrator = Calibrator::new();
    let poses = [(Step::SitTall, 0.0), (Step::LeanBack, -25.0)];
    for (step, tilt_deg) in poses.into_iter().chain(slouch_deg.map(|deg| (Step::Slouch, deg))) {
        calibrator.start_in_pose(step);
        record(50.0, 9.0, |_| leaning(tilt_deg, 0.0))
            .iter()
            .for_each(|sample| calibrator.handle_sample(sample));
    }
    let mut sensing = Sensing::new();
    sensing.set_calibration(Some(calibrator.finish(Placement::LowerBack).unwrap()));
    sensing
}

fn play(sensing: &mut Sensing, samples: &[Sample]) -> Vec<Reading> {
    let read = |sample| {
        sensing.handle_sample(sample);
        sensing.reading()
    };
    samples.iter().map(read).collect()
}

fn holding(sensing: &mut Sensing, tilt_deg: f32, side_deg: f32) -> Reading {
    play(sensing, &record(50.0, 2.0, |_| leaning(tilt_deg, side_deg)));
    sensing.reading()
}

#[test]
fn tilt_is_positive_forward_and_side_to_the_right() {
    let reading = holding(&mut seated(None), 20.0, 10.0);
    let lean = reading.lean.unwrap();
    assert!((lean.tilt_deg - 20.0).abs() < 0.3 && (lean.side_deg - 10.0).abs() < 0.3, "{lean:?}");
    assert_eq!((reading.activity, reading.quality), (Activity::Sitting, Quality::Poor));
}

#[test]
fn a_clear_slouch_turns_poor_within_0_4_s() {
    for (slouch_deg, rate_hz) in [(None, 26.0), (None, 52.0), (Some(20.0), 26.0)] {
        let samples = record(rate_hz, 6.0, |s| leaning(if s < 5.0 { 0.0 } else { 20.0 }, 0.0));
        let readings = play(&mut seated(slouch_deg), &samples);
        let turned = readings.iter().position(|reading| reading.quality == Quality::Poor).unwrap();
        assert!((5000..=5400).contains(&samples[turned].time_ms), "{}", samples[turned].time_ms);
    }
}

#[test]
fn a_slouch_wavering_round_the_limit_never_flickers() {
    let wavering = |s: f32| leaning(10.0 + 3.0 * libm::sinf(0.4 * s) + 1.2 * libm::sinf(2.9 * s), 0.0);
    let mut verdicts: Vec<_> = play(&mut seated(None), &record(26.0, 600.0, wavering))
        .iter()
        .map(|reading| reading.quality)
        .collect();
    verdicts.dedup();
    assert_eq!(verdicts, [Quality::NotJudged, Quality::Poor]);
}

#[test]
fn the_wearers_own_slouch_and_the_sensitivity_move_the_limit() {
    for (slouch_deg, sensitivity, tilt_deg, quality) in [
        (None, Sensitivity::Balanced, 8.0, Quality::Good),
        (None, Sensitivity::Strict, 8.0, Quality::Poor),
        (None, Sensitivity::Balanced, 12.0, Quality::Poor),
        (None, Sensitivity::Relaxed, 12.0, Quality::Good),
        (Some(-6.0), Sensitivity::Balanced, -5.0, Quality::Poor),
        (Some(-6.0), Sensitivity::Balanced, 5.0, Quality::Good),
    ] {
        let mut sensing = seated(slouch_deg);
        sensing.set_sensitivity(sensitivity);
        assert_eq!(holding(&mut sensing, tilt_deg, 0.0).quality, quality, "{sensitivity:?} at {tilt_deg}°");
    }
}

#[test]
fn lying_is_on_the_back_the_side_or_the_front() {
    for (tilt_deg, side_deg) in [(-85.0, 0.0), (0.0, 70.0), (85.0, 0.0)] {
        let reading = holding(&mut seated(None), tilt_deg, side_deg);
        assert_eq!((reading.activity, reading.quality), (Activity::Lying, Quality::NotJudged));
    }
}

#[test]
fn tying_a_shoe_is_not_lying_and_a_lift_is_not_a_chair() {
    let mut sensing = seated(None);
    let day = |s: f32| match s {
        ..10.0 => walking(s),
        20.0..26.0 => leaning(40.0 - 40.0 * libm::cosf(TAU * (s - 20.0) / 6.0), 0.0),
        40.0..41.5 => Vec3::y() * 0.88,
        45.0..46.5 => Vec3::y() * 1.12,
        _ => Vec3::y(),
    };
    let readings = play(&mut sensing, &record(50.0, 55.0, day));
    assert!(readings[15 * 50..].iter().all(|reading| reading.activity == Activity::Standing));
    assert_eq!(sensing.poll_event(), None);
}

#[test]
fn steps_are_counted_at_any_rate_without_a_calibration() {
    for rate_hz in [12.5, 26.0, 52.0, 500.0] {
        let mut sensing = Sensing::new();
        play(&mut sensing, &record(rate_hz, 30.0, walking));
        let reading = sensing.reading();
        assert!(sensing.steps().abs_diff(60) <= 1, "{} at {rate_hz} Hz", sensing.steps());
        assert!(reading.cadence_spm.abs_diff(120) <= 2);
        assert_eq!((reading.activity, reading.lean), (Activity::Unknown, None));
    }
}

#[test]
fn a_jiggling_leg_and_a_few_bumps_are_no_steps() {
    let mut sensing = Sensing::new();
    play(&mut sensing, &record(52.0, 60.0, |s| Vec3::y() * (1.0 + 0.15 * libm::sinf(TAU * 5.5 * s))));
    play(&mut sensing, &record(52.0, 60.0, |s| if s % 5.0 < 1.5 { walking(s) } else { Vec3::y() }));
    assert_eq!(sensing.steps(), 0);
}

#[test]
fn bad_samples_among_good_ones_change_nothing() {
    let clean = record(50.0, 20.0, walking);
    let spoil = |sample: &Sample| {
        let time_ms = sample.time_ms;
        let earlier = Sample::new(time_ms.saturating_sub(100), [1.0; 3]);
        [
            *sample,
            *sample,
            earlier,
            Sample::new(time_ms + 5, [f32::NAN; 3]),
            Sample::new(time_ms + 9, [1e30; 3]),
        ]
    };
    let spoilt: Vec<_> = clean.iter().flat_map(spoil).collect();
    assert_eq!(play(&mut seated(None), &clean).last(), play(&mut seated(None), &spoilt).last());
}

#[test]
fn a_gap_ends_a_walk_and_a_long_one_forgets_that_the_wearer_stood() {
    for (gap_ms, activity) in [(2000, Activity::Standing), (60_000, Activity::Sitting)] {
        let mut sensing = seated(None);
        play(&mut sensing, &record(50.0, 10.0, walking));
        let mut after = record(50.0, 1.0, |_| Vec3::y());
        after.iter_mut().for_each(|sample| sample.time_ms += 10_000 + gap_ms);
        let readings = play(&mut sensing, &after);
        assert_eq!((readings[0].activity, readings[0].cadence_spm), (Activity::Unknown, 0));
        assert_eq!(sensing.reading().activity, activity);
    }
}

#[test]
fn a_stuck_sensor_is_one_fault_within_a_minute_and_recovers() {
    let mut samples = record(26.0, 130.0, |_| Vec3::y());
    for stuck_g in [samples[0].accel_g, [0.0; 3], [f32::NAN; 3]] {
        samples[26 * 5..26 * 125].iter_mut().for_each(|sample| sample.accel_g = stuck_g);
        let mut sensing = seated(None);
        let readings = play(&mut sensing, &samples);
        for reading in &readings[26 * 65..26 * 125] {
            assert!(reading.sensor_fault);
            assert_eq!((reading.activity, reading.quality), (Activity::Unknown, Quality::NotJudged));
        }
        assert_eq!([sensing.poll_event(), sensing.poll_event()], [Some(Event::SensorFault), None]);
        assert_eq!((sensing.reading().sensor_fault, sensing.reading().quality), (false, Quality::Good));
    }
}

#[test]
fn a_still_wearer_is_no_fault_however_coarse_the_numbers() {
    for step_g in [0.001, 0.1] {
        let mut samples = record(26.0, 300.0, |s| if s < 5.0 { walking(s) } else { Vec3::y() });
        for sample in &mut samples {
            sample.accel_g = sample.accel_g.map(|axis| libm::roundf(axis / step_g) * step_g);
        }
        assert!(play(&mut seated(None), &samples).iter().all(|reading| !reading.sensor_fault));
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_samples_give_finite_readings_and_leave_no_trace(samples in any_samples()) {
        let mut sensing = seated(Some(15.0));
        for reading in play(&mut sensing, &samples) {
            let lean = reading.lean.unwrap();
            prop_assert!((lean.tilt_deg + lean.side_deg + reading.off_good_deg).is_finite());
        }
        // Noise can pass for a patch turned upside down, and turning it back takes 3 s.
        play(&mut sensing, &record(50.0, 5.0, |_| Vec3::y()));
        prop_assert_eq!(holding(&mut sensing, 0.0, 0.0).quality, Quality::Good);
    }
}
