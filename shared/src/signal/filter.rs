//! Second-order filters.

use core::f32::consts::{FRAC_1_SQRT_2, TAU};

use super::rate::RATE_HZ;

/// A second-order section in transposed direct form II, designed by the bilinear transform.
#[derive(Debug, Clone, Copy)]
pub struct Biquad {
    b: [f32; 3],
    a: [f32; 2],
    state: [f32; 2],
}

impl Biquad {
    /// A Butterworth low-pass.
    pub fn low_pass(corner_hz: f32) -> Self {
        Self::design(corner_hz, FRAC_1_SQRT_2, |cos, _| [(1.0 - cos) / 2.0, 1.0 - cos, (1.0 - cos) / 2.0])
    }

    pub fn band_pass(low_hz: f32, high_hz: f32) -> Self {
        let centre_hz = libm::sqrtf(low_hz * high_hz);
        Self::design(centre_hz, centre_hz / (high_hz - low_hz), |_, damping| [damping, 0.0, -damping])
    }

    fn design(hz: f32, q: f32, numerator: impl Fn(f32, f32) -> [f32; 3]) -> Self {
        let (sin, cos) = libm::sincosf(TAU * hz / RATE_HZ);
        let damping = sin / (2.0 * q);
        let scale = 1.0 / (1.0 + damping);
        Self {
            b: numerator(cos, damping).map(|b| b * scale),
            a: [-2.0 * cos * scale, (1.0 - damping) * scale],
            state: [0.0; 2],
        }
    }

    pub fn filter(&mut self, input: f32) -> f32 {
        let output = self.b[0] * input + self.state[0];
        self.state =
            [self.b[1] * input - self.a[0] * output + self.state[1], self.b[2] * input - self.a[1] * output];
        output
    }
}
