//! The wearer's history, kept in SQLite. It belongs to the wearer, so any patch adds to it.

mod anchor;
mod audit;
mod day;
mod error;
mod ingest;
mod query;
mod schema;
mod summarise;

use std::path::Path;

use jiff::civil::Date;
use jiff::tz::TimeZone;
use plumbline_core::protocol::LogChunk;
use rusqlite::{Connection, TransactionBehavior};

pub use self::audit::Audit;
pub use self::day::{Day, Hour, Mostly, Stretch, Totals};
pub use self::error::HistoryError;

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

    fn prepared(mut db: Connection) -> Result<Self, HistoryError> {
        schema::prepare(&mut db)?;
        Ok(Self { db })
    }

    /// The number of the first record of this log that is not here yet.
    pub fn next_record(&self, serial: u64, log_id: u32) -> Result<u32, HistoryError> {
        Ok(ingest::find_log(&self.db, serial, log_id)?.map_or(0, |(_, next)| next))
    }

    /// Stores all of the chunks or none, and returns how many records were new. A repeat changes nothing.
    pub fn store(&self, serial: u64, chunks: &[LogChunk]) -> Result<u32, HistoryError> {
        let transaction = rusqlite::Transaction::new_unchecked(&self.db, TransactionBehavior::Immediate)?;
        let stored = chunks
            .iter()
            .map(|chunk| ingest::store_chunk(&transaction, serial, chunk))
            .sum::<Result<u32, _>>()?;
        transaction.commit()?;
        Ok(stored)
    }

    /// Reads the whole file, so it takes a while on years of history.
    pub fn audit(&self) -> Result<Audit, HistoryError> {
        audit::audit(&self.db)
    }

    /// One day, laid out in the zones where it was lived. `zone` serves only for an empty day.
    pub fn day(&self, date: Date, zone: &TimeZone) -> Result<Day, HistoryError> {
        Ok(query::day(&self.db, date, zone)?)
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
        history.db.pragma_update(None, "max_page_count", 8).unwrap();
        assert!(matches!(history.store(1, &chunks[1..]), Err(HistoryError::DiskFull)));
        assert_eq!((history.next_record(1, 1).unwrap(), history.audit().unwrap().records), (50, 50));
        history.db.pragma_update(None, "max_page_count", 10_000).unwrap();
        assert_eq!(history.store(1, &chunks[1..]).unwrap(), 4950);
    }
}
