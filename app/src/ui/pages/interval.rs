//! A link with pain, drawn with its uncertainty.

use egui::{Align2, Stroke, Ui, lerp, pos2, vec2};

use crate::coach::pain::Estimate;
use crate::ui::kit::theme::{Weight, palette};
use crate::ui::kit::{layout, shapes};

/// On a scale of five points either way.
pub fn interval(ui: &mut Ui, estimate: Estimate) {
    let (colors, rect) = (palette(ui), layout::band(ui, 24.0));
    let scale = rect.shrink2(vec2(70.0, 0.0));
    let at = |points: f64| {
        pos2(lerp(scale.x_range(), (0.5 + points as f32 / 10.0).clamp(0.0, 1.0)), rect.center().y)
    };
    let (painter, hue) = (ui.painter(), if estimate.is_finding() { colors.moving } else { colors.neutral });
    shapes::round_line(painter, vec![at(-5.0), at(5.0)], 2.0, colors.track);
    shapes::round_line(painter, vec![at(estimate.low), at(estimate.high)], 8.0, hue.solid);
    painter.vline(rect.center().x, rect.y_range(), Stroke::new(1.5, colors.muted));
    painter.circle(at(estimate.points), 4.5, colors.card, Stroke::new(2.5, colors.ink));
    for (corner, align, name) in [
        (rect.left_center(), Align2::LEFT_CENTER, "Less pain"),
        (rect.right_center(), Align2::RIGHT_CENTER, "More pain"),
    ] {
        painter.text(corner, align, name, Weight::Regular.at(12.0), colors.muted);
    }
}
