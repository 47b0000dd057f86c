//! Teaching exercises, and counting them.

use egui::Ui;
use plumbline_motion::exercise::{Library, Phase};

use super::director;
use super::session::{FileFor, Session};
use crate::engine::{Edit, Exercise, Intent, View, Workout};
use crate::export::Format;
use crate::ui::avatar::{Avatar, Mood, Scene, Subject};
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::theme::palette;
use crate::ui::kit::{layout, text};
use crate::wearer::Action;
use crate::words;

const DEMO_ACTIONS: [(Action, &str); 5] = [
    (Action::Stand, "Stand"),
    (Action::Bow, "Bow"),
    (Action::SitTall, "Sit tall"),
    (Action::LieDown, "Lie down"),
    (Action::Walk, "Walk"),
];

#[derive(Default)]
pub struct ExercisesPage {
    name: String,
    forgetting: Option<String>,
    avatar: Avatar,
}

impl ExercisesPage {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        director::show_with(ui, session, &DEMO_ACTIONS);
        layout::page_title(ui, "Your exercises", 1100.0);
        let Some(coaching) = session.coaching(ui) else { return };
        layout::two_columns(ui, |ui, column| {
            if column == 0 {
                layout::section(ui, "Today", |ui| today(ui, coaching.goals().repetitions.into(), session));
                layout::section(ui, "Teach an exercise", |ui| self.teach(ui, session));
            } else {
                self.mirror(ui, session);
                layout::section(ui, "Taught so far", |ui| self.list(ui, session));
            }
        });
    }

    fn mirror(&mut self, ui: &mut Ui, session: &Session) {
        let (rect, subject) = (layout::band(ui, 300.0), Subject::seen_in(session.view));
        // A bow in an exercise is no slouch.
        self.avatar.follow(
            ui,
            &if session.view.workout.is_some() { Subject { mood: Mood::Good, ..subject } } else { subject },
        );
        ui.painter().rect_filled(rect, layout::CARD_RADIUS, self.avatar.blend(palette(ui), |hue| hue.wash));
        Scene { look: session.look(), ..Scene::default() }.paint(ui, rect.shrink(18.0), &self.avatar);
        layout::describe(ui, rect, "A character that mirrors you");
        layout::gap(ui);
    }

    fn teach(&mut self, ui: &mut Ui, session: &mut Session) {
        if let Some(Workout::Teaching(_, phase)) = session.view.workout {
            return lesson(ui, phase, session);
        }
        text::body(
            ui,
            "Name it, then do it once, finishing where you began. It must tilt the patch by about 15°, or shake it.",
        );
        controls::field(ui, "Name", "Sit to stand", Library::NAME_CHARS, &mut self.name);
        if session.view.exercises.iter().any(|name| name == self.name.trim()) {
            text::small(ui, "This adds another example of it, which helps if repetitions are missed.");
        }
        let ready = session.view.patch.is_some() && !self.name.trim().is_empty();
        if Button::new("Record it").locked(!ready).show(ui) {
            session.send(Intent::Exercise(Exercise::Teach(std::mem::take(&mut self.name))));
        }
    }

    fn list(&mut self, ui: &mut Ui, session: &mut Session) {
        let view = session.view;
        if view.exercises.is_empty() {
            text::body(ui, "None yet. Teach one here, or a stretch on the Coach page.");
        }
        for name in view.exercises.iter() {
            let asking = self.forgetting.as_ref() == Some(name);
            ui.horizontal(|ui| {
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    let label = if asking { "Really forget?" } else { "Forget" };
                    if Button::quiet(label)
                        .named(&format!("{label} {name}"))
                        .small()
                        .locked(view.workout.is_some())
                        .show(ui)
                    {
                        self.forgetting = (!asking).then(|| name.clone());
                        session
                            .intents
                            .extend(asking.then(|| Intent::Edit(Edit::ForgetMotion(name.clone()))));
                    }
                    text::small(ui, &format!("{} today", done_today(view, Some(name))));
                    ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
                        text::label(ui, name);
                    });
                });
            });
        }
        ui.horizontal_wrapped(|ui| {
            for (label, purpose) in [
                ("Import", FileFor::ImportMotions),
                ("Export", FileFor::ExportMotions),
                ("Counts as CSV", FileFor::Export(Format::Exercises)),
            ] {
                if Button::new(label).small().show(ui) {
                    session.choose_file(purpose);
                }
            }
        });
    }
}

