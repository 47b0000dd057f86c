//! The history file: its format, and the ways in which it can be unusable.

use std::fs;

use jiff::civil::{Date, date};
use plumbline::coach::{Coaching, Hair};
use plumbline::engine::LinkState;
use plumbline::history::{History, HistoryError};
use plumbline::link::LinkError;
use plumbline_core::log::{ClockReading, Content, Record};
use plumbline_core::protocol::LogChunk;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rusqlite::Connection;
use tempfile::tempdir;

use crate::faults::FaultyRadio;
use crate::support::{day, folder, is_live, minutes, remembering_a, with_engine, within, worn};

#[test]
fn version_1_opens_whole() {
    let data = tempdir().unwrap();
    let path = data.path().join("history.sqlite3");
    Connection::open(&path).unwrap().execute_batch(include_str!("history-v1.sql")).unwrap();
    let history = History::open(&path).unwrap();
    let day = day(&history, "2027-01-15");
    assert_eq!((day.hours[9].totals.steps, day.totals.poor_s), (37, 15));
    assert_eq!(history.next_record(9, 77).unwrap(), 2);
}

#[test]
fn version_2_opens_whole_and_agrees_with_what_version_1_becomes() {
    let data = tempdir().unwrap();
    let [migrated, history] = [("old", ""), ("new", include_str!("history-v2.sql"))].map(|(name, more)| {
        let path = data.path().join(name);
        Connection::open(&path)
            .unwrap()
            .execute_batch(&[include_str!("history-v1.sql"), more].concat())
            .unwrap();
        History::open(&path).unwrap()
    });
    let digested = |history: &History| {
        (history.digests(Date::MIN..=Date::MAX).unwrap(), history.clock_hours(Date::MIN..=Date::MAX).unwrap())
    };
    assert_eq!(digested(&migrated), digested(&history));
    let coaching = Coaching::load(&history, date(2027, 1, 16)).unwrap();
    assert_eq!(
        (coaching.goals().steps, coaching.look().hair, &*coaching.diary[0].note),
        (4000, Hair::Bun, "Stiff")
    );
    assert_eq!((coaching.plan.adaptive, coaching.plan.changes[0].to), (false, 20));
}

#[test]
fn h8_a_damaged_newer_or_foreign_file_is_refused_and_left_as_it_is() {
    let data = tempdir().unwrap();
    let made = |name: &str, sql: &str| {
        Connection::open(data.path().join(name)).unwrap().execute_batch(sql).unwrap();
        data.path().join(name)
    };
    let newer = made("newer", &format!("{} PRAGMA user_version = 99;", include_str!("history-v1.sql")));
    let foreign = made("foreign", "CREATE TABLE recipes (name);");
    let damaged = data.path().join("damaged");
    fs::write(&damaged, [0x5A; 8192]).unwrap();
    for (path, says) in [(newer, "newer Plumbline"), (foreign, "another program"), (damaged, "damaged")] {
        let before = fs::read(&path).unwrap();
        let error: HistoryError = History::open(&path).err().unwrap();
        assert!(error.to_string().contains(says), "{error}");
        assert_eq!(fs::read(&path).unwrap(), before);
    }
}

#[tokio::test(start_paused = true)]
async fn h8_coaching_goes_on_without_a_history() {
    let data = tempdir().unwrap();
    fs::write(folder(data.path()).history(), [0x5A; 8192]).unwrap();
    with_engine(remembering_a(FaultyRadio::new(&worn("A").0), data.path()), async |engine| {
        assert!(within(engine, 5.0, is_live).await.history_error.unwrap().contains("history.sqlite3"));
    })
    .await;
}

#[tokio::test(start_paused = true)]
async fn h8_a_second_window_says_so_and_takes_over_when_the_first_closes() {
    let data = tempdir().unwrap();
    let first = folder(data.path()).claim_link().unwrap();
    with_engine(remembering_a(FaultyRadio::new(&worn("A").0), data.path()), async |engine| {
        let view =
            within(engine, 1.0, |view| view.link == LinkState::Unavailable(LinkError::AlreadyRunning)).await;
        assert!(view.today.is_some());
        drop(first);
        within(engine, 10.0, is_live).await;
    })
    .await;
}

fn any_record() -> impl Strategy<Value = Vec<u8>> {
    let seconds =
        || prop_oneof![any::<i64>(), -400_000_000_000..260_000_000_000i64, 1_799_990_000..1_800_010_000i64];
    let clock = (seconds(), -100_000..100_000).prop_map(|(utc_s, utc_offset_s)| {
        Content::Clock(ClockReading { utc_s, utc_offset_s, zone: Default::default() })
    });
    let content = prop_oneof![clock, Just(minutes(0, 1).remove(0).1)];
    let record = (0..3u32, prop_oneof![0..9000u32, any::<u32>()], content)
        .prop_map(|(boot, uptime_s, content)| Record { boot, uptime_s, content }.to_bytes().to_vec());
    prop_oneof![4 => record, 1 => vec(any::<u8>(), 0..20)]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_records_are_stored_once_and_every_day_can_be_drawn(records in vec(any_record(), 0..12), first in prop_oneof![0..5u32, u32::MAX - 5..]) {
        let mut chunk = LogChunk { log_id: 1, from: 0, first, end: u32::MAX, last: true, bytes: Default::default() };
        records.iter().take_while(|record| chunk.push(record)).for_each(drop);
        let history = History::in_memory().unwrap();
        prop_assert_eq!(history.store(1, &[chunk.clone()]).unwrap() as usize, chunk.records().count());
        prop_assert_eq!(history.store(1, &[chunk]).unwrap(), 0);
        let mut next = Some(jiff::civil::Date::MIN);
        while let Some(date) = next {
            let day = history.day(date, &jiff::tz::TimeZone::UTC).unwrap();
            prop_assert_eq!(day.hours.iter().map(|hour| hour.totals.steps).sum::<u32>(), day.totals.steps);
            next = day.later;
        }
    }
}

#[test]
fn version_3_opens_whole() {
    let data = tempdir().unwrap();
    let sql =
        [include_str!("history-v1.sql"), include_str!("history-v2.sql"), include_str!("history-v3.sql")];
    Connection::open(data.path().join("history")).unwrap().execute_batch(&sql.concat()).unwrap();
    let training =
        plumbline::engine::TrainingView::load(&History::open(&data.path().join("history")).unwrap()).unwrap();
    let day = &training.report.days[0];
    assert_eq!(
        (day.plan.limit_deg, day.buzzes, day.spreads[1].as_ref().unwrap().mean_deg),
        (Some(7), 1, 12.5)
    );
    assert_eq!(
        (training.running_on, training.ranges[0].reach.degrees[2]),
        (Some(date(2027, 1, 15)), Some(20.0))
    );
}
