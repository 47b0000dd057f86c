//! The statistical model's two features.

use crate::signal::Vec3;

/// One tick, as the statistical model sees it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Point {
    /// The patent's α: the acceleration across the spine, with the sign of its forward part.
    pub across_g: f32,
    /// The patent's β: how much α has changed since the tick before.
    pub change_g: f32,
}

impl Point {
    /// `accel_g` is in the body's axes.
    pub(crate) fn after(before: Option<Self>, accel_g: &Vec3) -> Self {
        let across_g = libm::copysignf(libm::sqrtf(accel_g.x * accel_g.x + accel_g.z * accel_g.z), accel_g.z);
        Self { across_g, change_g: before.map_or(0.0, |before| across_g - before.across_g) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_patents_worked_example() {
        let mut before = None;
        for (rotated, [alpha, beta]) in [
            ([30.73, 298.16, 80.77], [86.43, 0.0]),
            ([-83.22, 326.33, 15.88], [84.70, -1.73]),
            ([-64.60, 274.87, -93.92], [-113.97, -198.68]),
        ] {
            let point = Point::after(before, &rotated.into());
            assert!(
                (point.across_g - alpha).abs() < 0.05 && (point.change_g - beta).abs() < 0.05,
                "{point:?}"
            );
            before = Some(point);
        }
    }
}
