//! What a [`Device`](super::Device) needs to know of, and ask of, the board that it runs on.

use crate::health::ResetReason;
use crate::protocol::{Refusal, Signature};

/// Who a patch is, and how it came to start.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Identity {
    pub serial: u64,
    /// At most 24 bytes.
    pub firmware: &'static str,
    pub reset_reason: ResetReason,
}

/// Takes a new firmware image. Any call may be repeated, because an answer can be lost.
#[expect(async_fn_in_trait, reason = "a patch has one thread, so its futures need not be Send")]
pub trait Updater {
    /// Starts afresh on an image of `size` bytes.
    async fn begin(&mut self, size: u32) -> Result<(), Refusal>;

    /// Pieces come in order.
    async fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Refusal>;

    /// Checks the image, and has it run from the next start.
    async fn finish(&mut self, signature: &Signature) -> Result<(), Refusal>;
}

/// For a patch that has no firmware to replace.
pub struct NoUpdates;

impl Updater for NoUpdates {
    async fn begin(&mut self, _size: u32) -> Result<(), Refusal> {
        Err(Refusal::Unsupported)
    }

    async fn write(&mut self, _offset: u32, _bytes: &[u8]) -> Result<(), Refusal> {
        Err(Refusal::Unsupported)
    }

    async fn finish(&mut self, _signature: &Signature) -> Result<(), Refusal> {
        Err(Refusal::Unsupported)
    }
}
