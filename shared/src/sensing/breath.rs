//! A long, last look for breathing, before a patch is declared off the body.
//!
//! The faintest breathing moves the patch one way only, so it is compared with the noise in that
//! direction alone. That needs minutes of samples.

use nalgebra::Matrix3;

use crate::signal::{Vec3, ticks};

/// For quick and slow breathing: a block, and how far over the noise its means must vary.
const PACES: [(u32, f32); 2] = [(ticks(1.0), 2.25), (ticks(1.6), 2.5)];
/// Rounding can leave one direction with no noise at all, so each is given this share of the whole.
const SHARED_NOISE: f32 = 0.02;

/// The changes from each mean of a block of values to the next.
#[derive(Debug, Clone, Default)]
struct Changes {
    sum_g: Vec3,
    filled: u32,
    latest_g: Option<Vec3>,
    products_g2: Matrix3<f32>,
    count: u32,
}

impl Changes {
    fn add(&mut self, accel_g: Vec3, block: u32) {
        self.sum_g += accel_g;
        self.filled += 1;
        if self.filled < block {
            return;
        }
        let mean_g = core::mem::take(&mut self.sum_g) / core::mem::take(&mut self.filled) as f32;
        if let Some(before_g) = self.latest_g.replace(mean_g) {
            let change_g = mean_g - before_g;
            self.products_g2 += change_g * change_g.transpose();
            self.count = self.count.saturating_add(1);
        }
    }

    /// Over one stretch of time, white noise gives the same for every length of block.
    fn density(&self) -> Matrix3<f32> {
        let count = self.count.max(1) as f32;
        self.products_g2 / (count * count)
    }
}

#[derive(Debug, Clone, Default)]
pub struct BreathSearch {
    samples: Changes,
    ticks: Changes,
    paces: [Changes; PACES.len()],
}

impl BreathSearch {
    pub fn handle_sample(&mut self, accel_g: Vec3) {
        self.samples.add(accel_g, 1);
    }

    pub fn handle_tick(&mut self, accel_g: Vec3) {
        self.ticks.add(accel_g, 1);
        for (changes, (block, _)) in self.paces.iter_mut().zip(PACES) {
            changes.add(accel_g, block);
        }
    }

    pub fn found_breathing(&self) -> bool {
        let (samples, ticks) = (self.samples.density(), self.ticks.density());
        let noise = if samples.trace() > ticks.trace() { samples } else { ticks };
        // Scaled to about 1, so that a determinant does not underflow.
        let whole = noise.trace();
        let noise = noise / whole + Matrix3::identity() * SHARED_NOISE;
        let over = |(pace, (_, limit)): (&Changes, (u32, f32))| {
            !is_positive_every_way(&(noise * limit - pace.density() / whole))
        };
        self.paces.iter().zip(PACES).any(over)
    }
}

/// Sylvester's criterion, for a symmetric matrix.
fn is_positive_every_way(matrix: &Matrix3<f32>) -> bool {
    let [x, y, z] = matrix.data.0.map(Vec3::from);
    let normal = x.cross(&y);
    x.x > 0.0 && normal.z > 0.0 && normal.dot(&z) > 0.0
}
