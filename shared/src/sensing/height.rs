//! Finds the moments when the trunk rises or drops.
//!
//! Integrating twice would turn the sensor's offset into metres. Instead, the last 4 s of the
//! acceleration are weighted by an odd kernel. That cancels any constant, gravity included, and
//! answers a change of height with about half its size, 2 s after its middle. The kernel's long
//! tails keep the echoes on either side small.

use heapless::HistoryBuf;

use super::features::Features;
use crate::signal::{RATE_HZ, Vec3, angle_deg, ticks};

const REACH: usize = ticks(2.0) as usize;
const SPAN: usize = 2 * REACH + 1;
/// Whole numbers keep the sum exact, and cheap on both the patch and a PC.
const UNITS_PER_G: f32 = 1000.0;
const KERNEL_UNITS_PER_S: f32 = 4000.0;
const METRES_PER_UNIT: f32 = 9.81 / RATE_HZ / UNITS_PER_G / KERNEL_UNITS_PER_S;
/// Larger accelerations are clipped, so that the sum cannot overflow.
const MAX_G: f32 = 8.0;
const KERNEL: [i16; SPAN] = {
    let mut kernel = [0; SPAN];
    let mut index = 0;
    while index < SPAN {
        let before_middle = REACH as f32 - index as f32;
        let taper = 1.0 - before_middle.abs() / REACH as f32;
        kernel[index] = (before_middle / RATE_HZ * taper * taper * taper * KERNEL_UNITS_PER_S) as i16;
        index += 1;
    }
    kernel
};
const MIN_SHIFT_M: f32 = 0.04;
/// The answer has peaked once it is back to this share.
const PEAKED: f32 = 0.85;
const POSE_EVERY: usize = 5;
const POSES: usize = 24;

/// One rise or drop, with the trunk's turn over the 5 s that hold it.
#[derive(Debug, Clone, Copy)]
pub struct Shift {
    /// The kernel's answer. Positive is up.
    pub rise_m: f32,
    pub up_before: Vec3,
    /// The furthest that the trunk was from where it is now.
    pub swing_deg: f32,
}

#[derive(Debug, Clone, Default)]
pub struct HeightTracker {
    sizes: HistoryBuf<i16, SPAN>,
    poses: HistoryBuf<Vec3, POSES>,
    until_pose: usize,
    peak_m: f32,
    reported: bool,
}

impl HeightTracker {
    pub fn handle(&mut self, features: &Features) -> Option<Shift> {
        let size = (features.size_g.min(MAX_G) * UNITS_PER_G) as i16;
        self.sizes.write(size);
        while !self.sizes.is_full() {
            self.sizes.write(size);
        }
        if self.until_pose == 0 {
            self.poses.write(features.steady_up);
            self.until_pose = POSE_EVERY;
        }
        self.until_pose -= 1;

        let rise_m = self.rise_m();
        if rise_m * self.peak_m <= 0.0 || rise_m.abs() > self.peak_m.abs() {
            (self.peak_m, self.reported) = (rise_m, false);
        }
        if self.reported || self.peak_m.abs() < MIN_SHIFT_M || rise_m.abs() > PEAKED * self.peak_m.abs() {
            return None;
        }
        self.reported = true;
        let now = features.steady_up;
        let furthest = self.poses.iter().min_by(|a, b| a.dot(&now).total_cmp(&b.dot(&now)))?;
        Some(Shift {
            rise_m: self.peak_m,
            up_before: *self.poses.oldest()?,
            swing_deg: angle_deg(furthest, &now),
        })
    }

    fn rise_m(&self) -> f32 {
        let (older, newer) = self.sizes.as_slices();
        let weigh = |sizes: &[i16], kernel: &[i16]| -> i32 {
            sizes.iter().zip(kernel).map(|(&size, &weight)| i32::from(size) * i32::from(weight)).sum()
        };
        (weigh(older, &KERNEL) + weigh(newer, &KERNEL[older.len()..])) as f32 * METRES_PER_UNIT
    }
}
