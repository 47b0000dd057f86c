//! Why history cannot be read or written.

use rusqlite::ErrorCode;

#[derive(Debug, thiserror::Error)]
pub enum HistoryError {
    #[error(
        "The disk is full, so no more history can be saved. Free some space: the patch keeps its records meanwhile."
    )]
    DiskFull,
    #[error(
        "The history file is damaged, and has been left as it is. Put a backup back with `plumbline restore FILE`, or move it away to start again from what the patch holds."
    )]
    Damaged,
    #[error(
        "The history file belongs to another program, and has been left as it is. Move it away, or use another --data-dir."
    )]
    Foreign,
    #[error(
        "The history was saved by a newer Plumbline (format {0}), and has been left as it is. Update the app."
    )]
    Newer(i64),
    #[error("The history file is in use by another program. Close that program and try again.")]
    Busy,
    #[error(
        "The history file cannot be opened or written ({0}). Check its folder's permissions, or use another --data-dir."
    )]
    Inaccessible(String),
    #[error("A diary entry takes a pain from 0 to 10, and a note of at most 500 characters.")]
    BadEntry,
}

impl From<serde_json::Error> for HistoryError {
    fn from(_: serde_json::Error) -> Self {
        Self::Damaged
    }
}

impl From<rusqlite::Error> for HistoryError {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::DiskFull) => Self::DiskFull,
            Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => Self::Busy,
            // With no code from SQLite, a value had the wrong type or range.
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase | ErrorCode::Unknown) | None => {
                Self::Damaged
            }
            Some(_) => Self::Inaccessible(error.to_string()),
        }
    }
}
