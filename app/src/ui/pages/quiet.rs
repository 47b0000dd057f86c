//! Snooze, quiet hours and reminders to stand, all of which the patch does alone.

use egui::{Ui, vec2};
use plumbline_core::live::{Hush, Live};
use plumbline_core::settings::Settings;

use super::session::Session;
use crate::engine::Intent;
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::slider::slider;
use crate::ui::kit::{layout, text};
use crate::words;

const SITS_MIN: [u16; 8] = [0, 20, 30, 45, 60, 90, 120, 240];

pub fn status(live: &Live) -> Option<String> {
    match live.hush {
        Hush::Snoozed => Some(format!("Snoozed for {}", words::span(u32::from(live.snooze_left_min) * 60))),
        Hush::QuietHours => Some("Quiet hours".into()),
        Hush::Training => Some("Training has the buzz".into()),
        _ => None,
    }
}

pub fn show(ui: &mut Ui, confirmed: Settings, session: &mut Session) {
    layout::two_columns(ui, |ui, column| {
        if column == 1 {
            layout::card(ui, |ui| session.draft.edit(confirmed, |settings| quiet_hours(ui, settings)));
            return layout::gap(ui);
        }
        layout::section(ui, "Snooze", |ui| snooze(ui, session));
        layout::card(ui, |ui| session.draft.edit(confirmed, |settings| reminder(ui, settings)));
        layout::gap(ui);
    });
}

fn snooze(ui: &mut Ui, session: &mut Session) {
    let snoozed = session.view.live.filter(|live| live.hush == Hush::Snoozed);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(6.0, 6.0);
        for minutes in [30, 60, 120, 480] {
            let label = words::span(u32::from(minutes) * 60);
            if Button::new(&label).named(&format!("Snooze for {label}")).small().show(ui) {
                session.send(Intent::Snooze(minutes));
            }
        }
        if snoozed.is_some() && Button::new("Wake up").small().show(ui) {
            session.send(Intent::Snooze(0));
        }
    });
    let tip =
        "Away from the computer, tap the patch three times just after a buzz. It keeps quiet for an hour.";
    text::small(ui, snoozed.as_ref().and_then(status).as_deref().unwrap_or(tip));
}

fn reminder(ui: &mut Ui, settings: &mut Settings) {
    slider(ui, "Remind me to stand", &mut settings.remind_after_min, &SITS_MIN, |minutes| match minutes {
        0 => "Never".into(),
        _ => format!("After sitting for {}", words::span(u32::from(minutes) * 60)),
    });
}

fn quiet_hours(ui: &mut Ui, settings: &mut Settings) {
    controls::switch(ui, "Quiet hours", &mut settings.quiet_hours);
    let half_hours: [u16; 48] = std::array::from_fn(|index| index as u16 * 30);
    ui.add_enabled_ui(settings.quiet_hours, |ui| {
        slider(ui, "From", &mut settings.quiet_from_min, &half_hours, words::minute_of_day);
        slider(ui, "Until", &mut settings.quiet_until_min, &half_hours, words::minute_of_day);
    });
    let never = settings.quiet_from_min == settings.quiet_until_min;
    text::small(
        ui,
        if never {
            "The two times are the same, so it is never quiet."
        } else {
            "No buzzes or reminders, every day. History is still kept."
        },
    );
    if settings.rare_hours != 0 {
        text::small(ui, &format!("The coach has made buzzes rarer {}.", words::hours(settings.rare_hours)));
        if Button::new("Treat all hours alike").small().show(ui) {
            settings.rare_hours = 0;
        }
    }
}
