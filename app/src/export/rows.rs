//! The named values of a day, a minute and an exercise, which are the same in every format.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use jiff::Timestamp;
use jiff::civil::Date;
use plumbline_core::reading::Activity;
use serde_json::Value;

use crate::history::{DiaryEntry, Digest, History, HistoryError, Lived, Totals};

pub(super) type Row = Vec<(String, Value)>;

fn counts(totals: Option<&Totals>) -> impl Iterator<Item = (String, Value)> + use<> {
    let sums = totals.copied().unwrap_or_default();
    let Totals { good_s, poor_s, slouches, buzzes, answered, answer_s, steps, .. } = sums;
    let named = [
        ("worn_s", sums.worn_s()),
        ("good_s", good_s),
        ("poor_s", poor_s),
        ("slouches", slouches),
        ("buzzes", buzzes),
        ("answered", answered),
        ("answer_s", answer_s),
        ("steps", steps),
    ];
    let worn = Activity::ALL.iter().filter(|&&activity| activity != Activity::OffBody);
    let states = worn.map(move |&activity| (format!("{}_s", activity.name()), sums.seconds_in(activity)));
    // A day that was not worn has no counts, which is not the same as none.
    let known = totals.is_some();
    let all = named.into_iter().map(|(name, count)| (name.to_owned(), count)).chain(states);
    all.map(move |(name, count)| (name, known.then_some(count).into()))
}

pub(super) fn day(date: Date, digest: Option<&Digest>, entry: Option<&DiaryEntry>) -> Row {
    let totals = digest.map(|digest| &digest.totals);
    let percent = totals.and_then(Totals::score).map(|score| (score * 100.0).round() as u8);
    let mut row: Row =
        vec![("date".into(), date.to_string().into()), ("upright_percent".into(), percent.into())];
    row.extend(counts(totals));
    row.push(("longest_sit_s".into(), digest.map(|digest| digest.longest_sit_s).into()));
    row.push(("pain".into(), entry.map(|entry| entry.pain).into()));
    row.push(("note".into(), entry.map(|entry| entry.note.clone()).into()));
    row
}

/// Every day that was worn or has a diary entry.
pub(super) fn days(history: &History, dates: RangeInclusive<Date>) -> Result<Vec<Row>, HistoryError> {
    let (digests, diary) = (history.digests(dates.clone())?, history.diary(dates)?);
    let mut days = BTreeMap::<Date, (Option<&Digest>, Option<&DiaryEntry>)>::new();
    digests.iter().for_each(|digest| days.entry(digest.date).or_default().0 = Some(digest));
    diary.iter().for_each(|entry| days.entry(entry.date).or_default().1 = Some(entry));
    Ok(days.into_iter().map(|(date, (digest, entry))| day(date, digest, entry)).collect())
}

/// With `None`, the row only names the columns.
pub(super) fn minute(lived: Option<&Lived>) -> Row {
    let mut totals = Totals::default();
    let time = lived.and_then(|lived| {
        totals.add(&lived.minute);
        let moment = Timestamp::from_second(lived.utc_s).ok()?;
        Some(moment.display_with_offset(lived.zone.to_offset(moment)).to_string())
    });
    let uncertain = lived.is_some_and(|lived| lived.uncertain);
    let head = [("time".into(), time.into()), ("time_is_a_guess".into(), uncertain.into())];
    head.into_iter().chain(counts(Some(&totals))).collect()
}

pub(super) fn exercise(date: Date, name: &str, count: u32) -> Row {
    vec![
        ("date".into(), date.to_string().into()),
        ("exercise".into(), name.into()),
        ("repetitions".into(), count.into()),
    ]
}

pub(super) fn exercises(history: &History, dates: &RangeInclusive<Date>) -> Result<Vec<Row>, HistoryError> {
    Ok(history.repetitions(dates.clone())?.iter().map(|it| exercise(it.date, &it.name, it.count)).collect())
}
