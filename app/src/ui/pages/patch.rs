//! The patch itself: its health, its firmware, and parting with it.

use egui::Ui;
use plumbline_core::health::Health;

use super::connection;
use super::session::{FileFor, Session};
use crate::engine::{Intent, Mode, PatchView, UpdateState};
use crate::health_words;
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::theme::palette;
use crate::ui::kit::{layout, text};
use crate::words;

#[derive(Default)]
pub struct PatchPage {
    confirming_reset: bool,
}

impl PatchPage {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let view = session.view;
        let Some(patch) = &view.patch else {
            self.confirming_reset = false;
            update_outcome(ui, &view.update);
            return connection::fill_page(ui, session);
        };
        layout::page_title(ui, &patch.name, 760.0);
        update_outcome(ui, &view.update);
        if let Some(health) = &view.health {
            layout::card(ui, |ui| health_card(ui, health));
            layout::gap(ui);
        }
        layout::card(ui, |ui| self.firmware_card(ui, patch, session));
        layout::gap(ui);
        layout::card(ui, |ui| self.parting_card(ui, session));
    }

    fn firmware_card(&mut self, ui: &mut Ui, patch: &PatchView, session: &mut Session) {
        text::heading(ui, &format!("Firmware {}", patch.firmware));
        if session.view.mode != Mode::Bluetooth {
            return text::body(ui, "A real patch is updated here. A virtual one runs the app's own code.");
        }
        if let UpdateState::Sending { sent, total } = session.view.update {
            let share = sent as f32 / total.max(1) as f32;
            text::body(ui, &format!("Sending the update: {}. Keep the patch close.", words::percent(share)));
            controls::progress(ui, "Update sent", share, palette(ui).moving.solid);
            if Button::new("Cancel the update").small().show(ui) {
                session.send(Intent::CancelUpdate);
            }
            return;
        }
        text::body(
            ui,
            "Choose a plumbline.update file, or drop one on this page. Your settings and history stay, and if the update fails the patch keeps the firmware that it has.",
        );
        if Button::primary("Update from a file").show(ui) {
            session.choose_file(FileFor::Update);
        }
    }

    fn parting_card(&mut self, ui: &mut Ui, session: &mut Session) {
        if self.confirming_reset {
            let warning = "Its calibration, settings, log and pairings go for good. Its history is copied to this computer first, and stays here.";
            let answer =
                controls::confirm(ui, "Erase this patch?", warning, ["Keep everything", "Erase the patch"]);
            self.confirming_reset = answer.is_none();
            if answer == Some(true) {
                session.send(Intent::FactoryReset);
            }
            return;
        }
        text::heading(ui, "Start again");
        text::body(
            ui,
            "Forgetting a patch removes its pairing from this computer. A factory reset also erases the patch, for a new owner. Your history stays either way.",
        );
        ui.horizontal(|ui| {
            if Button::new("Forget this patch").locked(session.view.mode != Mode::Bluetooth).show(ui) {
                session.send(Intent::ForgetPatch);
            }
            self.confirming_reset = Button::new("Factory reset").show(ui);
        });
    }
}

fn health_card(ui: &mut Ui, health: &Health) {
    let faultless = health.faults.iter().next().is_none();
    text::heading(ui, if faultless { "No faults" } else { "Faults since it was new" });
    for (fault, count) in health.faults.iter() {
        let times = format!("{} {}", words::count(count), words::plural(count, "time", "times"));
        layout::ends(
            ui,
            20.0,
            |ui| text::label(ui, health_words::fault(fault).1),
            |ui| text::small(ui, &times),
        );
    }
    text::body(ui, &format!("Why it last started: {}.", health_words::reset_reason(health.reset_reason).1));
}

fn update_outcome(ui: &mut Ui, update: &UpdateState) {
    let colors = palette(ui);
    match update {
        UpdateState::None | UpdateState::Sending { .. } => return,
        UpdateState::Installing { version } => {
            let detail = "The patch is restarting, and reconnects by itself. This can take a minute or two.";
            layout::note(ui, colors.moving, &format!("Installing firmware {version}"), detail);
        }
        UpdateState::Installed { version } => layout::note(
            ui,
            colors.good,
            &format!("The patch now runs firmware {version}"),
            "It is on trial for its first minute: a reset in that time puts the old one back.",
        ),
        UpdateState::Failed(cause) => layout::note(ui, colors.fault, "The firmware was not updated", cause),
    }
    layout::gap(ui);
}
