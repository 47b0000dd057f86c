//! Chooses the pace of a link.

use plumbline_core::device::Updater;
use plumbline_core::protocol::{Refusal, Signature};

use super::timing::{BRISK, Pace, RELAX_AFTER_MS, RELAXED};

#[derive(Debug, Default)]
pub(super) struct Pacing {
    asked_for: Option<Pace>,
    busy_at_ms: Option<u64>,
}

impl Pacing {
    /// The pace to ask the computer for, when that changes.
    pub fn next(&mut self, now_ms: u64, busy: bool) -> Option<Pace> {
        let busy_at_ms = *self.busy_at_ms.insert(self.busy_at_ms.filter(|_| !busy).unwrap_or(now_ms));
        let wanted =
            if busy { Some(BRISK) } else { (now_ms - busy_at_ms >= RELAX_AFTER_MS).then_some(RELAXED) }?;
        (self.asked_for.replace(wanted) != Some(wanted)).then_some(wanted)
    }
}

/// Notes whether a request was part of an update.
pub(super) struct Watched<'a, U> {
    pub updater: &'a mut U,
    pub used: bool,
}

impl<U: Updater> Updater for Watched<'_, U> {
    async fn begin(&mut self, size: u32) -> Result<(), Refusal> {
        self.used = true;
        self.updater.begin(size).await
    }

    async fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Refusal> {
        self.used = true;
        self.updater.write(offset, bytes).await
    }

    async fn finish(&mut self, signature: &Signature) -> Result<(), Refusal> {
        self.updater.finish(signature).await
    }
}
