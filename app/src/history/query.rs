//! Reads history back.

use std::collections::HashMap;

use jiff::civil::Date;
use jiff::tz::TimeZone;
use plumbline_core::log::{Content, Record};
use rusqlite::{Connection, Result};

use super::anchor::{Anchor, date_of, day_key};
use super::day::Day;
use super::summarise::{Lived, summarise};

pub(super) fn day(db: &Connection, date: Date, zone: &TimeZone) -> Result<Day> {
    let (earlier, later): (Option<i32>, Option<i32>) = db
        .prepare_cached("SELECT (SELECT max(day) FROM digests WHERE day < ?1), (SELECT min(day) FROM digests WHERE day > ?1)")?
        .query_row([day_key(date)], |row| row.try_into())?;
    // A gap that ends at a record with no day, such as a clock, is shown with the minute after it.
    let lost_minutes: i64 = db
        .prepare_cached(
            "SELECT coalesce(sum(lost_before), 0) FROM records AS gap INDEXED BY records_after_gaps
             WHERE lost_before > 0 AND ?1 = (
                 SELECT day FROM records WHERE log = gap.log AND number >= gap.number AND +day IS NOT NULL ORDER BY number)",
        )?
        .query_row([day_key(date)], |row| row.get(0))?;
    let lost_minutes = lost_minutes.try_into().unwrap_or(u32::MAX);
    let day = summarise(date, &minutes(db, date)?, zone);
    Ok(Day { lost_minutes, earlier: earlier.and_then(date_of), later: later.and_then(date_of), ..day })
}

pub(super) fn minutes(db: &Connection, date: Date) -> Result<Vec<Lived>> {
    let mut statement = db.prepare_cached(
        "SELECT records.bytes, utc_s, uncertain, clocks.bytes FROM records
         JOIN clocks ON clocks.log = records.log AND clocks.number = records.clock
         WHERE day = ? ORDER BY utc_s",
    )?;
    let mut zones: HashMap<Vec<u8>, TimeZone> = HashMap::new();
    let mut minutes = Vec::new();
    for row in statement.query_map([day_key(date)], |row| row.try_into())? {
        let (bytes, utc_s, uncertain, clock): (Vec<u8>, i64, bool, Vec<u8>) = row?;
        let zone = zones
            .entry(clock)
            .or_insert_with_key(|clock| Anchor::read(0, clock).map_or(TimeZone::UTC, |anchor| anchor.zone));
        if let Ok(Record { content: Content::Minute(minute), .. }) = Record::from_bytes(&bytes) {
            minutes.push(Lived { utc_s, zone: zone.clone(), uncertain, minute });
        }
    }
    Ok(minutes)
}
