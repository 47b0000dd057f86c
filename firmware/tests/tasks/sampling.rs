//! From the chip's registers to the app.

use plumbline_core::health::Fault;
use plumbline_core::log::{Content, Record};
use plumbline_core::protocol::{RawSample, Streams};
use plumbline_core::reading::Quality;
use plumbline_firmware::clock::Clock;

use crate::rig::chip::GYRO_DPS;
use crate::rig::wearer::{Motion, SLOUCHED};
use crate::rig::{LIVE, RAW, Rig};

const WITH_GYRO: Streams = Streams { gyro: true, ..RAW };

fn marked_rig() -> Rig {
    let rig = Rig::new();
    rig.imu.chip().motion = Motion::Marked;
    rig
}

/// Checks axes, scale and order, and returns the gaps between the samples.
fn gaps_ms(samples: &[RawSample]) -> Vec<u32> {
    for sample in samples {
        let [x, y, z] = sample.accel_mg;
        assert!((x - 7000).abs() < 6 && (y + 1000).abs() < 6 && (-6..1006).contains(&z), "{sample:?}");
    }
    assert!(samples.is_sorted_by(|before, after| before.time_ms < after.time_ms));
    samples.windows(2).map(|pair| pair[1].time_ms - pair[0].time_ms).collect()
}

/// How far the sample's time is from when it was really taken.
fn time_error_ms(sample: &RawSample) -> i32 {
    ((sample.time_ms as i32 - i32::from(sample.accel_mg[2]) + 500).rem_euclid(1000) - 500).abs()
}

#[test]
fn every_sample_arrives_with_its_true_time_whatever_the_real_rate() {
    for (rate_factor, live) in [(0.92, false), (0.95, true), (1.0, false), (1.05, false), (1.08, true)] {
        let rig = marked_rig();
        rig.imu.chip().rate_factor = rate_factor;
        rig.run(async {
            rig.stream(Streams { live, ..RAW }).await;
            rig.wait_s(60).await;
            assert_eq!(rig.faults().await, []);
        });
        let samples = rig.raw.borrow();
        assert!((samples.len() as f64 - 60.0 * 52.0 * rate_factor).abs() < 20.0, "{}", samples.len());
        assert!(gaps_ms(&samples).iter().all(|gap_ms| (16..=23).contains(gap_ms)));
        let worst_ms = |from: usize| samples[from..].iter().map(time_error_ms).max().unwrap();
        assert!(worst_ms(0) < 50 && worst_ms(600) < 10, "{rate_factor}: {} {}", worst_ms(0), worst_ms(600));
    }
}

#[test]
fn alone_it_wakes_about_once_a_second_and_logs_whole_minutes() {
    let rig = Rig::new();
    rig.imu.chip().rate_factor = 0.95;
    rig.imu.chip().motion = Motion::Restless;
    let log = rig.run(async {
        rig.wait_s(182).await;
        rig.log_from(0).await
    });
    assert!((180..200).contains(&rig.imu.chip().interrupts));
    assert_eq!(rig.imu.chip().current_ua(), 25.0, "52 Hz in low-power mode");
    let records: Vec<_> = log.iter().flat_map(|chunk| chunk.records()).collect();
    assert_eq!(records.len(), 3);
    for (_, bytes) in records {
        let Content::Minute(minute) = Record::from_bytes(bytes).unwrap().content else { panic!() };
        assert_eq!(minute.activity_s.iter().sum::<u16>(), 60);
    }
}

#[test]
fn a_watching_app_gets_each_sample_within_a_tenth_of_a_second() {
    let rig = marked_rig();
    rig.run(async {
        rig.wait_s(5).await;
        rig.stream(Streams { live: true, ..RAW }).await;
        rig.wait_s(1).await;
        rig.stream(LIVE).await;
        let before = rig.imu.chip().interrupts;
        rig.wait_s(10).await;
        assert!(rig.imu.chip().interrupts - before > 10_000 / 90);
    });
    assert!(gaps_ms(&rig.raw.borrow()).iter().all(|&gap_ms| gap_ms < 23), "a change of batch loses nothing");
}

