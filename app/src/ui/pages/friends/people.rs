//! Making friends, what each may see, and comments.

use std::collections::HashMap;

use egui::Ui;
use plumbline_hub_api::{Circle, Id, NewComment, Person, Tie, limits};

use super::question::Question;
use super::tiles::Tiles;
use crate::engine::{HubIntent, HubView, Intent};
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::theme::palette;
use crate::ui::kit::{layout, text};
use crate::ui::pages::director;
use crate::ui::pages::session::Session;

const COMMENTS_SHOWN: usize = 6;

#[derive(Default)]
pub struct People {
    tiles: Tiles,
    code: String,
    /// The code is cleared once somebody new is listed.
    listed: usize,
    /// Each stays until the hub has confirmed it.
    drafts: HashMap<Id, NewComment>,
}

/// A code to read out or copy.
pub fn code(ui: &mut Ui, code: &str, caption: &str) {
    layout::ends(
        ui,
        44.0,
        |ui| text::figure(ui, code, caption),
        |ui| {
            if Button::new("Copy").small().show(ui) {
                ui.ctx().copy_text(code.into());
            }
        },
    );
}

impl People {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        hub: &HubView,
        circle: &Circle,
        question: &mut Question,
        session: &mut Session,
    ) {
        if std::mem::replace(&mut self.listed, circle.people.len()) < self.listed {
            self.code.clear();
        }
        self.drafts.retain(|_, draft| Some(draft.key) != hub.comment_sent);
        director::show(ui, session);
        self.tiles.show(ui, session);
        let social = &session.view.social;
        layout::two_columns(ui, |ui, column| {
            if column == 1 {
                return layout::section(ui, "Add a friend", |ui| self.add(ui, circle, question, session));
            }
            for friend in social.friends() {
                ui.push_id(friend.id, |ui| {
                    layout::section(ui, &friend.name, |ui| self.friend(ui, friend, question, session))
                });
            }
            if social.friends().next().is_none() {
                layout::section(ui, "No friends here yet", |ui| {
                    text::body(
                        ui,
                        "Give someone your friend code, or enter theirs. You become friends once you both agree, and each of you then chooses whether to be seen.",
                    );
                });
            }
        });
    }

    fn add(&mut self, ui: &mut Ui, circle: &Circle, question: &mut Question, session: &mut Session) {
        for person in circle.people.iter().filter(|person| person.tie != Tie::Friend) {
            layout::tinted(ui, palette(ui).moving.wash, |ui| request(ui, person, question, session));
        }
        code(ui, &circle.friend_code, "Your friend code");
        let entered = controls::field(ui, "Their friend code", "XXXX-XXXX-XXXX", 64, &mut self.code);
        let ready = !self.code.trim().is_empty();
        if Button::new("Ask to be friends").small().locked(!ready).show(ui) || entered && ready {
            session.send(Intent::Hub(HubIntent::Ask(self.code.clone())));
        }
    }

    fn friend(&mut self, ui: &mut Ui, friend: &Person, question: &mut Question, session: &mut Session) {
        let (Person { id, name, .. }, mut sees_you) = (friend, friend.sees_you);
        controls::explained_switch(
            ui,
            "Let them see me live",
            "Your avatar, what you are doing, your tilt and whether you slouch.",
            &mut sees_you,
        );
        if sees_you != friend.sees_you {
            session.send(Intent::Hub(HubIntent::Consent { friend: *id, sees_you }));
        }
        for comment in &friend.comments[friend.comments.len().saturating_sub(COMMENTS_SHOWN)..] {
            let (author, fill) = if comment.from == *id {
                (name.as_str(), palette(ui).moving.wash)
            } else {
                ("You", palette(ui).page)
            };
            layout::tinted(ui, fill, |ui| text::label(ui, &format!("{author}: {}", comment.text)));
        }
        let draft = self
            .drafts
            .entry(*id)
            .or_insert_with(|| NewComment { key: fastrand::u32(..).into(), text: String::new() });
        let entered =
            controls::field(ui, "Comment", "Looking tall today!", limits::COMMENT_CHARS, &mut draft.text);
        let ready = !draft.text.trim().is_empty();
        ui.horizontal(|ui| {
            if Button::new("Send").small().locked(!ready).named(&format!("Send to {name}")).show(ui) || entered && ready {
                session.send(Intent::Hub(HubIntent::Comment(*id, draft.clone())));
            }
            question.button(ui, "Remove", &format!("Remove {name}"), "You stop seeing each other, your comments are erased, and you leave each other’s challenges.", HubIntent::Remove(*id));
            block(ui, friend, question);
        });
    }
}

fn block(ui: &mut Ui, person: &Person, question: &mut Question) {
    let warning =
        "They are removed, with your comments, and you see no more requests from them. They are not told.";
    question.button(ui, "Block", &format!("Block {}", person.name), warning, HubIntent::Block(person.id));
}

fn request(ui: &mut Ui, person: &Person, question: &mut Question, session: &mut Session) {
    let (state, undo) = match person.tie {
        Tie::Asking => ("asks to be your friend", "Decline"),
        Tie::Blocked => ("is blocked", "Unblock"),
        _ => ("has not answered yet", "Withdraw"),
    };
    text::label(ui, &format!("{} {state}", person.name));
    ui.horizontal(|ui| {
        let mut button =
            |label: &str| Button::new(label).small().named(&format!("{label} {}", person.name)).show(ui);
        if person.tie == Tie::Asking && button("Accept") {
            session.send(Intent::Hub(HubIntent::Consent { friend: person.id, sees_you: false }));
        }
        if button(undo) {
            session.send(Intent::Hub(HubIntent::Remove(person.id)));
        }
        if person.tie == Tie::Asking {
            block(ui, person, question);
        }
    });
}
