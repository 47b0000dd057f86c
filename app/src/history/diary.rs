//! The wearer's own word on their pain, one entry a day.

use std::ops::RangeInclusive;

use jiff::civil::Date;
use rusqlite::{Connection, params};

use super::anchor::{date_of, day_key};
use super::error::HistoryError;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct DiaryEntry {
    pub date: Date,
    /// From 0, none, to [`Self::WORST_PAIN`].
    pub pain: u8,
    pub note: String,
}

impl DiaryEntry {
    pub const WORST_PAIN: u8 = 10;
    pub const NOTE_CHARS: usize = 500;
}

pub(super) fn write(db: &Connection, entry: &DiaryEntry) -> Result<(), HistoryError> {
    if entry.pain > DiaryEntry::WORST_PAIN || entry.note.chars().count() > DiaryEntry::NOTE_CHARS {
        return Err(HistoryError::BadEntry);
    }
    db.execute(
        "INSERT OR REPLACE INTO diary VALUES (?, ?, ?)",
        params![day_key(entry.date), entry.pain, entry.note],
    )?;
    Ok(())
}

pub(super) fn remove(db: &Connection, date: Date) -> Result<(), HistoryError> {
    db.execute("DELETE FROM diary WHERE day = ?", [day_key(date)])?;
    Ok(())
}

pub(super) fn read(db: &Connection, dates: RangeInclusive<Date>) -> Result<Vec<DiaryEntry>, HistoryError> {
    let mut statement =
        db.prepare_cached("SELECT day, pain, note FROM diary WHERE day BETWEEN ? AND ? ORDER BY day")?;
    let entry = |row: rusqlite::Result<(i32, u8, String)>| {
        let (key, pain, note) = row?;
        Ok(DiaryEntry { date: date_of(key).ok_or(HistoryError::Damaged)?, pain, note })
    };
    statement
        .query_map([day_key(*dates.start()), day_key(*dates.end())], |row| row.try_into())?
        .map(entry)
        .collect()
}
