//! How the 2 MB flash is shared out.

use core::ops::Range;

pub const FLASH_BYTES: u32 = 2 * 1024 * 1024;
/// The unit of erasing.
pub const SECTOR_BYTES: u32 = 4096;
/// Every read and write starts at, and is as long as, a multiple of this.
pub const WORD_BYTES: usize = 4;

/// Settings, calibration, bonds and fault counts.
pub const STATE: Range<u32> = 0..ERASE_NOTE;
/// The sector that names the sector of `STATE` that is being erased.
pub(super) const ERASE_NOTE: u32 = 120 * 1024;
/// The sector that says a factory reset is under way.
pub(super) const WIPE_MARK: u32 = 124 * 1024;
/// The log.
pub const LOG: Range<u32> = 128 * 1024..(128 + 1536) * 1024;
/// The samples around falls. They have a ring of their own, so they never push history out.
pub const CLIPS: Range<u32> = LOG.end..FLASH_BYTES;

/// The sectors of one log.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Ring {
    start: u32,
    pub(super) sectors: u32,
}

impl Ring {
    pub const LOG: Self = Self::over(LOG);
    pub const CLIPS: Self = Self::over(CLIPS);

    const fn over(bytes: Range<u32>) -> Self {
        Self { start: bytes.start, sectors: (bytes.end - bytes.start) / SECTOR_BYTES }
    }

    pub(super) const fn address(self, sequence: u32) -> u32 {
        self.start + sequence % self.sectors * SECTOR_BYTES
    }
}

/// The flash did not do what it was told.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StorageError;

impl core::fmt::Display for StorageError {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.write_str("the patch's flash failed")
    }
}

impl core::error::Error for StorageError {}
