//! Anti-aliased shapes that egui lacks.

use std::f32::consts::{FRAC_PI_2, TAU};

use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, Vec2, vec2};

/// The hull of two circles, as one convex outline.
pub fn capsule(from: Pos2, from_radius: f32, to: Pos2, to_radius: f32, fill: Color32) -> Shape {
    let length = from.distance(to);
    if length <= (from_radius - to_radius).abs() + 0.01 {
        let centre = if from_radius > to_radius { from } else { to };
        return Shape::circle_filled(centre, from_radius.max(to_radius), fill);
    }
    let heading = (to - from).angle();
    let spread = ((from_radius - to_radius) / length).acos();
    let outline = arc(to, to_radius, heading - spread, heading + spread).chain(arc(
        from,
        from_radius,
        heading + spread,
        heading + TAU - spread,
    ));
    Shape::convex_polygon(outline.collect(), fill, Stroke::NONE)
}

/// Points along a circle, close enough together to look round at that size.
fn arc(centre: Pos2, radius: f32, from_rad: f32, to_rad: f32) -> impl Iterator<Item = Pos2> {
    let pieces = ((to_rad - from_rad) * radius.max(0.0).sqrt() * 1.3).ceil().max(2.0);
    (0..=pieces as u32)
        .map(move |n| centre + radius * Vec2::angled(egui::lerp(from_rad..=to_rad, n as f32 / pieces)))
}

/// A line with round ends.
pub fn round_line(painter: &Painter, points: Vec<Pos2>, width: f32, color: Color32) {
    for &end in points.first().into_iter().chain(points.last()) {
        painter.circle_filled(end, width / 2.0, color);
    }
    painter.line(points, Stroke::new(width, color));
}

/// A ring filled clockwise from the top, by `share` from 0 to 1.
pub fn ring(painter: &Painter, rect: Rect, width: f32, share: f32, [fill, track]: [Color32; 2]) {
    let radius = (rect.width() - width) / 2.0;
    let around = |share: f32| arc(rect.center(), radius, -FRAC_PI_2, share * TAU - FRAC_PI_2).collect();
    round_line(painter, around(1.0), width, track);
    if share > 0.002 {
        round_line(painter, around(share.min(1.0)), width, fill);
    }
}

pub fn tick(painter: &Painter, centre: Pos2, size: f32, color: Color32) {
    let points = [vec2(-0.45, 0.03), vec2(-0.13, 0.35), vec2(0.47, -0.33)];
    round_line(painter, points.map(|point| centre + point * size).to_vec(), size * 0.2, color);
}

/// The weight at the end of a plumb line, hanging from `top`.
pub fn plumb_bob(painter: &Painter, top: Pos2, size: f32, color: Color32) {
    painter.add(capsule(
        top + vec2(0.0, 0.36 * size),
        0.36 * size,
        top + vec2(0.0, 1.15 * size),
        0.05 * size,
        color,
    ));
}
