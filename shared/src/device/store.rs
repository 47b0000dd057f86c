//! Everything that a patch keeps through a restart.

use embedded_storage_async::nor_flash::NorFlash;

use crate::calibration::Calibration;
use crate::log::{ClockReading, Content, Record};
use crate::settings::{Entries, Settings};
use crate::storage::StorageError;
use crate::storage::journal::Journal;
use crate::storage::state::{self, Key, MAX_VALUE};

/// A clock that agrees with the last one logged is logged again only after this long.
const CLOCK_REPEAT_S: u32 = 3_000;
const CLOCKS_AGREE_S: u64 = 5;

/// The flash of one patch, with its log mounted.
pub struct Store<F> {
    pub(super) flash: F,
    pub(super) journal: Journal,
    last_clock: Option<(u32, ClockReading)>,
}

impl<F: NorFlash> Store<F> {
    /// Opens a flash in any state. `random` becomes the identity of the log if there is none yet.
    pub async fn mount(mut flash: F, random: u32) -> Result<Self, StorageError> {
        let journal = Journal::mount(&mut flash, random).await?;
        Ok(Self { flash, journal, last_clock: None })
    }

    pub fn flash(&self) -> &F {
        &self.flash
    }

    pub fn into_flash(self) -> F {
        self.flash
    }

    pub async fn settings(&mut self) -> Result<Settings, StorageError> {
        let stored = state::load(&mut self.flash, Key::Settings).await?;
        let entries: Option<Entries> = stored.and_then(|bytes| postcard::from_bytes(&bytes).ok());
        Ok(Settings::from_entries(&entries.unwrap_or_default()))
    }

    pub async fn save_settings(&mut self, settings: &Settings) -> Result<(), StorageError> {
        let mut buffer = [0; MAX_VALUE];
        let bytes = postcard::to_slice(&settings.entries(), &mut buffer).map_err(|_| StorageError)?;
        state::save(&mut self.flash, Key::Settings, bytes).await
    }

    pub async fn calibration(&mut self) -> Result<Option<Calibration>, StorageError> {
        let stored = state::load(&mut self.flash, Key::Calibration).await?;
        Ok(stored.and_then(|bytes| Calibration::from_bytes(&bytes).ok()))
    }

    pub async fn save_calibration(&mut self, calibration: &Calibration) -> Result<(), StorageError> {
        state::save(&mut self.flash, Key::Calibration, &calibration.to_bytes()).await
    }

    /// Appends a record of this boot to the log.
    pub async fn append(&mut self, uptime_s: u32, content: Content) -> Result<(), StorageError> {
        let record = Record { boot: self.journal.boot, uptime_s, content };
        self.journal.append(&mut self.flash, &record.to_bytes()).await
    }

    /// Logs a computer's clock, unless it says nothing new: a link that flaps must not fill the log.
    pub(super) async fn note_clock(
        &mut self,
        uptime_s: u32,
        clock: ClockReading,
    ) -> Result<(), StorageError> {
        let repeats = self.last_clock.as_ref().is_some_and(|(then_s, then)| {
            let elapsed_s = uptime_s.saturating_sub(*then_s);
            elapsed_s < CLOCK_REPEAT_S
                && then.utc_s.saturating_add(elapsed_s.into()).abs_diff(clock.utc_s) <= CLOCKS_AGREE_S
                && (then.utc_offset_s, &then.zone) == (clock.utc_offset_s, &clock.zone)
        });
        if !repeats {
            self.append(uptime_s, Content::Clock(clock.clone())).await?;
            self.last_clock = Some((uptime_s, clock));
        }
        Ok(())
    }
}
