//! The wearer's history, kept in SQLite. It belongs to the wearer, so any patch adds to it.

mod anchor;
mod audit;
mod day;
mod diary;
mod digest;
mod error;
mod incidents;
mod ingest;
mod period;
mod query;
mod repetitions;
mod schema;
mod spine;
mod summarise;
mod upkeep;

use std::ops::RangeInclusive;
use std::path::Path;

use jiff::civil::Date;
use jiff::tz::TimeZone;
use plumbline_core::protocol::LogChunk;
use rusqlite::{Connection, OptionalExtension, Transaction, TransactionBehavior};
use serde::Serialize;
use serde::de::DeserializeOwned;

pub use self::audit::Audit;
pub use self::day::{Day, Hour, Mostly, Stretch, Totals};
pub use self::diary::DiaryEntry;
pub use self::digest::{ClockHour, Digest};
pub use self::error::HistoryError;
pub use self::incidents::{Clip, IncidentId, Mark, Mishap};
pub use self::period::{Length, Overview, Period};
pub use self::repetitions::Repeated;
pub use self::spine::SpineReading;
pub use self::summarise::Lived;

pub struct History {
    db: Connection,
}

impl History {
    /// Opens the file, creating it and its folder if need be.
    pub fn open(path: &Path) -> Result<Self, HistoryError> {
        if let Some(folder) = path.parent() {
            std::fs::create_dir_all(folder).map_err(|error| HistoryError::Inaccessible(error.to_string()))?;
        }
        Self::prepared(Connection::open(path)?)
    }

    /// A history that is never saved, for demos and replays.
    pub fn in_memory() -> Result<Self, HistoryError> {
        Self::prepared(Connection::open_in_memory()?)
    }

    /// One for the demo or a replay. It carries a mark into its backups and exports.
    pub fn pretend() -> Result<Self, HistoryError> {
        let history = Self::in_memory()?;
        history.keep("pretend", &true)?;
        Ok(history)
    }

    pub fn is_pretend(&self) -> Result<bool, HistoryError> {
        self.kept("pretend")
    }

    fn prepared(mut db: Connection) -> Result<Self, HistoryError> {
        schema::prepare(&mut db)?;
        let history = Self { db };
        if digest::any_stale(&history.db)? {
            let transaction = history.begin()?;
            digest::refresh(&transaction)?;
            transaction.commit()?;
        }
        Ok(history)
    }

