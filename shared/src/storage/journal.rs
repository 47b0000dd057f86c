//! The numbered, append-only log: a ring of sectors in which the newest replaces the oldest.
//!
//! Nothing is written twice between erases, and a sector that ends in a torn write is left as it
//! is. So a loss of power costs at most the record being written.
//!
//! `sequential-storage`'s queue would spend 12 bytes a record on framing and a number, half of a
//! minute's budget, and cannot start reading at a number.

use embedded_storage_async::nor_flash::NorFlash;

use super::layout::{Ring, SECTOR_BYTES, StorageError};
use super::sector::{self, HEADER_BYTES, Header, frame_bytes};
use crate::log::{Record, RecordBytes};

/// A place in the log.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cursor {
    sequence: u32,
    offset: u32,
    /// The number of the record here.
    pub number: u32,
}

impl Cursor {
    fn at_start(header: Header) -> Self {
        Self { sequence: header.sequence, offset: HEADER_BYTES, number: header.first_record }
    }

    pub fn step_over(&mut self, record: &RecordBytes) {
        self.offset += frame_bytes(record.len());
        self.number = self.number.saturating_add(1);
    }
}

#[derive(Debug)]
pub(crate) struct Journal {
    ring: Ring,
    pub log_id: u32,
    /// One more than any boot in the log, so that starting up writes nothing to flash.
    pub boot: u32,
    /// Where the next record goes, or `None` in an empty log.
    head: Option<Cursor>,
}

impl Journal {
    /// Finds the end of the log. An empty one takes `fresh_id` as its identity.
    pub async fn mount(flash: &mut impl NorFlash, ring: Ring, fresh_id: u32) -> Result<Self, StorageError> {
        let mut newest: Option<Header> = None;
        for place in 0..ring.sectors {
            let header = Header::read(flash, ring.address(place))
                .await?
                .filter(|header| header.sequence % ring.sectors == place);
            newest = newest.into_iter().chain(header).max_by_key(|header| header.sequence);
        }
        let Some(header) = newest else {
            return Ok(Self { ring, log_id: fresh_id, boot: 0, head: None });
        };
        let (mut head, mut boot) = (Cursor::at_start(header), header.boot);
        while let Some(record) = sector::read_record(flash, ring.address(head.sequence), head.offset).await? {
            boot = Record::from_bytes(&record).map_or(boot, |record| record.boot.max(boot));
            head.step_over(&record);
        }
        if !sector::is_erased(flash, ring.address(head.sequence), head.offset).await? {
            head.offset = SECTOR_BYTES;
        }
        Ok(Self { ring, log_id: header.log_id, boot: boot.saturating_add(1), head: Some(head) })
    }

    /// The number that the next record will get.
    pub fn end(&self) -> u32 {
        self.head.map_or(0, |head| head.number)
    }

    pub async fn append(
        &mut self,
        flash: &mut impl NorFlash,
        record: &RecordBytes,
    ) -> Result<(), StorageError> {
        let mut head = match self.head {
            Some(head) if head.offset + frame_bytes(record.len()) <= SECTOR_BYTES => head,
            full => {
                let sequence = full.map_or(0, |head| head.sequence.saturating_add(1));
                let header =
                    Header { log_id: self.log_id, sequence, first_record: self.end(), boot: self.boot };
                header.open(flash, self.ring.address(sequence)).await?;
                Cursor::at_start(header)
            }
        };
        // If the write fails, part of it may be there, so the sector takes no more.
        self.head = Some(Cursor { offset: SECTOR_BYTES, ..head });
        sector::write_record(flash, self.ring.address(head.sequence), head.offset, record).await?;
        head.step_over(record);
        self.head = Some(head);
        Ok(())
    }

    /// The place of record `number`, or of the oldest record after it. `None` in an empty log.
    pub async fn seek(&self, flash: &mut impl NorFlash, number: u32) -> Result<Option<Cursor>, StorageError> {
        let Some(head) = self.head else { return Ok(None) };
        if number >= head.number {
            return Ok(Some(head));
        }
        let mut cursor = head;
        for sequence in (head.sequence.saturating_sub(self.ring.sectors - 1)..=head.sequence).rev() {
            if let Some(header) = self.header(flash, sequence).await? {
                cursor = Cursor::at_start(header);
                if cursor.number <= number {
                    break;
                }
            }
        }
        while let Some(record) = self.read(flash, &mut cursor).await? {
            if cursor.number >= number {
                break;
            }
            cursor.step_over(&record);
        }
        Ok(Some(cursor))
    }

    /// The record at the cursor, which first moves on past a sector's end and past any damage.
    pub async fn read(
        &self,
        flash: &mut impl NorFlash,
        cursor: &mut Cursor,
    ) -> Result<Option<RecordBytes>, StorageError> {
        let Some(head) = self.head else { return Ok(None) };
        while cursor.number < head.number {
            // A cursor that the ring has overtaken points into a newer sector.
            let overtaken = head.sequence.saturating_sub(cursor.sequence) >= self.ring.sectors;
            if !overtaken
                && let Some(record) =
                    sector::read_record(flash, self.ring.address(cursor.sequence), cursor.offset).await?
            {
                return Ok(Some(record));
            }
            *cursor = if cursor.sequence >= head.sequence {
                head
            } else {
                let sequence = cursor.sequence + 1;
                let damaged = Cursor { sequence, offset: SECTOR_BYTES, number: cursor.number };
                self.header(flash, sequence).await?.map_or(damaged, Cursor::at_start)
            };
        }
        Ok(None)
    }

    async fn header(&self, flash: &mut impl NorFlash, sequence: u32) -> Result<Option<Header>, StorageError> {
        let header = Header::read(flash, self.ring.address(sequence)).await?;
        Ok(header.filter(|header| header.sequence == sequence && header.log_id == self.log_id))
    }
}
