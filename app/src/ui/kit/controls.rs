//! Buttons and choices. Each has a name for screen readers and shows the keyboard's focus.

use egui::{
    Align2, Color32, CursorIcon, FontId, Key, Margin, Rect, Response, Role, Sense, Stroke, StrokeKind,
    TextEdit, Ui, WidgetInfo, pos2, vec2,
};

use super::theme::{Weight, palette};
use super::{layout, text};

const RADIUS: f32 = 11.0;

/// Names a control, and marks it when it is under the pointer or has the focus.
pub fn announce(ui: &Ui, response: &Response, role: Role, label: &str, selected: Option<bool>) {
    response.widget_info(|| WidgetInfo { selected, ..WidgetInfo::labeled(role, ui.is_enabled(), label) });
    show_focus(ui, response, response.rect, RADIUS);
}

pub fn show_focus(ui: &Ui, response: &Response, around: Rect, radius: f32) {
    if response.hovered() {
        ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
    }
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    if response.has_focus() {
        let stroke = Stroke::new(2.0, palette(ui).moving.ink);
        ui.painter().rect_stroke(around.expand(1.0), radius + 1.0, stroke, StrokeKind::Outside);
    }
}

/// `fill`, shaded while it is pointed at or pressed.
fn touched(ui: &Ui, response: &Response, fill: Color32) -> Color32 {
    let shade =
        if response.is_pointer_button_down_on() { 0.14 } else { 0.06 * f32::from(response.hovered()) };
    fill.blend(palette(ui).ink.gamma_multiply(shade))
}

#[derive(Clone, Copy, PartialEq)]
enum Look {
    Primary,
    Outlined,
    Quiet,
    Chosen,
    Locked,
}

#[must_use]
pub struct Button<'a> {
    label: &'a str,
    name: &'a str,
    look: Look,
    small: bool,
    width: Option<f32>,
    selected: Option<bool>,
}

impl<'a> Button<'a> {
    pub fn new(label: &'a str) -> Self {
        Self { label, name: label, look: Look::Outlined, small: false, width: None, selected: None }
    }

    /// The main action of a screen.
    pub fn primary(label: &'a str) -> Self {
        Self { look: Look::Primary, ..Self::new(label) }
    }

    pub fn quiet(label: &'a str) -> Self {
        Self { look: Look::Quiet, ..Self::new(label) }
    }

    /// One of several, of which one is chosen.
    pub fn option(label: &'a str, chosen: bool) -> Self {
        let look = if chosen { Look::Chosen } else { Look::Outlined };
        Self { look, selected: Some(chosen), ..Self::new(label).small() }
    }

    /// Shows what cannot be had yet. It cannot be pressed.
    pub fn locked(self, locked: bool) -> Self {
        Self { look: if locked { Look::Locked } else { self.look }, ..self }
    }

    pub fn small(self) -> Self {
        Self { small: true, ..self }
    }

    pub fn width(self, width: f32) -> Self {
        Self { width: Some(width), ..self }
    }

    /// Tells a screen reader more than the label does, where several buttons share one.
    pub fn named(self, name: &'a str) -> Self {
        Self { name, ..self }
    }

    /// Shows the button, and says whether it was pressed.
    pub fn show(self, ui: &mut Ui) -> bool {
        let colors = palette(ui);
        let (fill, ink, edge) = match self.look {
            Look::Primary => (colors.button, colors.on_button, Stroke::NONE),
            Look::Outlined => (colors.card, colors.ink, Stroke::new(1.2, colors.track)),
            Look::Quiet => (Color32::TRANSPARENT, colors.muted, Stroke::NONE),
            Look::Locked => (colors.page, colors.muted, Stroke::NONE),
            Look::Chosen => (colors.good.wash, colors.good.ink, Stroke::new(1.6, colors.good.solid)),
        };
        let (font, margin, height) = if self.small {
            (Weight::Medium.at(13.5), 12.0, 34.0)
        } else {
            (Weight::Semibold.at(15.0), 20.0, 42.0)
        };
        let words = ui.painter().layout_no_wrap(self.label.to_owned(), font, ink);
        let least_width = if self.look == Look::Primary { 120.0 } else { 0.0 };
        let size = vec2(self.width.unwrap_or((words.size().x + 2.0 * margin).max(least_width)), height);
        if self.look == Look::Locked {
            let rect = ui.allocate_space(size).1;
            ui.painter().rect_filled(rect, RADIUS, fill);
            ui.painter().galley(rect.center() - words.size() / 2.0, words, ink);
            ui.interact(rect, ui.make_persistent_id(self.name), Sense::hover())
                .widget_info(|| WidgetInfo::labeled(Role::Button, false, self.name));
            return false;
        }
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        ui.painter().rect(rect, RADIUS, touched(ui, &response, fill), edge, StrokeKind::Inside);
        ui.painter().galley(rect.center() - words.size() / 2.0, words, ink);
        let role = if self.selected.is_some() { Role::RadioButton } else { Role::Button };
        announce(ui, &response, role, self.name, self.selected);
        response.clicked()
    }
}

