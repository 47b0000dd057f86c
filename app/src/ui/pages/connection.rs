//! What stands in for the patch while there is none: starting, choosing, connecting, lost or no Bluetooth.

use egui::{Rect, ScrollArea, Stroke, Ui, vec2};

use super::session::Session;
use crate::engine::{Intent, LinkState, Mode};
use crate::link::{Found, LinkError};
use crate::ui::kit::controls::Button;
use crate::ui::kit::theme::{Hue, palette};
use crate::ui::kit::{layout, shapes, text};

/// After this many empty scans, the wearer is told what to check.
const PATIENT_SCANS: u32 = 2;

/// Other systems keep pairings to their own settings.
const CAN_UNPAIR: bool = cfg!(target_os = "linux");

/// Fills the rest of a page that can do nothing without a patch.
pub fn fill_page(ui: &mut Ui, session: &mut Session) {
    let rect = layout::band(ui, layout::height_left(ui, 440.0));
    show(ui, rect, session);
}

pub fn show(ui: &mut Ui, rect: Rect, session: &mut Session) {
    let (colors, view) = (palette(ui), session.view);
    let (hue, headline, detail) = match &view.link {
        LinkState::Starting | LinkState::Connected => {
            (colors.neutral, "Getting ready".into(), "One moment.".into())
        }
        LinkState::Unavailable(error) => {
            (colors.fault, error.to_string(), format!("{} Plumbline keeps checking.", error.remedy()))
        }
        LinkState::Choosing { found, .. } if !found.is_empty() => (
            colors.good,
            "Choose your patch".into(),
            "The nearest comes first. Plumbline remembers your choice.".into(),
        ),
        LinkState::Choosing { scans_done: ..PATIENT_SCANS, .. } => {
            (colors.moving, "Looking for your patch".into(), "Keep it close to this computer.".into())
        }
        LinkState::Choosing { .. } => {
            let advice = "Check that it is charged, close by and not connected to another computer.";
            (colors.moving, "No patch found yet".into(), format!("{advice} Plumbline keeps looking."))
        }
        LinkState::Connecting { name } => {
            (colors.moving, format!("Connecting to {name}"), "This takes a few seconds.".into())
        }
        LinkState::Reconnecting { .. } if view.mode != Mode::Bluetooth => {
            (colors.moving, "The patch is restarting".into(), "It reconnects by itself in a moment.".into())
        }
        LinkState::Reconnecting { cause: cause @ LinkError::PairingLost, .. } if CAN_UNPAIR => (
            colors.moving,
            cause.to_string(),
            "Press the patch's reset button once, then choose Pair again.".into(),
        ),
        LinkState::Reconnecting { cause, .. } if cause.is_about_pairing() => (
            colors.moving,
            cause.to_string(),
            format!("{} Plumbline keeps trying by itself.", cause.remedy()),
        ),
        LinkState::Reconnecting { name, cause } => {
            let comfort = format!("{name} keeps working on its own, and reconnects by itself.");
            (colors.poor, cause.to_string(), format!("{} {comfort}", cause.remedy()))
        }
    };

    ui.painter().rect_filled(rect, layout::CARD_RADIUS, colors.card);
    let size = (rect.size() - vec2(2.0 * layout::padding(ui), 36.0)).min(vec2(440.0, 430.0));
    layout::within(ui, Rect::from_center_size(rect.center(), size), |ui| {
        paint_patch(ui, hue, matches!(view.link, LinkState::Unavailable(_) | LinkState::Reconnecting { .. }));
        text::title(ui, &headline);
        text::body(ui, &detail);
        ui.add_space(10.0);
        if view.mode == Mode::Bluetooth {
            actions(ui, session);
        }
    });
}

fn actions(ui: &mut Ui, session: &mut Session) {
    let (button, intent) = match &session.view.link {
        LinkState::Starting | LinkState::Connected => return,
        LinkState::Unavailable(_) => (Button::primary("Try the demo"), Intent::StartDemo),
        LinkState::Choosing { found, .. } => {
            if !found.is_empty() {
                let list = ScrollArea::vertical().max_height(ui.available_height() - 52.0);
                list.show(ui, |ui| {
                    found.iter().for_each(|patch| offer(ui, patch, *patch == found[0], session))
                });
            }
            (Button::new("Try the demo"), Intent::StartDemo)
        }
        LinkState::Reconnecting { cause: LinkError::PairingLost, .. } if CAN_UNPAIR => {
            if Button::primary("Pair again").show(ui) {
                session.send(Intent::PairAgain);
            }
            (Button::new("Choose another patch"), Intent::LookForPatches)
        }
        LinkState::Connecting { .. } | LinkState::Reconnecting { .. } => {
            (Button::new("Choose another patch"), Intent::LookForPatches)
        }
    };
    if button.show(ui) {
        session.send(intent);
    }
}

fn offer(ui: &mut Ui, patch: &Found, nearest: bool, session: &mut Session) {
    let distance = match patch.signal_dbm {
        Some(-60..) => ", very close",
        Some(-78..) => ", nearby",
        Some(_) => ", far away",
        None => "",
    };
    // The list is sorted by signal, so a press must stay with its patch if the rows swap under it.
    ui.scope_builder(egui::UiBuilder::new().scope_id(egui::Id::unique(&patch.address)), |ui| {
        let label = format!("{}{distance}", patch.name);
        let button = if nearest { Button::primary(&label) } else { Button::new(&label) };
        if button.width(ui.available_width()).show(ui) {
            session.send(Intent::Choose(patch.clone()));
        }
    });
}

/// The patch with radio waves, which are faint when it cannot be reached.
fn paint_patch(ui: &mut Ui, hue: Hue, unreachable: bool) {
    let colors = palette(ui);
    let centre = layout::band(ui, 116.0).left_center() + vec2(52.0, -6.0);
    let painter = ui.painter();
    painter.circle_filled(centre, 52.0, hue.wash);
    for radius in [30.0, 40.0] {
        for side in [0.0, std::f32::consts::PI] {
            let wave = (-5..=5_i8).map(|n| centre + radius * egui::Vec2::angled(side + 0.09 * f32::from(n)));
            let color = hue.wash.lerp_to_gamma(hue.solid, if unreachable { 0.3 } else { 1.0 });
            shapes::round_line(painter, wave.collect(), 3.5, color);
        }
    }
    let body = Rect::from_center_size(centre, vec2(32.0, 54.0));
    painter.rect(body, 14, colors.card, Stroke::new(3.0, colors.ink), egui::StrokeKind::Inside);
    painter.circle_filled(centre - vec2(0.0, 10.0), 4.0, hue.solid);
}
