//! Averages a held pose.

use super::gate::Motion;
use crate::signal::{Vec3, angle_deg, direction, length, ticks};

/// A turn this far from the mean so far is a new pose. The gate cannot see a slow turn.
const NEW_POSE_DEG: f32 = 4.0;
/// A turn this far from where the step began shows that the wearer has answered the prompt.
const ANSWERED_DEG: f32 = 3.0;
/// The first moments of a pose still hold the end of the move into it.
const SETTLE: u32 = ticks(0.8);
/// Smooths over about a third of a second.
const SMOOTHING: f32 = 0.12;
/// The mean of a roughly held pose is at least this share of its samples' size: a spread of 18°.
const MIN_AGREEMENT: f32 = 0.95;

/// A running sum of accelerations.
#[derive(Debug, Clone, Copy, Default)]
pub struct Mean {
    sum_g: Vec3,
    size_sum_g: f32,
    pub ticks: u32,
}

impl Mean {
    pub fn add(&mut self, accel_g: &Vec3) {
        self.sum_g += accel_g;
        self.size_sum_g += length(accel_g);
        self.ticks = self.ticks.saturating_add(1);
    }

    /// Whether the samples are about the size of gravity, as a working sensor's are.
    pub fn is_gravity(&self) -> bool {
        (0.6..1.5).contains(&(self.size_sum_g / self.ticks as f32))
    }

    /// The way up, if the samples agree on one.
    pub fn up(&self) -> Option<Vec3> {
        direction(&self.sum_g).filter(|_| length(&self.sum_g) >= MIN_AGREEMENT * self.size_sum_g)
    }
}

/// Follows the wearer into a pose.
#[derive(Debug, Clone, Default)]
pub struct PoseCollector {
    /// Where the wearer was when the step began.
    pub first_g: Option<Vec3>,
    pub now_g: Vec3,
    pub has_moved: bool,
    anchor_g: Vec3,
    settled_ticks: u32,
    pub held: Mean,
    /// Everything short of walking, for a recording of someone who is only roughly still.
    pub rough: Mean,
}

impl PoseCollector {
    /// Takes a tick from the gate, and says whether it counted. `wanted` says if this pose is the one asked for.
    pub fn handle(&mut self, accel_g: Vec3, motion: Motion, wanted: bool) -> bool {
        if self.first_g.is_none() {
            self.now_g = accel_g;
        }
        self.now_g += (accel_g - self.now_g) * SMOOTHING;
        let first_g = self.first_g.get_or_insert(accel_g);
        self.has_moved |= motion == Motion::Walking || angle_deg(first_g, &self.now_g) > ANSWERED_DEG;
        if motion != Motion::Walking {
            self.rough.add(&accel_g);
        }
        if self.settled_ticks == 0 || angle_deg(&self.anchor_g, &self.now_g) > NEW_POSE_DEG {
            (self.anchor_g, self.settled_ticks, self.held) = (self.now_g, 0, Mean::default());
        }
        self.settled_ticks = self.settled_ticks.saturating_add(1);
        let usable = wanted && motion == Motion::Still && self.settled_ticks > SETTLE;
        if usable {
            self.held.add(&accel_g);
            self.anchor_g = self.held.sum_g;
        }
        usable
    }
}
