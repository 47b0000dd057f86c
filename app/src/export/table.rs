//! Writes rows as CSV and JSON.

use std::io::Write;
use std::ops::RangeInclusive;

use jiff::civil::Date;
use serde_json::Value;
use tokio::task::yield_now;

use super::rows::{self, Row};
use super::{incidents, spine};
use crate::coach::Plan;
use crate::history::History;

/// Of the JSON.
const VERSION: u8 = 1;

/// Starts with a byte-order mark, without which Excel misreads accents.
fn csv_with_header(out: &mut dyn Write, header: Row) -> anyhow::Result<csv::Writer<&mut dyn Write>> {
    out.write_all("\u{feff}".as_bytes())?;
    let mut csv = csv::Writer::from_writer(out);
    csv.write_record(header.into_iter().map(|(name, _)| name))?;
    Ok(csv)
}

fn cells(row: Row) -> impl Iterator<Item = String> {
    row.into_iter().map(|(name, value)| match value {
        Value::Null => String::new(),
        Value::String(note) if name == "note" || name == "exercise" => as_text(&note),
        Value::String(text) => text,
        other => other.to_string(),
    })
}

/// An apostrophe keeps a spreadsheet from running a note as a formula. One is also put after each separator
/// within it, where a spreadsheet set to another separator would start a new cell.
fn as_text(note: &str) -> String {
    let is_formula = |part: &str| {
        part.trim_start_matches(|it: char| it.is_whitespace() || it == '"').starts_with(['=', '+', '-', '@'])
    };
    let parts = note.split_inclusive([';', '\t', '\n', '\r']);
    parts.flat_map(|part| [if is_formula(part) { "'" } else { "" }, part]).collect()
}

pub(super) fn csv(header: Row, rows: Vec<Row>, out: &mut dyn Write) -> anyhow::Result<()> {
    let mut csv = csv_with_header(out, header)?;
    for row in rows {
        csv.write_record(cells(row))?;
    }
    Ok(csv.flush()?)
}

async fn each_minute(
    history: &History,
    dates: RangeInclusive<Date>,
    mut write: impl FnMut(Row) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    for day in history.digests(dates)? {
        history.minutes(day.date)?.iter().try_for_each(|lived| write(rows::minute(Some(lived))))?;
        yield_now().await;
    }
    Ok(())
}

pub(super) async fn minutes_csv(
    history: &History,
    dates: RangeInclusive<Date>,
    out: &mut dyn Write,
) -> anyhow::Result<()> {
    let mut csv = csv_with_header(out, rows::minute(None))?;
    each_minute(history, dates, |row| Ok(csv.write_record(cells(row))?)).await?;
    Ok(csv.flush()?)
}

pub(super) async fn json(
    history: &History,
    dates: RangeInclusive<Date>,
    out: &mut dyn Write,
) -> anyhow::Result<()> {
    write!(out, "{{\"version\":{VERSION},\n\"plan\":{},", serde_json::to_string(&Plan::load(history)?)?)?;
    if history.is_pretend()? {
        write!(out, "\n\"demo\":true,")?;
    }
    for (name, rows) in [
        ("days", rows::days(history, dates.clone())?),
        ("training", spine::training(history, &dates)?),
        ("range_tests", spine::ranges(history, &dates)?),
        ("exercises", rows::exercises(history, &dates)?),
        ("events", incidents::events(history, &dates)?),
        ("bands", incidents::bands(history, &dates)?),
    ] {
        write!(out, "\n\"{name}\":{},", Value::from_iter(rows.into_iter().map(Value::from_iter)))?;
    }
    write!(out, "\n\"minutes\":[")?;
    let mut separator = "\n";
    each_minute(history, dates, |row| {
        Ok(write!(out, "{}{}", std::mem::replace(&mut separator, ",\n"), Value::from_iter(row))?)
    })
    .await?;
    Ok(writeln!(out, "]}}")?)
}
