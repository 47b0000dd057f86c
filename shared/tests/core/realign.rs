//! Ignored buzzes, the recalibration in one click, and the charger. All on made-up signals.

use plumbline_core::calibration::{Step, StepState};
use plumbline_core::live::{Battery, Live};
use plumbline_core::protocol::{Refusal, Report, Request, Streams};
use plumbline_core::reading::{Activity, Quality};

use crate::support::{Bench, blank_store, calibration};

fn watched() -> Bench {
    let mut bench = Bench::new(blank_store());
    bench.ask(Request::SetCalibration { calibration: calibration().to_bytes().into_iter().collect() });
    bench.ask(Request::Stream { streams: Streams { live: true, ..Streams::default() } });
    bench
}

fn lives(reports: Vec<Report>) -> Vec<Live> {
    reports
        .into_iter()
        .filter_map(|it| if let Report::Live { live } = it { Some(live) } else { None })
        .collect()
}

fn after(bench: &mut Bench, seconds: u64, tilt_deg: f32) -> Live {
    lives(bench.hold(seconds, tilt_deg)).pop().unwrap()
}

fn states(lives: &[Live]) -> Vec<Option<StepState>> {
    assert!(lives.iter().filter_map(|live| live.calibrating).all(|it| it.step == Step::Realign));
    let mut states: Vec<_> = lives.iter().map(|live| live.calibrating.map(|it| it.state)).collect();
    states.dedup();
    states
}

#[test]
fn c3_ignored_buzzes_are_timed_through_brief_recoveries() {
    let mut bench = watched();
    assert_eq!(after(&mut bench, 20, 0.0).ignored_s, 0);
    for _ in 0..4 {
        bench.hold(480, 22.0);
        bench.hold(20, 0.0);
    }
    let live = after(&mut bench, 5, 22.0);
    assert!((1800..2000).contains(&live.ignored_s), "{}", live.ignored_s);
    assert!((5..=7).contains(&live.buzz_count), "{} buzzes", live.buzz_count);
    assert_eq!(after(&mut bench, 130, 0.0).ignored_s, 0);
}

#[test]
fn c4_one_click_and_five_seconds_make_this_the_good_pose_and_keep_the_own_slouch() {
    let mut bench = watched();
    let summary = calibration().summary();
    assert_eq!(after(&mut bench, 10, 14.0).quality, Quality::Poor);
    assert!(bench.ask(Request::Realign).contains(&Report::Done));
    let mut seen = lives(bench.hold(5, 14.0));
    assert_eq!(seen.last().unwrap().calibrating.unwrap().state, StepState::Done);
    seen.extend(lives(bench.hold(5, 14.0)));
    assert_eq!(states(&seen)[1..], [Some(StepState::Collecting), Some(StepState::Done), None]);

    let mut bench = bench.restarted();
    assert_eq!(bench.device.patch().calibration().unwrap().summary(), summary);
    // The own slouch is 20° deep, so its limit is 10°. The band alone would allow 12°.
    for (tilt_deg, quality) in [(14.0, Quality::Good), (25.0, Quality::Poor)] {
        bench.hold(5, tilt_deg);
        let reading = bench.device.patch().reading();
        assert_eq!(reading.quality, quality);
        assert!((reading.lean.unwrap().tilt_deg - (tilt_deg - 14.0)).abs() < 0.5, "{reading:?}");
    }
}

#[test]
fn c4_a_wearer_who_never_settles_is_told_and_keeps_the_calibration() {
    let mut bench = watched();
    bench.ask(Request::Realign);
    let seen: Vec<_> = (0..30).flat_map(|second| lives(bench.hold(1, (second % 2 * 15) as f32))).collect();
    assert!(states(&seen).ends_with(&[Some(StepState::FailedNotStill), None]), "{:?}", states(&seen));
    assert_eq!(bench.restarted().device.patch().calibration(), Some(&calibration()));
}

#[test]
fn c4_without_a_calibration_there_is_nothing_to_realign() {
    let refused = Report::Refused { reason: Refusal::Incomplete };
    assert_eq!(Bench::new(blank_store()).ask(Request::Realign), [refused]);
}

#[test]
fn c5_a_charging_patch_is_off_the_body_at_once() {
    let mut bench = watched();
    bench.hold(3, 22.0);
    bench.device.handle_battery(Battery { percent: 50, charging: true });
    assert_eq!(bench.device.patch().reading().activity, Activity::OffBody);
    let live = after(&mut bench, 180, 22.0);
    assert_eq!((live.activity, live.quality, live.buzz_count), (Activity::OffBody, Quality::NotJudged, 0));
    assert_eq!(bench.minutes().iter().map(|minute| minute.poor_s).sum::<u16>(), 3);
    bench.device.handle_battery(Battery { percent: 50, charging: false });
    assert_eq!(after(&mut bench, 3, 22.0).quality, Quality::Poor);
}
