//! Notices a patch that is worn upside down.
//!
//! The angle alone cannot tell that from touching one's toes, so this also follows how it came about.

use crate::calibration::Body;
use crate::sensing::features::Features;
use crate::signal::{Vec3, ticks};

/// The cosines of 125° and 148°. The patent's 120° takes in people who lie with a hollow back.
const INVERTED: f32 = -0.58;
const CLEARLY_INVERTED: f32 = -0.85;
const HOLD: u32 = ticks(6.0);
const CLEAR_HOLD: u32 = ticks(3.0);
/// Longer than anyone stays head down. A patch may have been tipped over by hand.
const TIPPED_HOLD: u32 = ticks(180.0);
const UPRIGHT: f32 = 0.6;
/// Upright for this long, the patch is on someone.
const WORN: u32 = ticks(3.0);
const LEVEL_G: f32 = 0.45;
const FACE_UP_OR_DOWN_G: f32 = 0.6;
/// Time spent level that shows a bend or a lie. Spinning a patch takes it quickly through sideways, so
/// face up or down counts for far more.
const TIPPED: u32 = ticks(4.0);
const FACE_WEIGHT: u32 = 25;

#[derive(Debug, Clone, Default)]
pub struct FlipWatch {
    upright_ticks: u32,
    level_ticks: u32,
    inverted_ticks: u32,
}

impl FlipWatch {
    /// Says whether to turn the calibration half round now.
    pub fn handle(&mut self, accel_g: &Vec3, features: &Features, body: &Body) -> bool {
        let (now_g, steady) = (body.from_sensor * accel_g, features.steady_up.y);
        if steady > UPRIGHT && now_g.y > UPRIGHT {
            (self.upright_ticks, self.level_ticks) = (self.upright_ticks.saturating_add(1), 0);
        } else if self.upright_ticks >= WORN && now_g.y.abs() < LEVEL_G {
            let weight = if now_g.z.abs() > FACE_UP_OR_DOWN_G { FACE_WEIGHT } else { 1 };
            self.level_ticks = self.level_ticks.saturating_add(weight);
        }
        self.inverted_ticks = if steady < INVERTED { self.inverted_ticks.saturating_add(1) } else { 0 };
        let hold = match (self.level_ticks >= TIPPED, steady < CLEARLY_INVERTED) {
            (_, true) if features.striding => CLEAR_HOLD,
            (false, true) => CLEAR_HOLD,
            (false, false) => HOLD,
            (true, true) => TIPPED_HOLD,
            (true, false) => return false,
        };
        let flipped = self.inverted_ticks >= hold;
        if flipped {
            *self = Self::default();
        }
        flipped
    }
}
