//! Draws a calibration: a picture on the left, and one thing to do on the right.

use egui::{Align2, Rect, Ui, vec2};
use plumbline_core::calibration::{Placement, Step, StepState, Summary};

use super::flow::{Flow, REQUIRED_STEPS, STEPS, Stage};
use super::script;
use crate::coach::routines::NEUTRAL_SPINE;
use crate::engine::{Mode, View};
use crate::ui::avatar::{Avatar, Mood, Scene, Stance, Subject};
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::theme::{Weight, palette};
use crate::ui::kit::{layout, shapes, text};
use crate::ui::pages::player::Player;
use crate::ui::pages::session::{Page, Session};
use crate::ui::pages::{connection, director};
use crate::words;

/// In a lower window, the demo's buttons would push the step's own out of sight.
const ROOM_FOR_DIRECTOR: f32 = 640.0;

#[derive(Default)]
pub struct CalibratePage {
    flow: Flow,
    avatar: Avatar,
    /// It comes before the wearer's own poses, once each time that the app runs.
    lesson: Option<Player>,
    lesson_given: bool,
}

impl CalibratePage {
    /// Keeps up with the patch, whichever page is open.
    pub fn observe(&mut self, view: &View) {
        self.flow.observe(view);
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let (view, stage) = (session.view, self.flow.stage);
        if view.patch.is_none() && stage == Stage::Placing {
            return connection::fill_page(ui, session);
        }
        let saved = view.patch.as_ref().and_then(|patch| patch.calibration);
        let placement = self.flow.placement.or(saved.map(|saved| saved.placement)).unwrap_or_default();
        if ui.available_height() >= ROOM_FOR_DIRECTOR {
            director::show(ui, session);
        }
        self.trail(ui);
        layout::gap(ui);
        let row = layout::band(ui, layout::height_left(ui, 456.0).min(600.0));
        let (left, right) =
            layout::split(row, row.width() * if layout::is_compact(ui) { 0.36 } else { 0.46 });
        if stage != Stage::Step(REQUIRED_STEPS) || self.flow.is_for_wheelchair() {
            self.lesson = None;
        } else if !std::mem::replace(&mut self.lesson_given, true) {
            self.lesson = Some(Player::new(&NEUTRAL_SPINE));
        }
        self.picture(ui, left, placement, session);

        layout::card_at(ui, right, palette(ui).card, |ui| {
            ui.spacing_mut().item_spacing.y = 12.0;
            if !layout::is_compact(ui) {
                ui.add_space(14.0);
                ui.spacing_mut().item_spacing.y = 16.0;
            }
            match stage {
                Stage::Placing => self.placing(ui, placement, saved.is_some(), session),
                Stage::Step(_) if self.lesson.is_some() => self.lesson(ui, session),
                Stage::Step(index) => self.step(ui, index, session),
                Stage::Review | Stage::Saving => self.review(ui, session),
                Stage::Saved => self.saved(ui, saved, session),
            }
        });
        if self.flow.stage != stage {
            ui.ctx().request_repaint();
        }
    }

    fn prompt(&self, index: usize) -> script::Prompt {
        script::prompt(STEPS[index], self.flow.is_for_wheelchair())
    }

    fn picture(&mut self, ui: &mut Ui, rect: Rect, placement: Placement, session: &Session) {
        let subject = match self.flow.stage {
            _ if let Some(lesson) = &self.lesson => lesson.subject(),
            Stage::Step(index) => self.prompt(index).picture,
            _ if placement == Placement::Wheelchair => Subject::new(Stance::Sitting, Mood::Good),
            _ => Subject::new(Stance::Standing, Mood::Good),
        };
        self.avatar.follow(ui, &subject);
        ui.painter().rect_filled(rect, layout::CARD_RADIUS, self.avatar.blend(palette(ui), |hue| hue.wash));
        let scene = Scene {
            patch: Some(placement),
            point_at_patch: self.flow.stage == Stage::Placing,
            look: session.look(),
            ..Scene::default()
        };
        scene.paint(ui, rect.shrink2(rect.size() * vec2(0.06, 0.08)), &self.avatar);
        layout::describe(ui, rect, "A character showing what to do");
    }

