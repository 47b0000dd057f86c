//! Tips, guided stretches, and what the coach has changed.

use egui::{Ui, vec2};

use super::exercises;
use super::player::Player;
use super::session::Session;
use crate::coach::Coaching;
use crate::coach::routines::{NEUTRAL_SPINE, Routine, STRETCHES};
use crate::engine::{Edit, Exercise, Intent, Workout};
use crate::ui::avatar::{Avatar, Scene};
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::theme::palette;
use crate::ui::kit::{layout, text};
use crate::words;

const CHANGES_SHOWN: usize = 8;

#[derive(Default)]
pub struct CoachPage {
    player: Option<Player>,
    avatar: Avatar,
    /// Counting has been asked for, and is to stop with the stretch.
    counting: bool,
}

impl CoachPage {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        if self.player.is_some() {
            return self.play(ui, session);
        }
        layout::page_title(ui, "Your coach", 1100.0);
        let coaching = session.coaching(ui);
        layout::two_columns(ui, |ui, column| match (column, coaching) {
            (0, Some(coaching)) => layout::section(ui, "For you", |ui| self.tips(ui, coaching)),
            (0, None) => {}
            _ => {
                layout::section(ui, "Lesson and stretches", |ui| self.routines(ui));
                if let Some(coaching) = coaching {
                    layout::card(ui, |ui| changes(ui, coaching, session));
                }
            }
        });
    }

    fn start(&mut self, ui: &Ui, routine: &'static Routine) {
        *self = Self { player: Some(Player::new(routine)), ..Self::default() };
        ui.ctx().request_repaint();
    }

    fn tips(&mut self, ui: &mut Ui, coaching: &Coaching) {
        for tip in &coaching.tips {
            layout::tinted(ui, palette(ui).page, |ui| {
                ui.spacing_mut().item_spacing.y = 6.0;
                text::label(ui, &tip.headline);
                text::body(ui, &tip.advice);
                if Button::new(&format!("Try “{}”", tip.routine.name)).small().show(ui) {
                    self.start(ui, tip.routine);
                }
            });
        }
    }

    fn routines(&mut self, ui: &mut Ui) {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = vec2(6.0, 6.0);
            for routine in [&NEUTRAL_SPINE].into_iter().chain(STRETCHES) {
                if Button::new(routine.name).small().show(ui) {
                    self.start(ui, routine);
                }
            }
        });
        text::small(ui, "Most take under a minute. Your character shows each move.");
    }

    fn play(&mut self, ui: &mut Ui, session: &mut Session) {
        let Some(player) = &mut self.player else { return };
        let colors = palette(ui);
        let row = layout::band(ui, layout::height_left(ui, 520.0).min(620.0));
        let (left, right) = layout::split(row, row.width() * if layout::is_compact(ui) { 0.38 } else { 0.5 });
        self.avatar.follow(ui, &player.subject());
        ui.painter().rect_filled(left, layout::CARD_RADIUS, self.avatar.blend(colors, |hue| hue.wash));
        Scene { look: session.look(), ..Scene::default() }.paint(ui, left.shrink(24.0), &self.avatar);
        layout::describe(ui, left, "A character showing what to do");
        let (routine, workout) = (player.routine, &session.view.workout);
        let is_teaching = matches!(workout, Some(Workout::Teaching(..)));
        self.counting &= !is_teaching && session.view.patch.is_some();
        let can_count =
            session.view.patch.is_some() && session.view.exercises.iter().any(|name| name == routine.name);
        if can_count && workout.is_none() && !std::mem::replace(&mut self.counting, true) {
            session.send(Intent::Exercise(Exercise::Count));
        }
        let done = layout::card_at(ui, right, colors.card, |ui| {
            ui.spacing_mut().item_spacing.y = if layout::is_compact(ui) { 8.0 } else { 16.0 };
            player.show(ui);
            if routine.rounds > 1 {
                exercises::beside_stretch(ui, routine.name, session);
            }
            Button::primary("Finish").show(ui)
        });
        if done {
            session
                .intents
                .extend((self.counting || is_teaching).then_some(Intent::Exercise(Exercise::Stop)));
            self.player = None;
            ui.ctx().request_repaint();
        }
    }
}

fn changes(ui: &mut Ui, coaching: &Coaching, session: &mut Session) {
    let (plan, mut adaptive) = (&coaching.plan, coaching.plan.adaptive);
    controls::switch(ui, "Adapt the buzz to me", &mut adaptive);
    session.intents.extend((adaptive != plan.adaptive).then_some(Intent::Edit(Edit::Adaptive(adaptive))));
    text::small(
        ui,
        "After five days of wear, the coach may make one change: a shorter wait as you improve, or a stronger or rarer buzz if you ignore it. Each is listed here.",
    );
    let settings = session.view.patch.as_ref().map(|patch| patch.settings);
    for (index, change) in plan.changes.iter().enumerate().rev().take(CHANGES_SHOWN) {
        layout::tinted(ui, palette(ui).page, |ui| {
            ui.spacing_mut().item_spacing.y = 5.0;
            let headline = change.headline();
            text::label(ui, &headline);
            text::small(
                ui,
                &format!("{}. {}", words::day_name(change.date, Some(coaching.today)), change.why),
            );
            match settings {
                _ if change.undone_on.is_some() => text::small(ui, "You undid this."),
                Some(settings) if change.stands(&settings) => {
                    if Button::new("Undo").named(&format!("Undo: {headline}")).small().show(ui) {
                        session.send(Intent::UndoChange(index));
                    }
                }
                Some(_) => text::small(ui, "That setting has changed again since."),
                None => text::small(ui, "Connect the patch to undo this."),
            }
        });
    }
}
