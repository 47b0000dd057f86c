//! The wearer's character and their friends', side by side.

use std::collections::HashMap;

use egui::{Rect, TextWrapMode, Ui, vec2};
use plumbline_core::live::Live;
use plumbline_core::reading::{Activity, Quality};
use plumbline_hub_api::{Id, Posture};

use crate::coach::Look;
use crate::hub::sharing;
use crate::ui::avatar::{Avatar, Scene, Subject};
use crate::ui::kit::layout::{self, GAP};
use crate::ui::kit::text;
use crate::ui::kit::theme::palette;
use crate::ui::pages::session::Session;
use crate::words;

const HEIGHT: f32 = 220.0;
const LEAST_WIDTH: f32 = 170.0;
/// How deep a slouch is drawn, as friends are not told.
const SLOUCH_DEG: u8 = 20;

/// `None` is the wearer's.
#[derive(Default)]
pub struct Tiles(HashMap<Option<Id>, Avatar>);

impl Tiles {
    pub fn show(&mut self, ui: &mut Ui, session: &Session) {
        let (view, social) = (session.view, &session.view.social);
        let own = view.live.map(|live| sharing::posture(&live, session.look().unwrap_or(Look::PLAIN)));
        let friends = social
            .friends()
            .map(|friend| (Some(friend.id), friend.name.as_str(), social.postures.get(&friend.id).copied()));
        let everyone: Vec<_> = [(None, "You", own)].into_iter().chain(friends).collect();
        let columns = ((ui.available_width() + GAP) / (LEAST_WIDTH + GAP)).floor().max(1.0);
        for row in everyone.chunks(columns as usize) {
            let band = layout::band(ui, HEIGHT);
            let pitch = (band.width() + GAP) / columns;
            for (column, &(id, name, posture)) in row.iter().enumerate() {
                let rect = Rect::from_min_size(
                    band.min + vec2(pitch * column as f32, 0.0),
                    vec2(pitch - GAP, HEIGHT),
                );
                tile(
                    ui,
                    rect,
                    self.0.entry(id).or_default(),
                    name,
                    posture,
                    if id.is_some() { "Away or private" } else { "No patch" },
                );
            }
            layout::gap(ui);
        }
    }
}

fn tile(ui: &mut Ui, rect: Rect, avatar: &mut Avatar, name: &str, posture: Option<Posture>, absent: &str) {
    let mut live = Live::default();
    if let Some(posture) = posture {
        (live.activity, live.quality) = (posture.activity.into(), posture.quality.into());
        live.lean_decideg = Some([posture.tilt_deg.clamp(-90, 90) * 10, 0]);
        live.off_good_deg = if live.quality == Quality::Poor { SLOUCH_DEG } else { 0 };
    }
    let state = match (live.activity, live.quality) {
        _ if posture.is_none() => absent,
        (_, Quality::Poor) => "Slouching",
        (Activity::Sitting, Quality::Good) => "Sitting tall",
        (Activity::Standing, Quality::Good) => "Standing tall",
        (activity, _) => words::activity(activity),
    };
    avatar.follow(ui, &Subject::of(&live));
    ui.painter().rect_filled(rect, layout::CARD_RADIUS, avatar.blend(palette(ui), |hue| hue.wash));
    let inner = rect.shrink(14.0);
    layout::within(ui, inner, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.style_mut().wrap_mode = Some(TextWrapMode::Truncate);
        text::heading(ui, name);
        text::small(ui, state);
    });
    let picture = inner.with_min_y(inner.top() + 42.0);
    Scene { look: posture.map(|it| sharing::look(it.avatar)), ..Scene::default() }.paint(ui, picture, avatar);
    layout::describe(ui, picture, &format!("{name}: {state}"));
}