/// Of one exercise, or of all.
pub(super) fn done_today(view: &View, name: Option<&str>) -> u32 {
    let counts = |other: &str| name.is_none_or(|name| name == other);
    let logged = view.today.iter().flat_map(|day| &day.repetitions).filter(|it| counts(&it.name));
    let unlogged =
        if let Some(Workout::Counting { unlogged, .. }) = &view.workout { &unlogged[..] } else { &[] };
    logged.map(|it| it.count).sum::<u32>() + unlogged.iter().filter(|it| counts(it)).count() as u32
}

fn today(ui: &mut Ui, goal: u32, session: &mut Session) {
    let (view, colors, done) = (session.view, palette(ui), done_today(session.view, None));
    text::figure(ui, &format!("{} of {goal}", words::count(done)), "repetitions");
    controls::progress(
        ui,
        "Repetitions, against the goal",
        done as f32 / goal.max(1) as f32,
        colors.good.solid,
    );
    if let Some(Workout::Counting { logged, unlogged }) = &view.workout {
        let latest = unlogged.last().or(logged.last());
        let detail = latest.map_or("Do any exercise that you have taught.".into(), |name| {
            format!("The latest was “{name}”.")
        });
        layout::note(
            ui,
            colors.moving,
            &format!("Counting: {} so far", logged.len() + unlogged.len()),
            &detail,
        );
        if Button::primary("Stop counting").show(ui) {
            session.send(Intent::Exercise(Exercise::Stop));
        }
        return;
    }
    let (ready, hint) = match () {
        _ if view.patch.is_none() => (false, "Connect the patch to teach or count."),
        _ if view.exercises.is_empty() => (false, "Teach an exercise first."),
        _ => {
            (view.workout.is_none(), "Stay within reach of this computer. Counting uses more of the battery.")
        }
    };
    text::small(ui, hint);
    if Button::primary("Start counting").locked(!ready).show(ui) {
        session.send(Intent::Exercise(Exercise::Count));
    }
}

pub(super) fn lesson(ui: &mut Ui, phase: Phase, session: &mut Session) {
    let colors = palette(ui);
    let (hue, headline, detail) = match phase {
        Phase::Settling => (colors.moving, "Take up the starting pose", "Keep still until the patch buzzes."),
        Phase::Ready => (colors.good, "Now do it once", "Finish where you began."),
        Phase::Moving | Phase::Done => {
            (colors.good, "Recording", "When you have finished, keep still until it buzzes again.")
        }
    };
    layout::note(ui, hue, headline, detail);
    if Button::new("Cancel").small().show(ui) {
        session.send(Intent::Exercise(Exercise::Stop));
    }
}

/// Under a guided stretch: its count if it has been taught, and otherwise the offer to teach it.
pub(super) fn beside_stretch(ui: &mut Ui, name: &str, session: &mut Session) {
    match &session.view.workout {
        Some(Workout::Teaching(_, phase)) => lesson(ui, *phase, session),
        Some(Workout::Counting { logged, unlogged })
            if session.view.exercises.iter().any(|it| it == name) =>
        {
            let count = logged.iter().chain(unlogged).filter(|it| *it == name).count() as u32;
            layout::note(
                ui,
                palette(ui).good,
                &format!("{} counted", words::some(count, "repetition", "repetitions")),
                "",
            );
        }
        _ if session.view.patch.is_some()
            && Button::new("Teach the patch to count this").small().show(ui) =>
        {
            session.send(Intent::Exercise(Exercise::Teach(name.into())));
        }
        _ => {}
    }
}
