//! Makes each erase of the map all or nothing.
//!
//! An erase that loses power leaves any mix of bits. `sequential-storage` judges a sector by its first and
//! last word, so it can take such a sector for empty, or prefer it to the good copy that it has just made.
//! So each erase is noted first, and one that was cut short is finished before the map looks.

use embedded_storage_async::nor_flash::{ErrorType, NorFlash, ReadNorFlash};

use super::layout::{ERASE_NOTE, SECTOR_BYTES, STATE};
use crate::checksum::checksum;

/// Ends in the version of the format.
const MAGIC: [u8; 4] = *b"PLE\x01";

pub(super) struct WholeErase<'a, F>(&'a mut F);

fn note(sector: u32) -> [[u8; 4]; 3] {
    [MAGIC, sector.to_le_bytes(), checksum(&sector.to_le_bytes())]
}

impl<'a, F: NorFlash> WholeErase<'a, F> {
    pub async fn open(flash: &'a mut F) -> Result<Self, F::Error> {
        let mut found = [[0; 4]; 3];
        flash.read(ERASE_NOTE, found.as_flattened_mut()).await?;
        let (sector, mut this) = (u32::from_le_bytes(found[1]), Self(flash));
        if found == note(sector) && STATE.contains(&sector) {
            this.erase_noted(sector).await?;
        }
        Ok(this)
    }

    async fn erase_noted(&mut self, sector: u32) -> Result<(), F::Error> {
        self.0.erase(sector, sector + SECTOR_BYTES).await?;
        self.erase_note().await
    }

    async fn erase_note(&mut self) -> Result<(), F::Error> {
        self.0.erase(ERASE_NOTE, ERASE_NOTE + SECTOR_BYTES).await
    }
}

impl<F: NorFlash> ErrorType for WholeErase<'_, F> {
    type Error = F::Error;
}

impl<F: NorFlash> ReadNorFlash for WholeErase<'_, F> {
    const READ_SIZE: usize = F::READ_SIZE;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> impl Future<Output = Result<(), F::Error>> {
        self.0.read(offset, bytes)
    }

    fn capacity(&self) -> usize {
        self.0.capacity()
    }
}

impl<F: NorFlash> NorFlash for WholeErase<'_, F> {
    const WRITE_SIZE: usize = F::WRITE_SIZE;
    const ERASE_SIZE: usize = F::ERASE_SIZE;

    async fn erase(&mut self, from: u32, to: u32) -> Result<(), F::Error> {
        for sector in (from..to).step_by(SECTOR_BYTES as usize) {
            // The last note may itself be half written or half erased.
            self.erase_note().await?;
            self.0.write(ERASE_NOTE, note(sector).as_flattened()).await?;
            self.erase_noted(sector).await?;
        }
        Ok(())
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> impl Future<Output = Result<(), F::Error>> {
        self.0.write(offset, bytes)
    }
}
