//! How the app looks, and how it behaves on the desktop.

use egui::Ui;

use super::session::{Errand, Session};
use crate::desktop::{Appearance, Preferences};
use crate::ui::kit::controls::{self, Button, explained_switch};
use crate::ui::kit::{layout, text};

pub fn show(ui: &mut Ui, session: &mut Session) {
    layout::page_title(ui, "Preferences", 1100.0);
    layout::two_columns(ui, |ui, column| match column {
        0 => layout::section(ui, "How it looks", |ui| looks(ui, session.preferences)),
        _ => layout::section(ui, "On your desktop", |ui| desktop(ui, session)),
    });
}

fn looks(ui: &mut Ui, preferences: &mut Preferences) {
    text::label(ui, "Theme");
    let appearances = [Appearance::System, Appearance::Light, Appearance::Dark];
    controls::choice(ui, &mut preferences.appearance, &appearances, |appearance| match appearance {
        Appearance::System => "As the system",
        Appearance::Light => "Light",
        Appearance::Dark => "Dark",
    });
    text::label(ui, "Size");
    controls::choice(ui, &mut preferences.zoom_percent, &[80, 100, 125, 150], |percent| match percent {
        ..100 => "Small",
        100 => "Usual",
        101..=125 => "Large",
        _ => "Larger",
    });
    explained_switch(
        ui,
        "Colour-blind palette",
        "Blue for upright and amber for slouching.",
        &mut preferences.colour_blind,
    );
    explained_switch(
        ui,
        "Reduce motion",
        "The character changes pose at once, and does not stride.",
        &mut preferences.reduced_motion,
    );
}

fn desktop(ui: &mut Ui, session: &mut Session) {
    let preferences = &mut *session.preferences;
    let chimed = preferences.chime;
    for (label, about, on) in [
        (
            "Small character on top",
            "It stays above other windows. Drag it anywhere.",
            &mut preferences.small_avatar,
        ),
        (
            "Notifications",
            "For a long sit, a low battery, a reward or a change by the coach.",
            &mut preferences.notifications,
        ),
        ("Chime with each buzz", "A soft sound from this computer.", &mut preferences.chime),
        (
            "Keep syncing when closed",
            "Bring it back from the tray, or by starting Plumbline again.",
            &mut preferences.keep_running,
        ),
        ("Start at login", "It starts out of sight, and syncs.", &mut preferences.start_at_login),
    ] {
        explained_switch(ui, label, about, on);
    }
    if preferences.chime && !chimed {
        session.errand = Some(Errand::Chime);
    }
    if Button::new("Quit Plumbline").small().show(ui) {
        session.errand = Some(Errand::Quit);
    }
}
