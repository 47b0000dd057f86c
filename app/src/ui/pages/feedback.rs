//! How and when the patch buzzes.

use egui::{Rect, Ui, vec2};
use plumbline_core::live::Hush;
use plumbline_core::settings::{Pattern, Sensitivity, Settings};

use super::session::{Page, Session};
use super::{connection, quiet};
use crate::engine::{Intent, Mode, Save};
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::slider::slider;
use crate::ui::kit::theme::{Weight, palette};
use crate::ui::kit::{layout, text};

const STRENGTHS_PERCENT: [u16; 10] = [10, 20, 30, 40, 50, 60, 70, 80, 90, 100];
const PULSES_MS: [u16; 10] = [100, 200, 300, 400, 500, 600, 700, 800, 900, 1000];
const DELAYS_S: [u16; 13] = [0, 3, 5, 10, 15, 20, 30, 45, 60, 90, 120, 180, 300];

pub fn show(ui: &mut Ui, session: &mut Session) {
    let (view, colors) = (session.view, palette(ui));
    let Some(patch) = &view.patch else { return connection::fill_page(ui, session) };
    ui.set_max_width(ui.available_width().min(1000.0));
    layout::ends(
        ui,
        44.0,
        |ui| text::title(ui, "Your buzz"),
        |ui| {
            test_buzz(ui, session);
            save_status(ui, session);
        },
    );
    layout::gap(ui);
    if let Save::Failed(cause) = &view.settings_save {
        layout::note(ui, colors.fault, "The change was not confirmed", cause);
        layout::gap(ui);
    }

    let buzzing = session.buzzing_s.is_some();
    session.draft.edit(patch.settings, |settings| {
        layout::card(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            controls::switch(ui, "Buzz when I slouch", &mut settings.enabled);
            text::small(
                ui,
                match settings.enabled {
                    true => "The patch keeps these settings, and buzzes with no computer near.",
                    false => "The patch stays quiet, and still keeps your history.",
                },
            );
        });
        layout::gap(ui);
        let row = layout::band(ui, 312.0);
        let (left, right) =
            layout::split(row, (row.width() - layout::GAP) * if layout::is_compact(ui) { 0.54 } else { 0.5 });
        layout::card_at(ui, left, colors.card, |ui| feel(ui, settings, buzzing));
        layout::card_at(ui, right, colors.card, |ui| timing(ui, settings));
    });
    layout::gap(ui);
    quiet::show(ui, patch.settings, session);
    if view.mode != Mode::Bluetooth && Button::new("Restart the patch").small().show(ui) {
        session.send(Intent::RestartVirtualPatch);
    }
}

/// The two settings that are changed most, for the live page.
pub fn quick_controls(ui: &mut Ui, session: &mut Session) {
    let view = session.view;
    layout::ends(ui, 22.0, |ui| text::heading(ui, "Feedback"), |ui| save_status(ui, session));
    let Some(patch) = &view.patch else {
        return text::body(ui, "The patch keeps its own settings. You can change them once it is connected.");
    };
    ui.spacing_mut().item_spacing.y = ((ui.available_height() - 134.0) / 3.0).max(4.0).floor();
    ui.add_space(ui.spacing().item_spacing.y - 6.0);
    let (mut test, mut snooze) = (false, false);
    let snoozed = view.live.is_some_and(|live| live.hush == Hush::Snoozed);
    session.draft.edit(patch.settings, |settings| {
        strength(ui, settings);
        delay(ui, settings);
        let width = (ui.available_width() - ui.spacing().item_spacing.x) / 2.0;
        ui.horizontal(|ui| {
            test = Button::primary("Test buzz").width(width).show(ui);
            match settings.enabled {
                true => {
                    snooze = Button::new(if snoozed { "Wake up" } else { "Snooze 1 h" }).width(width).show(ui)
                }
                false => settings.enabled = Button::new("Turn on").width(width).show(ui),
            }
        });
    });
    session.intents.extend(test.then_some(Intent::TestBuzz));
    session.intents.extend(snooze.then_some(Intent::Snooze(if snoozed { 0 } else { 60 })));
}

fn test_buzz(ui: &mut Ui, session: &mut Session) {
    if Button::primary("Test buzz").show(ui) {
        session.send(Intent::TestBuzz);
    }
    if session.buzzing_s.is_some() {
        text::styled(ui, "Buzzing", Weight::Semibold.at(14.0), palette(ui).poor.ink);
        ui.ctx().request_repaint_after_secs(0.2);
    }
}

