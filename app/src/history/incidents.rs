//! Falls and tips, the samples around them, and the time at each tilt, read from the patch's records.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use jiff::civil::Date;
use jiff::{Timestamp, ZonedDateTime};
use plumbline_core::log::{Bands, ClipPiece, Content, Incident, Record};
use rusqlite::{OptionalExtension, params};

use super::History;
use super::anchor::{Anchor, date_of, day_key};
use super::error::HistoryError;

/// The row of its log, and its number there.
pub type IncidentId = (i64, u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    New,
    Seen,
    /// The wearer says that nothing happened.
    False,
}

/// An incident with its place in time.
#[derive(Debug, Clone, PartialEq)]
pub struct Mishap {
    pub id: IncidentId,
    pub at: ZonedDateTime,
    pub uncertain: bool,
    pub incident: Incident,
    pub mark: Mark,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Clip {
    pub of: IncidentId,
    /// Seconds from the incident, and the acceleration in g. It is empty until the clip has been fetched.
    pub samples: Vec<(f32, [f32; 3])>,
}

impl History {
    /// Newest first.
    pub fn incidents(&self, dates: RangeInclusive<Date>, most: u32) -> Result<Vec<Mishap>, HistoryError> {
        let mut statement = self.db.prepare_cached(
            "SELECT records.log, records.number, records.bytes, utc_s, uncertain, clocks.bytes, is_false
             FROM records INDEXED BY incidents
             JOIN clocks ON clocks.log = records.log AND clocks.number = clock
             LEFT JOIN incident_marks AS marks ON marks.log = records.log AND marks.number = records.number
             WHERE substr(records.bytes, 1, 1) = x'03' AND day BETWEEN ? AND ? ORDER BY utc_s DESC LIMIT ?",
        )?;
        let mut mishaps = Vec::new();
        for row in statement
            .query_map(params![day_key(*dates.start()), day_key(*dates.end()), most], |row| row.try_into())?
        {
            let (log, number, bytes, utc_s, uncertain, clock, is_false): (
                _,
                _,
                Vec<u8>,
                _,
                _,
                Vec<u8>,
                Option<bool>,
            ) = row?;
            let at = Anchor::read(0, &clock).zip(Timestamp::from_second(utc_s).ok());
            if let (Some(Content::Incident(incident)), Some((anchor, moment))) = (content(&bytes), at) {
                let mark =
                    is_false.map_or(Mark::New, |is_false| if is_false { Mark::False } else { Mark::Seen });
                mishaps.push(Mishap {
                    id: (log, number),
                    at: ZonedDateTime::new(moment, anchor.zone),
                    uncertain,
                    incident,
                    mark,
                });
            }
        }
        Ok(mishaps)
    }

    pub fn mark_incident(&self, (log, number): IncidentId, is_false: bool) -> Result<(), HistoryError> {
        self.db.execute(
            "INSERT OR REPLACE INTO incident_marks VALUES (?, ?, ?)",
            params![log, number, is_false],
        )?;
        Ok(())
    }

    pub fn mark_incidents_seen(&self) -> Result<(), HistoryError> {
        Ok(self.db.execute_batch(
            "INSERT OR IGNORE INTO incident_marks
             SELECT log, number, 0 FROM records INDEXED BY incidents WHERE substr(bytes, 1, 1) = x'03'",
        )?)
    }

    /// A clip's log has the complement of its incident's log's identity, and its pieces bear the incident's time.
    pub fn clip(&self, of: IncidentId) -> Result<Clip, HistoryError> {
        let found: Option<(Vec<u8>, i64, u32)> = self
            .db
            .query_row("SELECT bytes, serial, log_id FROM records JOIN logs ON id = log WHERE log = ? AND number = ?", of, |row| row.try_into())
            .optional()?;
        let mut samples = Vec::new();
        let Some((Ok(incident), serial, log_id)) =
            found.map(|(bytes, serial, log_id)| (Record::from_bytes(&bytes), serial, log_id))
        else {
            return Ok(Clip { of, samples });
        };
        let mut statement = self.db.prepare_cached("SELECT bytes FROM records WHERE log IN (SELECT id FROM logs WHERE serial = ? AND log_id = ?) ORDER BY log, number")?;
        for bytes in statement.query_map(params![serial, !log_id], |row| row.get::<_, Vec<u8>>(0))? {
            if let Ok(Record { boot, uptime_s, content: Content::Clip(piece) }) = Record::from_bytes(&bytes?)
                && (boot, uptime_s) == (incident.boot, incident.uptime_s)
            {
                let times_s =
                    (i32::from(piece.offset)..).map(|tick| tick as f32 / f32::from(ClipPiece::RATE_HZ));
                samples.extend(
                    times_s.zip(piece.accel_mg.iter().map(|axes| axes.map(|mg| f32::from(mg) / 1e3))),
                );
            }
        }
        Ok(Clip { of, samples })
    }

    /// For each day, the seconds of pitch and of roll in each band.
    pub fn bands(
        &self,
        dates: RangeInclusive<Date>,
    ) -> Result<BTreeMap<Date, [[u64; 2]; Bands::COUNT]>, HistoryError> {
        let mut statement = self.db.prepare_cached("SELECT day, bytes FROM records INDEXED BY bands WHERE substr(bytes, 1, 1) = x'04' AND day BETWEEN ? AND ?")?;
        let mut days = BTreeMap::<Date, [[u64; 2]; Bands::COUNT]>::new();
        for row in
            statement.query_map([day_key(*dates.start()), day_key(*dates.end())], |row| row.try_into())?
        {
            let (day, bytes): (i32, Vec<u8>) = row?;
            if let (Some(date), Some(Content::Bands(bands))) = (date_of(day), content(&bytes)) {
                for (band, [pitch_s, roll_s]) in days.entry(date).or_default().iter_mut().enumerate() {
                    *pitch_s += u64::from(bands.pitch_s[band]);
                    *roll_s += u64::from(bands.roll_s[band]);
                }
            }
        }
        Ok(days)
    }
}

fn content(bytes: &[u8]) -> Option<Content> {
    Record::from_bytes(bytes).ok().map(|record| record.content)
}
