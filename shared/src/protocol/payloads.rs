//! The values that messages carry.

use serde::{Deserialize, Serialize};

use crate::byte_enum::byte_enum;
use crate::sample::Sample;
use crate::storage::StorageError;

/// A calibration in its own versioned format, which the protocol does not look into.
pub type CalibrationBytes = heapless::Vec<u8, 224>;

/// Tables are sent in parts of this many bytes, but for the last.
pub const TABLES_PART: usize = 224;
pub type TablesPart = heapless::Vec<u8, TABLES_PART>;

/// Part of a firmware image.
pub type ImagePiece = heapless::Vec<u8, 232>;
/// An Ed25519 signature, in its two halves.
pub type Signature = [[u8; 32]; 2];

byte_enum! {
    /// Why a request was not carried out.
    pub enum Refusal else Other {
        /// A reason from a newer version.
        Other = 0,
        /// The request comes from a newer version.
        Unsupported = 1,
        Malformed = 2,
        OutOfRange = 3,
        /// The steps done so far do not make a calibration.
        Incomplete = 4,
        Storage = 5,
        /// The firmware image is damaged, or was not signed with this patch's key.
        BadSignature = 6,
        /// The battery is too low for an update.
        LowBattery = 7,
        /// The request makes no sense at this point, as a piece of an update that was never begun.
        OutOfOrder = 8,
    }
}

impl From<StorageError> for Refusal {
    fn from(_: StorageError) -> Self {
        Self::Storage
    }
}

/// Who the patch is.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Info {
    pub protocol: u8,
    /// The oldest protocol that the patch can serve.
    pub oldest_protocol: u8,
    pub serial: u64,
    pub firmware: heapless::String<24>,
}

/// What the patch sends unasked.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub struct Streams {
    pub live: bool,
    pub raw: bool,
    /// Switch the gyroscope on and add it to the raw samples. It drains the battery.
    pub gyro: bool,
}

/// Consecutive records of the log.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct LogChunk {
    /// Changes when the log is wiped, so that new records are not taken for old.
    pub log_id: u32,
    /// The number that this chunk goes on from. If the app expected another, a chunk was lost.
    pub from: u32,
    /// The number of the first record. Above `from` where the patch no longer has those between.
    pub first: u32,
    /// The number that the next record to be written will get.
    pub end: u32,
    /// No more chunks answer this request.
    pub last: bool,
    /// Each record after one byte of length.
    pub bytes: heapless::Vec<u8, 216>,
}

impl LogChunk {
    /// The records, each with its number. A record that is cut short ends them.
    pub fn records(&self) -> impl Iterator<Item = (u32, &[u8])> {
        let mut rest = self.bytes.as_slice();
        let records = core::iter::from_fn(move || {
            let (&length, after) = rest.split_first()?;
            let (record, after) = after.split_at_checked(length.into())?;
            rest = after;
            Some(record)
        });
        (self.first..u32::MAX).zip(records)
    }

    /// The number that the following chunk goes on from.
    pub fn next(&self) -> u32 {
        self.records().last().map_or(self.first, |(number, _)| number + 1)
    }

    /// Adds a record if there is room for it.
    pub fn push(&mut self, record: &[u8]) -> bool {
        record.len() < self.bytes.capacity() - self.bytes.len()
            && self.bytes.push(record.len() as u8).is_ok()
            && self.bytes.extend_from_slice(record).is_ok()
    }
}

/// A sample in the sensor's own axes, in whole units.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct RawSample {
    /// Since boot, wrapping after 49 days.
    pub time_ms: u32,
    pub accel_mg: [i16; 3],
    /// Tenths of a degree a second.
    pub gyro_ddps: Option<[i16; 3]>,
}

pub type RawSamples = heapless::Vec<RawSample, 8>;

impl From<&Sample> for RawSample {
    fn from(sample: &Sample) -> Self {
        let scaled = |values: [f32; 3], scale: f32| values.map(|value| libm::roundf(value * scale) as i16);
        Self {
            time_ms: sample.time_ms as u32,
            accel_mg: scaled(sample.accel_g, 1000.0),
            gyro_ddps: sample.gyro_dps.map(|gyro_dps| scaled(gyro_dps, 10.0)),
        }
    }
}