fn save_status(ui: &mut Ui, session: &Session) {
    let colors = palette(ui);
    let hushed = session.view.live.as_ref().and_then(quiet::status).filter(|_| session.page == Page::Live);
    let (status, color) = match &session.view.settings_save {
        _ if session.draft.is_pending() => ("Saving…", colors.muted),
        Save::Saving => ("Saving…", colors.muted),
        Save::Saved | Save::Untouched if let Some(hushed) = &hushed => (hushed.as_str(), colors.moving.ink),
        Save::Saved => ("Saved on the patch", colors.good.ink),
        Save::Failed(_) => ("Not saved", colors.fault.ink),
        Save::Untouched => ("", colors.muted),
    };
    let response = text::styled(ui, status, Weight::Medium.at(13.5), color);
    if let Save::Failed(cause) = &session.view.settings_save {
        response.on_hover_text(cause);
    }
}

fn spread_out(ui: &mut Ui) {
    ui.spacing_mut().item_spacing.y = 9.0;
}

fn feel(ui: &mut Ui, settings: &mut Settings, buzzing: bool) {
    spread_out(ui);
    text::heading(ui, "How it feels");
    strength(ui, settings);
    slider(ui, "Pulse length", &mut settings.pulse_ms, &PULSES_MS, |ms| {
        format!("{} s", f32::from(ms) / 1000.0)
    });
    text::label(ui, "Pattern");
    controls::choice(ui, &mut settings.pattern, Pattern::ALL, |pattern| match pattern {
        Pattern::Double => "Double",
        Pattern::Triple => "Triple",
        Pattern::Rising => "Rising",
        _ => "Single",
    });
    sketch_pulses(ui, settings, buzzing);
}

fn timing(ui: &mut Ui, settings: &mut Settings) {
    spread_out(ui);
    text::heading(ui, "When it buzzes");
    delay(ui, settings);
    text::small(
        ui,
        "A longer wait lets you tie a shoe or reach for a shelf in peace. Buzzes that you ignore come ever more rarely.",
    );
    ui.add_space(6.0);
    text::label(ui, "Sensitivity");
    controls::choice(ui, &mut settings.sensitivity, Sensitivity::ALL, |sensitivity| match sensitivity {
        Sensitivity::Relaxed => "Relaxed",
        Sensitivity::Strict => "Strict",
        _ => "Balanced",
    });
    text::small(
        ui,
        match settings.sensitivity {
            Sensitivity::Relaxed => "Only a deep slouch counts. Good for the first days.",
            Sensitivity::Strict => "Even a slight slouch counts.",
            _ => "A clear slouch counts, and small shifts do not.",
        },
    );
}

fn strength(ui: &mut Ui, settings: &mut Settings) {
    let mut percent = settings.intensity_percent.into();
    slider(ui, "Strength", &mut percent, &STRENGTHS_PERCENT, |percent| match percent {
        ..=40 => format!("Gentle, {percent}%"),
        41..=70 => format!("Medium, {percent}%"),
        _ => format!("Strong, {percent}%"),
    });
    settings.intensity_percent = percent as u8;
}

fn delay(ui: &mut Ui, settings: &mut Settings) {
    slider(ui, "Wait before buzzing", &mut settings.delay_s, &DELAYS_S, |seconds| match seconds {
        0 => "Instant".into(),
        _ if seconds % 60 == 0 => format!("{} min", seconds / 60),
        _ => format!("{seconds} s"),
    });
}

/// One buzz as blocks: taller is stronger, and wider is longer.
fn sketch_pulses(ui: &mut Ui, settings: &Settings, buzzing: bool) {
    let colors = palette(ui);
    let rect = ui.available_rect_before_wrap();
    let hue = if buzzing { colors.poor } else { colors.good };
    let shares: &[f32] = match settings.pattern {
        Pattern::Double => &[1.0, 1.0],
        Pattern::Triple => &[1.0, 1.0, 1.0],
        Pattern::Rising => &[0.5, 0.75, 1.0],
        _ => &[1.0],
    };
    ui.painter().rect_filled(rect, 12, colors.page);
    let width = (rect.width() - 60.0) / 3.0 * f32::from(settings.pulse_ms) / 1000.0;
    for (index, share) in shares.iter().enumerate() {
        let height = 3.0 + (rect.height() - 18.0) * share * f32::from(settings.intensity_percent) / 100.0;
        let offset = (index as f32 - (shares.len() - 1) as f32 / 2.0) * (width + 14.0);
        let pulse = Rect::from_center_size(rect.center() + vec2(offset, 0.0), vec2(width, height));
        ui.painter().rect_filled(pulse, 5, hue.solid);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_slider_spans_exactly_what_the_patch_allows() {
        let span = |stops: &[u16]| stops[0]..=stops[stops.len() - 1];
        let (weakest, strongest) = Settings::INTENSITY_PERCENT.into_inner();
        assert_eq!(span(&STRENGTHS_PERCENT), weakest.into()..=strongest.into());
        assert_eq!(span(&PULSES_MS), Settings::PULSE_MS);
        assert_eq!(span(&DELAYS_S), Settings::DELAY_S);
    }
}
