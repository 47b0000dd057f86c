//! What the log holds of falls and tips, and of the time at each tilt.

use serde::{Deserialize, Serialize};

use super::Malformed;
use crate::reading::{Event, Lean};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Incident {
    /// `Fall` or `Tip`.
    pub event: Event,
    /// The hardest 40 ms, in tenths of a g.
    pub peak_decig: u8,
    /// How far the wearer's posture changed, or the wheelchair's largest tilt.
    pub turn_deg: u8,
}

/// Some of the samples around the incident that has the same boot and time.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ClipPiece {
    /// Of the first sample, in samples from the incident.
    pub offset: i16,
    /// In the sensor's own axes.
    pub accel_mg: heapless::Vec<[i16; 3], { Self::SAMPLES }>,
}

impl ClipPiece {
    pub const RATE_HZ: u16 = crate::signal::RATE_HZ as u16;
    pub const SAMPLES: usize = 13;

    /// Little-endian words, as varints could outgrow a record.
    pub(super) fn write(&self, out: &mut [u8]) -> usize {
        let words = [self.offset].into_iter().chain(self.accel_mg.iter().flatten().copied());
        out.iter_mut().zip(words.flat_map(i16::to_le_bytes)).map(|(slot, byte)| *slot = byte).count()
    }

    pub(super) fn read(bytes: &[u8]) -> Result<Self, Malformed> {
        let (&offset, rest) = bytes.split_first_chunk().ok_or(Malformed)?;
        let sample = |&[a, b, c, d, e, f]: &[u8; 6]| [[a, b], [c, d], [e, f]].map(i16::from_le_bytes);
        Ok(Self {
            offset: i16::from_le_bytes(offset),
            accel_mg: rest.as_chunks().0.iter().take(Self::SAMPLES).map(sample).collect(),
        })
    }
}

/// Seconds in each 5° from upright, either way. The last band takes in all beyond it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub struct Bands {
    pub pitch_s: [u16; Self::COUNT],
    pub roll_s: [u16; Self::COUNT],
}

impl Bands {
    pub const COUNT: usize = 13;
    pub const WIDTH_DEG: usize = 5;

    pub(crate) fn add_second(&mut self, lean: Lean) {
        for (bands, angle_deg) in [(&mut self.pitch_s, lean.tilt_deg), (&mut self.roll_s, lean.side_deg)] {
            let band = &mut bands[(angle_deg.abs() as usize / Self::WIDTH_DEG).min(Self::COUNT - 1)];
            *band = band.saturating_add(1);
        }
    }
}
