//! Tells a jump from a running step, by how long and how fast the body falls.

use super::features::Features;
use crate::signal::{RATE_HZ, ticks};

/// A tick counts as time in the air by how far the upward acceleration is from the first of these to the second.
const AIRBORNE_G: (f32, f32) = (0.6, 0.2);
/// A fall has no push before it, and does not end upright (the cosine of 53°).
const PUSH_G: f32 = 1.5;
const UPRIGHT: f32 = 0.6;
/// The speed gained in a fall, times its time in the air. Running steps stay under this.
const JUMP_M: f32 = 0.38;
/// Nobody is in the air for longer, so it is a dropped patch or a dropout.
const LONGEST_FLIGHT_S: f32 = 0.8;
/// Long enough to gather for the next jump.
const HOLD: u32 = ticks(2.2);
/// One long stride does not end a run. That takes a second within this time.
const AGAIN: u32 = ticks(1.1);
/// Nor do any at this cadence, where a fast runner flies as far as a jumper.
const SPRINT_SPM: u8 = 152;

#[derive(Debug, Clone, Default)]
pub struct JumpDetector {
    push_g: f32,
    fall_mps: f32,
    flight_s: f32,
    again_ticks: u32,
    hold_ticks: u32,
}

impl JumpDetector {
    /// Whether the wearer is jumping.
    pub fn handle(&mut self, features: &Features, running: bool) -> bool {
        self.hold_ticks = self.hold_ticks.saturating_sub(1);
        self.again_ticks = self.again_ticks.saturating_sub(1);
        let upward_g = features.accel_g.dot(&features.steady_up);
        if upward_g < 1.0 {
            self.fall_mps += (1.0 - upward_g) * (9.81 / RATE_HZ);
            self.flight_s +=
                ((AIRBORNE_G.0 - upward_g) / (AIRBORNE_G.0 - AIRBORNE_G.1)).clamp(0.0, 1.0) / RATE_HZ;
        } else if self.fall_mps > 0.0 {
            let jump = self.fall_mps * self.flight_s > JUMP_M
                && self.flight_s < LONGEST_FLIGHT_S
                && self.push_g > PUSH_G
                && features.steady_up.y > UPRIGHT;
            if jump {
                let again = self.again_ticks > 0 && features.cadence_spm < SPRINT_SPM;
                if !running || again || self.hold_ticks > 0 {
                    self.hold_ticks = HOLD;
                }
                self.again_ticks = AGAIN;
            }
            (self.push_g, self.fall_mps, self.flight_s) = (upward_g, 0.0, 0.0);
        } else {
            self.push_g = self.push_g.max(upward_g);
        }
        self.hold_ticks > 0
    }
}
