//! The measured back from behind and from above. In both, the wearer's right is on the right.

use egui::{Color32, Rect, Shape, Stroke, Ui, Vec2, vec2};
use plumbline_motion::spine::{self, Site};

use super::face::hair_color;
use super::figure::paint_patch;
use super::motion::Avatar;
use super::pen::Pen;
use super::skeleton::{along, curved, tipped, up};
use crate::ui::kit::theme::palette;

const PIECES: usize = 17;
const LENGTH: f32 = 30.0;

/// Degrees, positive to the right.
#[derive(Debug, Clone, Copy, Default)]
pub struct Back {
    pub pelvis: f32,
    pub lumbar: f32,
    pub thoracic: f32,
    pub twist: f32,
}

impl Back {
    pub fn of(shape: &spine::Shape) -> Self {
        let [pelvis, lumbar, thoracic] =
            [Some(shape.bottom), shape.lumbar, shape.thoracic].map(|it| it.unwrap_or_default().side_deg);
        Self {
            pelvis,
            lumbar,
            thoracic,
            twist: shape.twist_deg.filter(|_| !shape.is_one_sensor()).unwrap_or(0.0),
        }
    }

    /// Smooths the steps from one measurement to the next.
    pub fn eased(self, ui: &Ui) -> Self {
        let ease = |name: &str, value: f32| {
            ui.ctx().animate_value_with_time(
                egui::Id::unique(name),
                value.round().clamp(-70.0, 70.0),
                1.5 * ui.style().animation_time,
            )
        };
        Self {
            pelvis: ease("pelvis", self.pelvis),
            lumbar: ease("lumbar", self.lumbar),
            thoracic: ease("thoracic", self.thoracic),
            twist: ease("twist", self.twist),
        }
    }

    pub fn paint_from_behind(&self, ui: &Ui, rect: Rect, avatar: &Avatar, sites: &[Site]) {
        let (colors, scale) = (palette(ui), (rect.size() / vec2(66.0, 70.0)).min_elem().max(0.1));
        let skin = avatar.blend(colors, |hue| hue.solid);
        let shade = skin.lerp_to_gamma(Color32::BLACK, 0.12);
        let pen = Pen {
            painter: ui.painter(),
            origin: rect.center() + vec2(0.0, 21.0 * scale),
            scale,
            angle_deg: 0.0,
        };
        guide_line(ui, pen, [0.0, -14.0], [0.0, 56.0]);
        let mut point = Vec2::ZERO;
        let spine: [(Vec2, f32); PIECES + 1] = std::array::from_fn(|piece| {
            let angle_deg = self.pelvis + curved(piece as f32 / PIECES as f32, self.lumbar, self.thoracic);
            let next = point + up(angle_deg) * LENGTH / PIECES as f32;
            (std::mem::replace(&mut point, next), angle_deg)
        });
        let beside = |piece: usize, across: f32| spine[piece].0 + tipped(vec2(across, 0.0), spine[piece].1);
        for side in [-1.0, 1.0] {
            let shoulder = beside(PIECES - 1, 11.0 * side);
            pen.limb(shoulder, shoulder + vec2(4.0 * side, -23.0), [3.6, 2.4], shade);
            pen.limb(beside(0, 4.6 * side), [5.0 * side, -9.0], [5.4, 4.8], shade);
        }
        for piece in 0..PIECES {
            let half = 3.0 + 0.075 * (piece as f32 - 5.5).powi(2).min(42.0);
            pen.bar(beside(piece, -half), beside(piece, half), 4.8, skin);
        }
        let head = pen.part(spine[PIECES].0, spine[PIECES].1);
        head.bar([0.0, 0.0], [0.0, 8.0], 3.4, skin);
        head.disc([0.0, 14.5], 8.2, hair_color(skin));
        spine.iter().for_each(|(point, _)| pen.disc(*point, 0.7, skin.lerp_to_gamma(Color32::WHITE, 0.6)));
        for &site in sites {
            let across = [(Site::LeftShoulder, -7.5), (Site::RightShoulder, 7.5)]
                .iter()
                .find(|it| it.0 == site)
                .map_or(0.0, |it| it.1);
            let piece = (along(site) * PIECES as f32).round() as usize;
            paint_patch(pen.part(beside(piece, across), spine[piece].1), colors.moving.solid);
        }
    }

    /// The wearer faces up the page.
    pub fn paint_from_above(&self, ui: &Ui, rect: Rect, avatar: &Avatar) {
        let (colors, scale) = (palette(ui), (rect.size() / 52.0).min_elem().max(0.1));
        let skin = avatar.blend(colors, |hue| hue.solid);
        let hips = Pen { painter: ui.painter(), origin: rect.center(), scale, angle_deg: 0.0 };
        guide_line(ui, hips, [-25.0, 0.0], [25.0, 0.0]);
        for side in [-1.0, 1.0] {
            hips.limb([5.5 * side, 4.0], [7.0 * side, 15.0], [2.4, 3.0], colors.shoes);
        }
        hips.bar([-5.0, 0.0], [5.0, 0.0], 7.6, skin.lerp_to_gamma(Color32::BLACK, 0.16));
        let shoulders = hips.part([0.0, 0.0], self.twist);
        for side in [-1.0, 1.0] {
            shoulders.limb([0.0, -0.6], [14.5 * side, 0.0], [6.6, 4.2], skin);
        }
        shoulders.disc([0.0, 9.0], 1.9, skin);
        shoulders.disc([0.0, 1.0], 7.8, hair_color(skin));
    }
}

fn guide_line(ui: &Ui, pen: Pen, from: [f32; 2], to: [f32; 2]) {
    let stroke = Stroke::new(1.5, palette(ui).furniture);
    pen.painter.extend(Shape::dashed_line(&[pen.at(from), pen.at(to)], stroke, 4.0, 5.0));
}
