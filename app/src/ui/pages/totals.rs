//! A day's score and counts.

use egui::{Align2, Rect, Ui, vec2};

use crate::history::Totals;
use crate::ui::kit::theme::{Weight, palette};
use crate::ui::kit::{layout, shapes, text};
use crate::ui::words;

pub fn score_ring(ui: &mut Ui, rect: Rect, totals: &Totals) {
    let (colors, size, score) = (palette(ui), rect.width(), totals.score());
    shapes::ring(ui.painter(), rect, size / 10.0, score.unwrap_or(0.0), [colors.good.solid, colors.track]);
    let (value, caption) =
        score.map_or(("–".into(), "no score"), |score| (words::percent(score), "upright"));
    let middle = rect.center() + vec2(0.0, size * 0.06);
    ui.painter().text(
        middle,
        Align2::CENTER_BOTTOM,
        &value,
        Weight::Bold.at((size * 0.21).round()),
        colors.ink,
    );
    ui.painter().text(middle, Align2::CENTER_TOP, caption, Weight::Regular.at(13.0), colors.muted);
    layout::describe(ui, rect, &format!("Score: {value} {caption}"));
}

pub fn steps(ui: &mut Ui, totals: &Totals) {
    text::figure(ui, &words::count(totals.steps), words::plural(totals.steps, "step", "steps"));
}

pub fn buzzes(ui: &mut Ui, totals: &Totals) {
    let mut caption = words::plural(totals.buzzes, "buzz", "buzzes").to_owned();
    if totals.buzzes > 0 && ui.available_width() >= 132.0 {
        caption += &format!(", {} answered", totals.answered);
    }
    text::figure(ui, &words::count(totals.buzzes), &caption);
}
