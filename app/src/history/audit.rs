//! Checks the whole database, and counts what it holds.

use jiff::civil::Date;
use rusqlite::Connection;

use super::anchor::date_of;
use super::error::HistoryError;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Audit {
    pub format: i64,
    pub records: i64,
    pub days: i64,
    pub last_day: Option<Date>,
    /// Records that a patch had overwritten, or could not read, before they were fetched.
    pub lost_records: i64,
    pub uncertain_minutes: i64,
}

pub(super) fn audit(db: &Connection) -> Result<Audit, HistoryError> {
    let verdict: String = db.query_row("PRAGMA integrity_check(1)", [], |row| row.get(0))?;
    if verdict != "ok" {
        return Err(HistoryError::Damaged);
    }
    let (format, records, days, last_day, lost_records, uncertain_minutes): (_, _, _, Option<i32>, _, _) = db
        .query_row(
            "SELECT (SELECT user_version FROM pragma_user_version), count(*), count(DISTINCT day), max(day),
                coalesce(sum(lost_before), 0), coalesce(sum(uncertain), 0) FROM records",
            [],
            |row| row.try_into(),
        )?;
    Ok(Audit { format, records, days, last_day: last_day.and_then(date_of), lost_records, uncertain_minutes })
}
