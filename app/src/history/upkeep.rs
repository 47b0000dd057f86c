//! Backing the history up, restoring it, and deleting it.

use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, bail, ensure};
use rusqlite::backup::{Backup, StepResult};
use rusqlite::{Connection, OpenFlags};

use super::error::HistoryError;
use super::{History, audit, schema};
use crate::atomic_file::temporary_beside;

const REPLACED: &str = "history-before-restore.sqlite3";

impl History {
    fn path(&self) -> Option<&Path> {
        self.db.path().filter(|path| !path.is_empty()).map(Path::new)
    }

    /// Where a restore keeps the history that it replaces.
    fn replaced_path(&self) -> Option<PathBuf> {
        self.path().map(|path| path.with_file_name(REPLACED))
    }

    /// Fails if writing to `path` would destroy this history.
    pub fn check_is_not(&self, path: &Path) -> anyhow::Result<()> {
        let own = self.path().and_then(|own| own.canonicalize().ok());
        ensure!(
            own.is_none() || own != path.canonicalize().ok(),
            "{} is the history itself. Choose another file",
            path.display()
        );
        Ok(())
    }

    /// Writes a copy that is whole even if a sync is under way. A failure leaves any old file as it was.
    pub fn back_up(&self, path: &Path) -> anyhow::Result<()> {
        self.check_is_not(path)?;
        let written = || {
            ensure!(!path.metadata().is_ok_and(|it| !it.is_file()), "it is not a plain file");
            let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
            let file = temporary_beside(&path)?;
            copy(&self.db, &mut Connection::open(file.path())?)?;
            file.persist(&path)?;
            Ok(())
        };
        written().with_context(|| format!("cannot write the backup {}", path.display()))
    }

    /// Replaces everything with a backup, once that has been checked from end to end.
    pub fn restore(&self, path: &Path) -> anyhow::Result<()> {
        self.check_is_not(path)?;
        let restored = checked_copy(path)?;
        let (Some(own), Some(replaced)) = (self.path(), self.replaced_path()) else {
            bail!("a demo or a replay has no history of its own to restore");
        };
        self.back_up(&replaced)?;
        copy(&restored.db, &mut Connection::open(own)?)?;
        Ok(())
    }

    /// Restores over the file at `own`, even one that is too damaged to open. Returns where that one now is.
    pub fn restore_file(own: &Path, backup: &Path) -> anyhow::Result<PathBuf> {
        let replaced = own.with_file_name(REPLACED);
        match Self::open(own).and_then(|history| history.audit().map(|_| history)) {
            Ok(history) => history.restore(backup)?,
            Err(HistoryError::Damaged) => {
                let restored = checked_copy(backup)?;
                std::fs::rename(own, &replaced)
                    .with_context(|| format!("cannot move {} aside", own.display()))?;
                restored.back_up(own)?;
            }
            Err(error) => return Err(error.into()),
        }
        Ok(replaced)
    }

    /// Deletes every minute, the diary and the coach's plan, and overwrites them in the file.
    ///
    /// How far each patch's log had been read stays, with its latest clock, or the next sync would bring
    /// the last two months back.
    pub fn delete_everything(&self) -> anyhow::Result<()> {
        self.db.pragma_update(None, "secure_delete", true).map_err(HistoryError::from)?;
        let deleted = || {
            let transaction = self.begin()?;
            transaction.execute_batch(
                "DELETE FROM records; DELETE FROM digests; DELETE FROM diary;
                 DELETE FROM kept WHERE name <> 'pretend';
                 DELETE FROM spine_readings; DELETE FROM incident_marks; DELETE FROM repetitions;
                 DELETE FROM clocks WHERE number < (SELECT max(number) FROM clocks AS own WHERE own.log = clocks.log);",
            )?;
            transaction.commit()?;
            self.db.execute_batch("VACUUM")
        };
        deleted().map_err(HistoryError::from)?;
        match self.replaced_path().filter(|path| path.exists()) {
            Some(path) => {
                std::fs::remove_file(&path).with_context(|| format!("cannot delete {}", path.display()))
            }
            None => Ok(()),
        }
    }
}

/// The backup in a temporary database, brought up to this version. The file itself is only read.
fn checked_copy(path: &Path) -> anyhow::Result<History> {
    let refused = |cause: &dyn std::fmt::Display| anyhow!("{} was not restored: {cause}", path.display());
    if !path.metadata().map_err(|error| refused(&error))?.is_file() {
        return Err(refused(&"it is not a plain file"));
    }
    let checked = || {
        let backup = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY)?;
        if !schema::is_ours(&backup)? {
            return Err(HistoryError::Foreign);
        }
        audit::audit(&backup)?;
        let mut scratch = Connection::open("")?;
        copy(&backup, &mut scratch)?;
        History::prepared(scratch)
    };
    let history = checked().map_err(|error| match error {
        HistoryError::Foreign => refused(&"it is not a Plumbline backup"),
        HistoryError::Damaged => refused(&"it is damaged, or is not a Plumbline backup"),
        HistoryError::Newer(_) => refused(&"it was made by a newer Plumbline, so update the app"),
        other => refused(&other),
    })?;
    ensure!(!history.is_pretend()?, refused(&"it holds the days of a demo or a replay, not yours"));
    Ok(history)
}

/// In one transaction on `to`.
fn copy(from: &Connection, to: &mut Connection) -> Result<(), HistoryError> {
    match Backup::new(from, to)?.step(-1)? {
        StepResult::Done => Ok(()),
        _ => Err(HistoryError::Busy),
    }
}
