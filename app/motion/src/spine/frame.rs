//! How a sensor sits on its part of the back, and the angles that follow from it.

use std::ops::Sub;

use plumbline_core::calibration::{Calibration, Placement};
use serde::{Deserialize, Serialize};

use crate::{Quat, Vec3, vector};

/// A lean, or the difference between two. Flexion and right are positive.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Tilt {
    pub flexion_deg: f32,
    pub side_deg: f32,
}

impl Tilt {
    pub fn size_deg(self) -> f32 {
        self.flexion_deg.hypot(self.side_deg)
    }

    pub fn scaled(self, factor: f32) -> Self {
        Self { flexion_deg: self.flexion_deg * factor, side_deg: self.side_deg * factor }
    }

    pub fn towards(self, other: Self, share: f32) -> Self {
        self - (self - other).scaled(share)
    }
}

impl Sub for Tilt {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { flexion_deg: self.flexion_deg - other.flexion_deg, side_deg: self.side_deg - other.side_deg }
    }
}

/// The body's axes in the neutral pose, as unit vectors in the sensor's.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Frame {
    pub up: [f32; 3],
    pub forward: [f32; 3],
    /// The sensor hardly leaned during its calibration, so `forward` may point anywhere.
    pub doubtful: bool,
}

impl Frame {
    /// Each argument is the way up in that pose.
    pub(super) fn from_poses(neutral: &Vec3, bowed: &Vec3) -> Option<Self> {
        let up = neutral.try_normalize(1e-6)?;
        let forward = (up * up.dot(bowed) - bowed).try_normalize(1e-6)?;
        Some(Self { up: up.cast().into(), forward: forward.cast().into(), doubtful: false })
    }

    pub fn of(calibration: &Calibration) -> Self {
        let (up, forward) = calibration.up_and_forward();
        Self { up, forward, doubtful: calibration.summary().lean_too_upright }
    }

    /// `None` if the axes are not square unit vectors, as in a damaged file.
    pub fn calibration(&self, placement: Placement) -> Option<Calibration> {
        Calibration::from_neutral_pose(placement, self.up, self.forward).ok()
    }

    pub(super) fn tilt(&self, orientation: &Quat) -> Tilt {
        let (up, forward, vertical) =
            (vector(self.up), vector(self.forward), orientation.inverse() * Vec3::z());
        Tilt {
            flexion_deg: (-vertical.dot(&forward)).atan2(vertical.dot(&up)).to_degrees() as f32,
            side_deg: vertical.dot(&up.cross(&forward)).clamp(-1.0, 1.0).asin().to_degrees() as f32,
        }
    }

    /// Where this part would face if it straightened up by the shortest way. Right is positive.
    pub(super) fn heading_deg(&self, orientation: &Quat) -> f32 {
        let straighten =
            Quat::rotation_between(&(orientation * vector(self.up)), &Vec3::z()).unwrap_or_default();
        let facing = straighten * orientation * vector(self.forward);
        facing.x.atan2(facing.y).to_degrees() as f32
    }
}
