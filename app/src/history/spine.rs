//! The angles noted during training.

use jiff::civil::Date;
use rusqlite::params;

use super::History;
use super::anchor::{date_of, day_key};
use super::error::HistoryError;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SpineReading {
    /// The day of the programme, from 0.
    pub session: u32,
    pub date: Date,
    pub utc_s: i64,
    /// Since the reading before.
    pub buzzes: u8,
    pub angles_deg: [Option<f32>; 6],
}

impl History {
    pub fn add_spine_reading(&self, programme: u32, reading: &SpineReading) -> Result<(), HistoryError> {
        let SpineReading { session, date, utc_s, buzzes, angles_deg: [a, b, c, d, e, f] } = *reading;
        let mut statement =
            self.db.prepare_cached("INSERT INTO spine_readings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")?;
        statement.execute(params![programme, session, day_key(date), utc_s, buzzes, a, b, c, d, e, f])?;
        Ok(())
    }

    /// In the order in which they were taken.
    pub fn spine_readings(&self, programme: u32) -> Result<Vec<SpineReading>, HistoryError> {
        let mut statement =
            self.db.prepare_cached("SELECT * FROM spine_readings WHERE programme = ? ORDER BY rowid")?;
        let rows = statement.query_and_then([programme], |row| {
            let (_, session, day, utc_s, buzzes, a, b, c, d, e, f): (u32, _, _, _, _, _, _, _, _, _, _) =
                row.try_into()?;
            let date = date_of(day).ok_or(HistoryError::Damaged)?;
            Ok(SpineReading { session, date, utc_s, buzzes, angles_deg: [a, b, c, d, e, f] })
        })?;
        rows.collect()
    }
}