    fn begin(&self) -> rusqlite::Result<Transaction<'_>> {
        Transaction::new_unchecked(&self.db, TransactionBehavior::Immediate)
    }

    /// The number of the first record of this log that is not here yet.
    pub fn next_record(&self, serial: u64, log_id: u32) -> Result<u32, HistoryError> {
        Ok(ingest::find_log(&self.db, serial, log_id)?.map_or(0, |(_, next)| next))
    }

    /// Stores all of the chunks or none, and returns how many records were new. A repeat changes nothing.
    pub fn store(&self, serial: u64, chunks: &[LogChunk]) -> Result<u32, HistoryError> {
        let transaction = self.begin()?;
        let stored = chunks
            .iter()
            .map(|chunk| ingest::store_chunk(&transaction, serial, chunk))
            .sum::<Result<u32, _>>()?;
        digest::refresh(&transaction)?;
        transaction.commit()?;
        Ok(stored)
    }

    /// Reads the whole file, so it takes a while on years of history.
    pub fn audit(&self) -> Result<Audit, HistoryError> {
        audit::audit(&self.db)
    }

    /// One day, laid out in the zones where it was lived. `zone` serves only for an empty day.
    pub fn day(&self, date: Date, zone: &TimeZone) -> Result<Day, HistoryError> {
        let day = Day { repetitions: self.repetitions(date..=date)?, ..query::day(&self.db, date, zone)? };
        let adopted = if day.totals == Totals::default() { self.digests(date..=date)?.pop() } else { None };
        Ok(match adopted {
            Some(Digest { totals, longest_sit_s, .. }) => {
                Day { totals, longest_sit_s, is_summary_only: true, ..day }
            }
            None => day,
        })
    }

    /// Adds days that are known only by their sums, and returns how many were new. A day's own minutes always win.
    pub fn adopt_digests(&self, digests: &[Digest]) -> Result<u32, HistoryError> {
        let transaction = self.begin()?;
        let added = digests.iter().map(|day| digest::adopt(&transaction, day)).sum::<Result<u32, _>>()?;
        transaction.commit()?;
        Ok(added)
    }

    pub fn minutes(&self, date: Date) -> Result<Vec<Lived>, HistoryError> {
        Ok(query::minutes(&self.db, date)?)
    }

    /// The days among `dates` on which the patch was worn, in order.
    pub fn digests(&self, dates: RangeInclusive<Date>) -> Result<Vec<Digest>, HistoryError> {
        digest::days(&self.db, dates)
    }

    pub fn clock_hours(&self, dates: RangeInclusive<Date>) -> Result<[ClockHour; 24], HistoryError> {
        digest::clock_hours(&self.db, dates)
    }

    pub fn overview(&self, period: Period) -> Result<Overview, HistoryError> {
        let sum = |days: &[Digest]| Totals::sum(days.iter().map(|day| &day.totals));
        let days = self.digests(period.dates())?;
        let before =
            (period.length != Length::Year).then(|| self.digests(period.before().dates())).transpose()?;
        let has_earlier = digest::first_day(&self.db)?.is_some_and(|first| first < period.first);
        Ok(Overview { period, totals: sum(&days), days, before: before.as_deref().map(sum), has_earlier })
    }

    pub fn diary(&self, dates: RangeInclusive<Date>) -> Result<Vec<DiaryEntry>, HistoryError> {
        diary::read(&self.db, dates)
    }

    /// Replaces any entry of that day.
    pub fn write_diary(&self, entry: &DiaryEntry) -> Result<(), HistoryError> {
        diary::write(&self.db, entry)
    }

    pub fn remove_from_diary(&self, date: Date) -> Result<(), HistoryError> {
        diary::remove(&self.db, date)
    }

    /// A small document that belongs with the history, and so is in every backup.
    pub fn kept<T: DeserializeOwned + Default>(&self, name: &str) -> Result<T, HistoryError> {
        let json: Option<String> =
            self.db.query_row("SELECT json FROM kept WHERE name = ?", [name], |row| row.get(0)).optional()?;
        Ok(json.map(|json| serde_json::from_str(&json)).transpose()?.unwrap_or_default())
    }

    pub fn keep(&self, name: &str, value: &impl Serialize) -> Result<(), HistoryError> {
        self.db
            .execute("INSERT OR REPLACE INTO kept VALUES (?, ?)", [name, &serde_json::to_string(value)?])?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use plumbline_core::log::{Content, Record};

    use super::*;

    #[test]
    fn h8_a_full_disk_is_named_and_the_batch_is_stored_once_there_is_room() {
        let record = Record { boot: 0, uptime_s: 0, content: Content::Unknown(99) }.to_bytes();
        let chunk = |first: u32| {
            let mut chunk =
                LogChunk { log_id: 1, from: first, first, end: 5000, last: false, bytes: Default::default() };
            assert!((0..50).all(|_| chunk.push(&record)));
            chunk
        };
        let chunks: Vec<LogChunk> = (0..5000).step_by(50).map(chunk).collect();
        let folder = tempfile::tempdir().unwrap();
        let history = History::open(&folder.path().join("history")).unwrap();
        history.store(1, &chunks[..1]).unwrap();

        // SQLite gives the same error at this limit as when the disk has no room.
        history.db.pragma_update(None, "max_page_count", 20).unwrap();
        assert!(matches!(history.store(1, &chunks[1..]), Err(HistoryError::DiskFull)));
        assert_eq!((history.next_record(1, 1).unwrap(), history.audit().unwrap().records), (50, 50));
        history.db.pragma_update(None, "max_page_count", 10_000).unwrap();
        assert_eq!(history.store(1, &chunks[1..]).unwrap(), 4950);
    }
}
