//! The patches: adding them, saying where each is worn, and calibrating them together.

use egui::Ui;
use plumbline_motion::spine::Site;

use crate::engine::{Intent, Mode, PatchCard, Presence, SpineIntent, SpineView};
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::theme::palette;
use crate::ui::kit::{layout, text};
use crate::ui::pages::session::Session;
use crate::words;

const PLACES: [Site; 8] =
    [Site::T1, Site::T4, Site::T8, Site::T12, Site::L5, Site::S1, Site::LeftShoulder, Site::RightShoulder];

/// The sites that the shape comes from.
pub fn measuring(session: &Session) -> Vec<Site> {
    let cards = session.view.spine.patches.iter();
    cards
        .filter(|card| card.calibrated && card.presence == Presence::Connected)
        .map(|card| card.site)
        .collect()
}

pub fn show(ui: &mut Ui, session: &mut Session) {
    let view = session.view;
    layout::two_columns(ui, |ui, column| {
        if column == 0 {
            return layout::section(ui, "Which is where", |ui| {
                (0..).zip(&view.spine.patches).for_each(|(index, card)| row(ui, card, index == 0, session));
                add(ui, &view.spine, session);
            });
        }
        layout::section(ui, "Calibrate them together", |ui| calibrate(ui, session));
        layout::section(ui, "Where to wear them", |ui| {
            text::body(
                ui,
                "Three on the spine see the most: at the base of your neck, level with your lowest ribs, and just below your belt. One on each shoulder blade improves the twist.",
            );
            text::small(ui, "Your main patch coaches and keeps your history. The others only measure.");
            let about =
                "The gyroscopes then stay on while that page is in sight, which uses far more battery.";
            controls::explained_switch(
                ui,
                "Real curves on the Live page too",
                about,
                &mut session.preferences.spine_on_live,
            );
        });
    });
}

pub fn calibrate(ui: &mut Ui, session: &mut Session) {
    let cards = &session.view.spine.patches;
    let connected = cards.iter().filter(|card| card.presence == Presence::Connected).count();
    text::body(
        ui,
        "Do this each time that you put them on. Stand up, press the button, and follow three steps.",
    );
    if (1..cards.len()).contains(&connected) {
        text::small(ui, "A patch that is not connected will be left out.");
    }
    if Button::primary("Calibrate all").locked(connected == 0).show(ui) {
        session.send(Intent::Spine(SpineIntent::Calibrate));
    }
}

fn row(ui: &mut Ui, card: &PatchCard, is_main: bool, session: &mut Session) {
    let (colors, place) = (palette(ui), words::site(card.site));
    let (hue, status) = match (&card.presence, card.battery) {
        (Presence::Connected, _) if !card.calibrated => (colors.poor, "Needs calibrating".into()),
        (Presence::Connected, Some(battery)) => {
            (colors.good, format!("Connected, battery {}%", battery.percent))
        }
        (Presence::Connected, None) => (colors.good, "Connected".into()),
        (Presence::Failed(cause), _) => (colors.fault, cause.explained()),
        (Presence::Connecting, _) => (colors.moving, "Connecting".into()),
        (Presence::Away, _) => (colors.neutral, "Not connected".into()),
    };
    let moving_id = egui::Id::unique("patch being moved");
    let mut moving: Option<Site> = ui.data(|data| data.get_temp(moving_id)).flatten();
    layout::tinted(ui, colors.page, |ui| {
        ui.spacing_mut().item_spacing = egui::vec2(6.0, 4.0);
        let name = |ui: &mut Ui| {
            controls::dot(ui, hue.solid);
            text::label(ui, &place);
        };
        layout::ends(ui, 34.0, name, |ui| {
            let mut button = |verb: &str, locked| {
                Button::new(verb).named(&format!("{verb} {place}")).small().locked(locked).show(ui)
            };
            if !is_main && button("Remove", false) {
                session.send(Intent::Spine(SpineIntent::Remove(card.site)));
            }
            if button("Move", false) {
                moving = (moving != Some(card.site)).then_some(card.site);
            }
            if button("Buzz", card.presence != Presence::Connected) {
                session.send(Intent::Spine(SpineIntent::Identify(card.site)));
            }
        });
        text::small(
            ui,
            &format!("{}{}. {status}", card.name, if is_main { ", your main patch" } else { "" }),
        );
        if moving == Some(card.site) {
            ui.horizontal_wrapped(|ui| {
                for to in PLACES
                    .into_iter()
                    .filter(|&to| Button::option(&words::site(to), to == card.site).show(ui))
                {
                    session.send(Intent::Spine(SpineIntent::Move { from: card.site, to }));
                    moving = None;
                }
            });
        }
    });
    ui.data_mut(|data| data.insert_temp(moving_id, moving));
}

fn add(ui: &mut Ui, spine: &SpineView, session: &mut Session) {
    if spine.patches.len() >= SpineView::MOST_PATCHES {
        return text::small(ui, "Five patches are the most.");
    }
    match &spine.nearby {
        Some(None) => return text::small(ui, "Looking for patches…"),
        Some(Some(found)) if found.is_empty() => {
            text::small(ui, "No other patch was found. Check that it is charged and close by.")
        }
        _ => {}
    }
    ui.horizontal_wrapped(|ui| {
        for patch in spine.nearby.iter().flatten().flatten() {
            if Button::primary(&format!("Add {}", patch.name)).small().show(ui) {
                session.send(Intent::Spine(SpineIntent::Add(patch.clone())));
            }
        }
        if Button::new("Look for another patch").small().show(ui) {
            session.send(Intent::Spine(SpineIntent::Scan));
        }
    });
    if session.view.mode == Mode::Bluetooth {
        text::small(ui, "To pair a new one, press its reset button once first.");
    }
}
