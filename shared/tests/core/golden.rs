//! The bytes of version 1. A change that fails here breaks patches and apps already in use.

use futures::executor::block_on;
use plumbline_core::calibration::{Placement, Step, StepProgress, StepState, Summary};
use plumbline_core::health::{Fault, Health, ResetReason};
use plumbline_core::live::{Battery, Countdown, Hush, Live};
use plumbline_core::log::{ClockReading, Content, Record};
use plumbline_core::protocol::{Info, LogChunk, RawSample, Refusal, Report, Request, Splitter, Streams};
use plumbline_core::reading::{Activity, Event, Quality};
use plumbline_core::settings::{Entry, Settings};
use plumbline_core::storage::{LOG, STATE};

use plumbline_core::transitions::{TailoringCounts, Teaching, TeachingState};

use crate::support::{Bench, blank_store, busy_minute, mount};

fn hex(text: &str) -> Vec<u8> {
    let digits = text.replace([' ', '\n'], "");
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
}

fn clock() -> ClockReading {
    ClockReading { utc_s: 1_800_000_000, utc_offset_s: 3600, zone: "CET".try_into().unwrap() }
}

#[test]
fn requests() {
    for (request, bytes) in [
        (Request::Hello { protocol: 1 }, "01 07 01"),
        (Request::Stream { streams: Streams { live: true, raw: false, gyro: true } }, "02 07 01 00 01"),
        (Request::SetClock { clock: clock() }, "03 07 80c8ceb40d a038 03434554"),
        (Request::GetSettings, "04 07"),
        (Request::ChangeSettings { changes: [Entry { key: 5, value: 300 }].into() }, "05 07 01 05 ac02"),
        (Request::WriteTables { part: 1, bytes: [1, 2].into() }, "12 07 01 02 0102"),
        (Request::UseTables { checksum: [1, 2, 3, 4] }, "13 07 01020304"),
        (Request::TestBuzz, "06 07"),
        (Request::ReadLog { from: 300, max_chunks: 8 }, "07 07 ac02 08"),
        (Request::GetCalibration, "08 07"),
        (Request::SetCalibration { calibration: [1, 2].into() }, "09 07 02 0102"),
        (Request::StartStep { step: Step::Slouch }, "0a 07 05"),
        (Request::CancelCalibration, "0b 07"),
        (Request::FinishCalibration { placement: Placement::Neck }, "0c 07 03"),
        (Request::Teach { event: Event::SitDown }, "15 07 02"),
        (Request::CorrectActivity { activity: Activity::Standing }, "16 07 01"),
        (Request::ForgetTailoring, "17 07"),
        (Request::GetTailoring, "18 07"),
        (Request::GetHealth, "0d 07"),
        (Request::FactoryReset { serial: 300 }, "0e 07 ac02"),
        (Request::BeginUpdate { size: 300 }, "0f 07 ac02"),
        (Request::WriteUpdate { offset: 300, bytes: [1, 2].into() }, "10 07 ac02 020102"),
        (
            Request::FinishUpdate { signature: [[1; 32], [2; 32]] },
            &format!("11 07 {} {}", "01".repeat(32), "02".repeat(32)),
        ),
        (Request::Realign, "19 07"),
        (Request::Snooze { minutes: 300 }, "1a 07 ac02"),
        (Request::Train { training: true }, "1b 07 01"),
        (Request::TrainingBuzz, "1c 07"),
        (Request::ReadClips { from: 300, max_chunks: 2 }, "1d 07 ac02 02"),
    ] {
        assert_eq!(request.encode(7)[..], hex(bytes), "{request:?}");
        assert_eq!(Request::decode(&hex(bytes)), Ok((7, request)));
    }
}

