//! The range-of-motion test, and its results side by side.

use egui::{Grid, Ui};
use plumbline_motion::spine::Move;

use super::patches;
use crate::engine::{Edit, Intent, SpineIntent};
use crate::export::Format;
use crate::training::RangeResult;
use crate::ui::kit::controls::Button;
use crate::ui::kit::{layout, text};
use crate::ui::pages::session::{FileFor, Session};

pub fn show(ui: &mut Ui, session: &mut Session) {
    layout::section(ui, "How far can you move?", |ui| {
        text::body(
            ui,
            "Six gentle moves take about a minute: forward, back, to each side, and a twist each way. Repeat them each week, at the same time of day.",
        );
        let patches = patches::measuring(session).len();
        match patches {
            0 => text::small(ui, "It needs a patch that is connected and calibrated. See Patches."),
            1 => text::small(ui, "One patch cannot tell your hips from your spine, so keep them still."),
            _ => {}
        }
        if Button::primary("Start the test").locked(patches == 0).show(ui) {
            session.send(Intent::Spine(SpineIntent::TestRange));
        }
    });
    let Some(results) = session.view.training.as_ref().map(|it| &it.ranges).filter(|it| !it.is_empty())
    else {
        return;
    };
    layout::section(ui, "Your results", |ui| {
        table(ui, results);
        ui.horizontal(|ui| {
            if Button::new("Export as CSV").small().show(ui) {
                session.choose_file(FileFor::Export(Format::Range));
            }
            if Button::new("Remove the latest").small().show(ui) {
                session.send(Intent::Edit(Edit::RemoveLatestRange));
            }
        });
    });
}

/// The first test, and as many of the latest as fit.
fn table(ui: &mut Ui, all: &[RangeResult]) {
    let Some(latest) = all.last() else { return };
    let mut results: Vec<&RangeResult> =
        all.iter().filter(|result| result.reach.span == latest.reach.span).collect();
    let others = all.len() - results.len();
    let room = ((ui.available_width() / 92.0) as usize).saturating_sub(2).max(2);
    results.drain(1..=results.len().saturating_sub(room));
    Grid::new("ranges").min_col_width(82.0).min_row_height(24.0).show(ui, |ui| {
        text::small(ui, "");
        results.iter().for_each(|result| text::small(ui, &result.date.strftime("%-d %b %y").to_string()));
        text::small(ui, "Change");
        ui.end_row();
        for made in Move::ALL {
            text::small(ui, made.name());
            let degrees: Vec<Option<f32>> =
                results.iter().map(|result| result.reach.degrees[made as usize]).collect();
            degrees
                .iter()
                .for_each(|it| text::label(ui, &it.map_or("–".into(), |angle| format!("{angle:.0}°"))));
            let change = degrees
                .iter()
                .flatten()
                .next()
                .zip(latest.reach.degrees[made as usize])
                .filter(|_| results.len() > 1);
            text::label(ui, &change.map_or("–".into(), |(first, last)| format!("{:+.0}°", last - first)));
            ui.end_row();
        }
    });
    text::small(ui, "A few degrees either way can come from where the patches were stuck.");
    if others > 0 {
        text::small(
            ui,
            "Tests with patches at other places cannot be compared with these. The export has them all.",
        );
    }
}
