//! The small character that stays above other windows.

use egui::{
    Align2, Key, Rect, Role, Sense, Ui, ViewportBuilder, ViewportCommand, ViewportId, WidgetInfo, vec2,
};

use super::avatar::{Avatar, Scene, Subject};
use super::kit::controls::Button;
use super::kit::layout;
use super::kit::theme::{Weight, palette};
use super::pages::Page;
use super::repaint::looks_different;
use crate::engine::View;
use crate::words;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Wish {
    OpenWindow,
    Close,
}

#[derive(Default)]
pub struct Companion {
    view: View,
    avatar: Avatar,
}

impl Companion {
    pub fn id() -> ViewportId {
        ViewportId::from_hash_of("companion")
    }

    pub fn window() -> ViewportBuilder {
        ViewportBuilder::default()
            .with_title("Plumbline companion")
            .with_app_id("plumbline")
            .with_inner_size([150.0, 180.0])
            .with_resizable(false)
            .with_decorations(false)
            .with_taskbar(false)
            .with_active(false)
            .with_always_on_top()
    }

    /// Takes a new view if it is worth a frame, and says whether it was.
    pub fn observe(&mut self, view: &View) -> bool {
        let differs = looks_different(Page::Live, &self.view, view);
        if differs {
            self.view = view.clone();
        }
        differs
    }

    pub fn show(&mut self, ui: &mut Ui) -> Option<Wish> {
        let (colors, rect, live) = (palette(ui), ui.max_rect(), self.view.live.as_ref());
        self.avatar.follow(ui, &Subject::seen_in(&self.view));
        ui.painter().rect_filled(rect, 0, self.avatar.blend(colors, |hue| hue.wash));
        let look = self.view.coaching.as_ref().map(|coaching| coaching.look());
        Scene { look, ..Scene::default() }.paint(
            ui,
            rect.shrink(8.0).with_max_y(rect.bottom() - 26.0),
            &self.avatar,
        );
        let state = match live {
            Some(_) if self.view.wheelchair().is_some() => "Watching for tips",
            Some(live) => words::state(live).0,
            None => "Not connected",
        };
        let short = ["You are ", "The patch is ", "The "]
            .iter()
            .find_map(|lead| state.strip_prefix(lead))
            .unwrap_or(state);
        let foot = rect.center_bottom() - vec2(0.0, 8.0);
        let caption = words::sentence(short);
        ui.painter().text(
            foot,
            Align2::CENTER_BOTTOM,
            caption.trim_end_matches('.'),
            Weight::Semibold.at(12.5),
            colors.ink,
        );

        let body = ui.interact(rect, ui.make_persistent_id("body"), Sense::click_and_drag());
        body.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("{state}. Open Plumbline")));
        if body.drag_started() {
            ui.ctx().send_viewport_cmd(ViewportCommand::StartDrag);
        }
        let corner = Rect::from_min_size(rect.right_top() - vec2(30.0, 0.0), vec2(30.0, 34.0));
        let closed = layout::within(ui, corner, |ui| {
            Button::quiet("×").named("Hide the small character").small().width(30.0).show(ui)
        });
        if closed || ui.input(|input| input.viewport().close_requested() || input.key_pressed(Key::Escape)) {
            return Some(Wish::Close);
        }
        body.clicked().then_some(Wish::OpenWindow)
    }
}
