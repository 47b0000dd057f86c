//! Finds a squat: from standing, the body drops and the trunk stays forward.
//!
//! A bow has no drop, and in a chair the trunk comes back up.

use super::features::Features;
use crate::signal::{RATE_HZ, ticks};

/// The sine of 12°, forward of how the wearer stood just before.
const FORWARD: f32 = 0.21;
const DROP_MPS: f32 = 0.15;
/// The drop comes as the trunk goes forward, or this much before.
const DROP_LASTS: u32 = ticks(1.0);
/// Getting into a chair takes the trunk forward for less than this.
const HOLD: u32 = ticks(1.8);
/// In a chair, even a slouch comes back to less than this share of the bow that led to it.
const STAYS: f32 = 0.65;
/// Someone who stays down is likelier to be leaning on a desk, where posture should be judged.
const LONGEST: u32 = ticks(8.0);
/// Landing on a seat is harder than anything on the way into a squat.
const BUMP_G: f32 = 0.45;
/// Shares of each tick, which keep the sensor's offset out of the speed.
const RESTING: f32 = 0.04;
const LEAK: f32 = 0.06;
const STANCE: f32 = 0.008;

#[derive(Debug, Clone, Default)]
pub struct SquatDetector {
    /// The usual size of the acceleration, and the usual lean back. `None` until the first tick.
    usual: Option<(f32, f32)>,
    rise_mps: f32,
    drop_ticks: u32,
    forward_ticks: u32,
    deepest: f32,
    from_standing: bool,
    dropped: bool,
}

impl SquatDetector {
    pub fn handle(&mut self, features: &Features, standing: bool) -> bool {
        let (resting_g, stance) = self.usual.get_or_insert((features.size_g, features.up.z));
        *resting_g += (features.size_g - *resting_g) * RESTING;
        let excess_g = features.size_g - *resting_g;
        self.rise_mps += excess_g * (9.81 / RATE_HZ) - self.rise_mps * LEAK;
        self.drop_ticks =
            if self.rise_mps < -DROP_MPS { DROP_LASTS } else { self.drop_ticks.saturating_sub(1) };
        let forward = *stance - features.up.z;
        if forward < FORWARD || self.forward_ticks > LONGEST {
            *stance += (features.up.z - *stance) * if self.forward_ticks > LONGEST { 1.0 } else { STANCE };
            (self.forward_ticks, self.from_standing, self.dropped) = (0, standing, false);
            self.deepest = 0.0;
            return false;
        }
        self.forward_ticks += 1;
        self.deepest = self.deepest.max(forward);
        self.from_standing &= forward > STAYS * self.deepest;
        if self.forward_ticks < HOLD {
            self.dropped |= self.drop_ticks > 0;
            self.from_standing &= excess_g < BUMP_G;
        }
        self.from_standing &= !features.striding && (self.forward_ticks < HOLD || !features.setting_off);
        self.from_standing && self.dropped && self.forward_ticks >= HOLD
    }
}
