//! The messages between app and patch, and how they are cut into packets.
//!
//! `docs/protocol.md` gives the bytes and the rules for changing them.

mod framing;
mod message;
mod pairing;
mod payloads;
mod report;
mod request;

pub use framing::{Joiner, MAX_PACKET, MIN_PACKET, Splitter};
pub use message::{DecodeError, MAX_MESSAGE, MessageBytes, UNASKED};
pub use pairing::{PAIRING_UUID, PairingStatus};
pub use payloads::{
    CalibrationBytes, ImagePiece, Info, LogChunk, RawSample, RawSamples, Refusal, Signature, Streams,
    TABLES_PART, TablesPart,
};
pub use report::Report;
pub use request::Request;

/// The protocol that this build speaks. It rises with each release that adds to it.
pub const VERSION: u8 = 1;

/// The GATT service that a patch advertises.
pub const SERVICE_UUID: u128 = 0x7b1e0001_5c3d_4f6a_9d42_706c756d6231;
/// The characteristic to which the app writes packets.
pub const REQUESTS_UUID: u128 = 0x7b1e0002_5c3d_4f6a_9d42_706c756d6231;
/// The characteristic on which the patch notifies packets.
pub const REPORTS_UUID: u128 = 0x7b1e0003_5c3d_4f6a_9d42_706c756d6231;
