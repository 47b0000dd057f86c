//! Everything that a patch keeps through a restart.

use embedded_storage_async::nor_flash::NorFlash;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::calibration::Calibration;
use crate::health::FaultCounts;
use crate::log::{ClockReading, Content, Record};
use crate::settings::{Entries, Settings};
use crate::storage::journal::Journal;
use crate::storage::state::{self, Key, MAX_VALUE};
use crate::storage::{Ring, StorageError, wipe};
use crate::transitions::Tailoring;

/// A clock that agrees with the last one logged is logged again only after this long.
const CLOCK_REPEAT_S: u32 = 3_000;
const CLOCKS_AGREE_S: u64 = 5;

/// The flash of one patch, with its log mounted.
pub struct Store<F> {
    pub(super) flash: F,
    pub(super) journal: Journal,
    pub(super) clips: Journal,
    last_clock: Option<(u32, ClockReading)>,
}

impl<F: NorFlash> Store<F> {
    /// Opens a flash in any state. `random` becomes the identity of the log if there is none yet.
    pub async fn mount(mut flash: F, random: u32) -> Result<Self, StorageError> {
        wipe::carry_out_if_ordered(&mut flash).await?;
        let journal = Journal::mount(&mut flash, Ring::LOG, random).await?;
        let clips = Journal::mount(&mut flash, Ring::CLIPS, !journal.log_id).await?;
        Ok(Self { flash, journal, clips, last_clock: None })
    }

    pub fn flash(&self) -> &F {
        &self.flash
    }

    pub fn into_flash(self) -> F {
        self.flash
    }

    /// A value that is absent or unreadable is the default.
    async fn load<T: DeserializeOwned + Default>(&mut self, key: Key) -> Result<T, StorageError> {
        let stored = state::load(&mut self.flash, key).await?;
        Ok(stored.and_then(|bytes| postcard::from_bytes(&bytes).ok()).unwrap_or_default())
    }

    async fn save(&mut self, key: Key, value: &impl Serialize) -> Result<(), StorageError> {
        let mut buffer = [0; MAX_VALUE];
        let bytes = postcard::to_slice(value, &mut buffer).map_err(|_| StorageError)?;
        state::save(&mut self.flash, key, bytes).await
    }

    pub async fn settings(&mut self) -> Result<Settings, StorageError> {
        Ok(Settings::from_entries(&self.load::<Entries>(Key::Settings).await?))
    }

    pub async fn save_settings(&mut self, settings: &Settings) -> Result<(), StorageError> {
        self.save(Key::Settings, &settings.entries()).await
    }

    /// The computers that the patch is paired with, in the radio's own type.
    pub async fn bonds<T: DeserializeOwned + Default>(&mut self) -> Result<T, StorageError> {
        self.load(Key::Bonds).await
    }

    /// Fails if the bonds take more than 240 bytes.
    pub async fn save_bonds(&mut self, bonds: &impl Serialize) -> Result<(), StorageError> {
        self.save(Key::Bonds, bonds).await
    }

    pub(super) async fn faults(&mut self) -> Result<FaultCounts, StorageError> {
        self.load(Key::Faults).await
    }

    pub(super) async fn save_faults(&mut self, faults: &FaultCounts) -> Result<(), StorageError> {
        self.save(Key::Faults, faults).await
    }

    /// Has everything erased at the next mount.
    pub(super) async fn order_wipe(&mut self) -> Result<(), StorageError> {
        wipe::order(&mut self.flash).await
    }

    pub async fn calibration(&mut self) -> Result<Option<Calibration>, StorageError> {
        let stored = state::load(&mut self.flash, Key::Calibration).await?;
        Ok(stored.and_then(|bytes| Calibration::from_bytes(&bytes).ok()))
    }

    pub async fn save_calibration(&mut self, calibration: &Calibration) -> Result<(), StorageError> {
        state::save(&mut self.flash, Key::Calibration, &calibration.to_bytes()).await
    }

    pub async fn tailoring(&mut self) -> Result<Tailoring, StorageError> {
        let stored = state::load(&mut self.flash, Key::Tailoring).await?;
        Ok(stored.and_then(|bytes| Tailoring::from_bytes(&bytes)).unwrap_or_default())
    }

    pub(crate) async fn save_tailoring(&mut self, tailoring: &Tailoring) -> Result<(), StorageError> {
        state::save(&mut self.flash, Key::Tailoring, &tailoring.to_bytes()).await
    }

    /// Appends a record of this boot to the log that is for its kind.
    pub async fn append(&mut self, uptime_s: u32, content: Content) -> Result<(), StorageError> {
        let record = Record { boot: self.journal.boot, uptime_s, content };
        let journal =
            if matches!(record.content, Content::Clip(_)) { &mut self.clips } else { &mut self.journal };
        journal.append(&mut self.flash, &record.to_bytes()).await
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
