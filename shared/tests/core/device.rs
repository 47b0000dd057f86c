//! Requests and their answers, at an MTU of 23.

use futures::executor::block_on;
use plumbline_core::calibration::{Placement, Step};
use plumbline_core::device::{Device, Identity};
use plumbline_core::health::{Fault, ResetReason};
use plumbline_core::live::Battery;
use plumbline_core::log::ClockReading;
use plumbline_core::protocol::{Refusal, Report, Request, Streams};
use plumbline_core::reading::Quality;
use plumbline_core::settings::{Entry, Settings};

use crate::support::{Bench, IDENTITY, blank_store, calibration, mount};

fn calibrated() -> Bench {
    let mut bench = Bench::new(blank_store());
    bench.ask(Request::SetCalibration { calibration: calibration().to_bytes().into_iter().collect() });
    bench
}

#[test]
fn settings_and_calibration_survive_a_restart() {
    let mut bench = calibrated();
    let mut wanted = Settings::default();
    (wanted.intensity_percent, wanted.delay_s) = (25, 300);
    let confirmed = [Report::Settings { entries: wanted.entries() }];
    assert_eq!(
        bench.ask(Request::ChangeSettings { changes: wanted.changes_from(&Settings::default()) }),
        confirmed
    );
    let mut bench = bench.restarted();
    assert_eq!(bench.ask(Request::GetSettings), confirmed);
    assert_eq!(bench.device.patch().calibration(), Some(&calibration()));
}

#[test]
fn one_bad_value_changes_nothing() {
    let mut bench = calibrated();
    let changes = [Entry { key: 2, value: 25 }, Entry { key: 5, value: 301 }].into_iter().collect();
    assert_eq!(
        bench.ask(Request::ChangeSettings { changes }),
        [Report::Refused { reason: Refusal::OutOfRange }]
    );
    assert_eq!(bench.device.patch().settings(), &Settings::default());
}

#[test]
fn an_unfinished_or_cancelled_calibration_keeps_the_old_one() {
    let mut bench = calibrated();
    bench.ask(Request::StartStep { step: Step::Walk });
    bench.hold(5, 0.0);
    let finish = Request::FinishCalibration { placement: Placement::Neck };
    assert_eq!(bench.ask(finish), [Report::Refused { reason: Refusal::Incomplete }]);
    bench.device.handle_disconnect();
    assert_eq!(bench.device.patch().step_progress().map(|progress| progress.percent), Some(0));
    bench.ask(Request::CancelCalibration);
    assert_eq!(bench.device.patch().step_progress(), None);
    assert_eq!(bench.restarted().device.patch().calibration(), Some(&calibration()));
}

#[test]
fn a_newer_apps_requests_are_refused_or_read_as_far_as_known() {
    let mut bench = calibrated();
    assert_eq!(bench.send(&[200, 1, 9, 9]), [Report::Refused { reason: Refusal::Unsupported }]);
    assert_eq!(bench.send(&[10, 1, 99]), [Report::Refused { reason: Refusal::Unsupported }]);
    let hello_and_more = [&Request::Hello { protocol: 9 }.encode(1)[..], &[7; 40]].concat();
    assert!(matches!(&bench.send(&hello_and_more)[..], [Report::Info { info }] if info.serial == 9));
}

#[test]
fn live_state_is_a_heartbeat_at_rest_and_prompt_on_a_slouch() {
    let mut bench = calibrated();
    assert_eq!(bench.hold(5, 0.0), []);
    bench.ask(Request::Stream { streams: Streams { live: true, ..Streams::default() } });
    assert_eq!(bench.hold(10, 0.0).len(), 10);
    let moving = bench.hold(1, 22.0);
    assert!(moving.len() <= 10);
    assert!(
        matches!(moving.last(), Some(Report::Live { live }) if live.quality == Quality::Poor && live.countdown.is_some())
    );
    bench.device.handle_disconnect();
    assert_eq!(bench.hold(5, 0.0), []);
}

#[test]
fn raw_samples_come_whole_and_in_order() {
    let mut bench = calibrated();
    bench.ask(Request::Stream { streams: Streams { raw: true, ..Streams::default() } });
    let samples: Vec<_> = bench
        .hold(4, 30.0)
        .into_iter()
        .flat_map(|report| match report {
            Report::Raw { samples, .. } => samples,
            other => panic!("{other:?}"),
        })
        .collect();
    assert!(samples.iter().map(|sample| sample.time_ms).eq((20..=4000).step_by(20)));
    assert!(samples.iter().all(|sample| sample.accel_mg[2].abs_diff(-500) <= 6));
}

#[test]
fn a_flapping_link_does_not_fill_the_log_with_clocks() {
    let mut bench = Bench::new(blank_store());
    for (second, utc_offset_s) in (0..100).map(|second| (second, if second < 50 { 0 } else { 3600 })) {
        bench.ask(Request::SetClock {
            clock: ClockReading { utc_s: 1_800_000_000 + second, utc_offset_s, zone: Default::default() },
        });
        bench.hold(1, 0.0);
    }
    assert_eq!(bench.log_from(0).len(), 2);
}

#[test]
fn each_worn_minute_is_logged() {
    let mut bench = calibrated();
    bench.hold(185, 0.0);
    assert!(matches!(bench.minutes()[..], [_, second, _] if second.good_s == 60));
}

#[test]
fn faults_and_a_watchdog_reset_are_counted_across_restarts() {
    let mut bench = calibrated();
    block_on(bench.device.handle_fault(Fault::SensorStuck));
    let hung = Identity { reset_reason: ResetReason::Watchdog, ..IDENTITY };
    let device = block_on(Device::boot(mount(bench.device.into_store().into_flash()), hung)).unwrap();
    let reports = Bench::new(mount(device.into_store().into_flash())).ask(Request::GetHealth);
    let [Report::Health { health }] = &reports[..] else { panic!("{reports:?}") };
    assert!(health.faults.iter().eq([(Fault::SensorStuck, 1), (Fault::Watchdog, 1)]));
}

#[test]
fn a_factory_reset_needs_the_serial_and_leaves_not_a_byte() {
    let mut bench = calibrated();
    bench.hold(65, 0.0);
    assert_eq!(
        bench.ask(Request::FactoryReset { serial: 8 }),
        [Report::Refused { reason: Refusal::OutOfRange }]
    );
    let mut bench = bench.restarted();
    assert_eq!(bench.minutes().len(), 1);
    assert_eq!(bench.ask(Request::FactoryReset { serial: IDENTITY.serial }), [Report::Done]);
    assert!(bench.device.wants_restart());
    assert!(bench.restarted().device.store().flash().0.iter().all(|&byte| byte == 0xFF));
}

#[test]
fn an_update_is_refused_on_a_nearly_flat_battery() {
    let mut bench = calibrated();
    bench.device.handle_battery(Battery { percent: 5, charging: false });
    assert_eq!(
        bench.ask(Request::BeginUpdate { size: 4 }),
        [Report::Refused { reason: Refusal::LowBattery }]
    );
}
