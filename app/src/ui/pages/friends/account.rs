//! The personal copy, the wearer's computers, and the ways out.

use egui::Ui;
use jiff::Timestamp;
use jiff::tz::TimeZone;
use plumbline_hub_api::Circle;

use super::people::code;
use super::question::Question;
use crate::engine::{HubIntent, HubView, Intent};
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::{layout, text};
use crate::ui::pages::session::{FileFor, Session};
use crate::words;

pub fn show(ui: &mut Ui, hub: &HubView, question: &mut Question, session: &mut Session) {
    layout::two_columns(ui, |ui, column| {
        if column == 1 {
            return layout::section(ui, "Your account", |ui| ways_out(ui, hub, question, session));
        }
        layout::section(ui, "Your personal copy", |ui| copy(ui, hub, question, session));
        if let Some(circle) = &hub.circle {
            layout::section(ui, "Your computers", |ui| computers(ui, hub, circle, question, session));
        }
    });
}

fn copy(ui: &mut Ui, hub: &HubView, question: &mut Question, session: &mut Session) {
    let mut keeps = hub.keeps_copy;
    controls::explained_switch(
        ui,
        "Keep a copy on the hub",
        "Each day’s sums, your goals and your avatar. Friends cannot read it, but whoever runs the hub could.",
        &mut keeps,
    );
    if keeps != hub.keeps_copy {
        session.send(Intent::Hub(HubIntent::KeepCopy(keeps)));
    }
    if hub.keeps_copy {
        text::label(
            ui,
            &hub.days_copied.map_or("Waiting for the hub".into(), |days| {
                format!("Up to date, with {}", words::some(days, "day", "days"))
            }),
        );
    }
    if hub.circle.as_ref().is_some_and(|circle| circle.has_copy) {
        ui.horizontal(|ui| {
            question.button(
                ui,
                "Restore here",
                "Restore the copy",
                "It adds the days that this computer lacks, and takes the copy’s goals and avatar.",
                HubIntent::RestoreCopy,
            );
            question.button(
                ui,
                "Erase the copy",
                "Erase the copy",
                "The hub forgets it, and no computer adds to it. Your history here stays.",
                HubIntent::EraseCopy,
            );
        });
    }
}

fn computers(ui: &mut Ui, hub: &HubView, circle: &Circle, question: &mut Question, session: &mut Session) {
    for computer in &circle.computers {
        let joined = Timestamp::from_second(computer.joined_utc_s)
            .unwrap_or_default()
            .to_zoned_datetime(TimeZone::system());
        let name = format!(
            "{}, since {}",
            if computer.is_this_one { "This one" } else { "Another" },
            joined.strftime("%-d %b %Y")
        );
        layout::ends(
            ui,
            34.0,
            |ui| text::label(ui, &name),
            |ui| {
                if !computer.is_this_one {
                    question.button(
                        ui,
                        "Sign out",
                        "Sign that computer out",
                        "It needs a new invitation to come back.",
                        HubIntent::SignOut(computer.id),
                    );
                }
            },
        );
    }
    if let Some(invitation) = &hub.computer_code {
        code(ui, invitation, "Join with it there, within 15 minutes");
    }
    if Button::new("Add a computer").small().show(ui) {
        session.send(Intent::Hub(HubIntent::InviteComputer));
    }
}

fn ways_out(ui: &mut Ui, hub: &HubView, question: &mut Question, session: &mut Session) {
    text::body(
        ui,
        &hub.circle
            .as_ref()
            .map_or(hub.address.clone(), |circle| format!("{} on {}", circle.name, hub.address)),
    );
    if Button::new("Export everything").small().show(ui) {
        session.choose_file(FileFor::ExportAccount);
    }
    text::small(ui, "One JSON file with all that the hub holds of you.");
    ui.horizontal_wrapped(|ui| {
        let warning = "Your account stays on the hub. To come back, you need an invitation to it from another of your computers, or from whoever runs the hub.";
        question.button(ui, "Leave this hub", "Leave this hub", warning, HubIntent::Leave);
        let warning = "The hub forgets your name, copy, friends, comments, challenges and all that you gave the cohort. Your history on this computer stays.";
        question.button(ui, "Delete my account", "Delete my account", warning, HubIntent::DeleteAccount);
    });
}
