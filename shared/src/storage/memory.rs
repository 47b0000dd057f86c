//! A flash chip made of memory, for patches that run on a PC.

use embedded_storage_async::nor_flash::{ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};

use super::layout::{SECTOR_BYTES, WORD_BYTES};

/// Behaves as NOR flash does: writing only clears bits, and erasing sets a whole sector's.
#[derive(Debug, Clone)]
pub struct MemoryFlash<B>(pub B);

impl<B: AsMut<[u8]>> MemoryFlash<B> {
    fn span(&mut self, offset: u32, length: usize, unit: usize) -> Result<&mut [u8], NorFlashErrorKind> {
        let offset = offset as usize;
        if !offset.is_multiple_of(unit) || !length.is_multiple_of(unit) {
            return Err(NorFlashErrorKind::NotAligned);
        }
        self.0.as_mut().get_mut(offset..offset + length).ok_or(NorFlashErrorKind::OutOfBounds)
    }
}

impl<B> ErrorType for MemoryFlash<B> {
    type Error = NorFlashErrorKind;
}

impl<B: AsRef<[u8]> + AsMut<[u8]>> ReadNorFlash for MemoryFlash<B> {
    const READ_SIZE: usize = WORD_BYTES;

    async fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        bytes.copy_from_slice(self.span(offset, bytes.len(), WORD_BYTES)?);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.0.as_ref().len()
    }
}

impl<B: AsRef<[u8]> + AsMut<[u8]>> NorFlash for MemoryFlash<B> {
    const WRITE_SIZE: usize = WORD_BYTES;
    const ERASE_SIZE: usize = SECTOR_BYTES as usize;

    async fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        self.span(from, to.saturating_sub(from) as usize, Self::ERASE_SIZE)?.fill(0xFF);
        Ok(())
    }

    async fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        for (cell, byte) in self.span(offset, bytes.len(), WORD_BYTES)?.iter_mut().zip(bytes) {
            *cell &= byte;
        }
        Ok(())
    }
}
