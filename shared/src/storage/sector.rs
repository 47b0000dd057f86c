//! The bytes of one sector of the log: a header, then records until the first that is not whole.

use embedded_storage_async::nor_flash::NorFlash;

use super::layout::{SECTOR_BYTES, StorageError, WORD_BYTES};
use crate::checksum::checksum;
use crate::log::{MAX_RECORD, RecordBytes};

pub(super) const HEADER_BYTES: u32 = 24;

/// Ends in the version of the format.
const MAGIC: u32 = u32::from_le_bytes(*b"PLL\x01");
const MAX_FRAME: usize = frame_bytes(MAX_RECORD) as usize;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Header {
    pub log_id: u32,
    /// Counts the sectors ever opened. It fixes the sector's place, so wear goes round evenly.
    pub sequence: u32,
    pub first_record: u32,
    pub boot: u32,
}

/// The room that a record takes: its length, itself and a checksum, padded to a word.
pub(super) const fn frame_bytes(record_length: usize) -> u32 {
    (1 + record_length + 4).next_multiple_of(WORD_BYTES) as u32
}

impl Header {
    /// The header of the sector at `start`, if it is whole.
    pub async fn read(flash: &mut impl NorFlash, start: u32) -> Result<Option<Self>, StorageError> {
        let mut words = [[0; 4]; 6];
        flash.read(start, words.as_flattened_mut()).await.map_err(|_| StorageError)?;
        let [magic, log_id, sequence, first_record, boot, _] = words.map(u32::from_le_bytes);
        let whole = magic == MAGIC && checksum(words[..5].as_flattened()) == words[5];
        Ok(whole.then_some(Self { log_id, sequence, first_record, boot }))
    }

    /// Erases the sector and writes this header.
    pub async fn open(self, flash: &mut impl NorFlash, start: u32) -> Result<(), StorageError> {
        let mut words =
            [MAGIC, self.log_id, self.sequence, self.first_record, self.boot, 0].map(u32::to_le_bytes);
        words[5] = checksum(words[..5].as_flattened());
        flash.erase(start, start + SECTOR_BYTES).await.map_err(|_| StorageError)?;
        flash.write(start, words.as_flattened()).await.map_err(|_| StorageError)
    }
}

/// The record at `offset` in the sector, if there is a whole one.
pub(super) async fn read_record(
    flash: &mut impl NorFlash,
    start: u32,
    offset: u32,
) -> Result<Option<RecordBytes>, StorageError> {
    let mut buffer = [0; MAX_FRAME];
    let frame = &mut buffer[..MAX_FRAME.min((SECTOR_BYTES - offset) as usize)];
    if frame.is_empty() {
        return Ok(None);
    }
    flash.read(start + offset, frame).await.map_err(|_| StorageError)?;
    let Some((checked, rest)) = frame.split_at_checked(1 + usize::from(frame[0])) else {
        return Ok(None);
    };
    Ok(RecordBytes::from_slice(&checked[1..]).ok().filter(|_| rest.starts_with(&checksum(checked))))
}

pub(super) async fn write_record(
    flash: &mut impl NorFlash,
    start: u32,
    offset: u32,
    record: &RecordBytes,
) -> Result<(), StorageError> {
    let mut frame = [0xFF; MAX_FRAME];
    let checked = 1 + record.len();
    frame[0] = record.len() as u8;
    frame[1..checked].copy_from_slice(record);
    let sum = checksum(&frame[..checked]);
    frame[checked..checked + 4].copy_from_slice(&sum);
    let frame = &frame[..frame_bytes(record.len()) as usize];
    flash.write(start + offset, frame).await.map_err(|_| StorageError)
}

/// Whether the longest record could still be written cleanly at `offset`.
pub(super) async fn is_erased(
    flash: &mut impl NorFlash,
    start: u32,
    offset: u32,
) -> Result<bool, StorageError> {
    let mut buffer = [0xFF; MAX_FRAME];
    let rest = &mut buffer[..MAX_FRAME.min((SECTOR_BYTES - offset) as usize)];
    if !rest.is_empty() {
        flash.read(start + offset, rest).await.map_err(|_| StorageError)?;
    }
    Ok(rest.iter().all(|&byte| byte == 0xFF))
}
