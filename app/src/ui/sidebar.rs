//! The list of pages, and the state of the link, which every page shows.

use egui::{Align2, Rect, Ui, vec2};

use super::kit::controls::{self, Button};
use super::kit::theme::{Weight, palette};
use super::kit::{layout, shapes, text};
use super::pages::{Page, Session};
use super::words;
use crate::engine::{Intent, LinkState, Mode, View};

const LOW_BATTERY_PERCENT: u8 = 15;

pub fn show(ui: &mut Ui, rect: Rect, session: &mut Session) {
    ui.painter().rect_filled(rect, 0, palette(ui).card);
    let inner = rect.shrink(if layout::is_compact(ui) { 10.0 } else { 16.0 });
    layout::within(ui, inner, |ui| {
        ui.spacing_mut().item_spacing.y = 5.0;
        logo(ui);
        for page in Page::ALL {
            if controls::tab(ui, page.name(), page == session.page) {
                session.page = page;
            }
        }
    });

    let status = inner.with_min_y(inner.bottom() - 84.0);
    link_status(ui, status, session.view);
    let (name, explanation) = match session.view.mode {
        Mode::Bluetooth => return,
        Mode::Demo { .. } => ("Demo", "A simulated person and patch"),
        Mode::Replay { .. } => ("Replay", "A recording on a virtual patch"),
    };
    let badge = status.with_min_y(status.top() - 128.0).with_max_y(status.top() - 10.0);
    let hue = palette(ui).moving;
    ui.painter().rect_filled(badge, 12, hue.wash);
    layout::within(ui, badge.shrink(12.0), |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        text::styled(ui, name, Weight::Semibold.at(14.0), hue.ink);
        text::small(ui, explanation);
    });
    layout::within(ui, badge.shrink(10.0).with_min_y(badge.bottom() - 44.0), |ui| {
        if Button::new("Use a real patch").small().width(ui.available_width()).show(ui) {
            session.send(Intent::UseBluetooth);
        }
    });
}

fn logo(ui: &mut Ui) {
    let colors = palette(ui);
    let left = layout::band(ui, 72.0).left_center() + vec2(20.0, -5.0);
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
            ..=LOW_BATTERY_PERCENT => ("Battery low,", colors.fault.ink),
            _ => ("Battery", colors.muted),
        };
        text::styled(ui, &format!("{prefix} {}%", battery.percent), Weight::Regular.at(13.0), color);
    });
}
