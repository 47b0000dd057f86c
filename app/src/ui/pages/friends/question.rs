//! Asks before anything that cannot be undone.

use egui::Ui;

use crate::engine::{HubIntent, Intent};
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::layout;
use crate::ui::kit::theme::palette;
use crate::ui::pages::session::Session;

#[derive(Default)]
pub struct Question {
    /// The action's name, what it does, and the action.
    open: Option<(String, &'static str, HubIntent)>,
    is_new: bool,
}

impl Question {
    /// A button that raises the question.
    pub fn button(
        &mut self,
        ui: &mut Ui,
        label: &str,
        action: &str,
        warning: &'static str,
        intent: HubIntent,
    ) {
        if Button::new(label).small().named(action).show(ui) {
            *self = Self { open: Some((action.into(), warning, intent)), is_new: true };
            ui.ctx().request_repaint();
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let Some((action, warning, intent)) = self.open.clone() else { return };
        if std::mem::take(&mut self.is_new) {
            ui.scroll_to_cursor(None);
        }
        layout::tinted(ui, palette(ui).fault.wash, |ui| {
            if let Some(go_on) =
                controls::confirm(ui, &format!("{action}?"), warning, ["Cancel", "Yes, do it"])
            {
                if go_on {
                    session.send(Intent::Hub(intent));
                }
                self.open = None;
            }
        });
        layout::gap(ui);
    }
}
