//! Counts faults, and keeps a fault that repeats from wearing out the flash.

use embedded_storage_async::nor_flash::NorFlash;

use super::store::Store;
use crate::health::{Fault, FaultCounts};

/// The first few of a boot are saved at once, and later ones only this often.
const PROMPT_SAVES: u32 = 8;
const SAVE_EVERY_S: u32 = 600;

#[derive(Debug, Default)]
pub(super) struct Faults {
    pub counts: FaultCounts,
    unsaved: bool,
    saves: u32,
    saved_s: u32,
}

impl Faults {
    pub fn new(counts: FaultCounts) -> Self {
        Self { counts, ..Self::default() }
    }

    pub fn add(&mut self, fault: Fault) {
        self.counts.add(fault);
        self.unsaved = true;
    }

    pub fn is_save_due(&self, uptime_s: u32) -> bool {
        self.unsaved && (self.saves < PROMPT_SAVES || uptime_s.saturating_sub(self.saved_s) >= SAVE_EVERY_S)
    }

    pub async fn save<F: NorFlash>(&mut self, uptime_s: u32, store: &mut Store<F>) {
        (self.saves, self.saved_s) = (self.saves.saturating_add(1), uptime_s);
        self.unsaved = store.save_faults(&self.counts).await.is_err();
    }
}
