//! Finds the moments when the trunk rises or drops.
//!
//! Integrating twice would turn the sensor's offset into metres. Instead, the last 4 s of the
//! acceleration's size are weighted by an odd kernel. That cancels any constant, gravity included, and
//! answers a change of height with a quarter to a half of its size, 2 s after its middle. The kernel's long tails
//! keep the echoes on either side small.
//!
//! An offset also makes the size follow the trunk's angle, so that a mere bow looks like a move. The part
//! of the size that the angle explains is taken out first.

use heapless::HistoryBuf;

use super::features::Features;
use crate::signal::{RATE_HZ, Vec3, angle_deg};

/// Ticks are averaged in threes, as nothing here is faster than a step.
const BLOCK_TICKS: u8 = 3;
pub const BLOCK_S: f32 = BLOCK_TICKS as f32 / RATE_HZ;
const BLOCKS_A_SECOND: usize = (1.0 / BLOCK_S) as usize;
const REACH: usize = 17;
const SPAN: usize = 2 * REACH + 1;
const KERNEL_M_PER_G: [f32; SPAN] = {
    let mut kernel = [0.0; SPAN];
    let mut index = 0;
    while index < SPAN {
        let before_middle = REACH as f32 - index as f32;
        let taper = 1.0 - before_middle.abs() / REACH as f32;
        kernel[index] = 9.81 * before_middle * BLOCK_S * BLOCK_S * taper * taper * taper;
        index += 1;
    }
    kernel
};
const KERNEL_POWER: f32 = {
    let (mut sum, mut index) = (0.0, 0);
    while index < SPAN {
        sum += KERNEL_M_PER_G[index] * KERNEL_M_PER_G[index];
        index += 1;
    }
    sum
};
/// The share of a move that is kept out of the fit. With none the fit swallows slow moves, and with all
/// the echoes grow.
const SPARED: f32 = 0.5;
/// A turn of about 3° or less says nothing about the offset. In radians squared.
const TURN_FLOOR: f32 = 0.003;
const MAX_OFFSET_G: f32 = 0.25;
const MIN_SHIFT_M: f32 = 0.04;
const MIN_GROWING_M: f32 = 0.07;
/// The answer has peaked once it is back to this share.
const PEAKED: f32 = 0.85;

/// One rise or drop, with the trunk's turn over the 4 s that hold it.
#[derive(Debug, Clone, Copy)]
pub struct Shift {
    /// The kernel's answer. Positive is up.
    pub rise_m: f32,
    /// Until it has, the shift is given again with each block.
    pub has_peaked: bool,
    pub up_before: Vec3,
    /// The furthest that the trunk was from where it began or ended.
    pub swing_deg: f32,
    /// The range of the acceleration's size over the last second.
    pub bounce_g: f32,
    /// How long ago its middle was.
    pub blocks_ago: usize,
    /// At rest, the acceleration's size was over 1 g by `level_g + offset_g * pitch`.
    pub level_g: f32,
    pub offset_g: f32,
}

#[derive(Debug, Clone, Copy)]
pub struct Block {
    pub excess_g: f32,
    /// The sine of the lean back, with little lag.
    pub pitch: f32,
    up: Vec3,
}

#[derive(Debug, Clone, Default)]
pub struct HeightTracker {
    blocks: HistoryBuf<Block, SPAN>,
    excess_sum_g: f32,
    summed_ticks: u8,
    peak_m: f32,
    reported: bool,
    blocks_since_peak: usize,
}

impl HeightTracker {
    /// Takes a tick, and gives the block that it completes.
    pub fn gather(&mut self, features: &Features) -> Option<Block> {
        self.excess_sum_g += features.size_g - 1.0;
        self.summed_ticks = (self.summed_ticks + 1) % BLOCK_TICKS;
        if self.summed_ticks > 0 {
            return None;
        }
        let excess_g = core::mem::take(&mut self.excess_sum_g) / f32::from(BLOCK_TICKS);
        Some(Block { excess_g, pitch: features.up.z, up: features.steady_up })
    }

    /// While `busy`, the block is only noted.
    pub fn handle(&mut self, block: Block, busy: bool) -> Option<Shift> {
        let excess_g = block.excess_g;
        self.blocks.write(block);
        while !self.blocks.is_full() {
            self.blocks.write(block);
        }

        let (rise_m, level_g, offset_g) = self.fit();
        self.blocks_since_peak = self.blocks_since_peak.saturating_add(1);
        if rise_m * self.peak_m <= 0.0 || rise_m.abs() > self.peak_m.abs() {
            (self.peak_m, self.reported, self.blocks_since_peak) = (rise_m, false, 0);
        }
        let has_peaked = rise_m.abs() <= PEAKED * self.peak_m.abs();
        if self.reported || self.peak_m.abs() < if has_peaked { MIN_SHIFT_M } else { MIN_GROWING_M } {
            return None;
        }
        self.reported = has_peaked;
        if busy {
            return None;
        }
        let up_before = self.blocks.oldest()?.up;
        let swing_deg = self.furthest_deg(&up_before).max(self.furthest_deg(&block.up));
        let last_second =
            self.blocks.oldest_ordered().skip(SPAN - BLOCKS_A_SECOND).map(|block| block.excess_g);
        let (low_g, high_g) =
            last_second.fold((excess_g, excess_g), |(low, high), g| (low.min(g), high.max(g)));
        Some(Shift {
            bounce_g: high_g - low_g,
            rise_m: self.peak_m,
            has_peaked,
            up_before,
            swing_deg,
            blocks_ago: REACH.saturating_add(self.blocks_since_peak),
            level_g,
            offset_g,
        })
    }

    fn furthest_deg(&self, from: &Vec3) -> f32 {
        let furthest = self.blocks.iter().min_by(|a, b| a.up.dot(from).total_cmp(&b.up.dot(from)));
        furthest.map_or(0.0, |block| angle_deg(&block.up, from))
    }

    /// The kernel's answer to the size, less its answer to the least-squares fit of size to pitch.
    /// Then the level and the slope of that fit.
    fn fit(&self) -> (f32, f32, f32) {
        let [mut excess, mut pitch, mut product, mut square, mut excess_m, mut pitch_m] = [0.0; 6];
        for (block, weight) in self.blocks.oldest_ordered().zip(&KERNEL_M_PER_G) {
            excess += block.excess_g;
            pitch += block.pitch;
            product += block.excess_g * block.pitch;
            square += block.pitch * block.pitch;
            excess_m += block.excess_g * weight;
            pitch_m += block.pitch * weight;
        }
        let count = SPAN as f32;
        let together = product - excess * pitch / count - excess_m * pitch_m * SPARED / KERNEL_POWER;
        let spread = square - pitch * pitch / count - pitch_m * pitch_m * SPARED / KERNEL_POWER;
        let offset_g = together / (spread + TURN_FLOOR * count);
        let offset_g = offset_g.clamp(-MAX_OFFSET_G, MAX_OFFSET_G);
        (excess_m - offset_g * pitch_m, (excess - offset_g * pitch) / count, offset_g)
    }
}
