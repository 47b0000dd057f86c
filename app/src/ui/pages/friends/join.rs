//! Joining a hub.

use egui::Ui;
use plumbline_hub_api::limits;

use crate::engine::{HubIntent, Intent, Mode};
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::{layout, text};
use crate::ui::pages::session::Session;

#[derive(Default)]
pub struct Form {
    address: String,
    invitation: String,
    name: String,
    allow_plain_http: bool,
}

impl Form {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        layout::two_columns(ui, |ui, column| match column {
            0 => layout::section(ui, "Join a hub", |ui| self.fields(ui, session)),
            _ => layout::section(ui, "What a hub is", about),
        });
    }

    fn fields(&mut self, ui: &mut Ui, session: &mut Session) {
        let entered = controls::field(ui, "Address", "https://hub.example.org", 300, &mut self.address)
            | controls::field(ui, "Invitation", "XXXX-XXXX-XXXX-XXXX", 64, &mut self.invitation)
            | controls::field(
                ui,
                "Your name",
                "As your friends will see it",
                limits::NAME_CHARS,
                &mut self.name,
            );
        let is_plain = self.address.trim().to_ascii_lowercase().starts_with("http://");
        if is_plain {
            let about =
                "Others on the network could read your data. A hub on this computer does not need it.";
            controls::explained_switch(ui, "Allow plain HTTP", about, &mut self.allow_plain_http);
        }
        let busy = session.view.social.busy;
        let ready = !busy && !self.address.trim().is_empty() && !self.invitation.trim().is_empty();
        if Button::primary(if busy { "Joining…" } else { "Join" }).locked(!ready).show(ui) || entered && ready
        {
            let [address, invitation, name] =
                [&self.address, &self.invitation, &self.name].map(String::clone);
            session.send(Intent::Hub(HubIntent::Join {
                address,
                invitation,
                name,
                allow_plain_http: is_plain && self.allow_plain_http,
            }));
        }
        if session.view.mode != Mode::Bluetooth {
            text::small(ui, "A demo or a replay joins as someone apart from you.");
        }
    }
}

fn about(ui: &mut Ui) {
    text::body(
        ui,
        "A small server that a family, an office or a clinic runs for itself. On one, you can see your friends’ avatars beside yours, take on challenges, and keep a copy of your progress.",
    );
    text::body(
        ui,
        "Joining sends only your name. Nothing else leaves this computer until you choose it. Plumbline never needs a hub.",
    );
    text::small(
        ui,
        "Ask whoever runs it for an invitation. For a second computer, make one on the first, under Friends, Account. To run your own, start plumbline-hub.",
    );
}
