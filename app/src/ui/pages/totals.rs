//! A day's score and counts.

use egui::{Align2, Rect, Ui, vec2};

use crate::history::Totals;
use crate::ui::kit::theme::{Weight, palette};
use crate::ui::kit::{layout, shapes, text};
use crate::words;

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

/// Fills `ui` with the score, six figures, and how the buzzes were answered.
pub fn ring_and_figures(ui: &mut Ui, sums: &Totals, figures: [(String, &str); 6]) {
    let room = ui.max_rect();
    let size = room.height().min(room.width() * 0.18).floor();
    score_ring(
        ui,
        Rect::from_center_size(room.left_center() + vec2(size / 2.0, 0.0), vec2(size, size)),
        sums,
    );
    let [a, b, c, d, e, f] = figures;
    let answered = match sums.buzzes {
        0 => ("None".into(), "buzzes"),
        buzzes => (format!("{} of {}", words::count(sums.answered), words::count(buzzes)), "buzzes answered"),
    };
    let quickly = (sums.mean_answer_s().map_or("–".into(), |seconds| format!("{seconds:.1} s")), "to answer");
    let grid = room.with_min_x(room.left() + size + room.width() * 0.04).shrink2(vec2(0.0, 10.0));
    let cell = grid.size() / vec2(4.0, 2.0);
    for (index, (value, caption)) in [a, b, c, d, e, f, answered, quickly].into_iter().enumerate() {
        let corner = grid.min + vec2((index % 4) as f32 * cell.x, (index / 4) as f32 * (cell.y + 10.0));
        layout::within(ui, Rect::from_min_size(corner.round(), cell), |ui| text::figure(ui, &value, caption));
    }
}
