//! Opens a day and a year in ten years of history, beside the same in a month and in a year.
//!
//! `cargo test --workspace --bench history`

use std::process::ExitCode;
use std::time::{Duration, Instant};

use jiff::civil::{Date, date};
use jiff::tz::TimeZone;
use jiff::{ToSpan, Unit};
use plumbline::clock::reading_of;
use plumbline::history::{History, Length, Period};
use plumbline_core::log::{Content, Minute, Record};
use plumbline_core::protocol::LogChunk;
use plumbline_core::reading::Activity;

const LAST: Date = date(2036, 12, 31);
const ROUNDS: usize = 41;
const TARGET: f64 = 2.0;

/// 16 worn hours a day from `first` to [`LAST`], stored as a sync stores them.
fn history_from(first: Date, folder: &std::path::Path) -> anyhow::Result<History> {
    let history = History::open(&folder.join(first.to_string()))?;
    let mut minute = Minute::default();
    minute.activity_s[Activity::Sitting as usize] = 60;
    (minute.good_s, minute.poor_s, minute.steps) = (45, 15, 7);
    let mut number = 0;
    let dates: Vec<Date> = first.series(1.day()).take_while(|&date| date <= LAST).collect();
    for month in dates.chunks(30) {
        let mut chunks = Vec::new();
        for date in month {
            let midnight_s = first.until((Unit::Day, *date))?.get_days() as u32 * 86_400;
            let clock = (midnight_s, Content::Clock(reading_of(&date.to_zoned_datetime(TimeZone::UTC)?)));
            let minutes = (7 * 60..23 * 60).map(|at| (midnight_s + at * 60, Content::Minute(minute)));
            for (uptime_s, content) in [clock].into_iter().chain(minutes) {
                let bytes = Record { boot: 0, uptime_s, content }.to_bytes();
                while !chunks.last_mut().is_some_and(|chunk: &mut LogChunk| chunk.push(&bytes)) {
                    chunks.push(LogChunk {
                        log_id: 1,
                        from: number,
                        first: number,
                        end: u32::MAX,
                        last: false,
                        bytes: Default::default(),
                    });
                }
                number += 1;
            }
        }
        history.store(1, &chunks)?;
    }
    Ok(history)
}

/// The two take turns. Returns whether the long history's median met the target.
fn race(
    what: &str,
    histories: [&History; 2],
    open: impl Fn(&History) -> anyhow::Result<u32>,
) -> anyhow::Result<bool> {
    anyhow::ensure!(open(histories[0])? > 0 && open(histories[0])? == open(histories[1])?, "the two differ");
    let mut times: [Vec<Duration>; 2] = Default::default();
    for _ in 0..ROUNDS {
        for (history, times) in histories.iter().zip(&mut times) {
            let started = Instant::now();
            open(history)?;
            times.push(started.elapsed());
        }
    }
    let [short, long] = times.map(|mut times| *times.select_nth_unstable(ROUNDS / 2).1);
    let ratio = long.div_duration_f64(short);
    println!(
        "{what}: {short:.2?}, and {long:.2?} with ten years. That is {ratio:.2} times as long, of at most {TARGET}"
    );
    Ok(ratio <= TARGET)
}

fn main() -> anyhow::Result<ExitCode> {
    let folder = tempfile::tempdir()?;
    let from = |first| history_from(first, folder.path());
    let (month, year, decade) = (from(date(2036, 12, 1))?, from(date(2036, 1, 1))?, from(date(2027, 1, 1))?);
    let megabytes = folder.path().join("2027-01-01").metadata()?.len() / 1_000_000;
    println!("Ten years hold {} records in {megabytes} MB", decade.audit()?.records);
    let day = race("A day, with one month", [&month, &decade], |history| {
        Ok(history.day(date(2036, 12, 15), &TimeZone::UTC)?.totals.steps)
    })?;
    let year = race("A year, with one year", [&year, &decade], |history| {
        Ok(history.overview(Period::around(LAST, Length::Year))?.totals.steps)
    })?;
    Ok(if day && year { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
