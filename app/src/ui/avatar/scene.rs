//! The character among its props: the floor, a chair or a mat, the plumb line and the patch.

use egui::{Color32, Painter, Rect, Shape, Stroke, Ui, lerp, pos2, vec2};
use plumbline_core::calibration::Placement;
use plumbline_motion::spine::Site;

use super::face::hair_color;
use super::figure::{paint_figure, paint_patch};
use super::motion::Avatar;
use super::pen::Pen;
use super::pose::{Pose, Subject};
use super::skeleton::{Skeleton, up};
use crate::coach::Look;
use crate::ui::kit::shapes;
use crate::ui::kit::theme::{Hue, Needs, Palette, palette};

/// Thirty frames a second look smooth, at half the cost of sixty.
const FRAME_S: f32 = 1.0 / 30.0;

#[derive(Clone, Copy, Default)]
pub struct Scene {
    /// `None` leaves the patch out.
    pub patch: Option<Placement>,
    /// Several patches, of which those on the spine are drawn.
    pub sites: [Option<Site>; 5],
    /// Draws a halo around the patch.
    pub point_at_patch: bool,
    /// How long ago the motor started, while it is shown buzzing.
    pub buzzing_s: Option<f32>,
    /// `None` is the plain character.
    pub look: Option<Look>,
}

impl Avatar {
    /// Moves toward `subject`, and asks for frames only until it is there.
    pub fn follow(&mut self, ui: &Ui, subject: &Subject) {
        if Needs::of(ui).reduced_motion {
            *self = Self::posed(subject);
        } else if self.advance(subject, ui.input(|input| input.time)) {
            ui.ctx().request_repaint_after_secs(FRAME_S);
        }
    }

    /// One strength of the hue of the character's mood.
    pub fn blend(&self, colors: &Palette, strength: fn(Hue) -> Color32) -> Color32 {
        let felt = (self.good + self.poor).min(1.0);
        let hue = strength(colors.good).lerp_to_gamma(strength(colors.poor), self.poor / felt.max(0.001));
        strength(colors.neutral).lerp_to_gamma(hue, felt)
    }
}

impl Scene {
    /// Paints as large as fits in `rect`, on the wash of the character's mood.
    pub fn paint(&self, ui: &Ui, rect: Rect, avatar: &Avatar) {
        let (colors, pose) = (palette(ui), &avatar.pose);
        let wash = avatar.blend(colors, |hue| hue.wash);
        let body = Skeleton::new(pose, avatar.stride_rad);
        let frame = vec2(lerp(72.0..=118.0, pose.reclined), lerp(112.0..=101.0, pose.seated));
        let scale = (rect.size() / frame).min_elem().max(0.1);
        let spare = rect.height() - scale * frame.y * (1.0 - 0.6 * pose.reclined);
        // Leaning back in the chair would take the head out of the picture and into the plumb line.
        let leaning_back = (-(pose.pelvis + pose.curve) / 25.0).clamp(0.0, 1.0);
        let origin = pos2(
            rect.center().x + 7.0 * scale * leaning_back * pose.seated,
            rect.bottom() - 3.0 * scale - spare / 2.0,
        );
        let floor = Pen { painter: ui.painter(), origin, scale, angle_deg: 0.0 };

        let shadow = vec2(24.0 + 9.0 * pose.seated + 34.0 * pose.reclined, 2.4) * scale;
        ui.painter().add(Shape::ellipse_filled(origin, shadow, wash.lerp_to_gamma(colors.ink, 0.07)));
        // Props fade by mixing with the wash, since overlapping translucent shapes would show seams.
        let faded = |color, share: f32| wash.lerp_to_gamma(color, share.powi(2));

        if pose.reclined > 0.05 + pose.seated {
            floor.bar([-52.0, 1.3], [52.0, 1.3], 1.4, faded(colors.furniture, pose.reclined));
        }
        if pose.seated > 0.05 + pose.reclined {
            paint_chair(floor, pose, faded(colors.furniture, pose.seated - pose.reclined));
        }
        let still = (1.0 - pose.walking - pose.running - pose.reclined - leaning_back).max(0.0);
        if still > 0.05 && !self.point_at_patch {
            let color = faded(wash.lerp_to_gamma(colors.ink, 0.3), still);
            paint_plumb_line(floor.part(body.hip + vec2(-23.0, 0.0), 0.0), color);
        }

        let pen = floor.part(body.hip, 0.0);
        paint_figure(pen, avatar, &body, colors, self.look.unwrap_or(Look::PLAIN));
        for site in self.sites.into_iter().flatten().filter(|site| !site.is_shoulder()) {
            let (spot, angle_deg) = body.patch_at(site);
            paint_patch(pen.part(spot, angle_deg), colors.moving.solid);
        }
        if let Some(placement) = self.patch.filter(|&placement| placement != Placement::Wheelchair) {
            let (spot, angle_deg) = body.patch(placement);
            let buzzing_s =
                self.buzzing_s.map(|age_s| if Needs::of(ui).reduced_motion { 0.0 } else { age_s });
            Self { buzzing_s, ..*self }.paint_patch_signs(ui.painter(), pen.part(spot, angle_deg), colors);
        }
    }

