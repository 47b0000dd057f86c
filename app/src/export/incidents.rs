//! The rows of falls and tips, and of the time at each tilt.

use std::ops::RangeInclusive;

use jiff::civil::Date;
use plumbline_core::log::Bands;

use super::rows::Row;
use crate::history::{History, HistoryError, Mark, Mishap};

/// With `None`, the row only names the columns.
pub(super) fn event_row(mishap: Option<&Mishap>) -> Row {
    let time = mishap.map(|it| it.at.timestamp().display_with_offset(it.at.offset()).to_string());
    vec![
        ("time".into(), time.into()),
        ("time_is_a_guess".into(), mishap.map(|it| it.uncertain).into()),
        ("kind".into(), mishap.map(|it| it.incident.event.name()).into()),
        ("peak_g".into(), mishap.map(|it| f64::from(it.incident.peak_decig) / 10.0).into()),
        ("turn_deg".into(), mishap.map(|it| it.incident.turn_deg).into()),
        ("marked_false".into(), mishap.map(|it| it.mark == Mark::False).into()),
    ]
}

pub(super) fn events(history: &History, dates: &RangeInclusive<Date>) -> Result<Vec<Row>, HistoryError> {
    Ok(history.incidents(dates.clone(), u32::MAX)?.iter().rev().map(Some).map(event_row).collect())
}

/// The last band has no upper end.
pub(super) fn band_row(date: Date, band: usize, [pitch_s, roll_s]: [u64; 2]) -> Row {
    vec![
        ("date".into(), date.to_string().into()),
        ("from_deg".into(), (band * Bands::WIDTH_DEG).into()),
        ("to_deg".into(), (band + 1 < Bands::COUNT).then_some((band + 1) * Bands::WIDTH_DEG).into()),
        ("pitch_s".into(), pitch_s.into()),
        ("roll_s".into(), roll_s.into()),
    ]
}

pub(super) fn bands(history: &History, dates: &RangeInclusive<Date>) -> Result<Vec<Row>, HistoryError> {
    let days = history.bands(dates.clone())?.into_iter();
    Ok(days
        .flat_map(|(date, bands)| (0..).zip(bands).map(move |(band, seconds)| band_row(date, band, seconds)))
        .collect())
}
