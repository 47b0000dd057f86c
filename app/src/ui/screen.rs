//! The whole window for one view: the sidebar, and the open page.

use std::mem::{Discriminant, discriminant};

use egui::{Context, Frame, Key, Modifiers, ScrollArea, ThemePreference, Ui, UiBuilder};

use super::buzz::BuzzSign;
use super::draft::Draft;
use super::kit::controls::Button;
use super::kit::layout;
use super::kit::theme::{Needs, palette};
use super::pages::{
    CalibratePage, CoachPage, DataPage, DiaryPage, Errand, ExercisesPage, FriendsPage, LivePage, Page,
    PatchPage, Session, SpinePage, falls, feedback, history, preferences, progress, tune,
};
use super::sidebar;
use crate::desktop::{Appearance, Preferences};
use crate::engine::{Attention, Chore, Intent, Mode, SpineIntent, View};

const LEAST_PAGE_WIDTH: f32 = 600.0;

/// All that the window remembers between frames.
#[derive(Default)]
pub struct Screen {
    /// The pages change these, and whoever runs the screen keeps them.
    pub preferences: Preferences,
    /// What a page has asked of the desktop, until it is taken.
    pub errand: Option<Errand>,
    applied: Option<Preferences>,
    page: Page,
    coach: CoachPage,
    exercises: ExercisesPage,
    diary: DiaryPage,
    friends: FriendsPage,
    data: DataPage,
    live: LivePage,
    spine: SpinePage,
    /// What the engine was last told that the open page needs.
    attention: Attention,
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
            *self = Self { mode, preferences: self.preferences, ..Self::default() };
        }
        self.apply_preferences(ui.ctx());
        self.draft.observe(&view.settings_save, view.patch.is_some());
        self.calibrate.observe(view);
        let buzzing_s =
            self.buzz.observe(view.live.map(|live| live.buzz_count), ui.input(|input| input.time));
        let (draft, preferences) = (&mut self.draft, &mut self.preferences);
        let mut session =
            Session { view, page: self.page, draft, preferences, buzzing_s, intents: vec![], errand: None };
        take_dropped_file(ui, &mut session);
        if ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::Q)) {
            session.errand = Some(Errand::Quit);
        }

        let whole = ui.max_rect();
        let (side_width, margin) = if layout::is_compact(ui) { (164.0, 14) } else { (204.0, 22) };
        let (side, main) = whole.split_left_right_at_x(whole.left() + side_width);
        ui.painter().rect_filled(main, 0, palette(ui).page);
        sidebar::show(ui, side, &mut session);
        ui.scope_builder(UiBuilder::new().max_rect(main), |ui| {
            ScrollArea::both().id_salt(session.page).auto_shrink(false).show(ui, |ui| {
                Frame::new().inner_margin(margin).show(ui, |ui| {
                    // Zoomed in on a small window, a page scrolls sideways rather than break.
                    ui.set_width((main.width() - 2.0 * f32::from(margin)).max(LEAST_PAGE_WIDTH));
                    falls::announce(ui, &mut session);
                    notice(ui, &mut session);
                    // Controls keep their identity, and so the focus, when a notice comes or goes.
                    let identity = egui::Id::unique(session.page);
                    ui.scope_builder(UiBuilder::new().scope_id(identity), |ui| match session.page {
                        Page::Live => self.live.show(ui, &mut session),
                        Page::Spine => self.spine.show(ui, &mut session),
                        Page::History => history::show(ui, &mut session),
                        Page::Progress => progress::show(ui, &mut session),
                        Page::Coach => self.coach.show(ui, &mut session),
                        Page::Exercises => self.exercises.show(ui, &mut session),
                        Page::Falls => falls::show(ui, &mut session),
                        Page::Diary => self.diary.show(ui, &mut session),
                        Page::Friends => self.friends.show(ui, &mut session),
                        Page::Data => self.data.show(ui, &mut session),
                        Page::Preferences => preferences::show(ui, &mut session),
                        Page::Feedback => feedback::show(ui, &mut session),
                        Page::Tune => tune::show(ui, &mut session),
                        Page::Patch => self.patch.show(ui, &mut session),
                        Page::Calibrate => self.calibrate.show(ui, &mut session),
                    });
                });
            });
        });

        let Session { page, mut intents, errand, .. } = session;
        self.errand = errand.or(self.errand);
        let control_held = ui.input(|input| input.pointer.any_down() || !input.keys_down.is_empty());
        intents.extend(self.draft.take_write(control_held).map(Intent::ChangeSettings));
        intents.extend(self.attend(match page {
            Page::Spine => self.spine.attention(),
            Page::Live if self.preferences.spine_on_live && view.spine.patches.len() > 1 => {
                Attention::Measuring
            }
            _ => Attention::None,
        }));
        if page != self.page || !intents.is_empty() || self.applied != Some(self.preferences) {
            ui.ctx().request_repaint();
        }
        self.page = page;
        intents
    }

    pub(super) fn attend(&mut self, attention: Attention) -> Option<Intent> {
        (std::mem::replace(&mut self.attention, attention) != attention)
            .then_some(Intent::Spine(SpineIntent::Attend(attention)))
    }

    pub(super) fn apply_preferences(&mut self, ctx: &Context) {
        let Preferences { appearance, zoom_percent, colour_blind, reduced_motion, .. } = self.preferences;
        if self.applied.replace(self.preferences) == Some(self.preferences) {
            // Ctrl with + or - zooms too.
            self.preferences.zoom_percent = (ctx.zoom_factor() * 100.0).round() as u16;
            return;
        }
        ctx.set_theme(match appearance {
            Appearance::System => ThemePreference::System,
            Appearance::Light => ThemePreference::Light,
            Appearance::Dark => ThemePreference::Dark,
        });
        ctx.set_zoom_factor(f32::from(zoom_percent) / 100.0);
        Needs { colour_blind, reduced_motion }.apply(ctx);
    }
}

fn take_dropped_file(ui: &Ui, session: &mut Session) {
    let Some(path) = ui.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()))
    else {
        return;
    };
    if path.extension().is_some_and(|extension| extension == "update") {
        session.page = Page::Patch;
        session.send(Intent::UpdateFirmware(path));
    } else if path.extension().is_some_and(|extension| extension == "json") {
        session.page = Page::Exercises;
        session.send(Intent::Chore(Chore::ImportMotions(path)));
    } else {
        session.send(Intent::Replay(path));
    }
}

fn notice(ui: &mut Ui, session: &mut Session) {
    let (view, colors) = (session.view, palette(ui));
    let said = view.notice.as_ref().map(|notice| (colors.fault, notice));
    let Some((hue, notice)) = said.or(view.news.as_ref().map(|news| (colors.good, news))) else { return };
    // An answer to a button further down the page must not go unseen.
    if ui.data_mut(|data| {
        std::mem::replace(data.get_temp_mut_or_default::<String>(ui.scope_id()), notice.clone())
    }) != *notice
    {
        ui.scroll_to_cursor(None);
    }
    ui.horizontal(|ui| {
        ui.vertical(|ui| {
            ui.set_width(ui.available_width() - 90.0);
            layout::note(ui, hue, notice, "");
        });
        if Button::new("Dismiss").small().width(80.0).show(ui) {
            session.send(Intent::DismissNotice);
        }
    });
    layout::gap(ui);
}
