//! A heat map of the days' scores. A day that was not worn is an empty outline, never a low score.

use egui::{Align2, Color32, Rect, Role, Sense, Stroke, StrokeKind, Ui, Vec2, vec2};
use jiff::civil::Date;

use crate::history::{Digest, Length, Overview, Period};
use crate::ui::kit::theme::{Palette, Weight, palette};
use crate::ui::kit::{controls, layout, text};
use crate::words;

const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const LABELS: f32 = 20.0;
const YEAR_WEEKS: f32 = 54.0;
/// The scores at which the colour deepens.
const STEPS: [f32; 3] = [0.5, 0.65, 0.8];

/// For a card of this width.
pub fn height(period: Period, width: f32) -> f32 {
    LABELS
        + match period.length {
            Length::Week => 50.0,
            Length::Month => 6.0 * 42.0,
            Length::Year => (7.0 * (width - 40.0) / YEAR_WEEKS).round(),
        }
}

/// One hue from pale to deep, which reads the same without colour.
fn fill(level: usize, colors: &Palette) -> Color32 {
    colors.card.lerp_to_gamma(colors.button, [0.16, 0.34, 0.55, 1.0][level])
}

fn describe(date: Date, day: Option<&Digest>) -> String {
    let what = match day {
        None => "not worn".into(),
        Some(day) => {
            let score = day
                .totals
                .score()
                .map_or("no score".into(), |score| format!("{} upright", words::percent(score)));
            format!("{score}, worn {}", words::span(day.totals.worn_s()))
        }
    };
    format!("{}: {what}", date.strftime("%A %-d %B"))
}

/// Fills `ui`, and returns the day that was pressed.
pub fn show(ui: &mut Ui, overview: &Overview, today: Date) -> Option<Date> {
    let (colors, period) = (palette(ui), overview.period);
    layout::ends(ui, 26.0, |ui| text::heading(ui, "Days"), legend);
    let room = ui.available_rect_before_wrap();
    let grid = room.with_min_y(room.top() + LABELS);
    let offset = period.first.weekday().to_monday_zero_offset() as usize;
    let is_year = period.length == Length::Year;
    let weeks = (offset + period.each_date().count()).div_ceil(7) as f32;
    let pitch = if is_year { Vec2::splat(grid.width() / YEAR_WEEKS) } else { grid.size() / vec2(7.0, weeks) };
    let label = |ui: &Ui, x: f32, align, name: &str| {
        ui.painter().text(egui::pos2(x, room.top()), align, name, Weight::Regular.at(12.5), colors.muted);
    };
    for (column, name) in WEEKDAYS.into_iter().enumerate().filter(|_| !is_year) {
        label(ui, grid.left() + pitch.x * (column as f32 + 0.5), Align2::CENTER_TOP, name);
    }
    let mut pressed = None;
    for (index, date) in (offset..).zip(period.each_date()) {
        let (weekday, week) = ((index % 7) as f32, (index / 7) as f32);
        let place = if is_year { vec2(week, weekday) } else { vec2(weekday, week) };
        let rect =
            Rect::from_min_size(grid.min + place * pitch, pitch).shrink(if is_year { 1.2 } else { 2.5 });
        if is_year && date.day() == 1 {
            label(ui, rect.left(), Align2::LEFT_TOP, &date.strftime("%b").to_string());
        }
        if cell(ui, rect, date, overview.on(date), date > today, is_year) {
            pressed = Some(date);
        }
    }
    if is_year {
        layout::describe(
            ui,
            room.with_max_y(grid.top()),
            "Calendar of the year. The month view lists each day",
        );
    }
    pressed
}

fn cell(ui: &mut Ui, rect: Rect, date: Date, day: Option<&Digest>, to_come: bool, tiny: bool) -> bool {
    let (colors, radius) = (palette(ui), if tiny { 3.0 } else { 9.0 });
    let score = day.and_then(|day| day.totals.score());
    let level = score.map(|score| STEPS.iter().filter(|&&step| score >= step).count());
    let (ground, edge) = match (level, day) {
        (Some(level), _) => (fill(level, colors), Stroke::NONE),
        (None, Some(_)) => (colors.neutral.wash, Stroke::new(1.0, colors.furniture)),
        (None, None) if to_come => (colors.page, Stroke::NONE),
        (None, None) => (colors.card, Stroke::new(1.0, colors.track)),
    };
    ui.painter().rect(rect, radius, ground, edge, StrokeKind::Inside);
    if !tiny {
        let ink = match level {
            Some(3) => colors.on_button,
            Some(_) => colors.ink,
            None => colors.muted,
        };
        let number = (rect.center() - vec2(0.0, 8.0), Weight::Regular.at(11.5), date.day().to_string());
        let value = score.map_or_else(|| if to_come { "" } else { "–" }.into(), words::percent);
        for (at, font, words) in [number, (rect.center() + vec2(0.0, 7.0), Weight::Semibold.at(13.0), value)]
        {
            ui.painter().text(at, Align2::CENTER_CENTER, words, font, ink);
        }
    }
    if to_come && day.is_none() {
        return false;
    }
    // Tabbing through a whole year would trap the keyboard.
    let response =
        ui.interact(rect, ui.make_persistent_id(date), if tiny { Sense::CLICK } else { Sense::click() });
    controls::announce(ui, &response, Role::Button, &describe(date, day), None);
    response.on_hover_ui(|ui| text::label(ui, &describe(date, day))).clicked()
}

/// Laid out from the right.
fn legend(ui: &mut Ui) {
    let colors = palette(ui);
    let swatch = |ui: &mut Ui, ground, edge| {
        let rect = ui.allocate_space(vec2(12.0, 12.0)).1;
        ui.painter().rect(rect, 3, ground, edge, StrokeKind::Inside);
    };
    ui.spacing_mut().item_spacing.x = 3.0;
    text::small(ui, "80%+");
    (0..4).rev().for_each(|level| swatch(ui, fill(level, colors), Stroke::NONE));
    text::small(ui, "Under 50%");
    ui.add_space(8.0);
    text::small(ui, "Not worn");
    swatch(ui, colors.card, Stroke::new(1.0, colors.furniture));
}