    fn paint_patch_signs(&self, painter: &Painter, mut pen: Pen, colors: &Palette) {
        if self.point_at_patch {
            let (fill, edge) =
                (colors.moving.solid.gamma_multiply(0.25), Stroke::new(2.0, colors.moving.solid));
            painter.circle(pen.origin, 7.0 * pen.scale, fill, edge);
        }
        if let Some(age_s) = self.buzzing_s {
            for ripple in 0..3_u8 {
                let spread = (age_s * 1.6 + f32::from(ripple) / 3.0).fract();
                let stroke = Stroke::new(0.7 * pen.scale, colors.ink.gamma_multiply(0.7 * (1.0 - spread)));
                painter.circle_stroke(pen.origin, (4.5 + 10.0 * spread) * pen.scale, stroke);
            }
            pen = pen.part([0.0, 0.0], 9.0 * (age_s * 55.0).sin());
        }
        paint_patch(pen, colors.moving.solid);
    }
}

fn paint_chair(floor: Pen, pose: &Pose, color: Color32) {
    let pen = floor.part([-9.0 - 14.0 * (1.0 - pose.seated), 0.0], 0.0);
    let corner = vec2(-10.5, 16.9);
    pen.bar([1.0, 16.0], [1.0, 3.5], 1.3, color);
    pen.bar([-9.0, 3.6], [11.0, 3.6], 1.1, color);
    for x in [-9.0, 11.0] {
        pen.disc([x, 1.6], 1.7, color);
    }
    pen.bar(corner, [14.0, corner.y], 1.9, color);
    let back = up(pose.pelvis.clamp(-32.0, 0.0) * if pose.curve > 20.0 { 0.4 } else { 1.0 } - 4.0);
    pen.bar(corner, corner + 20.0 * back, 1.1, color);
    pen.limb(corner + 19.0 * back, corner + 34.0 * back, [1.9, 2.2], color);
}

/// True vertical, hanging behind the back for comparison. `pen` is level with the hip.
fn paint_plumb_line(pen: Pen, color: Color32) {
    let line = [pen.at([0.0, 58.0]), pen.at([0.0, 40.0])];
    pen.painter.extend(Shape::dashed_line(&line, Stroke::new(1.5, color), 4.0, 5.0));
    shapes::plumb_bob(pen.painter, line[1], 4.2 * pen.scale, color);
}

/// The wearer's head and trunk from behind, where a lean to their right is a lean to the right.
pub fn paint_from_behind(ui: &Ui, rect: Rect, avatar: &Avatar, side_deg: f32) {
    let colors = palette(ui);
    let skin = avatar.blend(colors, |hue| hue.solid);
    let origin = rect.center_bottom() - vec2(0.0, rect.height() * 0.14);
    let seat = Pen { painter: ui.painter(), origin, scale: rect.height() / 56.0, angle_deg: 0.0 };
    let pen = seat.part([0.0, 0.0], side_deg.clamp(-35.0, 35.0));
    for side in [-1.0, 1.0] {
        pen.limb(
            [9.5 * side, 21.0],
            [13.0 * side, 3.0],
            [3.4, 2.4],
            skin.lerp_to_gamma(Color32::BLACK, 0.12),
        );
        pen.limb([3.0 * side, 0.0], [4.5 * side, 20.0], [5.5, 5.5], skin);
    }
    pen.bar([0.0, 0.0], [0.0, 28.0], 3.4, skin);
    pen.bar([-4.5, 20.0], [4.5, 20.0], 5.5, skin);
    seat.bar([-4.0, -1.0], [4.0, -1.0], 5.5, skin);
    pen.disc([0.0, 35.5], 7.6, hair_color(skin));
    for vertebra in 0..6_u8 {
        pen.disc([0.0, 2.0 + 4.0 * f32::from(vertebra)], 0.9, skin.lerp_to_gamma(Color32::WHITE, 0.55));
    }
}
