//! Snooze, quiet hours and reminders to stand, on a patch with no computer near. The taps are made up.

use futures::executor::block_on;
use plumbline_core::buzz::Buzz;
use plumbline_core::log::ClockReading;
use plumbline_core::protocol::{Refusal, Report, Request};
use plumbline_core::settings::Settings;

use crate::support::{Bench, blank_store, calibration, tilted};

const SLOUCH_DEG: f32 = 20.0;

fn bench(change: impl FnOnce(&mut Settings)) -> Bench {
    let (mut store, mut settings) = (blank_store(), Settings::default());
    settings.delay_s = 10;
    change(&mut settings);
    block_on(store.save_settings(&settings)).unwrap();
    block_on(store.save_calibration(&calibration())).unwrap();
    Bench::new(store).restarted()
}

fn set_clock_and_leave(bench: &mut Bench, hour: i64, minute: i64) {
    let utc_s = 20_000 * 86_400 + (hour + 5) * 3600 + minute * 60;
    bench.ask(Request::SetClock {
        clock: ClockReading { utc_s, utc_offset_s: -5 * 3600, zone: Default::default() },
    });
    bench.device.handle_disconnect();
}

/// The buzzes in `minutes` of one pose, each with its minute.
fn buzzes(bench: &mut Bench, minutes: u64, tilt_deg: f32) -> Vec<(u64, Buzz)> {
    let buzz_in = |minute| {
        bench.hold(60, tilt_deg);
        bench.device.poll_buzz().map(|buzz| (minute, buzz))
    };
    (0..minutes).filter_map(buzz_in).collect()
}

fn first_buzz_min(bench: &mut Bench, minutes: u64) -> Option<u64> {
    buzzes(bench, minutes, SLOUCH_DEG).first().map(|buzz| buzz.0)
}

#[test]
fn c10_a_snooze_runs_out_by_itself_and_history_goes_on() {
    let mut bench = bench(|settings| settings.remind_after_min = 5);
    assert_eq!(
        bench.ask(Request::Snooze { minutes: 721 }),
        [Report::Refused { reason: Refusal::OutOfRange }]
    );
    assert_eq!(bench.ask(Request::Snooze { minutes: 10 }), [Report::Done]);
    bench.device.handle_disconnect();
    assert_eq!(first_buzz_min(&mut bench, 12), Some(9), "as the tenth minute ends");
    assert!(bench.minutes()[1..9].iter().all(|minute| minute.poor_s == 60 && minute.buzzes == 0));
}

#[test]
fn c10_quiet_hours_follow_the_local_clock_across_midnight() {
    let night = |settings: &mut Settings| {
        (settings.quiet_hours, settings.quiet_from_min, settings.quiet_until_min) = (true, 23 * 60 + 58, 3);
    };
    for (minute, first) in [(50, 0), (58, 4)] {
        let mut bench = bench(night);
        set_clock_and_leave(&mut bench, 23, minute);
        assert_eq!(first_buzz_min(&mut bench, 7), Some(first), "from 23:{minute}");
    }
    assert_eq!(first_buzz_min(&mut bench(night), 1), Some(0), "with no clock, it coaches");
}

#[test]
fn in_a_rare_hour_a_slouch_is_held_for_three_minutes() {
    for (hour, first) in [(14, 0), (15, 3)] {
        let mut bench = bench(|settings| settings.rare_hours = 1 << 15 | 1 << 3);
        set_clock_and_leave(&mut bench, hour, 10);
        assert_eq!(first_buzz_min(&mut bench, 5), Some(first));
    }
}

#[test]
fn a_long_sit_earns_a_reminder_that_feels_different_and_only_a_real_break_ends_it() {
    let mut bench = bench(|settings| settings.remind_after_min = 5);
    let reminders = buzzes(&mut bench, 27, 0.0);
    assert_eq!(reminders.iter().map(|it| it.0).collect::<Vec<_>>(), [5, 25]);
    assert_ne!(reminders[0].1, Buzz::new(bench.device.patch().settings()));
    bench.hold(20, -85.0);
    assert_eq!(buzzes(&mut bench, 7, 0.0), []);
    bench.hold(70, -85.0);
    assert_eq!(buzzes(&mut bench, 7, 0.0).first().map(|it| it.0), Some(5));
}

/// Three seconds of slouching, with a jolt at each of these samples.
fn tap(bench: &mut Bench, at: &[u32]) {
    for index in 0..150 {
        bench.now_ms += 20;
        let mut sample = tilted(bench.now_ms, SLOUCH_DEG);
        sample.accel_g[2] += if at.contains(&index) { 0.9 } else { 0.0 };
        block_on(bench.device.handle_sample(&sample));
    }
}

#[test]
fn c10_three_taps_after_a_buzz_snooze_it_and_nothing_else_does() {
    let shaking: Vec<u32> = (20..140).step_by(3).collect();
    for (wait_s, taps, snoozes) in [
        (13, &[20, 40, 60][..], true),
        (13, &[20, 40], false),
        (13, &[10, 70, 130], false),
        (13, &shaking, false),
        (3, &[20, 40, 60], false),
        (30, &[20, 40, 60], false),
    ] {
        let mut bench = bench(|_| {});
        bench.hold(wait_s, SLOUCH_DEG);
        tap(&mut bench, taps);
        bench.device.poll_buzz();
        assert_eq!(first_buzz_min(&mut bench, 4).is_none(), snoozes, "{taps:?} after {wait_s} s");
    }
}

#[test]
fn training_holds_the_buzz_until_the_link_drops_and_has_five_pulses_of_its_own() {
    let mut bench = bench(|_| ());
    bench.ask(Request::Train { training: true });
    assert_eq!(first_buzz_min(&mut bench, 2), None);
    bench.ask(Request::TrainingBuzz);
    let pulses_ms: Vec<_> =
        bench.device.poll_buzz().unwrap().pulses().map(|it| it.on_ms + it.off_ms).collect();
    assert_eq!(pulses_ms, [400; 5]);
    bench.ask(Request::Snooze { minutes: 1 });
    bench.ask(Request::TrainingBuzz);
    assert_eq!(bench.device.poll_buzz(), None);
    bench.device.handle_disconnect();
    assert!(first_buzz_min(&mut bench, 2).is_some());
}
