//! Receives an image into flash, and hashes what the flash then holds.

use embassy_boot::AlignedBuffer;
use embedded_storage_async::nor_flash::NorFlash;
use plumbline_core::protocol::Refusal;
use salty::Sha512;

/// Room for a piece, padded to the flash's word.
const BUFFER_BYTES: usize = 256;

pub(super) struct Slot<F> {
    flash: F,
    size: u32,
    received: u32,
    /// Present while pieces are still to come.
    hash: Option<Sha512>,
    digest: Option<[u8; 64]>,
}

impl<F: NorFlash> Slot<F> {
    pub fn new(flash: F) -> Self {
        Self { flash, size: 0, received: 0, hash: None, digest: None }
    }

    pub fn begin(&mut self, size: u32) -> Result<(), Refusal> {
        // The swap needs one page to spare.
        if size == 0 || size as usize > self.flash.capacity().saturating_sub(F::ERASE_SIZE) {
            return Err(Refusal::OutOfRange);
        }
        (self.size, self.received, self.hash, self.digest) = (size, 0, Some(Sha512::new()), None);
        Ok(())
    }

    /// The SHA-512 of the image, once all of it is there.
    pub fn digest(&self) -> Option<&[u8; 64]> {
        self.digest.as_ref()
    }

    pub async fn write(&mut self, offset: u32, piece: &[u8]) -> Result<(), Refusal> {
        if self.hash.is_none() && self.digest.is_none() {
            return Err(Refusal::OutOfOrder);
        }
        let end = offset.saturating_add(piece.len() as u32);
        if end > self.size || piece.len() > BUFFER_BYTES {
            return Err(Refusal::OutOfRange);
        }
        if end <= self.received {
            return Ok(());
        }
        if offset != self.received {
            return Err(Refusal::OutOfOrder);
        }
        if end < self.size && !piece.len().is_multiple_of(F::WRITE_SIZE) {
            return Err(Refusal::Malformed);
        }
        // If the flash fails, the hash is not put back: a half-written page cannot be written again.
        let mut hash = self.hash.take().ok_or(Refusal::OutOfOrder)?;
        self.store(offset, piece, &mut hash).await.map_err(|_| Refusal::Storage)?;
        self.received = end;
        if end == self.size {
            self.digest = Some(hash.finalize());
        } else {
            self.hash = Some(hash);
        }
        Ok(())
    }

    /// A page is erased when a piece first reaches it, so no request waits for more than one erase.
    async fn store(&mut self, offset: u32, piece: &[u8], hash: &mut Sha512) -> Result<(), F::Error> {
        let mut buffer = AlignedBuffer([0xFF; BUFFER_BYTES]);
        let padded = &mut buffer.0[..piece.len().next_multiple_of(F::WRITE_SIZE)];
        padded[..piece.len()].copy_from_slice(piece);
        let page = offset.next_multiple_of(F::ERASE_SIZE as u32);
        if page < offset + padded.len() as u32 {
            self.flash.erase(page, page + F::ERASE_SIZE as u32).await?;
        }
        self.flash.write(offset, padded).await?;
        self.flash.read(offset, padded).await?;
        hash.update(&padded[..piece.len()]);
        Ok(())
    }
}
