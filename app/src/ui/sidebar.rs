//! The list of pages, and the state of the link, which every page shows.

use egui::{Align2, Rect, ScrollArea, Ui, vec2};

use super::kit::controls::{self, Button};
use super::kit::theme::{Weight, palette};
use super::kit::{layout, shapes, text};
use super::pages::{Page, Session};
use crate::desktop::Alerts;
use crate::engine::{Intent, LinkState, Mode, View};
use crate::words;

pub fn show(ui: &mut Ui, rect: Rect, session: &mut Session) {
    ui.painter().rect_filled(rect, 0, palette(ui).card);
    let is_low = rect.height() < 740.0;
    let inner = rect.shrink(if layout::is_compact(ui) || is_low { 10.0 } else { 16.0 });
    let status = inner.with_min_y(inner.bottom() - 84.0);
    let pretend = match session.view.mode {
        Mode::Bluetooth => None,
        Mode::Demo { .. } => Some("Demo: all simulated"),
        Mode::Replay { .. } => Some("Replay of a file"),
    };
    let badge = status.with_min_y(status.top() - 78.0).with_max_y(status.top() - 8.0);
    let list = inner.with_max_y(if pretend.is_some() { badge.top() } else { status.top() } - 6.0);
    layout::within(ui, list, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        if rect.height() >= 620.0 {
            logo(ui, if is_low { 44.0 } else { 64.0 });
        }
        let (tabs, gap) = (Page::GROUPS.concat().len() as f32, if is_low { 6.0 } else { 14.0 });
        let height = ((ui.available_height() - 2.0 * gap - 6.0) / tabs).floor().clamp(23.0, 40.0);
        ScrollArea::vertical().content_margin(3).show(ui, |ui| {
            for (index, group) in Page::GROUPS.into_iter().enumerate() {
                ui.add_space(if index > 0 { gap } else { 0.0 });
                for &page in group {
                    if controls::tab(ui, page.name(), page == session.page, height) {
                        session.page = page;
                    }
                }
            }
        });
    });

    link_status(ui, status, session.view);
    let Some(name) = pretend else { return };
    let hue = palette(ui).moving;
    ui.painter().rect_filled(badge, 12, hue.wash);
    layout::within(ui, badge.shrink(7.0), |ui| {
        ui.spacing_mut().item_spacing.y = 5.0;
        ui.vertical_centered(|ui| text::styled(ui, name, Weight::Semibold.at(13.0), hue.ink));
        if Button::new("Use a real patch").small().width(ui.available_width()).show(ui) {
            session.send(Intent::UseBluetooth);
        }
    });
}

fn logo(ui: &mut Ui, height: f32) {
    let colors = palette(ui);
    let left = layout::band(ui, height).left_center() + vec2(20.0, -3.0);
    shapes::round_line(ui.painter(), vec![left - vec2(0.0, 18.0), left], 2.2, colors.ink);
    shapes::plumb_bob(ui.painter(), left - vec2(0.0, 4.0), 20.0, colors.good.solid);
    ui.painter().text(
        left + vec2(18.0, 0.0),
        Align2::LEFT_CENTER,
        "Plumbline",
        Weight::Bold.at(20.0),
        colors.ink,
    );
}

fn link_status(ui: &mut Ui, rect: Rect, view: &View) {
    let colors = palette(ui);
    let (hue, status, detail) = match &view.link {
        LinkState::Connected => {
            let calibration = view.patch.as_ref().and_then(|patch| patch.calibration);
            (
                colors.good,
                "Connected",
                calibration.map_or("Not calibrated", |worn| words::placement(worn.placement)),
            )
        }
        LinkState::Starting => (colors.neutral, "Starting", ""),
        LinkState::Unavailable(_) => (colors.fault, "No Bluetooth", "History still works"),
        LinkState::Choosing { .. } => (colors.neutral, "No patch yet", "Looking for one"),
        LinkState::Connecting { name } => (colors.moving, "Connecting", name.as_str()),
        LinkState::Reconnecting { .. } if view.mode != Mode::Bluetooth => (colors.moving, "Restarting", ""),
        LinkState::Reconnecting { cause, .. } if cause.is_about_pairing() => {
            (colors.moving, "Not paired", "Waiting to pair")
        }
        LinkState::Reconnecting { .. } => (colors.poor, "Out of reach", "Trying again"),
    };
    ui.painter().rect_filled(rect, 12, colors.page);
    layout::within(ui, rect.shrink(12.0), |ui| {
        ui.spacing_mut().item_spacing = vec2(8.0, 4.0);
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
        ui.horizontal(|ui| {
            controls::dot(ui, hue.solid);
            text::styled(ui, status, Weight::Semibold.at(14.0), colors.ink);
        });
        text::small(ui, detail);
        let Some(battery) = view.live.and_then(|live| live.battery) else { return };
        let (prefix, color) = match battery.percent {
            _ if battery.charging => ("Charging,", colors.muted),
            ..=Alerts::LOW_BATTERY_PERCENT => ("Battery low,", colors.fault.ink),
            _ => ("Battery", colors.muted),
        };
        text::styled(ui, &format!("{prefix} {}%", battery.percent), Weight::Regular.at(13.0), color);
    });
}
