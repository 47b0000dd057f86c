//! Stores records from a patch, and places them in time as clock records arrive.

use plumbline_core::log::{Content, Minute, Record};
use plumbline_core::protocol::LogChunk;
use rusqlite::{Connection, OptionalExtension, Result, params};

use super::anchor::{Anchor, Place, day_key};

/// The row of a log in the database, and the number of the first record that it lacks.
pub(super) fn find_log(db: &Connection, serial: u64, log_id: u32) -> Result<Option<(i64, u32)>> {
    db.prepare_cached("SELECT id, next_record FROM logs WHERE serial = ? AND log_id = ? ORDER BY id DESC")?
        .query_row(params![serial as i64, log_id], |row| row.try_into())
        .optional()
}

fn add_log(db: &Connection, serial: u64, log_id: u32, next_record: u32) -> Result<(i64, u32)> {
    db.execute(
        "INSERT INTO logs (serial, log_id, next_record) VALUES (?, ?, ?)",
        params![serial as i64, log_id, next_record],
    )?;
    Ok((db.last_insert_rowid(), next_record))
}

/// Stores what is new in a chunk, and returns how many records that was.
pub(super) fn store_chunk(db: &Connection, serial: u64, chunk: &LogChunk) -> Result<u32> {
    let (log, mut next) = match find_log(db, serial, chunk.log_id)? {
        None => add_log(db, serial, chunk.log_id, 0)?,
        // Damage has cost the patch its newest records, and it will use their numbers again.
        Some((_, next)) if chunk.end < next && chunk.from >= next => {
            add_log(db, serial, chunk.log_id, chunk.end)?
        }
        Some(found) => found,
    };
    if chunk.from > next {
        return Ok(0);
    }
    let mut anchor = latest_anchor(db, log)?;
    let mut stored = 0;
    for (number, bytes) in chunk.records() {
        let Some(lost_before) = number.checked_sub(next) else { continue };
        db.prepare_cached("INSERT INTO records (log, number, bytes, lost_before) VALUES (?, ?, ?, ?)")?
            .execute(params![log, number, bytes, lost_before])?;
        if let Some(new) = Anchor::read(number, bytes) {
            db.prepare_cached("INSERT INTO clocks VALUES (?, ?, ?)")?.execute(params![log, number, bytes])?;
            place_between(db, log, anchor.as_ref(), &new)?;
            anchor = Some(new);
        } else if let (Some(anchor), Some(record)) = (&anchor, dated_record(bytes))
            && anchor.boot == record.boot
        {
            set_place(db, log, number, anchor.place(record.uptime_s))?;
        }
        (next, stored) = (number + 1, stored + 1);
    }
    db.prepare_cached("UPDATE logs SET next_record = ? WHERE id = ?")?.execute(params![next, log])?;
    Ok(stored)
}

fn dated_record(bytes: &[u8]) -> Option<Record> {
    Record::from_bytes(bytes).ok().filter(|record| {
        matches!(record.content, Content::Minute(_) | Content::Incident(_) | Content::Bands(_))
    })
}

fn latest_anchor(db: &Connection, log: i64) -> Result<Option<Anchor>> {
    let row: Option<(u32, Vec<u8>)> = db
        .prepare_cached("SELECT number, bytes FROM clocks WHERE log = ? ORDER BY number DESC")?
        .query_row([log], |row| row.try_into())
        .optional()?;
    Ok(row.and_then(|(number, bytes)| Anchor::read(number, &bytes)))
}

/// Gives the records since the previous anchor their final places, working back from the new one.
fn place_between(db: &Connection, log: i64, previous: Option<&Anchor>, new: &Anchor) -> Result<()> {
    let rows: Vec<(u32, Vec<u8>)> = db
        .prepare_cached(
            "SELECT number, bytes FROM records WHERE log = ? AND number >= ? ORDER BY number DESC",
        )?
        .query_map(params![log, previous.map_or(0, |anchor| anchor.number)], |row| row.try_into())?
        .collect::<Result<_>>()?;
    let (mut boot, mut booted_utc_s) = (new.boot, new.booted_utc_s());
    for (number, bytes) in rows {
        let Some(record) = dated_record(&bytes) else { continue };
        let place = match previous.filter(|previous| previous.boot == record.boot) {
            Some(previous) if previous.boot == new.boot => previous.place_until(new, record.uptime_s),
            Some(_) => break,
            None if record.boot == new.boot => new.place(record.uptime_s),
            // This boot never met a clock. It ended before the next began, so it goes as late as it can.
            None => {
                if record.boot != boot {
                    boot = record.boot;
                    booted_utc_s -= i64::from(record.uptime_s) + i64::from(Minute::SECONDS);
                }
                new.place_at(booted_utc_s + i64::from(record.uptime_s), true)
            }
        };
        set_place(db, log, number, place)?;
    }
    Ok(())
}

fn set_place(db: &Connection, log: i64, number: u32, place: Option<Place>) -> Result<()> {
    if let Some(Place { utc_s, date, clock, uncertain }) = place {
        db.prepare_cached(
            "UPDATE records SET utc_s = ?, day = ?, clock = ?, uncertain = ? WHERE log = ? AND number = ?",
        )?
        .execute(params![utc_s, day_key(date), clock, uncertain, log, number])?;
    }
    Ok(())
}
