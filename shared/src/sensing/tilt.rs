//! The patent's tilt model: what the trunk's angle alone can tell.

use crate::reading::{Activity, LyingSide};
use crate::signal::Vec3;

/// The sine of 30°, from the ground.
const LEVEL: f32 = 0.5;
/// The cosine of 10°. The patent's model stops at lying, so this tells sitting from standing for it.
const AS_STANDING: f32 = 0.985;
/// A side is kept until another is this much nearer the floor, which is about 6° past half way.
const SIDE_MARGIN: f32 = 0.15;

pub fn is_level(up: &Vec3) -> bool {
    up.y < LEVEL
}

/// `stand` is the way up when this wearer stands.
pub fn activity(up: &Vec3, stand: &Vec3) -> Activity {
    if is_level(up) {
        Activity::Lying
    } else if up.dot(stand) > AS_STANDING {
        Activity::Standing
    } else {
        Activity::Sitting
    }
}

/// The side of the trunk that faces the floor.
pub fn lying_side(up: &Vec3, before: Option<LyingSide>) -> LyingSide {
    let downward = |side, share: f32| (side, if before == Some(side) { share + SIDE_MARGIN } else { share });
    let others = [
        downward(LyingSide::Front, -up.z),
        downward(LyingSide::Left, -up.x),
        downward(LyingSide::Right, up.x),
    ];
    let lower = |best: (LyingSide, f32), next: (LyingSide, f32)| if next.1 > best.1 { next } else { best };
    others.into_iter().fold(downward(LyingSide::Back, up.z), lower).0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_side_is_the_one_that_faces_the_floor() {
        let sides = [Vec3::z(), -Vec3::z(), -Vec3::x(), Vec3::x()].map(|up| lying_side(&up, None));
        assert_eq!(sides, [LyingSide::Back, LyingSide::Front, LyingSide::Left, LyingSide::Right]);
    }

    #[test]
    fn half_way_over_the_side_stays_as_it_was() {
        for side in [LyingSide::Back, LyingSide::Right] {
            assert_eq!(lying_side(&Vec3::new(0.72, 0.0, 0.69), Some(side)), side);
        }
    }
}
