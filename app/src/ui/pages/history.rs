//! One day of history, and the way to the others.

use egui::Ui;
use jiff::civil::Date;
use plumbline_core::reading::Activity;

use super::session::Session;
use super::{charts, overview, totals};
use crate::engine::{Intent, SyncState};
use crate::history::{Day, Length, Period, Totals};
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::theme::palette;
use crate::ui::kit::{layout, text};
use crate::words;

pub fn show(ui: &mut Ui, session: &mut Session) {
    let (view, colors) = (session.view, palette(ui));
    let today = view.today.as_ref().map(|day| day.date);
    // The day before stays up until the next has loaded, so that paging does not flash.
    let day = match view.wanted_date {
        None => view.today.as_deref().or(view.shown_day.as_deref()),
        Some(_) => view.shown_day.as_deref().or(view.today.as_deref()),
    };
    let period = view.overview.as_deref().filter(|_| view.wanted_period.is_some());
    let title = match period {
        Some(overview) => overview::name(overview.period, today),
        None => day.map_or_else(|| "Your history".into(), |day| words::day_name(day.date, today)),
    };
    let buttons = |ui: &mut Ui| match period.zip(today) {
        Some((overview, today)) => overview::buttons(ui, overview, today, session),
        None => day_buttons(ui, day, today, session),
    };
    layout::ends(ui, 44.0, |ui| text::title(ui, &title), buttons);
    if let Some(day) = day {
        length_buttons(ui, day.date, session);
    }
    layout::gap(ui);

    if let Some(error) = &view.history_error {
        layout::note(ui, colors.fault, "History cannot be used just now", error);
        layout::gap(ui);
    }
    match day {
        _ if let Some((overview, today)) = period.zip(today) => overview::show(ui, overview, today, session),
        Some(day) if day.totals.worn_s() > 0 => worn_day(ui, day),
        Some(day) if day.earlier.or(day.later).is_some() => {
            empty(
                ui,
                "Nothing was recorded on this day",
                "If you wore the patch, its history arrives when it connects.",
            );
        }
        Some(_) => empty(ui, "No history yet", "Wear the patch, and your day appears here minute by minute."),
        None if view.history_error.is_none() => {
            empty(ui, "Loading…", "Opening the history on this computer.")
        }
        None => {}
    }
    if let SyncState::Fetching { done, total } = view.sync
        && total > 60
    {
        let share = done as f32 / total as f32;
        layout::note(
            ui,
            colors.moving,
            &format!("Fetching history from the patch: {}", words::percent(share)),
            "",
        );
    }
}

/// A longer or shorter view keeps to the part of the past that was on show.
fn length_buttons(ui: &mut Ui, shown: Date, session: &mut Session) {
    let wanted = session.view.wanted_period;
    let mut length = wanted.map(|period| period.length);
    let lengths = [None, Some(Length::Week), Some(Length::Month), Some(Length::Year)];
    controls::choice(ui, &mut length, &lengths, |length| match length {
        None => "Day",
        Some(Length::Week) => "Week",
        Some(Length::Month) => "Month",
        Some(Length::Year) => "Year",
    });
    if length != wanted.map(|period| period.length) {
        let date = wanted.map_or(shown, |period| shown.clamp(period.first, period.last()));
        session.send(Intent::ShowPeriod(length.map(|length| Period::around(date, length))));
    }
}

/// Laid out from the right.
fn day_buttons(ui: &mut Ui, day: Option<&Day>, today: Option<Date>, session: &mut Session) {
    let Some(day) = day else { return };
    let back_to_today = today.filter(|&today| today != day.date);
    let later = day.later.or(back_to_today.filter(|&today| today > day.date));
    ui.spacing_mut().item_spacing.x = 6.0;
    for (label, date) in [("Go to today", back_to_today), ("Later", later), ("Earlier", day.earlier)] {
        if ui.add_enabled_ui(date.is_some(), |ui| Button::new(label).small().show(ui)).inner {
            session.send(Intent::ShowDay(date.filter(|_| date != today)));
        }
    }
}

fn empty(ui: &mut Ui, headline: &str, detail: &str) {
    layout::card(ui, |ui| {
        ui.vertical_centered(|ui| {
            ui.add_space(110.0);
            text::heading(ui, headline);
            text::body(ui, detail);
            ui.add_space(110.0);
        });
    });
}

