//! The whole window for one view: the sidebar, and the open page.

use std::mem::{Discriminant, discriminant};

use egui::{Frame, ScrollArea, Ui, UiBuilder};

use super::buzz::BuzzSign;
use super::draft::Draft;
use super::kit::controls::Button;
use super::kit::layout;
use super::kit::theme::palette;
use super::pages::{CalibratePage, LivePage, Page, PatchPage, Session, feedback, history, tune};
use super::sidebar;
use crate::engine::{Intent, Mode, View};

/// All that the window remembers between frames.
#[derive(Default)]
pub struct Screen {
    page: Page,
    live: LivePage,
    calibrate: CalibratePage,
    patch: PatchPage,
    draft: Draft,
    buzz: BuzzSign,
    mode: Option<Discriminant<Mode>>,
}

impl Screen {
    pub(super) fn page(&self) -> Page {
        self.page
    }

    /// Draws `view` over all of `ui`, and returns what the wearer asked for.
    pub fn show(&mut self, ui: &mut Ui, view: &View) -> Vec<Intent> {
        let mode = Some(discriminant(&view.mode));
        if self.mode != mode {
            // Another mode has another patch, for which nothing begun here holds.
            *self = Self { mode, ..Self::default() };
        }
        self.draft.observe(&view.settings_save, view.patch.is_some());
        self.calibrate.observe(view);
        let buzzing_s =
            self.buzz.observe(view.live.map(|live| live.buzz_count), ui.input(|input| input.time));
        let mut session =
            Session { view, page: self.page, draft: &mut self.draft, buzzing_s, intents: vec![] };

        let whole = ui.max_rect();
        let (side_width, margin) = if layout::is_compact(ui) { (164.0, 14) } else { (204.0, 22) };
        let (side, main) = whole.split_left_right_at_x(whole.left() + side_width);
        ui.painter().rect_filled(main, 0, palette(ui).page);
        sidebar::show(ui, side, &mut session);
        ui.scope_builder(UiBuilder::new().max_rect(main), |ui| {
            ScrollArea::vertical().id_salt(session.page).auto_shrink(false).show(ui, |ui| {
                Frame::new().inner_margin(margin).show(ui, |ui| {
                    notice(ui, &mut session);
                    // Controls keep their identity, and so the focus, when a notice comes or goes.
                    let identity = egui::Id::unique(session.page);
                    ui.scope_builder(UiBuilder::new().scope_id(identity), |ui| match session.page {
                        Page::Live => self.live.show(ui, &mut session),
                        Page::History => history::show(ui, &mut session),
                        Page::Feedback => feedback::show(ui, &mut session),
                        Page::Tune => tune::show(ui, &mut session),
                        Page::Patch => self.patch.show(ui, &mut session),
                        Page::Calibrate => self.calibrate.show(ui, &mut session),
                    });
                });
            });
        });

        let Session { page, mut intents, .. } = session;
        let control_held = ui.input(|input| input.pointer.any_down() || !input.keys_down.is_empty());
        intents.extend(self.draft.take_write(control_held).map(Intent::ChangeSettings));
        if page != self.page || !intents.is_empty() {
            ui.ctx().request_repaint();
        }
        self.page = page;
        intents
    }
}

fn notice(ui: &mut Ui, session: &mut Session) {
    let Some(notice) = &session.view.notice else { return };
    ui.horizontal(|ui| {
        ui.vertical(|ui| {
            ui.set_width(ui.available_width() - 90.0);
            layout::note(ui, palette(ui).fault, notice, "");
        });
        if Button::new("Dismiss").small().width(80.0).show(ui) {
            session.send(Intent::DismissNotice);
        }
    });
    layout::gap(ui);
}
