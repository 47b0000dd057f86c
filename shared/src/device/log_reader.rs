//! Answers one `ReadLog` request, a chunk at a time.

use embedded_storage_async::nor_flash::NorFlash;

use crate::protocol::LogChunk;
use crate::storage::StorageError;
use crate::storage::journal::{Cursor, Journal};

/// The longest burst that one request can ask for. Hosts drop notifications from longer ones.
const MAX_CHUNKS: u8 = 32;

#[derive(Debug)]
pub(super) struct LogReader {
    pub id: u8,
    /// It reads the log of clips.
    pub clips: bool,
    from: u32,
    chunks_left: u8,
    cursor: Option<Cursor>,
}

impl LogReader {
    pub fn new(id: u8, clips: bool, from: u32, max_chunks: u8) -> Self {
        Self { id, clips, from, chunks_left: max_chunks.clamp(1, MAX_CHUNKS), cursor: None }
    }

    pub async fn next_chunk(
        &mut self,
        journal: &Journal,
        flash: &mut impl NorFlash,
    ) -> Result<LogChunk, StorageError> {
        let (log_id, end) = (journal.log_id, journal.end());
        let mut chunk =
            LogChunk { log_id, from: self.from, first: end, end, last: true, bytes: heapless::Vec::new() };
        if self.cursor.is_none() {
            self.cursor = journal.seek(flash, self.from).await?;
        }
        let Some(cursor) = &mut self.cursor else { return Ok(chunk) };
        let mut count = 0;
        while let Some(record) = journal.read(flash, cursor).await? {
            if count == 0 {
                chunk.first = cursor.number;
            }
            let consecutive = cursor.number.checked_sub(chunk.first) == Some(count);
            if !consecutive || !chunk.push(&record) {
                break;
            }
            cursor.step_over(&record);
            count += 1;
        }
        self.from = chunk.next();
        self.chunks_left -= 1;
        chunk.last = self.chunks_left == 0 || self.from >= end;
        Ok(chunk)
    }
}
