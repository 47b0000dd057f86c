//! The factory reset, which is all or nothing.
//!
//! Erasing takes seconds and power can fail meanwhile. So a mark is written first, and each start
//! erases everything until the mark, which goes last, is gone.

use embedded_storage_async::nor_flash::NorFlash;

use super::layout::{FLASH_BYTES, SECTOR_BYTES, StorageError, WIPE_MARK};

const MARK: [u8; 8] = *b"PLwipe\0\x01";

pub(crate) async fn order(flash: &mut impl NorFlash) -> Result<(), StorageError> {
    erase(flash, WIPE_MARK).await?;
    // Copied, as DMA cannot read a constant from the chip's own flash.
    flash.write(WIPE_MARK, &{ MARK }).await.map_err(|_| StorageError)
}

pub(crate) async fn carry_out_if_ordered(flash: &mut impl NorFlash) -> Result<(), StorageError> {
    let mut mark = [0; MARK.len()];
    flash.read(WIPE_MARK, &mut mark).await.map_err(|_| StorageError)?;
    if mark != MARK {
        return Ok(());
    }
    for sector in (0..FLASH_BYTES).step_by(SECTOR_BYTES as usize).filter(|&sector| sector != WIPE_MARK) {
        erase(flash, sector).await?;
    }
    erase(flash, WIPE_MARK).await
}

async fn erase(flash: &mut impl NorFlash, sector: u32) -> Result<(), StorageError> {
    flash.erase(sector, sector + SECTOR_BYTES).await.map_err(|_| StorageError)
}
