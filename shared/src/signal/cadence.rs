//! Measures the pace of a walk by the Sony patent's method.
//!
//! The autocorrelations of the three axes are summed, which is the same at any mounting angle. Multiples
//! of each peak are pruned, and the highest that is left is the length of a step.

use super::rate::{RATE_HZ, ticks};
use super::vector::Vec3;

const FRAME: usize = ticks(3.0) as usize;
/// A new answer comes every 2 s.
const KEPT: usize = ticks(1.0) as usize;
const LAGS: usize = ticks(1.3) as usize;
const COUNTS_PER_G: f32 = 64.0;
const GRAVITY_SHARE: f32 = 0.04;
/// A gait's peak holds at least this share of the frame's energy.
const CYCLIC: f32 = 0.2;
/// A lopsided gait can repeat better each stride than each step, which the counted steps then show.
const NEAR_COUNTED: core::ops::Range<f32> = 0.75..1.33;

#[derive(Debug, Clone, Default)]
pub struct Cadence {
    frame: heapless::Vec<[i8; 3], FRAME>,
    gravity_g: Vec3,
    measured_spm: Option<f32>,
}

impl Cadence {
    /// Takes one tick, and the step counter's cadence, which stands in wherever there is no measure.
    pub fn handle(&mut self, accel_g: &Vec3, counted_spm: u8) -> u8 {
        self.gravity_g += (accel_g - self.gravity_g) * GRAVITY_SHARE;
        if counted_spm == 0 {
            self.frame.clear();
            self.measured_spm = None;
            return 0;
        }
        let counts: [f32; 3] = ((accel_g - self.gravity_g) * COUNTS_PER_G).into();
        self.frame.extend([counts.map(|count| count as i8)]);
        if self.frame.is_full() {
            self.measured_spm = step_ticks(self.frame.as_flattened()).map(|ticks| 60.0 * RATE_HZ / ticks);
            self.frame.copy_within(FRAME - KEPT.., 0);
            self.frame.truncate(KEPT);
        }
        let near = |spm: &f32| NEAR_COUNTED.contains(&(spm / f32::from(counted_spm)));
        self.measured_spm.filter(near).map_or(counted_spm, |spm| (spm + 0.5) as u8)
    }
}

/// `frame` holds the three axes of each tick in turn.
fn step_ticks(frame: &[i8]) -> Option<f32> {
    let summed: [f32; LAGS] = core::array::from_fn(|lag| {
        let pairs = frame.iter().zip(&frame[3 * lag..]);
        pairs.map(|(&a, &b)| i32::from(a) * i32::from(b)).sum::<i32>() as f32 / (FRAME - lag) as f32
    });
    // The peak at no lag is no period, and stretched it would bury the short ones.
    let first = summed.iter().position(|&value| value <= 0.0)?;
    let clipped = |lag: usize| if lag < first { 0.0 } else { summed[lag].max(0.0) };
    let pruned = |lag: usize| {
        let stretched = |factor: usize| {
            let (below, share) = (lag / factor, (lag % factor) as f32 / factor as f32);
            clipped(below) * (1.0 - share) + clipped(below + 1) * share
        };
        clipped(lag) - stretched(2) - stretched(3) - stretched(5)
    };
    let is_peak = |&lag: &usize| summed[lag] > summed[lag - 1] && summed[lag] >= summed[lag + 1];
    let lag = (first.max(1)..LAGS - 1).filter(is_peak).max_by(|&a, &b| pruned(a).total_cmp(&pruned(b)))?;
    let (before, peak, after) = (summed[lag - 1], summed[lag], summed[lag + 1]);
    (pruned(lag) > CYCLIC * summed[0])
        .then(|| lag as f32 + 0.5 * (after - before) / (2.0 * peak - before - after))
}

#[cfg(test)]
mod tests {
    use core::f32::consts::TAU;

    use super::*;

    #[test]
    fn the_step_is_found_under_a_stronger_stride() {
        for spm in [100u8, 117, 170] {
            let mut cadence = Cadence::default();
            let mut handle = |tick: u32| {
                let phase = TAU * f32::from(spm) / 60.0 * tick as f32 / RATE_HZ;
                let accel_g = Vec3::new(0.1 * libm::sinf(phase / 2.0), 1.0 + 0.3 * libm::sinf(phase), 0.0);
                cadence.handle(&accel_g, spm - 15)
            };
            let found = (0..250).fold(0, |_, tick| handle(tick));
            assert!(found.abs_diff(spm) <= 1, "{found} for {spm}");
        }
    }
}
