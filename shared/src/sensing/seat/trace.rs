//! The last six seconds of movement, from which shapes are cut for the library.

use heapless::HistoryBuf;

use super::super::height::{BLOCK_S, Block, Shift};
use crate::transitions::{POINTS, Shape};

const BLOCKS: usize = 52;
const STEPS_A_UNIT: f32 = 4096.0;
/// The blocks to a point of a shape, for a movement made at normal, double and half speed.
const PACES: [usize; 3] = [2, 1, 4];
/// The trunk is taken to keep its height over this many points at either end.
const ENDS: usize = 3;

#[derive(Debug, Clone, Default)]
pub struct Trace(HistoryBuf<[i16; 2], BLOCKS>);

impl Trace {
    pub fn push(&mut self, block: &Block) {
        let steps = [block.excess_g, block.pitch].map(|value| (value * STEPS_A_UNIT) as i16);
        self.0.write(steps);
        while !self.0.is_full() {
            self.0.write(steps);
        }
    }

    /// The shift at each of [`PACES`]. Where a slow one is not over yet, the trunk is taken to stay as it is.
    pub fn shapes(&self, shift: &Shift) -> [Shape; 3] {
        let (mut speed_m_s, mut blocks) = (0.0, [[0.0; 2]; BLOCKS]);
        for (block, steps) in blocks.iter_mut().zip(self.0.oldest_ordered()) {
            let [excess_g, pitch] = steps.map(|steps| f32::from(steps) / STEPS_A_UNIT);
            speed_m_s += (excess_g - shift.level_g - shift.offset_g * pitch) * 9.81 * BLOCK_S;
            *block = [speed_m_s * BLOCK_S, pitch];
        }
        let middle = (BLOCKS - 1).saturating_sub(shift.blocks_ago);
        PACES.map(|pace| {
            let (mut rise_m, mut pitch) = ([0.0; POINTS], [0.0; POINTS]);
            for at in 0..POINTS * pace {
                let block = blocks[(middle + at).saturating_sub(POINTS * pace / 2).min(BLOCKS - 1)];
                rise_m[at / pace] += block[0];
                pitch[at / pace] += block[1] / pace as f32;
            }
            let mean_pitch = mean(&pitch);
            Shape::new(&without_drift(rise_m), &pitch.map(|pitch| pitch - mean_pitch))
        })
    }
}

fn mean(values: &[f32]) -> f32 {
    values.iter().sum::<f32>() / values.len() as f32
}

fn without_drift(rise_m: [f32; POINTS]) -> [f32; POINTS] {
    let (first, last) = (mean(&rise_m[..ENDS]), mean(&rise_m[POINTS - ENDS..]));
    let slope = (last - first) / (POINTS - ENDS) as f32;
    core::array::from_fn(|at| rise_m[at] - first - slope * (at as f32 - (ENDS - 1) as f32 / 2.0))
}
