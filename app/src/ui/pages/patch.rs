//! The patch itself: its health, its firmware, and parting with it.

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, TryRecvError, channel};

use egui::Ui;
use plumbline_core::health::Health;

use super::connection;
use super::session::Session;
use crate::engine::{Intent, Mode, PatchView, UpdateState};
use crate::health_words;
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::theme::palette;
use crate::ui::kit::{layout, text};
use crate::ui::words;

#[derive(Default)]
pub struct PatchPage {
    /// The system's file dialog, while it is open.
    dialog: Option<Receiver<PathBuf>>,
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
        ui.set_max_width(ui.available_width().min(760.0));
        layout::ends(ui, 44.0, |ui| text::title(ui, &patch.name), |_| {});
        layout::gap(ui);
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
        if Button::primary("Update from a file").show(ui) && self.dialog.is_none() {
            self.dialog = Some(open_dialog(ui));
        }
        let dropped = ui.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()));
        session.intents.extend(self.chosen_file().or(dropped).map(Intent::UpdateFirmware));
    }

    fn chosen_file(&mut self) -> Option<PathBuf> {
        let answer = self.dialog.as_ref()?.try_recv();
        if answer != Err(TryRecvError::Empty) {
            self.dialog = None;
        }
        answer.ok()
    }

    fn parting_card(&mut self, ui: &mut Ui, session: &mut Session) {
        if self.confirming_reset {
            text::heading(ui, "Erase this patch?");
            text::body(
                ui,
                "Its calibration, settings, log and pairings go for good. Its history is copied to this computer first, and stays here.",
            );
            ui.horizontal(|ui| {
                self.confirming_reset = !Button::primary("Keep everything").show(ui);
                if Button::new("Erase the patch").show(ui) {
                    self.confirming_reset = false;
                    session.send(Intent::FactoryReset);
                }
            });
            return;
        }
        text::heading(ui, "Start again");
        text::body(
            ui,
            "Forgetting a patch removes its pairing from this computer. A factory reset also erases the patch, for a new owner. Your history stays either way.",
        );
        ui.horizontal(|ui| {
            if session.view.mode == Mode::Bluetooth && Button::new("Forget this patch").show(ui) {
                session.send(Intent::ForgetPatch);
            }
            self.confirming_reset = Button::new("Factory reset").show(ui);
        });
    }
}

/// macOS needs the dialog made on this thread. It is waited for on another, so the window stays alive.
fn open_dialog(ui: &Ui) -> Receiver<PathBuf> {
    let dialog = rfd::AsyncFileDialog::new().add_filter("Plumbline firmware", &["update"]).pick_file();
    let ((sender, receiver), ctx) = (channel(), ui.ctx().clone());
    std::thread::spawn(move || {
        if let Some(file) = futures::executor::block_on(dialog) {
            _ = sender.send(file.path().to_owned());
            ctx.request_repaint();
        }
    });
    receiver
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
