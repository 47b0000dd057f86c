//! The training: today's session, the plan, and the report so far.

use egui::Ui;

use super::{patches, plan, report};
use crate::engine::{Edit, Intent, SpineIntent, TrainingView};
use crate::training::DayPlan;
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::theme::palette;
use crate::ui::kit::{layout, text};
use crate::ui::pages::session::Session;
use crate::words;

pub fn show(ui: &mut Ui, editor: &mut plan::Editor, session: &mut Session) {
    let (Some(coaching), Some(training)) = (session.coaching(ui), session.view.training.as_deref()) else {
        return;
    };
    layout::two_columns(ui, |ui, column| match (column, training.report.current()) {
        (0, Some(index)) => {
            let title = format!("Day {} of {}", index + 1, training.report.days.len());
            let rested = index == 0 || training.report.days[index - 1].date != Some(coaching.today);
            layout::section(ui, &title, |ui| today(ui, training, index, rested, session));
        }
        (0, None) => layout::section(ui, "Training done", |ui| {
            text::body(
                ui,
                "Well done. The report shows how each day went, and stays in your exports if you begin again.",
            );
            if Button::primary("Begin again").show(ui) {
                session.send(Intent::Edit(Edit::NewProgramme));
            }
        }),
        _ => layout::section(ui, "The plan", |ui| editor.show(ui, &training.report, session)),
    });
    if training.report.begun() > 0 {
        layout::section(ui, "Report", |ui| report::show(ui, &training.report, session));
    }
}

fn today(ui: &mut Ui, training: &TrainingView, index: usize, rested: bool, session: &mut Session) {
    let (colors, day) = (palette(ui), &training.report.days[index]);
    let DayPlan { minutes, limit_deg } = day.plan;
    let tolerance = words::span(training.report.programme.schedule.tolerance_s.into());
    text::body(
        ui,
        &match limit_deg {
            None => "Go about your day as usual. Nothing buzzes: this shows where you start from.".into(),
            Some(limit) => format!(
                "Keep within {limit}° of your neutral pose, forward and sideways. After {tolerance} beyond it, you feel five pulses."
            ),
        },
    );
    controls::progress(ui, "Progress of this day", day.share_done(), colors.good.solid);
    text::small(
        ui,
        &format!(
            "{} of {}. Only time in reach of this computer counts.",
            words::span(day.measured_s),
            words::span(u32::from(minutes) * 60)
        ),
    );
    let (running, can_measure) = (training.running_on.is_some(), !patches::measuring(session).is_empty());
    match session.view.spine.past_limit {
        Some((angle, left_s)) => layout::note(
            ui,
            colors.poor,
            &format!("{} is past the limit. Buzz in {left_s} s", angle.name()),
            "",
        ),
        _ if !can_measure => layout::note(ui, colors.moving, "Waiting for a calibrated patch", ""),
        _ if running => layout::note(ui, colors.good, "Measuring", ""),
        _ if !rested && day.measured_s == 0 => {
            text::small(ui, "You have trained today. This day is meant for tomorrow.")
        }
        _ => {}
    }
    ui.horizontal_wrapped(|ui| {
        let verb = if running {
            "Pause"
        } else if day.measured_s > 0 {
            "Go on"
        } else {
            "Start"
        };
        if Button::primary(verb).locked(!running && !can_measure).show(ui) {
            session.send(Intent::Edit(Edit::Train(!running)));
        }
        if !running && Button::new("Calibrate first").locked(session.view.patch.is_none()).show(ui) {
            session.send(Intent::Spine(SpineIntent::Calibrate));
        }
        if !running && training.report.begun() > 0 && Button::quiet("Start over").show(ui) {
            session.send(Intent::Edit(Edit::NewProgramme));
        }
    });
}
