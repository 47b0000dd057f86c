//! The days of a training, and editing those still to come.

use egui::Ui;

use crate::engine::{Edit, Intent};
use crate::training::{DayPlan, Report, Schedule};
use crate::ui::kit::controls::Button;
use crate::ui::kit::slider::slider;
use crate::ui::kit::theme::palette;
use crate::ui::kit::{layout, text};
use crate::ui::pages::session::Session;
use crate::words;

/// Holds a draft while the plan is being edited.
#[derive(Default)]
pub struct Editor(Option<Schedule>);

fn limit_words(limit_deg: u16) -> String {
    if limit_deg == 0 { "No feedback".into() } else { format!("Within {limit_deg}°") }
}

fn length_words(minutes: u16) -> String {
    words::span(u32::from(minutes) * 60)
}

impl Editor {
    pub fn show(&mut self, ui: &mut Ui, report: &Report, session: &mut Session) {
        let Some(draft) = &mut self.0 else {
            for (number, day) in (1..).zip(&report.days) {
                let plan = format!(
                    "Day {number}: {}, {}",
                    length_words(day.plan.minutes),
                    limit_words(day.plan.limit_deg.unwrap_or(0)).to_lowercase()
                );
                layout::ends(
                    ui,
                    20.0,
                    |ui| text::label(ui, &plan),
                    |ui| text::small(ui, if day.share_done() >= 1.0 { "Done" } else { "" }),
                );
            }
            text::small(ui, "It follows a small study by Wong and Wong (2008). It is no treatment.");
            if Button::new("Change the plan").small().show(ui) {
                self.0 = Some(report.programme.schedule.clone());
            }
            return;
        };
        let finished = report.current().unwrap_or(report.days.len());
        for (index, day) in draft.days.iter_mut().enumerate().skip(finished) {
            layout::tinted(ui, palette(ui).page, |ui| edit_day(ui, index, day, index < report.begun()));
        }
        slider(ui, "Wait before the buzz", &mut draft.tolerance_s, &Schedule::TOLERANCES_S, |seconds| {
            words::span(seconds.into())
        });
        let (mut save, mut cancel) = (false, false);
        ui.horizontal_wrapped(|ui| {
            save = Button::primary("Save the plan").small().show(ui);
            if Button::new("Add a day").small().locked(draft.days.len() >= Schedule::MOST_DAYS).show(ui) {
                draft.days.extend(draft.days.last().copied());
            }
            if Button::new("Remove a day").small().locked(draft.days.len() <= report.begun().max(1)).show(ui)
            {
                draft.days.pop();
            }
            cancel = Button::quiet("Cancel").small().show(ui);
        });
        if let Some(schedule) = self.0.take_if(|_| save || cancel).filter(|_| save) {
            session.send(Intent::Edit(Edit::Schedule(schedule)));
        }
    }
}

/// A day that has begun keeps its limit, or its report would mix two.
fn edit_day(ui: &mut Ui, index: usize, day: &mut DayPlan, begun: bool) {
    slider(ui, &format!("Day {} lasts", index + 1), &mut day.minutes, &Schedule::MINUTES, length_words);
    if !begun {
        let mut limit_deg = day.limit_deg.unwrap_or(0);
        slider(
            ui,
            &format!("Day {} limit", index + 1),
            &mut limit_deg,
            &[&[0], &Schedule::LIMITS_DEG[..]].concat(),
            limit_words,
        );
        day.limit_deg = (limit_deg > 0).then_some(limit_deg);
    }
}
