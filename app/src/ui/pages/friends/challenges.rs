//! Challenges and their standings.

use egui::Ui;
use jiff::ToSpan;
use jiff::civil::Date;
use plumbline_hub_api::{Challenge, Circle, Measure, Terms, limits};

use super::question::Question;
use crate::engine::{HubIntent, Intent};
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::theme::palette;
use crate::ui::kit::{layout, text};
use crate::ui::pages::session::Session;
use crate::words;

#[derive(Clone, Copy, PartialEq, Default)]
enum Length {
    Day,
    #[default]
    Week,
    Month,
}

#[derive(Default)]
pub struct Challenges {
    title: String,
    measure: Measure,
    length: Length,
}

impl Challenges {
    pub fn show(&mut self, ui: &mut Ui, circle: &Circle, question: &mut Question, session: &mut Session) {
        let Some(today) = session.coaching(ui).map(|coaching| coaching.today) else { return };
        layout::two_columns(ui, |ui, column| {
            if column == 1 {
                return layout::section(ui, "Start a challenge", |ui| self.start(ui, today, session));
            }
            for challenge in &circle.challenges {
                ui.push_id(challenge.id, |ui| {
                    layout::section(ui, &challenge.terms.title, |ui| {
                        card(ui, challenge, circle, question, session)
                    })
                });
            }
            if circle.challenges.is_empty() {
                layout::section(ui, "No challenges yet", |ui| {
                    text::body(ui, "Those that you or your friends start appear here.")
                });
            }
        });
    }

    fn start(&mut self, ui: &mut Ui, today: Date, session: &mut Session) {
        controls::choice(ui, &mut self.measure, &[Measure::Upright, Measure::Steps], measure_name);
        controls::choice(ui, &mut self.length, &[Length::Day, Length::Week, Length::Month], |it| {
            ["Today", "7 days", "30 days"][it as usize]
        });
        let (days, when) = [(1, "today"), (7, "this week"), (30, "this month")][self.length as usize];
        let usual = format!("{} {when}", measure_name(self.measure));
        controls::field(ui, "Title", &usual, limits::NAME_CHARS, &mut self.title);
        text::small(
            ui,
            "It starts today. Your friends may enter, and all who do see each other’s name and score.",
        );
        if Button::primary("Start the challenge").show(ui) && !session.view.social.busy {
            let title = if self.title.trim().is_empty() { usual } else { self.title.clone() };
            let terms = Terms {
                title,
                measure: self.measure,
                first: today,
                last: today.saturating_add((days - 1).days()),
            };
            session.send(Intent::Hub(HubIntent::StartChallenge(terms)));
        }
    }
}

fn measure_name(measure: Measure) -> &'static str {
    ["Best posture", "Most steps"][measure as usize]
}

fn card(ui: &mut Ui, challenge: &Challenge, circle: &Circle, question: &mut Question, session: &mut Session) {
    let Challenge { id, terms, standing, .. } = challenge;
    let host =
        circle.people.iter().find(|person| person.id == challenge.host).map_or("you", |person| &person.name);
    let [first, last] = [terms.first, terms.last].map(|date| date.strftime("%-d %b").to_string());
    let dates = if first == last { first } else { format!("{first} to {last}") };
    text::small(ui, &format!("{}, {dates}. Started by {host}.", measure_name(terms.measure)));
    let best = standing.first().and_then(|place| place.value);
    if challenge.is_over {
        let winners: Vec<_> = standing
            .iter()
            .filter(|it| best.is_some() && it.value == best)
            .map(|it| it.name.as_str())
            .collect();
        let winners = if winners.is_empty() { "Nobody".into() } else { winners.join(" and ") };
        layout::note(ui, palette(ui).good, &format!("Finished. {winners} won"), "");
    }
    for place in standing {
        let (score, share) = match (place.value, terms.measure) {
            (None, Measure::Upright) => ("Under an hour so far".into(), 0.0),
            (None, Measure::Steps) => ("No steps yet".into(), 0.0),
            (Some(value), Measure::Upright) => {
                (format!("{:.1}% upright", value as f32 / 10.0), value as f32 / 1000.0)
            }
            (Some(value), Measure::Steps) => {
                (words::some(value, "step", "steps"), value as f32 / best.unwrap_or(1).max(1) as f32)
            }
        };
        let rank = 1 + standing.iter().filter(|other| other.value > place.value).count();
        let (name, hue) = if place.id == circle.id {
            ("You", palette(ui).good)
        } else {
            (place.name.as_str(), palette(ui).moving)
        };
        layout::ends(
            ui,
            18.0,
            |ui| text::label(ui, &format!("{rank}. {name}")),
            |ui| text::small(ui, &score),
        );
        controls::progress(ui, &format!("Score of {name}"), share, hue.solid);
    }
    if standing.is_empty() {
        text::body(ui, "Entering shares your name and this one score with the others in it.");
    }
    ui.horizontal(|ui| {
        let title = &terms.title;
        if challenge.host == circle.id {
            if !challenge.is_over {
                question.button(
                    ui,
                    "Finish now",
                    &format!("Finish “{title}”"),
                    "The standing stays as it is now.",
                    HubIntent::FinishChallenge(*id),
                );
            }
            question.button(
                ui,
                "Delete",
                &format!("Delete “{title}”"),
                "It goes for everyone in it.",
                HubIntent::LeaveChallenge(*id),
            );
        } else if !standing.is_empty() {
            question.button(
                ui,
                "Leave",
                &format!("Leave “{title}”"),
                "Your score is erased from it.",
                HubIntent::LeaveChallenge(*id),
            );
        } else if Button::primary("Enter").named(&format!("Enter “{title}”")).show(ui) {
            session.send(Intent::Hub(HubIntent::EnterChallenge(*id)));
        }
    });
}
