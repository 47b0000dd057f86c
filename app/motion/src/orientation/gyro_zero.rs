//! Re-zeroes the gyroscope at rest. Nobody turns at a constant rate, so a constant reading is the offset.

use crate::Vec3;

const BLOCK_S: f64 = 1.5;
/// A person who keeps still sways by less than these.
const REST_DPS: f64 = 2.0;
const REST_G: f64 = 0.012;
/// On each axis. Twice the typical offset of the patch's sensor.
const LARGEST_DPS: f64 = 6.0;
/// A rest this far from the offset so far may be a slow turn, unless several in a row say the same.
const AGREES_DPS: f64 = 1.2;
const OUTVOTED_BY: u8 = 4;
const AVERAGED_BLOCKS: f64 = 20.0;

#[derive(Default)]
struct Spread {
    sum: Vec3,
    squares: f64,
}

impl Spread {
    fn add(&mut self, value: &Vec3, weight: f64) {
        self.sum += value * weight;
        self.squares += value.norm_squared() * weight;
    }

    fn mean_if_within(&self, weight: f64, limit: f64) -> Option<Vec3> {
        let mean = self.sum / weight;
        (self.squares / weight - mean.norm_squared() < limit * limit).then_some(mean)
    }
}

#[derive(Default)]
pub(super) struct GyroZero {
    pub offset_dps: Vec3,
    block: (f64, Spread, Spread),
    blocks: f64,
    dissent: u8,
}

impl GyroZero {
    pub fn handle(&mut self, elapsed_s: f64, accel_g: &Vec3, gyro_dps: &Vec3) {
        self.block.0 += elapsed_s;
        self.block.1.add(accel_g, elapsed_s);
        self.block.2.add(gyro_dps, elapsed_s);
        if self.block.0 < BLOCK_S {
            return;
        }
        let (length_s, accel, gyro) = std::mem::take(&mut self.block);
        let rest = accel.mean_if_within(length_s, REST_G).and(gyro.mean_if_within(length_s, REST_DPS));
        let Some(mean_dps) = rest.filter(|mean_dps| mean_dps.amax() < LARGEST_DPS) else {
            self.dissent = 0;
            return;
        };
        if self.blocks > 0.0 && (mean_dps - self.offset_dps).norm() > AGREES_DPS {
            self.dissent += 1;
            if self.dissent < OUTVOTED_BY {
                return;
            }
            self.blocks = 0.0;
        }
        (self.blocks, self.dissent) = ((self.blocks + 1.0).min(AVERAGED_BLOCKS), 0);
        self.offset_dps += (mean_dps - self.offset_dps) / self.blocks;
    }
}
