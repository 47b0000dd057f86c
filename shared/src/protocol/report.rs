//! Messages from the patch.

use super::message::messages;
use super::payloads::{CalibrationBytes, Info, LogChunk, RawSamples, Refusal};
use crate::calibration::Summary;
use crate::health::Health;
use crate::live::Live;
use crate::settings::Entries;
use crate::transitions::TailoringCounts;

messages! {
    /// An answer to a request, or part of a stream.
    pub enum Report {
        /// The answer to a request that has no other.
        1 => Done,
        /// Nothing was changed.
        2 => Refused { reason: Refusal },
        3 => Info { info: Info },
        /// Sent when it changes, at most ten times a second and at least once.
        4 => Live { live: Live },
        5 => Settings { entries: Entries },
        6 => Log { chunk: LogChunk },
        /// Empty and `None` on a patch that has no calibration.
        7 => Calibration { calibration: CalibrationBytes, summary: Option<Summary> },
        /// `sent_ms` is the patch's time as it sends them, by which an app can put several patches on one clock.
        8 => Raw { samples: RawSamples, sent_ms: u32 },
        9 => Health { health: Health },
        11 => Tailoring { counts: TailoringCounts },
    }
}
