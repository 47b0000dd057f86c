//! Each day added up ahead of time, so that a year opens without reading its minutes.

use std::ops::RangeInclusive;

use jiff::civil::Date;
use jiff::tz::TimeZone;
use rusqlite::{Connection, params};
use serde::{Deserialize, Serialize};

use super::anchor::{date_of, day_key};
use super::day::Totals;
use super::error::HistoryError;
use super::query;
use super::summarise::summarise;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Digest {
    pub date: Date,
    pub totals: Totals,
    pub longest_sit_s: u32,
}

/// One hour of the wall clock, summed over some days.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub struct ClockHour {
    pub good_s: u32,
    pub poor_s: u32,
    pub buzzes: u32,
    pub answered: u32,
}

impl ClockHour {
    pub fn plus(self, other: Self) -> Self {
        Self {
            good_s: self.good_s.saturating_add(other.good_s),
            poor_s: self.poor_s.saturating_add(other.poor_s),
            buzzes: self.buzzes.saturating_add(other.buzzes),
            answered: self.answered.saturating_add(other.answered),
        }
    }
}

/// Adds up every day that has changed. The caller holds a transaction.
pub(super) fn refresh(db: &Connection) -> Result<(), HistoryError> {
    let stale: Vec<i32> = db
        .prepare_cached("SELECT day FROM digests WHERE totals IS NULL")?
        .query_map([], |row| row.get(0))?
        .collect::<Result<_, _>>()?;
    for key in stale {
        let date = date_of(key).ok_or(HistoryError::Damaged)?;
        let minutes = query::minutes(db, date)?;
        if minutes.is_empty() {
            db.execute("DELETE FROM digests WHERE day = ?", [key])?;
            continue;
        }
        let day = summarise(date, &minutes, &TimeZone::UTC);
        let mut hours = [ClockHour::default(); 24];
        for hour in &day.hours {
            let (Totals { good_s, poor_s, buzzes, answered, .. }, at) =
                (hour.totals, hour.clock.hour() as usize);
            hours[at] = hours[at].plus(ClockHour { good_s, poor_s, buzzes, answered });
        }
        let (totals, hours) = (serde_json::to_string(&day.totals)?, serde_json::to_string(&hours)?);
        db.prepare_cached("UPDATE digests SET totals = ?, longest_sit_s = ?, hours = ? WHERE day = ?")?
            .execute(params![totals, day.longest_sit_s, hours, key])?;
    }
    Ok(())
}

/// The caller holds a transaction.
pub(super) fn adopt(db: &Connection, digest: &Digest) -> Result<u32, HistoryError> {
    let (totals, hours) =
        (serde_json::to_string(&digest.totals)?, serde_json::to_string(&[ClockHour::default(); 24])?);
    let mut statement = db.prepare_cached("INSERT OR IGNORE INTO digests VALUES (?, ?, ?, ?)")?;
    Ok(statement.execute(params![day_key(digest.date), totals, digest.longest_sit_s, hours])? as u32)
}

pub(super) fn any_stale(db: &Connection) -> Result<bool, HistoryError> {
    Ok(db.query_row("SELECT EXISTS (SELECT * FROM digests WHERE totals IS NULL)", [], |row| row.get(0))?)
}

pub(super) fn days(db: &Connection, dates: RangeInclusive<Date>) -> Result<Vec<Digest>, HistoryError> {
    let mut statement = db.prepare_cached(
        "SELECT day, totals, longest_sit_s FROM digests WHERE day BETWEEN ? AND ? ORDER BY day",
    )?;
    let digest = |row: rusqlite::Result<(i32, String, u32)>| {
        let (key, totals, longest_sit_s) = row?;
        let date = date_of(key).ok_or(HistoryError::Damaged)?;
        Ok(Digest { date, totals: serde_json::from_str(&totals)?, longest_sit_s })
    };
    statement
        .query_map([day_key(*dates.start()), day_key(*dates.end())], |row| row.try_into())?
        .map(digest)
        .collect()
}

pub(super) fn clock_hours(
    db: &Connection,
    dates: RangeInclusive<Date>,
) -> Result<[ClockHour; 24], HistoryError> {
    let mut statement = db.prepare_cached("SELECT hours FROM digests WHERE day BETWEEN ? AND ?")?;
    let mut sums = [ClockHour::default(); 24];
    for json in statement
        .query_map([day_key(*dates.start()), day_key(*dates.end())], |row| row.get::<_, String>(0))?
    {
        let hours: [ClockHour; 24] = serde_json::from_str(&json?)?;
        sums = std::array::from_fn(|at| sums[at].plus(hours[at]));
    }
    Ok(sums)
}

pub(super) fn first_day(db: &Connection) -> Result<Option<Date>, HistoryError> {
    Ok(db
        .query_row("SELECT min(day) FROM digests", [], |row| row.get::<_, Option<i32>>(0))?
        .and_then(date_of))
}
