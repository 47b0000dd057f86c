//! The samples to replay, as the bytes that both machines read.

use plumbline_core::sample::Sample;

/// The rate at which the firmware runs its sensor.
pub const RATE_HZ: u32 = 52;
/// About 28 minutes.
pub const MAX_INPUT_BYTES: usize = 1024 * 1024;

/// A walk to calibrate from, then the recording.
///
/// The bytes are little-endian words: the number of samples in the walk, then each sample's axes in g.
pub struct Input<'a> {
    pub(crate) walk_samples: usize,
    samples: &'a [[[u8; 4]; 3]],
}

impl<'a> Input<'a> {
    pub fn encode(walk: &'a [[f32; 3]], recording: &'a [[f32; 3]]) -> impl Iterator<Item = u8> {
        let axes = walk.iter().chain(recording).flatten();
        (walk.len() as u32).to_le_bytes().into_iter().chain(axes.flat_map(|axis| axis.to_le_bytes()))
    }

    /// `None` if the bytes are cut short or too many.
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        let ([walk, axes @ ..], []) = bytes.as_chunks() else { return None };
        let (samples, []) = axes.as_chunks() else { return None };
        let walk_samples = u32::from_le_bytes(*walk) as usize;
        (walk_samples < samples.len() && bytes.len() <= MAX_INPUT_BYTES)
            .then_some(Self { walk_samples, samples })
    }

    pub(crate) fn samples(&self) -> impl Iterator<Item = Sample> {
        let time_ms = |index: u32| u64::from(index * 1000 / RATE_HZ);
        (0..)
            .zip(self.samples)
            .map(move |(index, axes)| Sample::new(time_ms(index), axes.map(f32::from_le_bytes)))
    }
}