#[test]
fn a_slouch_reaches_the_app_in_half_a_second_and_then_the_motor() {
    for phase_ms in [0, 20, 40, 60] {
        let rig = Rig::new();
        rig.run(async {
            rig.stream(LIVE).await;
            rig.clock.sleep_ms(10_000 + phase_ms).await;
            assert_eq!(rig.live().quality, Quality::Good);
            rig.imu.chip().motion = SLOUCHED;
            rig.clock.sleep_ms(500).await;
            assert_eq!(rig.live().quality, Quality::Poor);
            rig.wait_s(28).await;
            assert_eq!(rig.motor.stretches_ms(), []);
            rig.wait_s(4).await;
            assert_eq!(rig.motor.stretches_ms().len(), 2);
        });
    }
}

#[test]
fn the_gyroscope_runs_only_while_it_is_streamed() {
    let rig = marked_rig();
    rig.run(async {
        for (streams, on) in [(RAW, false), (WITH_GYRO, true), (Streams { gyro: true, ..LIVE }, false)] {
            rig.stream(streams).await;
            rig.wait_s(2).await;
            assert_eq!(rig.imu.chip().gyro_is_on(), on, "{streams:?}");
        }
        rig.stream(WITH_GYRO).await;
        rig.wait_s(2).await;
        assert_eq!(rig.imu.chip().current_ua(), 290.0);
        rig.disconnect().await;
        rig.clock.sleep_ms(20).await;
        assert!(!rig.imu.chip().gyro_is_on());
        assert_eq!(rig.faults().await, []);
    });
    let samples = rig.raw.borrow();
    gaps_ms(&samples);
    let turns: Vec<_> = samples.iter().filter_map(|sample| sample.gyro_ddps).collect();
    assert!((170..208).contains(&turns.len()), "{}", turns.len());
    for turn in turns {
        assert!(turn.iter().zip(GYRO_DPS).all(|(&ddps, dps)| (f32::from(ddps) / 10.0 - dps).abs() < 0.15));
    }
}

/// Keeps the sampler from the device for a while, as an update does. Returns the longest gap and the faults.
fn held_up(streams: Streams, seconds: u64) -> (u32, Vec<(Fault, u32)>) {
    let rig = marked_rig();
    let faults = rig.run(async {
        rig.stream(streams).await;
        rig.wait_s(2).await;
        let device = rig.shared.device.lock().await;
        rig.wait_s(seconds).await;
        drop(device);
        rig.wait_s(3).await;
        rig.faults().await
    });
    let samples = rig.raw.borrow();
    assert!(samples.iter().all(|sample| time_error_ms(sample) < 30));
    assert!(u64::from(samples.last().unwrap().time_ms) > rig.clock.now_ms() - 400);
    (gaps_ms(&samples).into_iter().max().unwrap(), faults)
}

#[test]
fn the_fifo_bridges_twelve_seconds_and_the_backlog_is_streamed_whole() {
    let (gap_ms, faults) = held_up(RAW, 12);
    assert!(gap_ms < 23 && faults.is_empty(), "{gap_ms} {faults:?}");
}

#[test]
fn an_overrun_is_counted_and_shows_as_a_gap() {
    for streams in [RAW, WITH_GYRO] {
        let (gap_ms, faults) = held_up(streams, 15);
        assert!(gap_ms > 14_000);
        assert_eq!(faults, [(Fault::SamplesLost, 1)]);
    }
}

#[test]
fn a_fifo_that_is_out_of_step_never_swaps_axes() {
    for (streams, words) in [(RAW, 1), (RAW, 2), (WITH_GYRO, 3), (WITH_GYRO, 5)] {
        let rig = marked_rig();
        rig.run(async {
            rig.stream(streams).await;
            rig.wait_s(1).await;
            let before = rig.raw.borrow().len();
            while rig.raw.borrow().len() == before {
                rig.clock.sleep_ms(1).await;
            }
            rig.clock.sleep_ms(60).await;
            (0..words).for_each(|_| rig.imu.chip().drop_word());
            rig.wait_s(2).await;
            assert_eq!(rig.faults().await, [(Fault::SamplesLost, 1)]);
        });
        assert!(gaps_ms(&rig.raw.borrow()).len() > 130);
    }
}
