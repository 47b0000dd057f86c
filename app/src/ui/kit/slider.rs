//! A slider that stops only at values which mean something to the wearer.

use egui::accesskit::{Action, ActionData};
use egui::{Align2, EventFilter, Key, Rect, Response, Sense, Stroke, Ui, WidgetInfo, lerp, pos2, vec2};

use super::controls::show_focus;
use super::theme::{Weight, palette};

const KNOB_RADIUS: f32 = 9.0;

/// Sets `value` to one of `stops`, which rise. A value between stops is kept until the slider is moved.
pub fn slider(ui: &mut Ui, label: &str, value: &mut u16, stops: &[u16], words: fn(u16) -> String) {
    let colors = palette(ui);
    let (Some(&lowest), Some(&highest)) = (stops.first(), stops.last()) else { return };
    let last = stops.len() - 1;
    let rect = ui.allocate_space(vec2(ui.available_width(), 46.0)).1;
    let grip = rect.with_min_y(rect.top() + 22.0);
    let response = ui.interact(grip, ui.make_persistent_id(label), Sense::click_and_drag());
    let travel = grip.x_range().shrink(KNOB_RADIUS);

    if let Some(pointer) = response.interact_pointer_pos() {
        *value = stops[egui::remap_clamp(pointer.x, travel, 0.0..=last as f32).round() as usize];
    } else if let Some(wanted) = value_asked_for(ui, &response) {
        *value = stops[nearest(stops, wanted)];
    } else if let moves @ (..=-1 | 1..) = moves_asked_for(ui, &response) {
        *value = stops[nearest(stops, *value).saturating_add_signed(moves).min(last)];
    }

    let knob = pos2(lerp(travel, nearest(stops, *value) as f32 / last.max(1) as f32), grip.center().y);
    let track = Rect::from_center_size(grip.center(), vec2(grip.width(), 6.0));
    let painter = ui.painter();
    painter.text(rect.left_top(), Align2::LEFT_TOP, label, Weight::Medium.at(14.5), colors.ink);
    painter.text(rect.right_top(), Align2::RIGHT_TOP, words(*value), Weight::Regular.at(14.5), colors.muted);
    painter.rect_filled(track, 3, colors.track);
    painter.rect_filled(track.with_max_x(knob.x), 3, colors.good.solid);
    painter.circle(knob, KNOB_RADIUS - 3.0, colors.card, Stroke::new(4.0, colors.good.solid));
    show_focus(ui, &response, Rect::from_center_size(knob, vec2(22.0, 22.0)), 11.0);

    response.widget_info(|| WidgetInfo {
        current_text_value: Some(words(*value)),
        ..WidgetInfo::slider(ui.is_enabled(), f64::from(*value), label)
    });
    ui.ctx().accesskit_node_builder(response.id, |node| {
        node.set_min_numeric_value(lowest.into());
        node.set_max_numeric_value(highest.into());
        for action in [Action::Increment, Action::Decrement, Action::SetValue] {
            node.add_action(action);
        }
    });
}

fn nearest(stops: &[u16], value: u16) -> usize {
    (0..stops.len()).min_by_key(|&index| stops[index].abs_diff(value)).unwrap_or(0)
}

/// The value that a screen reader has set.
fn value_asked_for(ui: &Ui, response: &Response) -> Option<u16> {
    ui.input(|input| {
        input.accesskit_action_requests(response.id, Action::SetValue).find_map(|request| {
            match request.data {
                Some(ActionData::NumericValue(value)) if response.enabled() => Some(value as u16),
                _ => None,
            }
        })
    })
}

/// How many stops the arrow keys or a screen reader have moved the knob to the right.
fn moves_asked_for(ui: &Ui, response: &Response) -> isize {
    let focused = response.has_focus();
    if focused {
        let filter = EventFilter { horizontal_arrows: true, ..EventFilter::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
    }
    let count = |key, action| {
        ui.input(|input| {
            usize::from(focused) * input.num_presses(key)
                + input.num_accesskit_action_requests(response.id, action)
        }) as isize
    };
    isize::from(response.enabled())
        * (count(Key::ArrowRight, Action::Increment) - count(Key::ArrowLeft, Action::Decrement))
}
