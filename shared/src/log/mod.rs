//! The records of the patch's log. They have the same bytes in flash and on the air.

mod incident;
mod minute;

use serde::{Deserialize, Serialize};

pub use self::incident::{Bands, ClipPiece, Incident};
pub use self::minute::Minute;

/// No record is longer than this.
pub const MAX_RECORD: usize = 96;

pub type RecordBytes = heapless::Vec<u8, MAX_RECORD>;

const MINUTE: u8 = 1;
const CLOCK: u8 = 2;
const INCIDENT: u8 = 3;
const BANDS: u8 = 4;
const CLIP: u8 = 5;

/// What a computer's clock showed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ClockReading {
    /// Seconds since 1970.
    pub utc_s: i64,
    pub utc_offset_s: i32,
    /// The IANA name of the time zone, or empty if it has none.
    pub zone: heapless::String<48>,
}

/// One record. The patch has no calendar, so its time is the boot and the seconds since.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Record {
    pub boot: u32,
    pub uptime_s: u32,
    pub content: Content,
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// The minute that began at the record's time.
    Minute(Minute),
    /// Ties the record's time to UTC, for every computer that reads the log.
    Clock(ClockReading),
    Incident(Incident),
    /// Up to three hours that ended with the minute that began at the record's time.
    Bands(Bands),
    /// These have a log of their own.
    Clip(ClipPiece),
    /// A kind that a newer version wrote, with its tag.
    Unknown(u8),
}

/// The bytes end too soon or hold an impossible value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Malformed;

impl From<postcard::Error> for Malformed {
    fn from(_: postcard::Error) -> Self {
        Self
    }
}

impl Record {
    pub fn to_bytes(&self) -> RecordBytes {
        let mut bytes = [0; MAX_RECORD];
        // The longest record of each kind fits, which the tests check.
        let length = self.write(&mut bytes).unwrap_or(0);
        bytes[..length].iter().copied().collect()
    }

    fn write(&self, out: &mut [u8]) -> postcard::Result<usize> {
        let tag = match self.content {
            Content::Minute(_) => MINUTE,
            Content::Clock(_) => CLOCK,
            Content::Incident(_) => INCIDENT,
            Content::Bands(_) => BANDS,
            Content::Clip(_) => CLIP,
            Content::Unknown(tag) => tag,
        };
        let head = postcard::to_slice(&(tag, self.boot, self.uptime_s), out)?.len();
        let body = match &self.content {
            Content::Minute(minute) => minute.write(&mut out[head..])?,
            Content::Clock(clock) => postcard::to_slice(clock, &mut out[head..])?.len(),
            Content::Incident(incident) => postcard::to_slice(incident, &mut out[head..])?.len(),
            Content::Bands(bands) => postcard::to_slice(bands, &mut out[head..])?.len(),
            Content::Clip(piece) => piece.write(&mut out[head..]),
            Content::Unknown(_) => 0,
        };
        Ok(head + body)
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Malformed> {
        let ((tag, boot, uptime_s), body) = postcard::take_from_bytes(bytes)?;
        let content = match tag {
            MINUTE => Content::Minute(Minute::read(body)?),
            CLOCK => Content::Clock(postcard::from_bytes(body)?),
            INCIDENT => Content::Incident(postcard::from_bytes(body)?),
            BANDS => Content::Bands(postcard::from_bytes(body)?),
            CLIP => Content::Clip(ClipPiece::read(body)?),
            other => Content::Unknown(other),
        };
        Ok(Self { boot, uptime_s, content })
    }
}
