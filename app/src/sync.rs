//! Copies a patch's two logs into the history, a bounded batch at a time.
//!
//! The history alone says where to go on from, so a sync that is cut off anywhere just resumes.

use jiff::civil::Date;
use plumbline_core::protocol::{LogChunk, MAX_PACKET};

use crate::history::{History, HistoryError};
use crate::link::{Client, LinkError};

/// BlueZ drops notifications from bursts of a few hundred.
const BURST_PACKETS: usize = 128;
const MOST_CHUNKS: usize = 24;
/// This many batches in a row with nothing in them mean that the link is too poor to use.
const MOST_STALLS: u32 = 12;

#[derive(Debug, thiserror::Error)]
pub enum SyncError {
    #[error("{}", .0.explained())]
    Link(LinkError),
    #[error(transparent)]
    History(#[from] HistoryError),
}

impl From<LinkError> for SyncError {
    fn from(error: LinkError) -> Self {
        Self::Link(error)
    }
}

/// Where a sync stands after a batch, in records.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Progress {
    pub stored: u32,
    pub left: u32,
}

/// The sync of one log over one connection.
#[derive(Debug, Default)]
pub struct Syncer {
    clips: bool,
    /// The log's identity, and the number to ask for next.
    position: Option<(u32, u32)>,
    /// How many times to halve the batch, which rises when packets go missing.
    caution: u32,
    stalls: u32,
}

impl Syncer {
    pub fn of_clips() -> Self {
        Self { clips: true, ..Self::default() }
    }

    /// Whether the history may lack something from a log that ends at `end`.
    pub fn is_behind(&self, end: u32) -> bool {
        self.position.is_none_or(|(_, next)| next < end)
    }

    /// Fetches everything, and returns how many records were new.
    pub async fn run(
        client: &mut Client,
        history: &History,
        mut on_progress: impl FnMut(Progress),
    ) -> Result<u32, SyncError> {
        let (mut syncer, mut stored) = (Self::default(), 0u32);
        loop {
            let Some(batch) = syncer.step(client, history).await? else { continue };
            stored = stored.saturating_add(batch.stored);
            on_progress(Progress { stored, ..batch });
            if batch.left == 0 {
                // With no incident there is no clip to ask for.
                if syncer.clips || history.incidents(Date::MIN..=Date::MAX, 1)?.is_empty() {
                    return Ok(stored);
                }
                syncer = Self::of_clips();
            }
        }
    }

    /// Fetches and stores one batch. `None` means that it was lost, and the next step asks again.
    pub async fn step(
        &mut self,
        client: &mut Client,
        history: &History,
    ) -> Result<Option<Progress>, SyncError> {
        let serial = client.info.serial;
        let mut chunks = Vec::new();
        let fetched = self.fetch(client, &mut chunks).await;
        // What came before a link dropped is good, so it is stored first.
        let stored = if chunks.is_empty() { 0 } else { history.store(serial, &chunks)? };
        self.caution = if fetched? { self.caution.saturating_sub(1) } else { (self.caution + 1).min(5) };

        let before = self.position;
        let mut left = None;
        if let Some(last) = chunks.last() {
            let next_stored = history.next_record(serial, last.log_id)?;
            // Records that the patch can no longer read are passed over, not asked for again.
            let same_log = before.is_some_and(|(log_id, _)| log_id == last.log_id);
            let next = if same_log { last.next() } else { next_stored };
            self.position = Some((last.log_id, next));
            left = Some(last.end.saturating_sub(next));
        }
        self.stalls = if stored > 0 || left == Some(0) { 0 } else { self.stalls + 1 };
        if self.stalls >= MOST_STALLS {
            return Err(LinkError::NoAnswer.into());
        }
        Ok(left.map(|left| Progress { stored, left }))
    }

    /// Gathers chunks until one is missing, and returns whether the batch came whole.
    async fn fetch(&self, client: &mut Client, chunks: &mut Vec<LogChunk>) -> Result<bool, LinkError> {
        // Asking past the end is how the log's identity is learnt.
        let mut from = self.position.map_or(u32::MAX, |(_, next)| next);
        let packets_a_chunk = MAX_PACKET.div_ceil(client.max_packet().max(1));
        let most = ((BURST_PACKETS / packets_a_chunk).min(MOST_CHUNKS) >> self.caution).max(1);
        if self.clips {
            client.ask_for_clips(from, most as u8).await?
        } else {
            client.ask_for_log(from, most as u8).await?
        }
        while let Some(chunk) = client.next_chunk().await?.filter(|chunk| chunk.from == from) {
            from = chunk.next();
            let last = chunk.last;
            chunks.push(chunk);
            if last || chunks.len() == most {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