/// A row of options that sets `value`.
pub fn choice<T: Copy + PartialEq>(ui: &mut Ui, value: &mut T, options: &[T], name: fn(T) -> &'static str) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(6.0, 6.0);
        for &option in options {
            if Button::option(name(option), option == *value).show(ui) {
                *value = option;
            }
        }
    });
}

/// A labelled on/off switch, as wide as its parent.
pub fn switch(ui: &mut Ui, label: &str, on: &mut bool) {
    switch_in(ui, Weight::Semibold.at(17.0), label, on);
}

/// One of a list of switches, with a line about it.
pub fn explained_switch(ui: &mut Ui, label: &str, about: &str, on: &mut bool) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        switch_in(ui, Weight::Medium.at(14.5), label, on);
        ui.set_max_width(ui.available_width() - 56.0);
        text::small(ui, about);
    });
}

fn switch_in(ui: &mut Ui, font: FontId, label: &str, on: &mut bool) {
    let colors = palette(ui);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 30.0), Sense::click());
    *on ^= response.clicked();
    let slot = Rect::from_center_size(rect.right_center() - vec2(24.0, 0.0), vec2(48.0, 28.0));
    let along = ui.ctx().animate_bool(response.id, *on);
    let painter = ui.painter();
    painter.text(rect.left_center(), Align2::LEFT_CENTER, label, font, colors.ink);
    painter.rect_filled(slot, 14, colors.furniture.lerp_to_gamma(colors.good.solid, along));
    painter.circle_filled(pos2(slot.left() + 14.0 + 20.0 * along, slot.center().y), 11.0, Color32::WHITE);
    response.widget_info(|| WidgetInfo::selected(Role::Switch, ui.is_enabled(), *on, label));
    show_focus(ui, &response, slot, 14.0);
}

/// `edit` in the window's look, under its label.
pub fn text_box(ui: &mut Ui, label: &str, edit: TextEdit) -> Response {
    let colors = palette(ui);
    let label = text::styled(ui, label, Weight::Medium.at(14.5), colors.ink);
    let edit = edit.desired_width(f32::INFINITY).font(Weight::Regular.at(15.0));
    ui.add(edit.margin(Margin::same(10)).background_color(colors.page)).labelled_by(label.id)
}

/// Asks before something that cannot be undone. Gives whether to go on, once either button is pressed.
pub fn confirm(ui: &mut Ui, question: &str, warning: &str, [no, yes]: [&str; 2]) -> Option<bool> {
    text::heading(ui, question);
    text::body(ui, warning);
    let (keep, go_on) = ui.horizontal(|ui| (Button::primary(no).show(ui), Button::new(yes).show(ui))).inner;
    (keep || go_on).then_some(go_on)
}

/// One line of text under its label. Says whether Enter was pressed in it.
pub fn field(ui: &mut Ui, label: &str, hint: &str, most_chars: usize, value: &mut String) -> bool {
    let response = text_box(ui, label, TextEdit::singleline(value).char_limit(most_chars).hint_text(hint));
    value.retain(|letter| !letter.is_control());
    response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
}

/// An entry in the list of pages. Says whether it was pressed.
pub fn tab(ui: &mut Ui, label: &str, current: bool, height: f32) -> bool {
    let colors = palette(ui);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::click());
    let (fill, ink, weight) = match current {
        true => (colors.good.wash, colors.good.ink, Weight::Semibold),
        false => (colors.card, colors.muted, Weight::Medium),
    };
    ui.painter().rect_filled(rect, RADIUS, touched(ui, &response, fill));
    ui.painter().text(rect.left_center() + vec2(16.0, 0.0), Align2::LEFT_CENTER, label, weight.at(15.5), ink);
    announce(ui, &response, Role::Tab, label, Some(current));
    response.clicked()
}

/// A bar filled by `share`, from 0 to 1.
pub fn progress(ui: &mut Ui, label: &str, share: f32, color: Color32) {
    let (rect, share) = (layout::band(ui, 10.0), share.clamp(0.0, 1.0));
    ui.painter().rect_filled(rect, 5, palette(ui).track);
    if share > 0.0 {
        ui.painter().rect_filled(rect.with_max_x(rect.left() + (rect.width() * share).max(10.0)), 5, color);
    }
    let value = Some(f64::from(share * 100.0).round());
    layout::describe(ui, rect, label)
        .widget_info(|| WidgetInfo { value, ..WidgetInfo::labeled(Role::ProgressIndicator, true, label) });
}

/// A coloured dot, as in a legend.
pub fn dot(ui: &mut Ui, color: Color32) {
    let rect = ui.allocate_space(vec2(10.0, 10.0)).1;
    ui.painter().circle_filled(rect.center(), 5.0, color);
}
