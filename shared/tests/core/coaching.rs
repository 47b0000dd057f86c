//! When the patch buzzes, from samples in to the motor and the log out.

use plumbline_core::calibration::Step;
use plumbline_core::log::Minute;
use plumbline_core::patch::Patch;
use plumbline_core::reading::{Activity, Quality};
use plumbline_core::settings::Settings;

use crate::support::{calibration, tilted};

#[derive(Default)]
struct Lived {
    buzzes_s: Vec<f32>,
    verdicts: Vec<(f32, Quality)>,
    minutes: Vec<Minute>,
}

fn patch(delay_s: u16) -> Patch {
    let mut settings = Settings::default();
    settings.delay_s = delay_s;
    Patch::new(settings, Some(calibration()))
}

fn live(mut patch: Patch, seconds: u64, tilt_deg: impl Fn(f32) -> f32) -> Lived {
    let mut lived = Lived::default();
    for time_ms in (0..=seconds * 1000).step_by(20) {
        let time_s = time_ms as f32 / 1000.0;
        patch.handle_sample(&tilted(time_ms, tilt_deg(time_s)));
        lived.buzzes_s.extend(patch.poll_buzz().map(|_| time_s));
        lived.minutes.extend(patch.poll_minute().map(|(_, minute)| minute));
        let quality = patch.reading().quality;
        if time_s > 3.0 && lived.verdicts.last().is_none_or(|&(_, last)| last != quality) {
            lived.verdicts.push((time_s, quality));
        }
    }
    lived
}

/// 1 from `start_s` to `end_s` and 0 elsewhere, with a second to move each way.
fn during(time_s: f32, start_s: f32, end_s: f32) -> f32 {
    (time_s - start_s).min(end_s - time_s).clamp(0.0, 1.0)
}

fn total(lived: &Lived, count: fn(&Minute) -> u16) -> u16 {
    lived.minutes.iter().map(count).sum()
}

#[test]
fn a_held_slouch_shows_at_once_and_buzzes_after_the_delay() {
    let lived = live(patch(10), 60, |t| if (20.0..35.0).contains(&t) { 22.0 } else { 0.0 });
    let (turned_s, _) = lived.verdicts.iter().find(|(_, quality)| *quality == Quality::Poor).unwrap();
    assert!((20.0..20.4).contains(turned_s), "{turned_s}");
    assert!(matches!(lived.buzzes_s[..], [buzz_s] if (30.0..30.5).contains(&buzz_s)), "{:?}", lived.buzzes_s);
    let [minute] = lived.minutes[..] else { panic!("{:?}", lived.minutes) };
    assert_eq!((minute.slouches, minute.buzzes, minute.answered), (1, 1, 1));
    assert!((14..=16).contains(&minute.poor_s) && minute.good_s >= 41, "{minute:?}");
    assert_eq!(minute.activity_s.iter().sum::<u16>(), 60);
}

#[test]
fn c1_tying_a_shoe_or_reaching_for_a_shelf_earns_no_buzz() {
    // The shoe takes far longer than the delay, and the reach is as deep as a slouch.
    let lived = live(patch(5), 120, |t| 68.0 * during(t, 10.0, 40.0) + 22.0 * during(t, 70.0, 74.0));
    assert_eq!(lived.buzzes_s, [0.0; 0]);
    assert_eq!(total(&lived, |minute| minute.slouches), 0);
}

#[test]
fn c2_a_slouch_that_wavers_round_the_threshold_is_one_slouch_and_does_not_flicker() {
    let creep = live(patch(30), 130, |t| (t - 10.0).max(0.0) / 6.0);
    let threshold_deg = (creep.verdicts[1].0 - 10.0) / 6.0;
    let lived = live(patch(30), 720, |t| during(t, 10.0, 610.0) * (threshold_deg + 1.5 * (t * 0.7).sin()));
    let verdicts: Vec<Quality> = lived.verdicts.iter().map(|&(_, quality)| quality).collect();
    assert_eq!(verdicts, [Quality::Good, Quality::Poor, Quality::Good]);
    assert_eq!(total(&lived, |minute| minute.slouches), 1);
    assert!(total(&lived, |minute| minute.poor_s) > 580);
}

#[test]
fn a_slouch_shown_during_calibration_is_not_held_against_the_wearer() {
    let mut patch = patch(0);
    patch.start_step(Step::Slouch);
    let lived = live(patch, 60, |_| 22.0);
    assert_eq!(lived.buzzes_s, [0.0; 0]);
    assert_eq!(total(&lived, |minute| minute.poor_s), 0);
}

#[test]
fn an_abandoned_calibration_does_not_silence_the_patch_for_good() {
    let mut patch = patch(5);
    patch.start_step(Step::Walk);
    let lived = live(patch, 960, |_| 22.0);
    assert!((900.0..910.0).contains(&lived.buzzes_s[0]), "{:?}", lived.buzzes_s);
}

#[test]
fn without_samples_nothing_is_claimed_or_logged() {
    let mut patch = patch(5);
    (0..500).for_each(|index| patch.handle_sample(&tilted(index * 20, 0.0)));
    assert_eq!(patch.reading().quality, Quality::Good);
    patch.handle_time(60_000);
    assert_eq!(patch.reading().activity, Activity::Unknown);
    assert_eq!(patch.poll_minute().unwrap().1.activity_s.iter().sum::<u16>(), 10);
    patch.handle_time(120_000);
    assert_eq!(patch.poll_minute(), None);
}
