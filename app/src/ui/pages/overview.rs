//! A week, a month or a year of history.

use egui::Ui;
use jiff::civil::Date;
use plumbline_core::reading::Activity;

use super::session::Session;
use super::{calendar, totals, trend};
use crate::engine::Intent;
use crate::history::{Length, Overview, Period};
use crate::ui::kit::controls::Button;
use crate::ui::kit::theme::palette;
use crate::ui::kit::{layout, text};
use crate::words;

pub fn name(period: Period, today: Option<Date>) -> String {
    let format = match period.length {
        Length::Week if today.is_some_and(|today| period.dates().contains(&today)) => "This week",
        Length::Week => "Week of %-d %b %Y",
        Length::Month => "%B %Y",
        Length::Year => "%Y",
    };
    period.first.strftime(format).to_string()
}

/// Laid out from the right.
pub fn buttons(ui: &mut Ui, overview: &Overview, today: Date, session: &mut Session) {
    let period = overview.period;
    let current = Some(Period::around(today, period.length)).filter(|&current| current != period);
    let (later, earlier) =
        ((period.last() < today).then(|| period.after()), overview.has_earlier.then(|| period.before()));
    ui.spacing_mut().item_spacing.x = 6.0;
    for (label, period) in [("Go to today", current), ("Later", later), ("Earlier", earlier)] {
        if ui.add_enabled_ui(period.is_some(), |ui| Button::new(label).small().show(ui)).inner {
            session.send(Intent::ShowPeriod(period));
        }
    }
}

pub fn show(ui: &mut Ui, overview: &Overview, today: Date, session: &mut Session) {
    let card = palette(ui).card;
    if overview.days.is_empty() {
        return layout::card(ui, |ui| {
            text::body(ui, "The patch was not worn in this time, so there is nothing to score.")
        });
    }
    let rect = layout::band(ui, 156.0);
    layout::card_at(ui, rect, card, |ui| summary(ui, overview, today));
    layout::gap(ui);
    let calendar_height = calendar::height(overview.period, ui.available_width()) + 78.0;
    let (calendar, trend) = if overview.period.length == Length::Month && !layout::is_compact(ui) {
        let row = layout::band(ui, layout::height_left(ui, 380.0).min(470.0));
        layout::split(row, row.width() * 0.42)
    } else {
        let calendar = layout::band(ui, calendar_height);
        layout::gap(ui);
        (calendar, layout::band(ui, layout::height_left(ui, 236.0).min(400.0)))
    };
    if let Some(date) = layout::card_at(ui, calendar, card, |ui| calendar::show(ui, overview, today)) {
        session.intents.extend([Intent::ShowDay((date != today).then_some(date)), Intent::ShowPeriod(None)]);
    }
    layout::card_at(ui, trend, card, |ui| trend::show(ui, overview));
}

fn summary(ui: &mut Ui, overview: &Overview, today: Date) {
    let (sums, worn) = (&overview.totals, overview.days.len() as u32);
    let lived = overview.period.each_date().filter(|&date| date <= today).count().max(overview.days.len());
    let longest_s = overview.days.iter().map(|day| day.longest_sit_s).max().unwrap_or(0);
    let figures = [
        (format!("{worn} of {lived}"), "days worn"),
        (words::span(sums.seconds_in(Activity::Sitting) / worn), "sitting a day"),
        (words::span(sums.poor_s / worn), "slouching a day"),
        (words::span(longest_s), "longest sit"),
        (words::count(sums.steps / worn), "steps a day"),
        (words::count(sums.slouches / worn), "slouches a day"),
    ];
    totals::ring_and_figures(ui, sums, figures);
}
