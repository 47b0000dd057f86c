//! The rows of training reports and range tests.

use std::ops::RangeInclusive;

use jiff::civil::Date;
use plumbline_motion::spine::Move;
use serde_json::Value;

use super::rows::Row;
use crate::history::{History, HistoryError};
use crate::training::{Angle, DayReport, RangeResult, Report, Spread, Training};

fn rounded(value: f32, per_unit: f64) -> Value {
    ((f64::from(value) * per_unit).round() / per_unit).into()
}

/// With `None`, the row only names the columns.
pub(super) fn training_row(of: Option<(u32, usize, &DayReport, Angle, &Spread)>) -> Row {
    let names =
        ["programme", "day", "date", "limit_deg", "buzzes", "angle", "readings", "mean_deg", "sd_deg"];
    let bands =
        (0..Spread::BANDS).map(|band| match (Spread::band_from_deg(band), Spread::band_from_deg(band + 1)) {
            (_, to) if band == 0 => format!("percent_under_{to}"),
            (from, _) if band + 1 == Spread::BANDS => format!("percent_from_{from}"),
            (from, to) => format!("percent_{from}_to_{to}"),
        });
    let values = of.into_iter().flat_map(|(programme, index, day, angle, spread)| {
        let head: [Value; 9] = [
            (u64::from(programme) + 1).into(),
            (index + 1).into(),
            day.date.map(|date| date.to_string()).into(),
            day.plan.limit_deg.into(),
            day.buzzes.into(),
            angle.key().into(),
            spread.readings.into(),
            rounded(spread.mean_deg, 10.0),
            rounded(spread.deviation_deg, 10.0),
        ];
        head.into_iter().chain(spread.shares.map(|share| rounded(share * 100.0, 10.0)))
    });
    names
        .map(String::from)
        .into_iter()
        .chain(bands)
        .zip(values.chain(std::iter::repeat(Value::Null)))
        .collect()
}

/// Each angle of each day of every programme.
pub(super) fn training(history: &History, dates: &RangeInclusive<Date>) -> Result<Vec<Row>, HistoryError> {
    let (Training { current, earlier, .. }, mut rows) = (Training::load(history)?, Vec::new());
    for programme in earlier.into_iter().chain([current]) {
        let Report { programme, days } = Report::load(history, programme)?;
        for (index, day) in
            days.iter().enumerate().filter(|(_, day)| day.date.is_some_and(|date| dates.contains(&date)))
        {
            let spreads = Angle::ALL.into_iter().zip(&day.spreads);
            rows.extend(spreads.filter_map(|(angle, spread)| {
                Some(training_row(Some((programme.number, index, day, angle, spread.as_ref()?))))
            }));
        }
    }
    Ok(rows)
}

/// With `None`, the row only names the columns.
pub(super) fn range_row(result: Option<&RangeResult>) -> Row {
    let site = |end: usize| result.map(|it| it.reach.span[end].to_string()).into();
    let head = [
        ("date".into(), result.map(|it| it.date.to_string()).into()),
        ("top".into(), site(0)),
        ("bottom".into(), site(1)),
    ];
    let moves = Move::ALL.map(|made| {
        let name = format!("{}_deg", made.name().to_lowercase().replace(' ', "_"));
        (name, result.and_then(|it| it.reach.degrees[made as usize]).into())
    });
    head.into_iter().chain(moves).collect()
}

pub(super) fn ranges(history: &History, dates: &RangeInclusive<Date>) -> Result<Vec<Row>, HistoryError> {
    Ok(RangeResult::all(history)?
        .iter()
        .filter(|it| dates.contains(&it.date))
        .map(|it| range_row(Some(it)))
        .collect())
}
