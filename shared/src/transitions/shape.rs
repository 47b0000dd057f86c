//! A movement, boiled down to what can be compared.

use serde::{Deserialize, Serialize};

/// The moments of a shape, evenly spread about the middle of the movement.
pub const POINTS: usize = 16;
const RISE_STEP_M: f32 = 0.002;
const LEAN_STEP: f32 = 0.01;

/// How far the trunk rose at each moment, and then how far it leant. Neither depends on the pace.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shape(pub [i8; 2 * POINTS]);

impl Shape {
    /// `pitch` is the sine of the lean back, less its mean.
    pub(crate) fn new(rise_m: &[f32; POINTS], pitch: &[f32; POINTS]) -> Self {
        Self(core::array::from_fn(|at| {
            let steps = if at < POINTS { rise_m[at] / RISE_STEP_M } else { pitch[at - POINTS] / LEAN_STEP };
            (steps + 0.5f32.copysign(steps)) as i8
        }))
    }

    /// 0 for the same shape, and about 1 for two that have nothing in common.
    pub fn distance(&self, other: &Self) -> f32 {
        let (mut apart, mut size) = (0, 1);
        for (&a, &b) in self.0.iter().zip(&other.0) {
            let (a, b) = (i32::from(a), i32::from(b));
            apart += (a - b) * (a - b);
            size += a * a + b * b;
        }
        apart as f32 / size as f32
    }
}

/// One rise or drop of the trunk.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Movement {
    /// Positive is up. It is a quarter to a half of the true change of height.
    pub rise_m: f32,
    /// At the pace at which it was made.
    pub shape: Shape,
}
