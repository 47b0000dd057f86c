//! The exercises that have been taught, and each repetition that was counted.

use std::ops::RangeInclusive;

use jiff::ZonedDateTime;
use jiff::civil::Date;
use plumbline_motion::exercise::{Library, Refusal};
use rusqlite::params;

use super::History;
use super::anchor::{date_of, day_key};
use super::error::HistoryError;

const LIBRARY: &str = "motions";

/// One exercise on one day.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Repeated {
    pub date: Date,
    pub name: String,
    pub count: u32,
}

impl History {
    pub fn motions(&self) -> Result<Library, HistoryError> {
        self.kept(LIBRARY)
    }

    pub fn edit_motions(&self, edit: impl FnOnce(&mut Library) -> Result<(), Refusal>) -> anyhow::Result<()> {
        let mut library = self.motions()?;
        edit(&mut library)?;
        Ok(self.keep(LIBRARY, &library)?)
    }

    /// Its repetitions stay in the history.
    pub fn forget_motion(&self, name: &str) -> Result<(), HistoryError> {
        let mut library = self.motions()?;
        library.forget(name);
        self.keep(LIBRARY, &library)
    }

    pub fn add_repetition(&self, name: &str, at: &ZonedDateTime) -> Result<(), HistoryError> {
        self.db.execute(
            "INSERT INTO repetitions VALUES (?, ?, ?)",
            params![day_key(at.date()), at.timestamp().as_second(), name],
        )?;
        Ok(())
    }

    pub fn repetitions(&self, dates: RangeInclusive<Date>) -> Result<Vec<Repeated>, HistoryError> {
        let mut statement = self.db.prepare_cached("SELECT day, name, count(*) FROM repetitions WHERE day BETWEEN ? AND ? GROUP BY day, name ORDER BY day, name")?;
        let rows = statement.query_and_then([day_key(*dates.start()), day_key(*dates.end())], |row| {
            let (day, name, count) = row.try_into()?;
            Ok(Repeated { date: date_of(day).ok_or(HistoryError::Damaged)?, name, count })
        })?;
        rows.collect()
    }
}
