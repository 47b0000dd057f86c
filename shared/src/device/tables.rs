//! Keeps the tables that the app sent.
//!
//! They are too long for one value, so there are two banks of two. New tables go to the spare bank, and
//! one last write chooses it. After a loss of power the patch has the old tables or the new.

use embedded_storage_async::nor_flash::NorFlash;

use super::store::Store;
use crate::protocol::{Refusal, TABLES_PART};
use crate::statistics::Tables;
use crate::storage::StorageError;
use crate::storage::state::{self, Key};

const BANKS: [[Key; 2]; 2] = [[Key::TablesA0, Key::TablesA1], [Key::TablesB0, Key::TablesB1]];
/// Chosen in place of a bank, so that new firmware brings its own tables.
const SHIPPED: u8 = 0xff;

impl<F: NorFlash> Store<F> {
    /// The shipped tables, unless others are stored and whole.
    pub(super) async fn tables(&mut self) -> Result<Tables, StorageError> {
        let chosen = self.chosen_bank().await?;
        Ok(self.read_bank(chosen).await?.unwrap_or(Tables::SHIPPED))
    }

    pub(super) async fn stage_tables(&mut self, part: u8, bytes: &[u8]) -> Result<(), Refusal> {
        let spare = self.spare_bank().await?;
        let key = *BANKS[usize::from(spare)].get(usize::from(part)).ok_or(Refusal::OutOfRange)?;
        Ok(state::save(&mut self.flash, key, bytes).await?)
    }

    /// Chooses the staged tables, or the shipped ones, whichever have this checksum.
    pub(super) async fn choose_tables(&mut self, checksum: [u8; 4]) -> Result<Tables, Refusal> {
        let (bank, tables) = if checksum == Tables::SHIPPED.checksum() {
            (SHIPPED, Tables::SHIPPED)
        } else {
            let spare = self.spare_bank().await?;
            let staged = self.read_bank(spare).await?.filter(|tables| tables.checksum() == checksum);
            (spare, staged.ok_or(Refusal::Malformed)?)
        };
        state::save(&mut self.flash, Key::TablesBank, &[bank]).await?;
        Ok(tables)
    }

    async fn chosen_bank(&mut self) -> Result<u8, StorageError> {
        let stored = state::load(&mut self.flash, Key::TablesBank).await?;
        Ok(stored.and_then(|bytes| bytes.first().copied()).unwrap_or(SHIPPED))
    }

    async fn spare_bank(&mut self) -> Result<u8, StorageError> {
        Ok((self.chosen_bank().await? == 0).into())
    }

    async fn read_bank(&mut self, bank: u8) -> Result<Option<Tables>, StorageError> {
        let Some(keys) = BANKS.get(usize::from(bank)) else { return Ok(None) };
        let mut bytes = [0; Tables::BYTES];
        for (&key, part) in keys.iter().zip(bytes.chunks_mut(TABLES_PART)) {
            match state::load(&mut self.flash, key).await? {
                Some(stored) if stored.len() == part.len() => part.copy_from_slice(&stored),
                _ => return Ok(None),
            }
        }
        Ok(Tables::from_bytes(&bytes).ok())
    }
}