    /// Every stage in a row, with those that are done ticked.
    fn trail(&self, ui: &mut Ui) {
        let (colors, flow) = (palette(ui), &self.flow);
        let steps =
            flow.offered().map(|index| (self.prompt(index).name, Stage::Step(index), flow.is_done(index)));
        let stops = [("Wear it", Stage::Placing, flow.stage != Stage::Placing)].into_iter().chain(steps);
        let stops: Vec<_> = stops.chain([("Save", Stage::Review, flow.stage == Stage::Saved)]).collect();
        let rect = layout::band(ui, 54.0);
        let (painter, pitch) = (ui.painter(), rect.width() / stops.len() as f32);
        for (index, (name, stage, done)) in stops.into_iter().enumerate() {
            let centre = rect.min + vec2(pitch * (index as f32 + 0.5), 15.0);
            if index > 0 {
                shapes::round_line(
                    painter,
                    vec![centre - vec2(pitch - 24.0, 0.0), centre - vec2(24.0, 0.0)],
                    2.0,
                    colors.track,
                );
            }
            let current = stage == flow.stage;
            let (fill, ink) = if current || done {
                (colors.button, colors.on_button)
            } else {
                (colors.track, colors.muted)
            };
            painter.circle_filled(centre, 14.0, fill);
            if done {
                shapes::tick(painter, centre, 13.0, ink);
            } else {
                painter.text(centre, Align2::CENTER_CENTER, index + 1, Weight::Semibold.at(13.5), ink);
            }
            let (weight, ink) =
                if current { (Weight::Semibold, colors.ink) } else { (Weight::Regular, colors.muted) };
            painter.text(centre + vec2(0.0, 21.0), Align2::CENTER_TOP, name, weight.at(13.0), ink);
        }
    }

    fn placing(&mut self, ui: &mut Ui, placement: Placement, calibrated: bool, session: &mut Session) {
        text::title(ui, "Where do you wear it?");
        text::body(ui, "Fix the patch flat against your body, any way round, and choose the place.");
        let mut chosen = placement;
        controls::choice(ui, &mut chosen, Placement::ALL, words::placement);
        if chosen != placement {
            self.flow.placement = Some(chosen);
            ui.ctx().request_repaint();
        }
        layout::note(ui, palette(ui).moving, script::where_to_wear(chosen), "");
        if calibrated {
            text::small(ui, "This patch is already calibrated. That stays until you save a new calibration.");
        }
        match session.view.mode {
            Mode::Demo { .. } => text::small(ui, "The demo’s person follows each step for you."),
            Mode::Replay { .. } => text::small(ui, "A recording cannot follow the steps, so they may fail."),
            Mode::Bluetooth => {}
        }
        footer(ui, |ui| {
            if Button::primary("Begin").show(ui) {
                session.send(self.flow.begin(chosen));
            }
        });
    }

    fn lesson(&mut self, ui: &mut Ui, session: &mut Session) {
        self.lesson.iter_mut().for_each(|lesson| lesson.show(ui));
        let mut ready = false;
        self.footer_with_cancel(ui, session, |_, ui, _| ready = Button::primary("I have found it").show(ui));
        if ready {
            self.lesson = None;
            ui.ctx().request_repaint();
        }
    }

    fn step(&mut self, ui: &mut Ui, index: usize, session: &mut Session) {
        let (colors, prompt, progress) = (palette(ui), self.prompt(index), self.flow.progress(index));
        let optional = !self.flow.is_required(index);
        text::title(ui, prompt.title);
        text::body(ui, prompt.instruction);
        if let Some(progress) = progress {
            let hue = match progress.state {
                StepState::Waiting | StepState::Collecting => colors.moving,
                StepState::Done => colors.good,
                StepState::DoneButTooUpright => colors.poor,
                _ => colors.fault,
            };
            controls::progress(ui, "Progress of this step", f32::from(progress.percent) / 100.0, hue.solid);
            if let Some(limb) = session.view.misplaced_on.filter(|_| progress.step == Step::Walk) {
                let headline = format!("The patch seems to be on your {}", limb.name());
                layout::note(
                    ui,
                    colors.poor,
                    &headline,
                    "It cannot see your posture there. Move it to your back or chest, and repeat the walk.",
                );
            } else if session.view.patch.is_some() {
                let (headline, advice) = script::news(progress.step, progress.state);
                layout::note(ui, hue, headline, advice);
            }
        } else if optional {
            text::small(ui, "This step is optional. It fits the patch to your own back.");
        }
        self.trouble(ui, session.view);

        let state = progress.map(|progress| progress.state);
        self.footer_with_cancel(ui, session, |flow, ui, session| {
            let (start, next) = match state {
                None => (Button::primary("Start").show(ui), optional && Button::new("Skip").show(ui)),
                Some(state) if state.is_running() => (Button::new("Start again").show(ui), false),
                Some(state) if state.is_done() => {
                    let next = Button::primary("Next").show(ui);
                    (Button::new("Repeat").show(ui), next)
                }
                Some(_) => (Button::primary("Try again").show(ui), optional && Button::new("Skip").show(ui)),
            };
            if start {
                session.send(flow.start(index));
            } else if next {
                flow.next(index);
            }
        });
    }

