//! The formats in which a patch keeps things in flash, over any NOR flash.

pub(crate) mod journal;
mod layout;
mod memory;
mod sector;
pub(crate) mod state;
mod whole_erase;
pub(crate) mod wipe;

pub use layout::{CLIPS, FLASH_BYTES, LOG, SECTOR_BYTES, STATE, StorageError};
pub use memory::MemoryFlash;

pub(crate) use self::layout::Ring;