fn worn_day(ui: &mut Ui, day: &Day) {
    let colors = palette(ui);
    let rect = layout::band(ui, 156.0);
    layout::card_at(ui, rect, colors.card, |ui| summary(ui, day));
    layout::gap(ui);
    if day.is_summary_only {
        return layout::note(
            ui,
            colors.moving,
            "Restored from your hub",
            "The hub keeps each day’s sums, not its minutes.",
        );
    }
    let rect = layout::band(ui, 132.0);
    layout::card_at(ui, rect, colors.card, |ui| charts::timeline(ui, "Timeline", Some(day)));
    layout::gap(ui);

    if !day.repetitions.is_empty() {
        let each: Vec<_> =
            day.repetitions.iter().map(|it| format!("{} × {}", words::count(it.count), it.name)).collect();
        layout::section(ui, "Exercises", |ui| text::body(ui, &each.join(",  ")));
    }

    let caveats = caveats(day);
    let states: Vec<_> = time_in_states(&day.totals);
    let height = (layout::height_left(ui, 0.0) - 26.0 * caveats.len() as f32).min(420.0);
    let row = layout::band(ui, height.max(76.0 + 42.0 * states.len().max(4) as f32));
    let (left, right) = layout::split(row, row.width() * 0.6);
    layout::card_at(ui, left, colors.card, |ui| {
        text::heading(ui, "Upright, hour by hour");
        charts::by_hour(ui, day);
    });
    layout::card_at(ui, right, colors.card, |ui| state_bars(ui, &states, day.totals.worn_s()));
    caveats.iter().for_each(|caveat| text::small(ui, caveat));
}

fn caveats(day: &Day) -> Vec<String> {
    let (hours, guessed) = (day.hours.len(), day.uncertain_minutes);
    let clocks = (hours != 24).then(|| format!("This day had {hours} hours, because the clocks changed."));
    let guess = (guessed > 0).then(|| {
        let span = words::span(guessed.saturating_mul(60));
        format!("The time of day is a guess for {span}, because the patch restarted away from this computer.")
    });
    let gap = (day.lost_minutes > 0).then(|| {
        let span = words::span(day.lost_minutes.saturating_mul(60));
        format!("About {span} of wear are missing up to this day: the patch no longer had them when it next connected.")
    });
    clocks.into_iter().chain(guess).chain(gap).collect()
}

fn summary(ui: &mut Ui, day: &Day) {
    let sums = &day.totals;
    let figures = [
        (words::span(sums.worn_s()), "worn"),
        (words::span(sums.good_s), "upright"),
        (words::span(sums.poor_s), "slouching"),
        (words::span(day.longest_sit_s), "longest sit"),
        (words::count(sums.steps), words::plural(sums.steps, "step", "steps")),
        (words::count(sums.slouches), words::plural(sums.slouches, "slouch", "slouches")),
    ];
    totals::ring_and_figures(ui, sums, figures);
}

/// The states in which the patch was worn, longest first.
fn time_in_states(sums: &Totals) -> Vec<(Activity, u32)> {
    let states = Activity::ALL.iter().map(|&activity| (activity, sums.seconds_in(activity)));
    let mut states: Vec<_> =
        states.filter(|&(activity, seconds)| activity != Activity::OffBody && seconds > 0).collect();
    states.sort_by_key(|&(_, seconds)| std::cmp::Reverse(seconds));
    states
}

fn state_bars(ui: &mut Ui, states: &[(Activity, u32)], worn_s: u32) {
    let colors = palette(ui);
    text::heading(ui, "Time in each state");
    let spare = (ui.available_height() / states.len().max(1) as f32 - 36.0).clamp(4.0, 18.0);
    ui.spacing_mut().item_spacing.y = 3.0;
    for &(activity, seconds) in states {
        let name = words::activity(activity);
        ui.add_space(spare);
        layout::ends(ui, 20.0, |ui| text::label(ui, name), |ui| text::small(ui, &words::span(seconds)));
        let color = match activity {
            Activity::Lying => colors.lying,
            Activity::Sitting | Activity::Standing | Activity::Unknown => colors.neutral.solid,
            _ => colors.moving.solid,
        };
        controls::progress(ui, &format!("{name}, share of the day"), seconds as f32 / worn_s as f32, color);
    }
}
