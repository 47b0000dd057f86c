//! Finds exercise with no steps in it, such as cycling and rowing: the trunk sways, and keeps on.

use super::features::Features;
use crate::signal::{length, ticks};

/// The mean gap between the quick and the steady way up, in radians. Sitting and standing stay well under it.
const SWAYING: f32 = 0.021;
/// One tick counts for no more than this, so that a single large move is soon forgotten.
const MOST: f32 = 0.05;
const SHARE: f32 = 0.04;
/// Longer than settling into a chair or a bed.
const BEGINS_AFTER: u32 = ticks(15.0);
const ENDS_AFTER: u32 = ticks(0.8);

#[derive(Debug, Clone, Default)]
pub struct SwayDetector {
    sway: f32,
    swaying_ticks: u32,
    calm_ticks: u32,
}

impl SwayDetector {
    pub fn handle(&mut self, features: &Features) -> bool {
        self.sway += (length(&(features.up - features.steady_up)).min(MOST) - self.sway) * SHARE;
        if self.sway > SWAYING {
            (self.swaying_ticks, self.calm_ticks) = (self.swaying_ticks.saturating_add(1), 0);
        } else if self.calm_ticks < ENDS_AFTER {
            self.calm_ticks += 1;
        } else {
            self.swaying_ticks = 0;
        }
        self.swaying_ticks >= BEGINS_AFTER
    }
}
