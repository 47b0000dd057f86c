//! Plays a lesson or a stretch: what the character does, and the words beside it.

use egui::Ui;

use crate::coach::routines::{Base, CAUTION, Routine};
use crate::ui::avatar::{Mood, Stance, Subject};
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::theme::{Weight, palette};
use crate::ui::kit::{layout, text};

const TICK_S: f32 = 0.25;

pub struct Player {
    pub routine: &'static Routine,
    elapsed_s: f32,
    paused: bool,
    shown_at_s: Option<f64>,
}

impl Player {
    pub fn new(routine: &'static Routine) -> Self {
        Self { routine, elapsed_s: 0.0, paused: false, shown_at_s: None }
    }

    pub fn subject(&self) -> Subject {
        let cue = self.routine.at(self.elapsed_s).map(|(_, cue, _)| cue);
        let (stance, mood) = match cue.or(self.routine.cues.first()).map(|cue| cue.base) {
            Some(Base::Slouching) if cue.is_some() => (Stance::Sitting, Mood::Poor),
            Some(Base::Standing) => (Stance::Standing, Mood::Good),
            Some(Base::Walking) => (Stance::Walking, Mood::Good),
            _ => (Stance::Sitting, Mood::Good),
        };
        Subject { angles: cue.and_then(|cue| cue.angles), ..Subject::new(stance, mood) }
    }

    /// Time passes only while this is shown.
    pub fn show(&mut self, ui: &mut Ui) {
        let (colors, routine, now_s) = (palette(ui), self.routine, ui.input(|input| input.time));
        let passed_s = self.shown_at_s.replace(now_s).map_or(0.0, |before_s| (now_s - before_s) as f32);
        self.elapsed_s += if self.paused { 0.0 } else { passed_s.min(4.0 * TICK_S) };
        let at = routine.at(self.elapsed_s);
        text::title(ui, routine.name);
        let room = layout::band(ui, 104.0);
        let cue = at.map_or("That is all. Well done.", |(_, cue, _)| cue.words);
        let said = layout::within(ui, room, |ui| text::styled(ui, cue, Weight::Medium.at(18.0), colors.ink));
        ui.ctx().accesskit_node_builder(said.id, |node| node.set_live(egui::accesskit::Live::Polite));
        controls::progress(
            ui,
            "Progress of the routine",
            self.elapsed_s / routine.seconds() as f32,
            colors.good.solid,
        );
        ui.horizontal(|ui| {
            let Some((round, _, left_s)) = at else {
                if Button::new("Once more").small().show(ui) {
                    *self = Self::new(routine);
                }
                return;
            };
            self.paused ^=
                Button::new(if self.paused { "Go on" } else { "Pause" }).small().width(76.0).show(ui);
            if Button::new("Next move").small().show(ui) {
                self.elapsed_s += left_s + 0.001;
            }
            let rounds = if routine.rounds > 1 {
                format!("Round {round} of {}, ", routine.rounds)
            } else {
                String::new()
            };
            text::small(ui, &format!("{rounds}{:.0} s", left_s.ceil()));
        });
        text::small(ui, CAUTION);
        if !self.paused && at.is_some() {
            ui.ctx().request_repaint_after_secs(TICK_S);
        }
    }
}
