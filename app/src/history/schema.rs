//! The database's tables, and the steps from each version to the next.

use rusqlite::{Connection, TransactionBehavior};

use super::error::HistoryError;

/// "Plmb", which marks the file as ours.
const APPLICATION_ID: i64 = 0x506C_6D62;

/// Step `n` turns version `n` into `n + 1`. A released step never changes.
const MIGRATIONS: &[&str] = &[
    "
    CREATE TABLE logs (
        id INTEGER PRIMARY KEY,
        serial INTEGER NOT NULL,
        log_id INTEGER NOT NULL,
        next_record INTEGER NOT NULL
    );
    CREATE TABLE records (
        log INTEGER NOT NULL REFERENCES logs,
        number INTEGER NOT NULL,
        bytes BLOB NOT NULL,           -- as the patch wrote them, understood or not
        lost_before INTEGER NOT NULL,  -- records that the patch no longer had when asked
        utc_s INTEGER,                 -- this and the rest are set once a minute is placed in time
        day INTEGER,                   -- the date where it was lived, as yyyymmdd
        clock INTEGER,                 -- the number of the clock record that gives its zone
        uncertain INTEGER,
        PRIMARY KEY (log, number)
    ) WITHOUT ROWID;
    CREATE INDEX records_by_day ON records (day) WHERE day IS NOT NULL;
    CREATE INDEX records_after_gaps ON records (lost_before) WHERE lost_before > 0;
    CREATE TABLE clocks (
        log INTEGER NOT NULL REFERENCES logs,
        number INTEGER NOT NULL,
        bytes BLOB NOT NULL,
        PRIMARY KEY (log, number)
    ) WITHOUT ROWID;
",
    "
    CREATE TABLE digests (
        day INTEGER PRIMARY KEY,
        totals TEXT,                   -- JSON. NULL until it has been added up again
        longest_sit_s INTEGER,
        hours TEXT                     -- JSON
    );
    CREATE INDEX stale_digests ON digests (day) WHERE totals IS NULL;
    INSERT INTO digests (day) SELECT DISTINCT day FROM records WHERE day IS NOT NULL;
    CREATE TRIGGER placing_makes_a_digest_stale AFTER UPDATE OF day ON records BEGIN
        INSERT OR REPLACE INTO digests (day) SELECT new.day UNION SELECT old.day WHERE old.day IS NOT NULL;
    END;
    CREATE TABLE diary (day INTEGER PRIMARY KEY, pain INTEGER NOT NULL, note TEXT NOT NULL);
    CREATE TABLE kept (name TEXT PRIMARY KEY, json TEXT NOT NULL);
",
    "
    CREATE TABLE spine_readings (
        programme INTEGER NOT NULL,
        session INTEGER NOT NULL,
        day INTEGER NOT NULL,
        utc_s INTEGER NOT NULL,
        buzzes INTEGER NOT NULL,
        thoracic_deg REAL, lumbar_deg REAL, thoracic_side_deg REAL, lumbar_side_deg REAL, tilt_deg REAL, side_deg REAL
    );
    CREATE INDEX spine_readings_by_programme ON spine_readings (programme);
    CREATE INDEX incidents ON records (utc_s) WHERE substr(bytes, 1, 1) = x'03';
    CREATE INDEX bands ON records (day) WHERE substr(bytes, 1, 1) = x'04';
    CREATE TABLE incident_marks (log INTEGER, number INTEGER, is_false INTEGER NOT NULL, PRIMARY KEY (log, number));
    CREATE TABLE repetitions (day INTEGER NOT NULL, utc_s INTEGER NOT NULL, name TEXT NOT NULL);
    CREATE INDEX repetitions_by_day ON repetitions (day);
",
];

/// Brings a new or older database up to date, and refuses any other without writing to it.
pub(super) fn prepare(connection: &mut Connection) -> Result<(), HistoryError> {
    if steps_needed(connection)?.is_empty() {
        return Ok(());
    }
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    // Asked again under the lock, as another process may have got here first.
    for step in steps_needed(&transaction)? {
        transaction.execute_batch(step)?;
    }
    transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
    transaction.pragma_update(None, "user_version", MIGRATIONS.len() as i64)?;
    Ok(transaction.commit()?)
}

/// Whether the database is a history at all, and not an empty file.
pub(super) fn is_ours(connection: &Connection) -> Result<bool, HistoryError> {
    Ok(steps_needed(connection)?.len() < MIGRATIONS.len())
}

fn steps_needed(connection: &Connection) -> Result<&'static [&'static str], HistoryError> {
    let (application, version, tables): (i64, i64, i64) = connection.query_row(
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
         FROM pragma_application_id, pragma_user_version",
        [],
        |row| row.try_into(),
    )?;
    if application != APPLICATION_ID && (application, version, tables) != (0, 0, 0) {
        return Err(HistoryError::Foreign);
    }
    usize::try_from(version)
        .ok()
        .and_then(|version| MIGRATIONS.get(version..))
        .ok_or(HistoryError::Newer(version))
}
