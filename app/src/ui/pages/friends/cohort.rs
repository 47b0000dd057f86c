//! Opting in to the cohort, what it shows, and its suggestions.

use egui::Ui;
use plumbline_core::settings::Settings;
use plumbline_hub_api::{Age, Change, Circle, Insights, Link, Suggestion, Work};

use crate::coach::pain::{self, Estimate, Habit};
use crate::engine::{Edit, HubIntent, HubView, Intent, Mode};
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::theme::palette;
use crate::ui::kit::{layout, text};
use crate::ui::pages::interval::interval;
use crate::ui::pages::session::Session;
use crate::words;

#[derive(Default)]
pub struct Cohort {
    age: Age,
    work: Work,
}

impl Cohort {
    pub fn show(&mut self, ui: &mut Ui, hub: &HubView, circle: &Circle, session: &mut Session) {
        layout::two_columns(ui, |ui, column| {
            if column == 0 {
                return layout::section(ui, "Pain among people like you", |ui| {
                    links(ui, hub.insights.as_deref())
                });
            }
            if let Some(insights) = &hub.insights {
                layout::section(ui, "Suggestions", |ui| {
                    insights.suggestions.iter().for_each(|it| {
                        layout::tinted(ui, palette(ui).page, |ui| suggestion(ui, it, session))
                    });
                    let is_empty = insights.suggestions.is_empty();
                    text::small(
                        ui,
                        if is_empty {
                            "None just now. They rest on five or more full days of the last two weeks."
                        } else {
                            "Nothing changes unless you accept it."
                        },
                    );
                });
            }
            layout::section(ui, if hub.cohort.is_some() { "You take part" } else { "Take part" }, |ui| {
                self.consent(ui, hub, circle, session)
            });
        });
    }

    fn consent(&mut self, ui: &mut Ui, hub: &HubView, circle: &Circle, session: &mut Session) {
        text::body(
            ui,
            "The hub gets your last 90 days’ sums and pain ratings, your goals and your buzz settings, but never your notes. Whoever runs it can export them for study, without names.",
        );
        if hub.cohort.is_none() {
            text::label(ui, "Your age");
            let ages = [Age::Unsaid, Age::Under30, Age::Under45, Age::Under60, Age::Older];
            controls::choice(ui, &mut self.age, &ages, |it| {
                ["Not saying", "Under 30", "30–44", "45–59", "60+"][it as usize]
            });
            text::label(ui, "Your day");
            controls::choice(ui, &mut self.work, &[Work::Unsaid, Work::Seated, Work::OnFoot], |it| {
                ["Rather not say", "Mostly seated", "Mostly on foot"][it as usize]
            });
            let is_real = session.view.mode == Mode::Bluetooth;
            if Button::primary("Share my days").locked(!is_real).show(ui) {
                session.send(Intent::Hub(HubIntent::Cohort(Some((self.age, self.work)))));
            }
            if !is_real {
                text::small(ui, "It takes only your own days, not a demo’s or a replay’s.");
            }
        }
        if circle.is_in_cohort && Button::new("Stop, and erase what I gave").small().show(ui) {
            session.send(Intent::Hub(HubIntent::Cohort(None)));
        }
    }
}

fn links(ui: &mut Ui, insights: Option<&Insights>) {
    let Some(insights) = insights else {
        return text::body(
            ui,
            "Those who take part see how sitting, slouching and walking relate to pain among similar people, and get suggestions for their goals and buzz. Nothing is ever said of a group under ten.",
        );
    };
    let Some(group) = insights.group.as_ref().filter(|_| !insights.links.is_empty()) else {
        text::label(ui, "Not enough people yet");
        return text::body(
            ui,
            "It takes ten others, each with ten days that have both a pain rating and four hours of wear.",
        );
    };
    text::small(
        ui,
        &format!("Among {group}. A link is clear only if its whole bar lies on one side of the line."),
    );
    for habit in Habit::ALL {
        let Some(&Link { people, points, low, high, .. }) =
            insights.links.iter().find(|link| link.habit == habit.name())
        else {
            continue;
        };
        layout::tinted(ui, palette(ui).page, |ui| {
            ui.spacing_mut().item_spacing.y = 4.0;
            let estimate = Estimate { points, low, high };
            let (headline, detail) = pain::describe(habit, Some(estimate));
            text::label(ui, &headline);
            interval(ui, estimate);
            text::small(ui, &format!("{detail} From {people} people."));
        });
    }
    text::small(ui, pain::CAUTION);
}

/// A hub's numbers are held to the same ranges as the wearer's own.
fn suggestion(ui: &mut Ui, suggestion: &Suggestion, session: &mut Session) {
    let goals = session.view.coaching.as_ref().map(|coaching| coaching.goals());
    let confirmed = session.view.patch.as_ref().map(|patch| patch.settings);
    let (mut new_goals, mut settings) = (goals.unwrap_or_default(), confirmed.unwrap_or_default());
    let (headline, is_allowed, is_goal) = match suggestion.change {
        Change::UprightGoalPercent(percent) => {
            new_goals.upright_percent = percent;
            (format!("Aim for {percent}% upright"), percent <= 100, true)
        }
        Change::StepsGoal(steps) => {
            new_goals.steps = steps;
            (format!("Aim for {} steps", words::count(steps.into())), true, true)
        }
        Change::DelayS(delay_s) => {
            settings.delay_s = delay_s;
            (format!("Buzz after {delay_s} s"), Settings::DELAY_S.contains(&delay_s), false)
        }
        Change::IntensityPercent(percent) => {
            settings.intensity_percent = percent;
            (format!("Buzz at {percent}% strength"), Settings::INTENSITY_PERCENT.contains(&percent), false)
        }
    };
    text::label(ui, &headline);
    text::small(ui, &suggestion.why);
    let can_apply = is_allowed && if is_goal { goals.is_some() } else { confirmed.is_some() };
    if Button::new("Accept").small().locked(!can_apply).named(&format!("Accept: {headline}")).show(ui) {
        match confirmed.filter(|_| !is_goal) {
            Some(confirmed) => session.draft.edit(confirmed, |draft| *draft = settings),
            None => session.send(Intent::Edit(Edit::Goals(new_goals))),
        }
    }
    if !is_goal && confirmed.is_none() {
        text::small(ui, "Connect the patch first.");
    }
}