#[test]
fn reports() {
    let mut live = Live::default();
    (live.activity, live.quality, live.lean_decideg) = (Activity::Sitting, Quality::Poor, Some([172, -3]));
    (live.off_good_deg, live.activity_for_s, live.buzz_count, live.next_record) = (17, 1440, 4, 9);
    (live.ignored_s, live.hush, live.snooze_left_min, live.reminded) = (1800, Hush::Snoozed, 45, true);
    live.countdown = Some(Countdown { left_s: 9, total_s: 30 });
    live.battery = Some(Battery { percent: 82, charging: false });
    live.calibrating = Some(StepProgress { step: Step::Walk, state: StepState::Done, percent: 100 });
    live.teaching = Some(Teaching { event: Event::SitDown, state: TeachingState::Checking, left_s: 27 });
    let counts = TailoringCounts { sit_downs: 2, stand_ups: 1, false_alarms: 0, poses: 3 };
    let info = Info { protocol: 1, oldest_protocol: 1, serial: 300, firmware: "0.1.0".try_into().unwrap() };
    let chunk = LogChunk { log_id: 77, from: 1, first: 2, end: 3, last: true, bytes: [1, 9].into() };
    let summary = Summary {
        placement: Placement::Chest,
        has_sit: true,
        slouch_too_upright: true,
        ..Summary::default()
    };
    let raw = RawSample { time_ms: 20, accel_mg: [0, 1000, -1], gyro_ddps: None };
    let mut health = Health { reset_reason: ResetReason::Watchdog, uptime_s: 300, ..Health::default() };
    [Fault::Storage; 2].into_iter().for_each(|fault| health.faults.add(fault));
    for (report, bytes) in [
        (Report::Health { health }, "09 07 04 ac02 01 0402"),
        (Report::Done, "01 07"),
        (Report::Tailoring { counts }, "0b 07 02 01 00 03"),
        (Report::Refused { reason: Refusal::OutOfRange }, "02 07 03"),
        (Report::Info { info }, "03 07 01 01 ac02 05302e312e30"),
        (
            Report::Live { live },
            "04 07 02 02 01d80205 11 a00b 00 01091e 04 015200 00 01010264 09 00 880e 0102011b 01 2d 01 00",
        ),
        (Report::Settings { entries: [Entry { key: 2, value: 60 }].into() }, "05 07 01 023c"),
        (Report::Log { chunk }, "06 07 4d 01 02 03 01 020109"),
        (
            Report::Calibration { calibration: [1].into(), summary: Some(summary) },
            "07 07 0101 01 04 0001000001",
        ),
        (Report::Raw { samples: [raw].into(), sent_ms: 21 }, "08 07 01 14 00d00f01 00 15"),
    ] {
        assert_eq!(report.encode(7)[..], hex(bytes), "{report:?}");
        assert_eq!(Report::decode(&hex(bytes)), Ok((7, report)));
    }
}

#[test]
fn packets() {
    let packets: Vec<Vec<u8>> = Splitter::new(&[0; 20], 20).map(|packet| packet.to_vec()).collect();
    assert_eq!(packets, [hex(&format!("01{}", "00".repeat(19))), hex("02 00 8d9bd50f")]);
    assert_eq!(Splitter::new(&[6, 7], 20).next().unwrap()[..], hex("03 0607"));
}

#[test]
fn records() {
    for (content, bytes) in [
        (Content::Minute(busy_minute()), "01 02 78 bf07 141414 190f25 010101"),
        (Content::Clock(clock()), "02 02 78 80c8ceb40d a038 03434554"),
    ] {
        let record = Record { boot: 2, uptime_s: 120, content };
        assert_eq!(record.to_bytes()[..], hex(bytes));
        assert_eq!(Record::from_bytes(&hex(bytes)), Ok(record));
    }
}

#[test]
fn what_a_newer_version_adds_is_skipped() {
    let with_an_18th_count = Record::from_bytes(&hex("01 02 78 bf8708 141414 190f25 010101 2a")).unwrap();
    assert_eq!(with_an_18th_count.content, Content::Minute(busy_minute()));
    assert_eq!(Record::from_bytes(&hex("63 02 78 ffff")).unwrap().content, Content::Unknown(0x63));
    let (_, report) =
        Report::decode(&hex("04 00 63 63 00 00 00 00 00 00 00 00 00 05 00 00 00 000000 00 ffff")).unwrap();
    let Report::Live { live } = report else { panic!("{report:?}") };
    assert_eq!((live.activity, live.quality, live.next_record), (Activity::Other, Quality::NotJudged, 5));
}

const STATE_BYTES: &str = "00000000 5f325122 1d00 74f0 01 0c 0101 0219 03ac02 0401 051e 0601
    073c 0800 09a80a 0aa403 0b00 0c00 000000";
const LOG_BYTES: &str = "504c4c01 4d000000 00000000 00000000 00000000 7b1acc71
    0e 010078bf07141414190f25010101 cdf8b16f";

#[test]
fn flash() {
    let mut settings = Settings::default();
    settings.intensity_percent = 25;
    let mut golden = blank_store().into_flash();
    for (start, bytes) in [(STATE.start, hex(STATE_BYTES)), (LOG.start, hex(LOG_BYTES))] {
        golden.0[start as usize..][..bytes.len()].copy_from_slice(&bytes);
    }
    let mut store = blank_store();
    block_on(store.save_settings(&settings)).unwrap();
    block_on(store.append(120, Content::Minute(busy_minute()))).unwrap();
    assert!(store.flash().0 == golden.0);

    let mut bench = Bench::new(mount(golden));
    assert_eq!((bench.minutes(), *bench.device.patch().settings()), (vec![busy_minute()], settings));
}