    fn review(&mut self, ui: &mut Ui, session: &mut Session) {
        let (colors, saving) = (palette(ui), self.flow.stage == Stage::Saving);
        text::title(ui, if self.flow.can_save() { "Ready to save" } else { "A step is missing" });
        ui.add_enabled_ui(!saving, |ui| {
            ui.spacing_mut().item_spacing.y *= 0.45;
            for index in self.flow.offered() {
                let name = self.prompt(index).name;
                let (color, outcome, verb) = match self.flow.progress(index).map(|progress| progress.state) {
                    Some(StepState::Done) => (colors.good.solid, "done", "Repeat"),
                    Some(StepState::DoneButTooUpright) => (colors.poor.solid, "too slight", "Repeat"),
                    _ if self.flow.is_required(index) => (colors.fault.solid, "needed", "Do"),
                    _ => (colors.track, "skipped", "Do"),
                };
                let outcome = |ui: &mut Ui| {
                    controls::dot(ui, color);
                    text::label(ui, &format!("{name}: {outcome}"));
                };
                layout::ends(ui, 34.0, outcome, |ui| {
                    if Button::new(&format!("{verb} “{name}”")).small().width(156.0).show(ui) {
                        self.flow.stage = Stage::Step(index);
                    }
                });
            }
        });
        self.trouble(ui, session.view);
        if saving {
            return footer(ui, |ui| text::body(ui, "Saving to the patch…"));
        }
        self.footer_with_cancel(ui, session, |flow, ui, session| {
            if ui.add_enabled_ui(flow.can_save(), |ui| Button::primary("Save to the patch").show(ui)).inner {
                session.send(flow.save());
            }
        });
    }

    fn saved(&mut self, ui: &mut Ui, summary: Option<Summary>, session: &mut Session) {
        text::title(ui, "Calibration saved");
        let known = if self.flow.is_for_wheelchair() { "what level is" } else { "your upright" };
        text::body(
            ui,
            &format!("The patch now knows {known}. Calibrate again if you move it to another place."),
        );
        for (headline, advice) in summary.iter().flat_map(script::warnings) {
            layout::note(ui, palette(ui).poor, headline, advice);
        }
        footer(ui, |ui| {
            if Button::primary("See it live").show(ui) {
                (self.flow, session.page) = (Flow::default(), Page::Live);
            }
            if Button::new("Calibrate again").show(ui) {
                self.flow = Flow::default();
            }
        });
    }

    fn trouble(&self, ui: &mut Ui, view: &View) {
        if view.patch.is_none() {
            let comfort = "It carries on by itself. Come back to this computer when you have finished.";
            layout::note(ui, palette(ui).poor, "The patch is out of reach", comfort);
        } else if let Some(trouble) = &self.flow.trouble {
            layout::note(ui, palette(ui).fault, "The new calibration is not saved", trouble);
        }
    }

    /// `actions` need the patch, and Cancel does not.
    fn footer_with_cancel(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        actions: impl FnOnce(&mut Flow, &mut Ui, &mut Session),
    ) {
        footer(ui, |ui| {
            ui.add_enabled_ui(session.view.patch.is_some(), |ui| actions(&mut self.flow, ui, session));
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                if Button::quiet("Cancel").show(ui) {
                    session.send(self.flow.cancel());
                }
            });
        });
    }
}

/// A row of buttons that keeps its place, and the keyboard's focus, from step to step.
fn footer(ui: &mut Ui, buttons: impl FnOnce(&mut Ui)) {
    let rect = ui.max_rect().with_min_y(ui.max_rect().bottom() - 46.0);
    let row = egui::UiBuilder::new().max_rect(rect).layout(egui::Layout::left_to_right(egui::Align::Center));
    buttons(&mut ui.new_child(row.scope_id(egui::Id::unique("calibration buttons"))));
}
