//! The patent's motion gate, which tells clear walking and clear stillness from everything else.

use heapless::HistoryBuf;

use crate::signal::{Vec3, ticks};

const WALKING_OVER: f32 = 160.0;
const STILL_UNDER: f32 = 45.0;
/// The triangular window reaches one second each way, so verdicts come a second late.
const REACH: usize = ticks(1.0) as usize;
/// The sum of the patent's weights at 32 Hz. Scaling to it lets its thresholds stand.
const PATENT_WEIGHT: f32 = 1024.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    Still,
    Unclear,
    Walking,
}

#[derive(Debug, Clone, Default)]
pub struct MotionGate {
    log_power: Option<f32>,
    /// Absolute changes of log power, in thousandths. The patent prints signed ones, which cancel.
    changes: HistoryBuf<u16, { 2 * REACH - 1 }>,
    waiting_g: HistoryBuf<Vec3, REACH>,
}

impl MotionGate {
    /// Takes one tick, and returns the tick of a second ago with its verdict.
    pub fn handle(&mut self, accel_g: Vec3) -> Option<(Vec3, Motion)> {
        let log_power = libm::logf(accel_g.dot(&accel_g).max(1e-4));
        let change = self.log_power.replace(log_power).map_or(0.0, |before| (log_power - before).abs());
        self.changes.write((change * 1000.0 + 0.5) as u16);
        self.waiting_g.write(accel_g);
        let judged_g = *self.waiting_g.oldest().filter(|_| self.waiting_g.is_full())?;
        let motion = match self.score() {
            score if score > WALKING_OVER => Motion::Walking,
            score if score < STILL_UNDER => Motion::Still,
            _ => Motion::Unclear,
        };
        Some((judged_g, motion))
    }

    fn score(&self) -> f32 {
        let centre = self.changes.len() - REACH;
        let (mut sum, mut weights) = (0, 0);
        for (index, &change) in self.changes.oldest_ordered().enumerate() {
            let weight = (REACH - index.abs_diff(centre)) as u32;
            sum += weight * u32::from(change);
            weights += weight;
        }
        PATENT_WEIGHT / 1000.0 * sum as f32 / weights as f32
    }
}
