//! Where the joints are for a pose. The character is about 100 tall, x is forward and y is up.

use std::f32::consts::PI;

use egui::{Vec2, vec2};
use plumbline_core::calibration::Placement;
use plumbline_motion::spine::Site;

use super::pose::{Limbs, Pose};

pub const HEAD_RADIUS: f32 = 9.6;
pub const HIP_RADIUS: f32 = 7.6;
pub const SHOE_RADIUS: f32 = 2.7;
const SPINE_LENGTH: f32 = 27.0;
const SPINE_PIECES: usize = 14;

/// How far the spine has turned at `along`, from 0 at the hips to 1 at the neck. T12 is a third of the way.
pub fn curved(along: f32, lumbar_deg: f32, thoracic_deg: f32) -> f32 {
    lumbar_deg * (along / 0.35).min(1.0) + thoracic_deg * ((along - 0.35) / 0.65).max(0.0)
}

pub fn up(angle_deg: f32) -> Vec2 {
    let (sin, cos) = angle_deg.to_radians().sin_cos();
    vec2(sin, cos)
}

fn down(angle_deg: f32) -> Vec2 {
    up(180.0 - angle_deg)
}

/// From 0 at S1 to 1 at T1.
pub fn along(site: Site) -> f32 {
    ((25.0 - f32::from(site.level())) / 17.0).clamp(0.0, 1.0)
}

/// `offset` as seen by a part that has tipped forward by `angle_deg`.
pub fn tipped(offset: Vec2, angle_deg: f32) -> Vec2 {
    offset.x * up(angle_deg + 90.0) + offset.y * up(angle_deg)
}

/// A cut through the trunk.
#[derive(Clone, Copy)]
pub struct Slice {
    pub centre: Vec2,
    pub angle_deg: f32,
    pub radius: f32,
}

impl Slice {
    /// The point `depth` under the skin of the back.
    pub fn back(&self, depth: f32) -> Vec2 {
        self.centre + tipped(vec2(depth - self.radius, 0.0), self.angle_deg)
    }
}

pub struct Side {
    pub knee: Vec2,
    pub ankle: Vec2,
    pub heel: Vec2,
    pub toe: Vec2,
    pub elbow: Vec2,
    pub wrist: Vec2,
}

/// Joints are measured from the hip, and `hip` places them all in the scene.
pub struct Skeleton {
    pub hip: Vec2,
    pub trunk: [Slice; SPINE_PIECES + 1],
    pub shoulder: Vec2,
    pub head: Vec2,
    pub near: Side,
    pub far: Side,
}

impl Skeleton {
    pub fn new(pose: &Pose, stride_rad: f32) -> Self {
        let mut centre = Vec2::ZERO;
        let trunk: [Slice; SPINE_PIECES + 1] = std::array::from_fn(|piece| {
            let along = piece as f32 / SPINE_PIECES as f32;
            let angle_deg =
                pose.pelvis + pose.curve * along.powf(1.2) + curved(along, pose.lumbar, pose.thoracic);
            // Hips, waist and chest.
            let radius = HIP_RADIUS - 0.75 * (2.0 * PI * along.powf(0.8)).sin() * along.sqrt();
            let slice = Slice { centre, angle_deg, radius };
            centre += up(angle_deg) * SPINE_LENGTH / SPINE_PIECES as f32;
            slice
        });
        let top = trunk[SPINE_PIECES];
        let shoulder = top.centre + tipped(vec2(-0.3, -0.8), top.angle_deg);
        let head = top.centre + up(top.angle_deg) * 9.0 + tipped(vec2(0.8, 8.2), pose.head);
        let near = side(pose.limbs(stride_rad), shoulder);
        let mut far_limbs = pose.limbs(stride_rad + PI);
        // Standing still, the far side would hide exactly behind the near one.
        let apart = (1.0 - pose.walking - pose.running) * (1.0 - pose.reclined);
        far_limbs.thigh += 4.0 * apart;
        far_limbs.shin += (3.0 + 11.0 * pose.seated) * apart;
        far_limbs.upper_arm += 12.0 * apart;
        far_limbs.forearm += 9.0 * apart;
        let far = side(far_limbs, shoulder);

        let soles = [near.heel, near.toe, far.heel, far.toe].map(|point| point.y - SHOE_RADIUS);
        let lowest = soles.into_iter().fold(-HIP_RADIUS, f32::min);
        let flight = pose.running * (1.0 + 6.0 * (stride_rad - 0.2).sin().powi(2));
        let hip = vec2(-9.0 * pose.seated + 3.0 * pose.reclined, flight + 2.6 * pose.reclined - lowest);
        Self { hip, trunk, shoulder, head, near, far }
    }

    /// Where a patch on the spine is, and the angle at which it lies.
    pub fn patch_at(&self, site: Site) -> (Vec2, f32) {
        let slice = self.trunk[(along(site) * SPINE_PIECES as f32).round() as usize];
        (slice.back(0.0), slice.angle_deg)
    }

    /// Where the patch is, and the angle at which it lies.
    pub fn patch(&self, placement: Placement) -> (Vec2, f32) {
        let on_back = |piece: usize| (self.trunk[piece].back(0.0), self.trunk[piece].angle_deg);
        let top = self.trunk[SPINE_PIECES];
        match placement {
            Placement::MidBack => on_back(8),
            Placement::UpperBack => on_back(13),
            Placement::Neck => (top.centre + tipped(vec2(-4.9, 6.4), top.angle_deg), top.angle_deg + 38.0),
            Placement::Chest => (self.trunk[12].back(2.0 * self.trunk[12].radius), self.trunk[12].angle_deg),
            _ => on_back(3),
        }
    }
}

fn side(limbs: Limbs, shoulder: Vec2) -> Side {
    let knee = down(limbs.thigh) * 22.0;
    let ankle = knee + down(limbs.shin) * 21.0;
    let elbow = shoulder + down(limbs.upper_arm) * 14.5;
    let [heel, toe] = [-0.7, 6.6].map(|x| ankle + tipped(vec2(x, -1.6), -limbs.foot));
    Side { knee, ankle, heel, toe, elbow, wrist: elbow + down(limbs.forearm) * 13.5 }
}

#[cfg(test)]
mod tests {
    use super::super::pose::{Mood, Stance, Subject};
    use super::*;

    #[test]
    fn nothing_sinks_through_the_floor_between_any_two_stances() {
        use Stance::*;
        let poses = [Standing, Sitting, Walking, Running, Squatting, Lying]
            .map(|stance| Pose::of(&Subject::new(stance, Mood::Good)));
        for (from, to) in poses.iter().flat_map(|from| poses.iter().map(move |to| (from, to))) {
            for tenth in 0..=10_u8 {
                let body = Skeleton::new(&from.toward(to, f32::from(tenth) / 10.0), tenth.into());
                for joint in
                    [body.head - vec2(0.0, HEAD_RADIUS), body.near.knee, body.far.knee, body.near.wrist]
                {
                    assert!(body.hip.y + joint.y > 0.0, "{tenth} tenths from {from:?} to {to:?}");
                }
            }
        }
    }

    #[test]
    fn the_patch_climbs_the_back_with_its_placement() {
        let body = Skeleton::new(&Pose::default(), 0.0);
        let back = [Placement::LowerBack, Placement::MidBack, Placement::UpperBack, Placement::Neck];
        let spots = back.map(|placement| body.patch(placement).0);
        assert!(spots.is_sorted_by(|a, b| a.y < b.y) && spots.iter().all(|spot| spot.x < 0.0));
        assert!(body.patch(Placement::Chest).0.x > 0.0);
    }
}
