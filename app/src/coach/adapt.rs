//! Adaptive feedback: one small change at a time, each with its reason.

use jiff::ToSpan;
use jiff::civil::Date;
use plumbline_core::settings::Settings;

use super::RECENT_DAYS;
pub use super::change::{Change, Kind};
use super::goals::Goals;
use super::plan::Plan;
use crate::history::{ClockHour, Digest, History, HistoryError, Totals};
use crate::words;

/// A change rests on at least this many worn days since the last, and on at most a week of them.
const LEAST_DAYS: usize = 5;
const MOST_DAYS: usize = 7;
const DELAYS_S: [u16; 10] = [5, 10, 15, 20, 30, 45, 60, 90, 120, 180];
const STRONGER_PERCENT: u16 = 20;
const LEAST_BUZZES: u32 = 10;
const IGNORED_BELOW: f32 = 0.4;
const IMPROVED_BY: f32 = 0.05;
const EXCELLENT: f32 = 0.85;
/// An hour becomes rare when it is answered this seldom, and stays so up to [`IGNORED_BELOW`].
const HOUR_IGNORED_BELOW: f32 = 0.25;
/// After an undo, that kind of change is not made again for this long.
const UNDONE_DAYS: i32 = 28;

/// The change that is due today, if any.
pub fn review(history: &History, today: Date, settings: &Settings) -> Result<Option<Change>, HistoryError> {
    let dates = today.saturating_sub(RECENT_DAYS.days())..=today.saturating_sub(1.day());
    let (days, hours) = (history.digests(dates.clone())?, history.clock_hours(dates)?);
    Ok(propose(&Plan::load(history)?, today, settings, &days, &hours))
}

/// `days` and `hours` cover the same finished days.
pub fn propose(
    plan: &Plan,
    today: Date,
    settings: &Settings,
    days: &[Digest],
    hours: &[ClockHour; 24],
) -> Option<Change> {
    let worn: Vec<&Digest> =
        days.iter().filter(|day| day.totals.judged_s() >= Goals::LEAST_JUDGED_S).collect();
    let since = worn.iter().filter(|day| Some(day.date) > plan.changed_on).count().min(MOST_DAYS);
    if !plan.adaptive || !settings.enabled || since < LEAST_DAYS {
        return None;
    }
    let (earlier, latest) = worn.split_at(worn.len() - since);
    let lately = Totals::sum(latest.iter().map(|day| &day.totals));
    let before = Totals::sum(earlier.iter().rev().take(MOST_DAYS).map(|day| &day.totals));
    let ignored = lately.buzzes >= LEAST_BUZZES && lately.answered_share() < Some(IGNORED_BELOW);
    let candidates = if ignored {
        for_ignored_buzzes(plan, settings, &lately, since)
    } else {
        for_hours(settings, hours)
            .into_iter()
            .chain(for_progress(settings, &lately, &before, since))
            .collect()
    };
    let lately_undone = |kind| {
        let since = Some(today.saturating_sub(UNDONE_DAYS.days()));
        plan.changes.iter().any(|change| change.kind == kind && change.undone_on > since)
    };
    let (kind, to, why) = candidates.into_iter().find(|(kind, ..)| !lately_undone(*kind))?;
    Some(Change { date: today, kind, from: kind.read(settings), to, why, undone_on: None })
}

type Candidate = (Kind, u32, String);

/// Stronger comes first, unless that was the last thing tried.
fn for_ignored_buzzes(plan: &Plan, settings: &Settings, lately: &Totals, days: usize) -> Vec<Candidate> {
    let seen = format!("You answered {} of {} buzzes in {days} days.", lately.answered, lately.buzzes);
    let tried = plan.changes.last().is_some_and(|change| change.kind == Kind::Stronger);
    let percent = (u16::from(settings.intensity_percent) + STRONGER_PERCENT).min(100);
    let stronger = (!tried && percent > settings.intensity_percent.into())
        .then(|| (Kind::Stronger, percent.into(), format!("{seen} They may be too faint to feel.")));
    let longer_s = DELAYS_S.into_iter().find(|&delay_s| delay_s > settings.delay_s);
    let rarer =
        longer_s.map(|delay_s| (Kind::Rarer, delay_s.into(), format!("{seen} Fewer may be easier to heed.")));
    stronger.into_iter().chain(rarer).collect()
}

fn for_progress(settings: &Settings, lately: &Totals, before: &Totals, days: usize) -> Option<Candidate> {
    let score = lately.score()?;
    let shorter_s = DELAYS_S.into_iter().rfind(|&delay_s| delay_s < settings.delay_s)?;
    let seen = format!("You were upright {} of the time in {days} days", words::percent(score));
    let why = match before.score() {
        Some(earlier) if score >= earlier + IMPROVED_BY => {
            format!("{seen}, up from {}.", words::percent(earlier))
        }
        _ if score >= EXCELLENT => format!("{seen}."),
        _ => return None,
    };
    Some((Kind::Sooner, shorter_s.into(), format!("{why} You are ready for a closer watch.")))
}

fn for_hours(settings: &Settings, hours: &[ClockHour; 24]) -> Option<Candidate> {
    let (mut rare, mut in_those) = (0, ClockHour::default());
    for (at, &hour) in hours.iter().enumerate() {
        let limit = if settings.rare_hours >> at & 1 == 1 { IGNORED_BELOW } else { HOUR_IGNORED_BELOW };
        if hour.buzzes >= LEAST_BUZZES && (hour.answered as f32) < limit * hour.buzzes as f32 {
            (rare, in_those) = (rare | 1 << at, in_those.plus(hour));
        }
    }
    let why = match rare {
        0 => "You no longer ignore buzzes at any one time of day.".into(),
        _ => format!(
            "In four weeks you answered {} of {} buzzes at that time, so it now waits 3 minutes.",
            in_those.answered, in_those.buzzes
        ),
    };
    (rare != settings.rare_hours).then_some((Kind::Hours, rare, why))
}
