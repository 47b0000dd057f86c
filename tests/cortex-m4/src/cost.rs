//! Adds up instructions by the second of the recording.

use core::hint::black_box;

use crate::input::{Input, RATE_HZ};

/// The instructions in the loop against which the meter is checked.
pub const KNOWN_LOOP: u32 = 1_000_000;

/// A stopwatch for instructions.
pub trait Meter {
    fn start(&mut self);

    /// The instructions since [`Self::start`].
    fn stop(&mut self) -> u32;
}

#[derive(Debug, Default)]
pub struct Cost {
    samples: u32,
    total: u64,
    this_second: u32,
    worst_second: u32,
}

impl Cost {
    pub(crate) fn add(&mut self, instructions: u32) {
        self.total += u64::from(instructions);
        self.this_second += instructions;
        self.worst_second = self.worst_second.max(self.this_second);
    }

    pub(crate) fn begin_sample(&mut self) {
        if self.samples.is_multiple_of(RATE_HZ) {
            self.this_second = 0;
        }
        self.samples += 1;
    }

    pub fn mean_per_s(&self) -> u64 {
        self.total * u64::from(RATE_HZ) / u64::from(self.samples.max(1))
    }

    pub fn worst_per_s(&self) -> u32 {
        self.worst_second
    }
}

/// The least that any firmware could do: read each sample, and add it to a sum.
pub fn baseline(input: &Input, meter: &mut impl Meter) -> Cost {
    let (mut cost, mut sum_g) = (Cost::default(), 0.0);
    for sample in input.samples() {
        cost.begin_sample();
        meter.start();
        sum_g = black_box(sum_g + black_box(&sample).accel_g.iter().sum::<f32>());
        cost.add(meter.stop());
    }
    cost
}
