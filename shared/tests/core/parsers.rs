//! Any bytes at all, and the largest values of every kind.

use futures::executor::block_on;
use plumbline_core::calibration::Summary;
use plumbline_core::device::NoUpdates;
use plumbline_core::log::{ClockReading, Content, Minute, Record};
use plumbline_core::protocol::{Joiner, LogChunk, MAX_MESSAGE, RawSample, Report, Request, Splitter};
use plumbline_core::settings::Entry;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{Bench, blank_store, seeded};

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_message_comes_through_at_any_mtu(message in vec(any::<u8>(), 1..=MAX_MESSAGE), max_packet in 20..600usize) {
        let mut joiner = Joiner::default();
        let mut joined = Vec::new();
        for packet in Splitter::new(&message, max_packet) {
            prop_assert!(packet.len() <= max_packet);
            joined.extend(joiner.push(&packet).map(<[u8]>::to_vec));
        }
        prop_assert_eq!(joined, [message]);
    }

    #[test]
    fn lost_packets_lose_whole_messages_and_never_mix_two(
        messages in vec(vec(any::<u8>(), 1..80), 1..20),
        lost in vec(prop::bool::weighted(0.3), 100),
    ) {
        let mut joiner = Joiner::default();
        let mut lost = lost.into_iter();
        for message in &messages {
            let (mut whole, mut joined) = (true, None);
            for packet in Splitter::new(message, 20) {
                if lost.next().unwrap() { whole = false } else { joined = joiner.push(&packet).map(<[u8]>::to_vec) }
            }
            prop_assert_eq!(joined.as_ref(), whole.then_some(message));
        }
    }

    #[test]
    fn whatever_decodes_encodes_to_the_same(tag in 0..24u8, body in vec(prop_oneof![0..3u8, any::<u8>()], 0..60)) {
        let bytes = [&[tag], &body[..]].concat();
        if let Ok((id, request)) = Request::decode(&bytes) {
            prop_assert_eq!(Request::decode(&request.encode(id)), Ok((id, request)));
        }
        if let Ok((id, report)) = Report::decode(&bytes) {
            prop_assert_eq!(Report::decode(&report.encode(id)), Ok((id, report)));
        }
        if let Ok(record) = Record::from_bytes(&bytes) {
            prop_assert_eq!(Record::from_bytes(&record.to_bytes()), Ok(record));
        }
    }

    #[test]
    fn a_patch_still_answers_after_any_packets(packets in vec((0..4u8, 0..16u8, vec(prop_oneof![0..3u8, any::<u8>()], 0..300)), 0..12)) {
        let mut bench = Bench::new(blank_store());
        for (flags, tag, body) in packets {
            block_on(bench.device.handle_packet(&[&[flags, tag], &body[..]].concat(), &mut NoUpdates));
        }
        bench.hold(1, 0.0);
        let reports = bench.ask(Request::Hello { protocol: 1 });
        prop_assert!(matches!(reports.first(), Some(Report::Info { .. })), "{:?}", reports);
    }
}

#[test]
fn the_longest_of_each_kind_fits() {
    let clock = ClockReading {
        utc_s: i64::MIN,
        utc_offset_s: i32::MIN,
        zone: "z".repeat(48).as_str().try_into().unwrap(),
    };
    let mut minute = Minute::default();
    minute.activity_s.fill(u16::MAX);
    for count in [
        &mut minute.good_s,
        &mut minute.poor_s,
        &mut minute.slouches,
        &mut minute.buzzes,
        &mut minute.answered,
        &mut minute.steps,
    ] {
        *count = u16::MAX;
    }
    for content in [Content::Clock(clock), Content::Minute(minute)] {
        let record = Record { boot: u32::MAX, uptime_s: u32::MAX, content };
        assert_eq!(Record::from_bytes(&record.to_bytes()), Ok(record));
    }
    let most = u32::MAX;
    let piece = Request::WriteUpdate { offset: most, bytes: [1; 232].into() };
    assert_eq!(Request::decode(&piece.encode(1)), Ok((1, piece)));
    let raw = RawSample { time_ms: most, accel_mg: [i16::MIN; 3], gyro_ddps: Some([i16::MIN; 3]) };
    for report in [
        Report::Log {
            chunk: LogChunk {
                log_id: most,
                from: most,
                first: most,
                end: most,
                last: true,
                bytes: [1; 216].into(),
            },
        },
        Report::Raw { samples: [raw; 8].into(), sent_ms: u32::MAX },
        Report::Settings { entries: [Entry { key: 255, value: u16::MAX }; 32].into() },
        Report::Calibration { calibration: [1; 224].into(), summary: Some(Summary::default()) },
    ] {
        assert_eq!(Report::decode(&report.encode(1)), Ok((1, report)));
    }
}
