//! Small corrections to a calibrated patch: realigning it, and teaching it the wearer's own movements.

use egui::Ui;
use plumbline_core::calibration::{Step, StepState};
use plumbline_core::live::Live;
use plumbline_core::reading::Event;
use plumbline_core::transitions::{TailoringCounts, Teaching, TeachingState};

use super::connection;
use super::session::{Page, Session};
use crate::engine::Intent;
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::theme::palette;
use crate::ui::kit::{layout, text};
use crate::words;

/// After this long, a slipped patch is likelier than a stubborn wearer.
pub const ASK_AFTER_IGNORED_S: u16 = 30 * 60;

pub fn show(ui: &mut Ui, session: &mut Session) {
    let view = session.view;
    let Some((patch, live)) = view.patch.as_ref().zip(view.live.as_ref()) else {
        return connection::fill_page(ui, session);
    };
    layout::page_title(ui, "Fine-tune", 760.0);
    if patch.calibration.is_none() {
        return layout::card(ui, |ui| {
            text::body(ui, "The patch needs a calibration before it can be fine-tuned.");
            if Button::primary("Calibrate now").show(ui) {
                session.page = Page::Calibrate;
            }
        });
    }
    layout::card(ui, |ui| {
        text::heading(ui, "Has the patch moved?");
        text::body(
            ui,
            "A small slip corrects itself on your next walk. To put it right now, sit or stand tall, press Realign and keep still for five seconds.",
        );
        realign(ui, live, session);
    });
    layout::gap(ui);
    layout::card(ui, |ui| teach(ui, live, session));
}

/// Asks whether to realign once buzzes have long gone unanswered, and stays until that is done.
#[derive(Default)]
pub struct Nudge {
    shown: bool,
    dismissed: bool,
}

impl Nudge {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let Some(live) = &session.view.live else { return };
        let ignored = live.ignored_s >= ASK_AFTER_IGNORED_S;
        self.dismissed &= ignored;
        self.shown = ignored && !self.dismissed
            || self.shown && live.calibrating.is_some_and(|at| at.step == Step::Realign);
        if !self.shown {
            return;
        }
        layout::card(ui, |ui| {
            text::label(
                ui,
                "Is the patch buzzing when you sit well? It may have slipped. Sit tall, press Realign and keep still.",
            );
            if live.calibrating.is_some() {
                return realign(ui, live, session);
            }
            ui.horizontal(|ui| {
                realign(ui, live, session);
                self.dismissed = Button::quiet("Not now").show(ui);
            });
        });
        layout::gap(ui);
    }
}

fn realign(ui: &mut Ui, live: &Live, session: &mut Session) {
    let colors = palette(ui);
    match live.calibrating.filter(|at| at.step == Step::Realign) {
        Some(at) if at.state.is_running() => {
            text::label(ui, "Stay tall and keep still");
            return controls::progress(
                ui,
                "Progress of realigning",
                f32::from(at.percent) / 100.0,
                colors.good.solid,
            );
        }
        Some(at) if at.state.is_done() => {
            return layout::note(ui, colors.good, "Realigned, and saved on the patch", "");
        }
        Some(at) => {
            let cause = match at.state {
                StepState::FailedSensor => "The sensor stopped answering.",
                StepState::FailedToSave => "The patch could not save it.",
                _ => "There was too much movement. Settle first, then try again.",
            };
            layout::note(ui, colors.fault, "Nothing was changed", cause);
        }
        None => {}
    }
    if Button::primary("Realign").show(ui) {
        session.send(Intent::Realign);
    }
}

fn teach(ui: &mut Ui, live: &Live, session: &mut Session) {
    text::heading(ui, "Does it mix up sitting and standing?");
    text::body(
        ui,
        "Show the patch how you sit down and stand up. Get ready, press the button, then move once at your usual pace and keep still.",
    );
    if let Some(teaching) = live.teaching {
        teaching_news(ui, teaching);
    }
    if live.teaching.is_some_and(|teaching| !teaching.state.is_over()) {
        if Button::new("Stop waiting").show(ui) {
            session.send(Intent::CancelTeaching);
        }
        return;
    }
    let learnt = session.view.tailoring.filter(|counts| *counts != TailoringCounts::default());
    ui.horizontal_wrapped(|ui| {
        for (label, event) in [("Record a stand-up", Event::StandUp), ("Record a sit-down", Event::SitDown)] {
            if Button::new(label).show(ui) {
                session.send(Intent::Teach(event));
            }
        }
        if learnt.is_some() && Button::quiet("Forget them").show(ui) {
            session.send(Intent::ForgetTailoring);
        }
    });
    if let Some(counts) = learnt {
        let some = |count: u8, one, many| words::some(count.into(), one, many);
        let (ups, downs) = (
            some(counts.stand_ups, "stand-up", "stand-ups"),
            some(counts.sit_downs, "sit-down", "sit-downs"),
        );
        text::small(
            ui,
            &format!(
                "Kept on the patch: {ups}, {downs} and {}.",
                some(counts.poses, "corrected pose", "corrected poses")
            ),
        );
    }
}

fn teaching_news(ui: &mut Ui, teaching: Teaching) {
    let colors = palette(ui);
    let (hue, headline, detail) = match teaching.state {
        TeachingState::Waiting if teaching.event == Event::SitDown => (colors.moving, "Sit down now", ""),
        TeachingState::Waiting => (colors.moving, "Stand up now", ""),
        TeachingState::Checking => (colors.moving, "Good, now keep still", ""),
        TeachingState::Learnt => (colors.good, "Learnt, and saved on the patch", ""),
        TeachingState::TooSlight => {
            (colors.fault, "That was too slow or too slight", "Try again, a little more briskly.")
        }
        TeachingState::WrongWay => (
            colors.fault,
            "That was the other way",
            "Start seated for a stand-up, and on your feet for a sit-down.",
        ),
        TeachingState::NotSaved => (colors.fault, "The patch could not save it", "Try again."),
        _ => (colors.fault, "The patch felt no movement", "Try again, and move within half a minute."),
    };
    layout::note(ui, hue, headline, detail);
}
