//! The few sizes of type that the window uses.

use egui::{Color32, FontId, Label, Response, RichText, Ui};

use super::theme::{Weight, palette};

pub fn styled(ui: &mut Ui, text: &str, font: FontId, color: Color32) -> Response {
    ui.add(Label::new(RichText::new(text).font(font).color(color)))
}

/// The one headline of a screen.
pub fn title(ui: &mut Ui, text: &str) {
    let size = if ui.max_rect().width() < 330.0 { 22.0 } else { 28.0 };
    styled(ui, text, Weight::Bold.at(size), palette(ui).ink);
}

pub fn heading(ui: &mut Ui, text: &str) {
    styled(ui, text, Weight::Semibold.at(17.0), palette(ui).ink);
}

pub fn label(ui: &mut Ui, text: &str) {
    styled(ui, text, Weight::Medium.at(14.5), palette(ui).ink);
}

pub fn body(ui: &mut Ui, text: &str) {
    let text = RichText::new(text).font(Weight::Regular.at(15.5)).line_height(Some(22.0));
    ui.add(Label::new(text.color(palette(ui).muted)).wrap());
}

pub fn small(ui: &mut Ui, text: &str) {
    styled(ui, text, Weight::Regular.at(13.0), palette(ui).muted);
}

/// A number with what it counts beneath it.
pub fn figure(ui: &mut Ui, value: &str, caption: &str) {
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        let size = if ui.max_rect().width() < 120.0 { 16.0 } else { 19.0 };
        styled(ui, value, Weight::Semibold.at(size), palette(ui).ink);
        small(ui, caption);
    });
}
