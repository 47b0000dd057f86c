//! The body: opaque, overlapping capsules, so that no seam can show.

use egui::{Color32, Vec2, vec2};

use super::face::{FEATURES, paint_head};
use super::motion::Avatar;
use super::outfit;
use super::pen::Pen;
use super::skeleton::{HIP_RADIUS, SHOE_RADIUS, Side, Skeleton};
use crate::coach::Look;
use crate::ui::kit::theme::Palette;

/// `pen` has its origin at the hip.
pub fn paint_figure(pen: Pen, avatar: &Avatar, body: &Skeleton, colors: &Palette, look: Look) {
    let brawn = outfit::brawn(look);
    let skin = avatar.blend(colors, |hue| hue.solid);
    let shade = |depth| skin.lerp_to_gamma(FEATURES, depth);

    paint_arm(pen, body.shoulder, &body.far, shade(0.26), brawn);
    paint_leg(pen, &body.far, shade(0.26), colors.shoes.lerp_to_gamma(colors.furniture, 0.3), brawn);
    outfit::paint_shorts(pen, &body.far, look, 0.26);

    let [.., chest] = body.trunk;
    pen.limb(chest.centre, body.head, [4.2, 3.2], shade(0.13));
    for pair in body.trunk.windows(2) {
        pen.limb(pair[0].centre, pair[1].centre, [pair[0].radius, pair[1].radius], skin);
    }
    pen.part(chest.centre, chest.angle_deg).disc([2.2 + 0.9 * brawn, -3.5], 5.0 + 0.4 * brawn, skin);
    paint_leg(pen, &body.near, skin, colors.shoes, brawn);
    for slice in body.trunk.iter().step_by(2) {
        let vertebra = pen.part(slice.back(2.3), slice.angle_deg);
        vertebra.bar([0.0, -0.55], [0.0, 0.55], 0.75, skin.lerp_to_gamma(Color32::WHITE, 0.55));
    }

    outfit::paint_shorts(pen, &body.near, look, 0.0);
    outfit::paint_scarf(pen, &chest, look);

    let asleep = avatar.pose.reclined > 0.8;
    paint_head(pen.part(body.head, avatar.pose.head), skin, avatar.good - avatar.poor, asleep, look.hair);
    outfit::paint_headwear(pen.part(body.head, avatar.pose.head), look);
    paint_arm(pen, body.shoulder + vec2(0.6, 0.0), &body.near, shade(0.13), brawn);
}

fn paint_arm(pen: Pen, shoulder: Vec2, side: &Side, color: Color32, brawn: f32) {
    pen.limb(shoulder, side.elbow, [3.7 + 0.6 * brawn, 2.8], color);
    let upper = side.elbow - shoulder;
    pen.disc(shoulder + 0.55 * upper - 0.5 * brawn * upper.normalized().rot90(), 3.0 + 0.7 * brawn, color);
    pen.limb(side.elbow, side.wrist, [2.8 + 0.35 * brawn, 2.0], color);
    let reach = (side.wrist - side.elbow).normalized();
    pen.limb(side.wrist + reach, side.wrist + 2.6 * reach, [2.4, 2.1], color);
    pen.bar(side.wrist, side.wrist + 1.7 * reach - 2.3 * reach.rot90(), 0.95, color);
}

fn paint_leg(pen: Pen, side: &Side, color: Color32, shoe: Color32, brawn: f32) {
    pen.limb(Vec2::ZERO, side.knee, [HIP_RADIUS - 0.2, 4.6], color);
    pen.limb(side.knee, side.ankle, [4.6, 2.8], color);
    let shin = side.ankle - side.knee;
    pen.disc(side.knee + 0.35 * shin + 0.5 * brawn * shin.normalized().rot90(), 3.7 + 0.4 * brawn, color);
    let along = (side.toe - side.heel).normalized();
    let sole = 0.55 * along.rot90();
    pen.limb(side.ankle - 0.1 * along, side.toe + sole, [3.1, SHOE_RADIUS - 0.55], shoe);
    pen.limb(side.heel, side.toe + sole, [SHOE_RADIUS, SHOE_RADIUS - 0.55], shoe);
}

/// `pen` has its origin at the patch, with y along the skin.
pub fn paint_patch(pen: Pen, light: Color32) {
    pen.bar([0.0, -2.0], [0.0, 2.0], 1.9, FEATURES);
    pen.bar([0.0, -2.0], [0.0, 2.0], 1.4, Color32::WHITE);
    pen.disc([0.0, 1.6], 0.55, light);
}
