//! Getting data out and in: exports, backups, recordings, and deleting it all.

use egui::Ui;

use super::session::{FileFor, Session};
use crate::engine::{Chore, Intent, Mode};
use crate::export::Format;
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::{layout, text};
use crate::words;

#[derive(Clone, Copy, PartialEq)]
enum Question {
    Restore,
    Delete,
}

#[derive(Default)]
pub struct DataPage {
    asking: Option<Question>,
}

impl DataPage {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        layout::page_title(ui, if session.view.busy { "Working…" } else { "Your data" }, 1100.0);
        layout::two_columns(ui, |ui, column| {
            if column == 1 {
                layout::section(ui, "Try a recording", |ui| open_recording(ui, session));
                return layout::section(ui, "Record raw samples", |ui| record(ui, session));
            }
            ui.add_enabled_ui(!session.view.busy, |ui| {
                layout::section(ui, "Take it with you", |ui| export(ui, session));
                layout::card(ui, |ui| self.upkeep(ui, session));
                layout::gap(ui);
            });
        });
    }

    fn upkeep(&mut self, ui: &mut Ui, session: &mut Session) {
        ui.spacing_mut().item_spacing.y = 10.0;
        let Some(question) = self.asking else {
            let real = session.view.mode == Mode::Bluetooth;
            text::heading(ui, "Keep it safe");
            text::body(
                ui,
                "Everything stays on this computer, unless you share it under Friends. A backup is one file, with your history, diary and goals.",
            );
            ui.horizontal_wrapped(|ui| {
                file_button(ui, "Back up", FileFor::Backup, session);
                for (label, question) in
                    [("Restore", Question::Restore), ("Delete everything", Question::Delete)]
                {
                    if Button::new(label).small().locked(!real).show(ui) {
                        self.asking = Some(question);
                    }
                }
            });
            if !real {
                text::small(
                    ui,
                    "Restoring and deleting are for your own history. Press “Use a real patch” first.",
                );
            }
            return;
        };
        let (heading, warning, yes) = match question {
            Question::Restore => (
                "Restore a backup?",
                "It replaces your history, diary and goals. What you have now is kept beside them, as history-before-restore.sqlite3.",
                "Choose the backup",
            ),
            Question::Delete => (
                "Delete everything?",
                "Your history, diary, goals and rewards go for good. Backups, exports and any copy on a hub stay where they are. The patch keeps its own last two months until a factory reset.",
                "Delete it all",
            ),
        };
        if let Some(go_on) = controls::confirm(ui, heading, warning, ["Keep everything", yes]) {
            match question {
                Question::Restore if go_on => session.choose_file(FileFor::Restore),
                Question::Delete if go_on => session.send(Intent::Chore(Chore::DeleteEverything)),
                _ => {}
            }
            self.asking = None;
        }
    }
}

fn file_button(ui: &mut Ui, label: &str, purpose: FileFor, session: &mut Session) {
    if Button::new(label).small().show(ui) {
        session.choose_file(purpose);
    }
}

fn export(ui: &mut Ui, session: &mut Session) {
    text::body(
        ui,
        "The report is one page on the last four weeks, with your diary. Open it in a browser to print it.",
    );
    if Button::primary("Report for a clinician").show(ui) {
        session.choose_file(FileFor::Export(Format::Report));
    }
    ui.horizontal_wrapped(|ui| {
        for (label, format) in
            [("Days as CSV", Format::Csv), ("Minutes as CSV", Format::Minutes), ("All as JSON", Format::Json)]
        {
            file_button(ui, label, FileFor::Export(format), session);
        }
    });
}

fn open_recording(ui: &mut Ui, session: &mut Session) {
    text::body(
        ui,
        "A phone can stand in for the patch. Fix it to your back, record its acceleration with gravity, walk for half a minute, then sit and slouch. Export that as CSV.",
    );
    text::small(
        ui,
        "It reads phyphox, Sensor Logger, Physics Toolbox, ActiGraph and MetaWear. You can also drop the file on this window. Your history is not touched.",
    );
    file_button(ui, "Open a recording", FileFor::Replay, session);
}

fn record(ui: &mut Ui, session: &mut Session) {
    match session.view.recorded_s {
        Some(seconds) => {
            text::body(ui, &format!("Recording: {}. Keep the patch in reach.", words::stopwatch(seconds)));
            if Button::primary("Stop recording").show(ui) {
                session.send(Intent::StopRecording);
            }
        }
        None if session.view.patch.is_none() => {
            text::body(ui, "Connect the patch to save what its sensor reads.")
        }
        None => {
            text::body(
                ui,
                "Save what the patch’s sensor reads, as CSV, for up to a day. It uses more battery.",
            );
            file_button(ui, "Start recording", FileFor::RawSamples, session);
        }
    }
}
