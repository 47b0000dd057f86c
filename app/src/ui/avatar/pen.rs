//! Paints in the character's own units, with y up.

use egui::{Color32, Painter, Pos2, Vec2, vec2};

use super::skeleton::tipped;
use crate::ui::kit::shapes;

#[derive(Clone, Copy)]
pub struct Pen<'a> {
    pub painter: &'a Painter,
    pub origin: Pos2,
    /// Points on the screen for each unit.
    pub scale: f32,
    pub angle_deg: f32,
}

impl Pen<'_> {
    pub fn at(&self, point: impl Into<Vec2>) -> Pos2 {
        self.origin + tipped(point.into(), self.angle_deg) * vec2(self.scale, -self.scale)
    }

    /// A pen for a part that sits at `origin` and has tipped forward by `angle_deg`.
    pub fn part(&self, origin: impl Into<Vec2>, angle_deg: f32) -> Self {
        Self { origin: self.at(origin), angle_deg: self.angle_deg + angle_deg, ..*self }
    }

    pub fn disc(&self, centre: impl Into<Vec2>, radius: f32, color: Color32) {
        self.painter.circle_filled(self.at(centre), radius * self.scale, color);
    }

    /// A tapered limb, round at both ends.
    pub fn limb(&self, from: impl Into<Vec2>, to: impl Into<Vec2>, radii: [f32; 2], color: Color32) {
        let [from_radius, to_radius] = radii.map(|radius| radius * self.scale);
        self.painter.add(shapes::capsule(self.at(from), from_radius, self.at(to), to_radius, color));
    }

    pub fn bar(&self, from: impl Into<Vec2>, to: impl Into<Vec2>, radius: f32, color: Color32) {
        self.limb(from, to, [radius; 2], color);
    }

    /// A line about `centre` whose middle hangs `sag` below its ends.
    pub fn bow(&self, centre: impl Into<Vec2>, half_width: f32, sag: f32, width: f32, color: Color32) {
        let centre = centre.into();
        let points = (-6..=6_i8).map(|n| f32::from(n) / 6.0);
        let points = points.map(|x| self.at(centre + vec2(x * half_width, sag * (x * x - 0.5))));
        shapes::round_line(self.painter, points.collect(), width * self.scale, color);
    }
}
