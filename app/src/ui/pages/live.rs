//! The first page: the character, today's score, quick feedback controls and the day so far.

use egui::{Rect, Ui, vec2};
use plumbline_core::reading::Activity;

use super::session::Session;
use super::{charts, connection, director, feedback, stage, totals, tune};
use crate::engine::{SyncState, View};
use crate::ui::avatar::Avatar;
use crate::ui::kit::layout::{self, GAP};
use crate::ui::kit::text;
use crate::ui::kit::theme::palette;
use crate::words;

const DAY_HEIGHT: f32 = 146.0;
const FEEDBACK_HEIGHT: f32 = 236.0;

#[derive(Default)]
pub struct LivePage {
    avatar: Avatar,
    nudge: tune::Nudge,
}

impl LivePage {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let (view, card) = (session.view, palette(ui).card);
        director::show(ui, session);
        self.nudge.show(ui, session);
        let height = (layout::height_left(ui, 0.0) - DAY_HEIGHT - GAP).max(444.0);
        let top = layout::band(ui, height);
        let side_width = (top.width() * 0.37).clamp(250.0, 380.0);
        let (main, side) = layout::split(top, top.width() - side_width - GAP);
        match view.patch.as_ref().zip(view.live.as_ref()) {
            Some(connected) => stage::show(ui, main, &mut self.avatar, connected, session),
            None => connection::show(ui, main, session),
        }

        let cut = side.bottom() - FEEDBACK_HEIGHT.max((height / 2.0).min(264.0).round());
        layout::card_at(ui, side.with_max_y(cut - GAP), card, |ui| today(ui, view));
        layout::card_at(ui, side.with_min_y(cut), card, |ui| feedback::quick_controls(ui, session));
        layout::gap(ui);
        let day = layout::band(ui, DAY_HEIGHT);
        layout::card_at(ui, day, card, |ui| charts::timeline(ui, "Your day", view.today.as_deref()));
    }
}

fn today(ui: &mut Ui, view: &View) {
    let fetching = matches!(view.sync, SyncState::Fetching { .. });
    let freshness = if fetching { "Fetching…" } else { "Updated each minute" };
    layout::ends(ui, 22.0, |ui| text::heading(ui, "Today"), |ui| text::small(ui, freshness));
    let day = match (&view.history_error, &view.today) {
        (Some(_), _) => return text::body(ui, "History cannot be kept just now. The History page says why."),
        (None, None) => return text::body(ui, "Loading…"),
        (None, Some(day)) => day,
    };
    let room = ui.available_rect_before_wrap();
    let size = room.height().min(room.width() * 0.47).min(150.0).floor();
    let ring = Rect::from_center_size(room.left_center() + vec2(size / 2.0, 0.0), vec2(size, size));
    totals::score_ring(ui, ring, &day.totals);
    let spacing = ((room.height() - 112.0) / 2.0).clamp(3.0, 12.0);
    let figures =
        room.with_min_x(ring.right() + room.width() * 0.08).with_min_y(room.center().y - 56.0 - spacing);
    layout::within(ui, figures, |ui| {
        ui.spacing_mut().item_spacing.y = spacing;
        text::figure(ui, &words::span(day.totals.seconds_in(Activity::Sitting)), "sitting");
        totals::steps(ui, &day.totals);
        totals::buzzes(ui, &day.totals);
    });
}
