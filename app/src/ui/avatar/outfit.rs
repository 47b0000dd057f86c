//! What the character has earned. It is all small, so that most of the body still shows the verdict.

use egui::{Color32, Shape, Stroke, Vec2};

use super::face::FEATURES;
use super::pen::Pen;
use super::skeleton::{HIP_RADIUS, Side, Slice};
use crate::coach::{Cloth, Look, Reward};
use crate::ui::kit::theme::rgb;

const GOLD: Color32 = rgb(0xf5c634);

fn cloth(look: Look) -> Color32 {
    match look.cloth {
        Cloth::Navy => rgb(0x34508c),
        Cloth::Plum => rgb(0x83488f),
        Cloth::Red => rgb(0xc8443f),
        Cloth::White => rgb(0xf7f3e8),
    }
}

/// How much thicker the muscles make a limb.
pub fn brawn(look: Look) -> f32 {
    [(Reward::BigMuscles, 2.0), (Reward::Muscles, 1.0)]
        .iter()
        .find(|it| look.wears(it.0))
        .map_or(0.0, |it| it.1)
}

/// `pen` has its origin at the hip.
pub fn paint_shorts(pen: Pen, side: &Side, look: Look, shade: f32) {
    if look.wears(Reward::Shorts) {
        let color = cloth(look).lerp_to_gamma(FEATURES, shade);
        let (hem, across) = (side.knee * 0.55, side.knee.normalized().rot90());
        pen.disc(Vec2::ZERO, HIP_RADIUS + 0.3, color);
        let corners = [across * 7.9, hem + across * 6.4, hem - across * 6.4, across * -7.9];
        pen.painter.add(Shape::convex_polygon(corners.map(|it| pen.at(it)).into(), color, Stroke::NONE));
    }
}

pub fn paint_scarf(pen: Pen, top: &Slice, look: Look) {
    if look.wears(Reward::Scarf) {
        let (pen, color) = (pen.part(top.centre, top.angle_deg), cloth(look));
        pen.limb([4.6, 5.6], [8.2, -3.0], [1.7, 2.1], color.lerp_to_gamma(FEATURES, 0.15));
        pen.bar([-3.4, 7.2], [3.8, 6.2], 2.3, color);
    }
}

/// `pen` has its origin at the head.
pub fn paint_headwear(pen: Pen, look: Look) {
    if look.wears(Reward::Headband) {
        pen.bar([-8.9, 3.4], [7.0, 5.9], 1.25, cloth(look));
    }
    if look.wears(Reward::Crown) {
        for x in [-5.0, -0.5, 4.0] {
            let point = [[x - 2.6, 11.0], [x, 16.0], [x + 2.6, 11.0]].map(|it| pen.at(it));
            pen.painter.add(Shape::convex_polygon(point.into(), GOLD, Stroke::NONE));
            pen.disc([x, 16.0], 0.9, GOLD);
        }
        pen.bar([-6.2, 10.4], [5.2, 10.4], 1.5, GOLD);
        pen.disc([-0.5, 10.6], 0.9, rgb(0xc8443f));
    }
}
