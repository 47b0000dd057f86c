//! Cards, and ways to cut up a page.

use egui::{
    Align, Color32, Frame, Layout, Margin, Rect, Response, Role, Sense, Ui, UiBuilder, WidgetInfo, vec2,
};

use super::text;
use super::theme::{Hue, Weight, palette};

pub const GAP: f32 = 16.0;
pub const CARD_RADIUS: u8 = 18;

/// The window is near its smallest, so pages tighten up.
pub fn is_compact(ui: &Ui) -> bool {
    ui.ctx().content_rect().width() < 1000.0
}

pub fn padding(ui: &Ui) -> f32 {
    if is_compact(ui) { 18.0 } else { 24.0 }
}

/// Lays `content` out from the top of `rect`, and takes no room in `ui`.
pub fn within<R>(ui: &mut Ui, rect: Rect, content: impl FnOnce(&mut Ui) -> R) -> R {
    content(&mut ui.new_child(UiBuilder::new().max_rect(rect).layout(Layout::top_down(Align::Min))))
}

/// A card of a given size.
pub fn card_at<R>(ui: &mut Ui, rect: Rect, fill: Color32, content: impl FnOnce(&mut Ui) -> R) -> R {
    ui.painter().rect_filled(rect, CARD_RADIUS, fill);
    within(ui, rect.shrink2(vec2(padding(ui), 18.0)), content)
}

/// A card as wide as the page and as tall as its content.
pub fn card(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    let margin = Margin::symmetric(padding(ui) as i8, 18);
    boxed(ui, Frame::new().fill(palette(ui).card).corner_radius(CARD_RADIUS).inner_margin(margin), content);
}

/// A tinted box as wide as its parent.
pub fn tinted(ui: &mut Ui, fill: Color32, content: impl FnOnce(&mut Ui)) {
    boxed(ui, Frame::new().fill(fill).corner_radius(12).inner_margin(Margin::symmetric(14, 10)), content);
}

fn boxed(ui: &mut Ui, frame: Frame, content: impl FnOnce(&mut Ui)) {
    frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.vertical(content);
    });
}

/// Something that the wearer should know, and what to do about it.
pub fn note(ui: &mut Ui, hue: Hue, headline: &str, detail: &str) {
    tinted(ui, hue.wash, |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        text::styled(ui, headline, Weight::Semibold.at(14.5), hue.ink);
        if !detail.is_empty() {
            text::styled(ui, detail, Weight::Regular.at(14.0), palette(ui).ink);
        }
    });
}

/// A row with `left` at one end and `right` at the other. `right` is laid out from the right.
pub fn ends(ui: &mut Ui, height: f32, left: impl FnOnce(&mut Ui), right: impl FnOnce(&mut Ui)) {
    let rect = band(ui, height);
    left(&mut ui.new_child(UiBuilder::new().max_rect(rect).layout(Layout::left_to_right(Align::Center))));
    right(&mut ui.new_child(UiBuilder::new().max_rect(rect).layout(Layout::right_to_left(Align::Center))));
}

/// Takes the next `height` of the page, at its full width.
pub fn band(ui: &mut Ui, height: f32) -> Rect {
    ui.allocate_space(vec2(ui.available_width(), height)).1
}

/// Leaves a whole gap between two cards.
pub fn gap(ui: &mut Ui) {
    ui.add_space(GAP - ui.spacing().item_spacing.y);
}

/// The height from here to the foot of the page, or `least` if the page has to scroll.
pub fn height_left(ui: &Ui, least: f32) -> f32 {
    ui.available_height().max(least).floor()
}

/// Cuts `rect` in two, with a gap between.
pub fn split(rect: Rect, left_width: f32) -> (Rect, Rect) {
    let cut = (rect.left() + left_width).round();
    (rect.with_max_x(cut), rect.with_min_x(cut + GAP))
}

/// Tells a screen reader what is drawn in `rect`.
pub fn describe(ui: &mut Ui, rect: Rect, description: &str) -> Response {
    let response = ui.new_child(UiBuilder::new().max_rect(rect)).allocate_rect(rect, Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, description));
    response
}

/// The headline of a page, which is then at most `width` wide.
pub fn page_title(ui: &mut Ui, title: &str, width: f32) {
    ui.set_max_width(ui.available_width().min(width));
    ends(ui, 44.0, |ui| text::title(ui, title), |_| {});
    gap(ui);
}

/// A card under a heading, and the gap after it.
pub fn section(ui: &mut Ui, heading: &str, content: impl FnOnce(&mut Ui)) {
    card(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 10.0;
        text::heading(ui, heading);
        content(ui);
    });
    gap(ui);
}

/// Calls `column` with 0 and then 1: side by side, or one above the other in a small window.
pub fn two_columns(ui: &mut Ui, mut column: impl FnMut(&mut Ui, usize)) {
    if is_compact(ui) {
        return (0..2).for_each(|index| column(ui, index));
    }
    let room = ui.available_rect_before_wrap();
    let (left, right) = split(room, (room.width() - GAP) / 2.0);
    let heights = [(0, left), (1, right)].map(|(index, rect)| {
        within(ui, rect, |ui| {
            column(ui, index);
            ui.min_rect().height()
        })
    });
    band(ui, heights[0].max(heights[1]));
}
