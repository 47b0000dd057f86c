//! The bar above the live view and the calibration in a demo or a replay.

use egui::{Ui, vec2};

use super::session::Session;
use crate::engine::{Intent, Mode};
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::theme::{Weight, palette};
use crate::ui::kit::{layout, text};
use crate::wearer::Action;
use crate::words::stopwatch;

const ACTIONS: [(Action, &str); 6] = [
    (Action::SitTall, "Sit tall"),
    (Action::Slouch, "Slouch"),
    (Action::Stand, "Stand"),
    (Action::Walk, "Walk"),
    (Action::Run, "Run"),
    (Action::LieDown, "Lie down"),
];

pub fn show(ui: &mut Ui, session: &mut Session) {
    show_with(ui, session, &ACTIONS);
}

pub fn show_with(ui: &mut Ui, session: &mut Session, actions: &[(Action, &str)]) {
    if session.view.mode == Mode::Bluetooth {
        return;
    }
    let hue = palette(ui).moving;
    let bar = layout::band(ui, 52.0);
    ui.painter().rect_filled(bar, 14, hue.wash);
    let inner = bar.shrink2(vec2(layout::padding(ui), 9.0));
    match &session.view.mode {
        Mode::Demo { doing, .. } => layout::within(ui, inner, |ui| {
            ui.horizontal_centered(|ui| {
                let prompt =
                    if layout::is_compact(ui) { "Tell them to" } else { "Tell the demo’s person to" };
                text::styled(ui, prompt, Weight::Semibold.at(14.0), hue.ink);
                ui.spacing_mut().item_spacing.x = 6.0;
                for &(action, label) in actions {
                    if Button::option(label, action == *doing).show(ui) {
                        session.send(Intent::Direct(action));
                    }
                }
            });
        }),
        Mode::Replay { file_name, played_s, duration_s } => {
            let (position, button) = layout::split(inner, inner.width() - 96.0 - layout::GAP);
            layout::within(ui, position, |ui| {
                ui.spacing_mut().item_spacing.y = 4.0;
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
                let verb = if played_s < duration_s { "Playing" } else { "Finished" };
                let line =
                    format!("{verb} {file_name}, {} of {}", stopwatch(*played_s), stopwatch(*duration_s));
                text::styled(ui, &line, Weight::Semibold.at(14.0), hue.ink);
                let share = *played_s as f32 / (*duration_s).max(1) as f32;
                controls::progress(ui, "Position in the recording", share, hue.solid);
            });
            if layout::within(ui, button, |ui| Button::new("Play again").small().width(96.0).show(ui)) {
                session.send(Intent::ReplayAgain);
            }
        }
        Mode::Bluetooth => {}
    }
    layout::gap(ui);
}
