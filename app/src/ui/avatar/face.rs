//! The head, turned a little toward the viewer.

use egui::{Color32, vec2};

use super::pen::Pen;
use super::skeleton::HEAD_RADIUS;
use crate::coach::Hair;
use crate::ui::kit::theme::rgb;

pub const FEATURES: Color32 = rgb(0x1e2a30);

/// `cheer` runs from -1, glum, to 1, smiling.
pub fn paint_head(pen: Pen, skin: Color32, cheer: f32, asleep: bool, style: Hair) {
    let hair = hair_color(skin);
    match style {
        Hair::Bun => pen.disc([-9.4, 6.6], 4.0, hair),
        Hair::Long => pen.limb([-4.6, 3.0], [-6.4, -10.5], [5.6, 3.6], hair),
        Hair::Short | Hair::Bald => {}
    }
    pen.disc([-0.7, 2.2], HEAD_RADIUS - 0.2, if style == Hair::Bald { skin } else { hair });
    pen.disc([1.2, -0.9], HEAD_RADIUS - 0.9, skin);
    if style != Hair::Bald {
        pen.limb([-2.5, 6.6], [6.2, 8.3], [4.2, 2.3], hair);
        pen.limb([-5.6, 4.5], [-6.6, -2.0], [3.6, 2.2], hair);
    }
    pen.disc([-4.3, -1.2], 2.1, skin);
    pen.disc([-4.3, -1.2], 0.95, skin.lerp_to_gamma(FEATURES, 0.16));
    pen.limb([8.4, -0.8], [9.7, -2.0], [1.3, 1.15], skin);
    pen.disc([-0.2, -3.6], 1.6, skin.lerp_to_gamma(Color32::WHITE, 0.22 * cheer.max(0.0)));

    let glum = (-cheer).max(0.0);
    for (x, inward) in [(1.9, 1.0), (6.7, -1.0)] {
        let eye = vec2(x, 0.5);
        if asleep {
            pen.bow(eye, 1.4, 0.9, 0.6, FEATURES);
            continue;
        }
        pen.bar(eye + vec2(0.0, 0.25), eye - vec2(0.0, 0.25), 1.7, Color32::WHITE);
        let pupil = eye + vec2(0.45, -0.65 * glum);
        pen.disc(pupil, 1.05, FEATURES);
        pen.disc(pupil + vec2(0.35, 0.4), 0.3, Color32::WHITE);
        let brow = pen.part(eye + vec2(0.0, 3.0), -22.0 * inward * glum);
        brow.bow([0.0, 0.0], 1.2, -0.35 * (1.0 - glum), 0.5, hair);
    }
    pen.bow([4.3, -4.9], 1.9 + 0.6 * cheer.max(0.0), 1.45 * cheer, 0.75, FEATURES);
}

pub fn hair_color(skin: Color32) -> Color32 {
    skin.lerp_to_gamma(FEATURES, 0.56)
}
