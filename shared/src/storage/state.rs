//! Small values that replace their earlier selves. After a loss of power each is the old or the new.

use embedded_storage_async::nor_flash::NorFlash;
use sequential_storage::cache::Cache;
use sequential_storage::map::{MapConfig, MapStorage};

use super::layout::{STATE, StorageError};
use super::whole_erase::WholeErase;

pub(crate) const MAX_VALUE: usize = 240;

pub(crate) type Value = heapless::Vec<u8, MAX_VALUE>;

/// What is kept. A value whose format changes gets a new key.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Key {
    Settings = 1,
    Calibration = 2,
    Faults = 3,
    Bonds = 4,
    TablesA0 = 5,
    TablesA1 = 6,
    TablesB0 = 7,
    TablesB1 = 8,
    TablesBank = 9,
    Tailoring = 10,
}

/// Holds a key and a value. DMA needs it aligned.
#[repr(align(4))]
struct Buffer([u8; MAX_VALUE + 4]);

pub(crate) async fn load<F: NorFlash>(flash: &mut F, key: Key) -> Result<Option<Value>, StorageError> {
    let flash = WholeErase::open(flash).await.map_err(|_| StorageError)?;
    let mut map = MapStorage::new(flash, const { MapConfig::new(STATE) }, Cache::new_uncached());
    let mut buffer = Buffer([0; _]);
    match map.fetch_item::<&[u8]>(&mut buffer.0, &(key as u8)).await {
        Ok(value) => Ok(value.and_then(|value| Value::from_slice(value).ok())),
        // A new chip may hold anything, such as a vendor's file system.
        Err(sequential_storage::Error::Corrupted { .. }) => {
            map.erase_all().await.map(|()| None).map_err(|_| StorageError)
        }
        Err(_) => Err(StorageError),
    }
}

pub(crate) async fn save<F: NorFlash>(flash: &mut F, key: Key, value: &[u8]) -> Result<(), StorageError> {
    let flash = WholeErase::open(flash).await.map_err(|_| StorageError)?;
    let mut map = MapStorage::new(flash, const { MapConfig::new(STATE) }, Cache::new_uncached());
    map.store_item(&mut Buffer([0; _]).0, &(key as u8), &value).await.map_err(|_| StorageError)
}
