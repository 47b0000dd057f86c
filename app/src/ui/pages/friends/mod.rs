//! Friends, challenges, the maze, the cohort, and the account on a hub.

mod account;
mod challenges;
mod cohort;
mod join;
mod maze;
mod people;
mod question;
mod tiles;

use egui::Ui;

use super::session::Session;
use crate::ui::kit::theme::palette;
use crate::ui::kit::{controls, layout, text};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
enum Tab {
    #[default]
    People,
    Challenges,
    Maze,
    Insights,
    Account,
}

#[derive(Default)]
pub struct FriendsPage {
    tab: Tab,
    join: join::Form,
    people: people::People,
    challenges: challenges::Challenges,
    maze: maze::Table,
    cohort: cohort::Cohort,
    question: question::Question,
}

impl FriendsPage {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let (before, social) = (self.tab, &session.view.social);
        ui.set_max_width(ui.available_width().min(1100.0));
        let tabs: &[Tab] = match social.hub {
            Some(_) => &[Tab::People, Tab::Challenges, Tab::Maze, Tab::Insights, Tab::Account],
            None => &[Tab::People, Tab::Maze],
        };
        if !tabs.contains(&self.tab) {
            self.tab = Tab::People;
        }
        ui.horizontal(|ui| {
            text::title(ui, "Friends");
            ui.add_space(12.0);
            controls::choice(ui, &mut self.tab, tabs, |tab| {
                ["People", "Challenges", "Maze", "Insights", "Account"][tab as usize]
            });
        });
        layout::gap(ui);
        if let Some(trouble) = social.hub.as_ref().and_then(|hub| hub.trouble.as_ref()) {
            layout::note(
                ui,
                palette(ui).poor,
                trouble,
                "What you share waits here until it can be sent. The rest of Plumbline works as ever.",
            );
            layout::gap(ui);
        }
        self.question.show(ui, session);
        if maze::invitation(ui, session) {
            self.tab = Tab::Maze;
        }
        match (self.tab, &social.hub, social.circle()) {
            (Tab::Maze, ..) => self.maze.show(ui, session),
            (_, None, _) => self.join.show(ui, session),
            (Tab::Account, Some(hub), _) => account::show(ui, hub, &mut self.question, session),
            (_, Some(hub), None) => text::body(ui, &format!("Waiting for {}…", hub.address)),
            (Tab::People, Some(hub), Some(circle)) => {
                self.people.show(ui, hub, circle, &mut self.question, session)
            }
            (Tab::Challenges, _, Some(circle)) => {
                self.challenges.show(ui, circle, &mut self.question, session)
            }
            (Tab::Insights, Some(hub), Some(circle)) => self.cohort.show(ui, hub, circle, session),
        }
        if self.tab != before {
            self.question = question::Question::default();
            ui.ctx().request_repaint();
        }
    }
}
