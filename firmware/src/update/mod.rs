//! Signed firmware updates. An image is received into a spare slot, and embassy-boot swaps it in at the
//! next start. It then runs on trial: any reset before it is confirmed puts the old one back.

mod slot;
mod trial;

use embassy_boot::{AlignedBuffer, FirmwareState, State};
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use embedded_storage_async::nor_flash::NorFlash;
use plumbline_core::device::Updater;
use plumbline_core::protocol::{Refusal, Signature};

use self::slot::Slot;
pub use self::trial::{FailedTrial, settle};

/// The Ed25519 key of whoever built the firmware.
pub type PublicKey = [u8; 32];

/// The update slot and embassy-boot's state. A shared reference to it is the [`Updater`].
pub struct Updates<Dfu, Boot> {
    key: PublicKey,
    flashes: Mutex<NoopRawMutex, Flashes<Dfu, Boot>>,
}

struct Flashes<Dfu, Boot> {
    slot: Slot<Dfu>,
    boot: Boot,
    word: AlignedBuffer<32>,
    /// The slot holds a verified image, and the bootloader has been told to swap it in.
    marked: bool,
}

impl<Dfu: NorFlash, Boot: NorFlash> Updates<Dfu, Boot> {
    /// `dfu` and `boot` are embassy-boot's DFU and state partitions.
    pub fn new(dfu: Dfu, boot: Boot, key: PublicKey) -> Self {
        let flashes = Flashes { slot: Slot::new(dfu), boot, word: AlignedBuffer([0; _]), marked: false };
        Self { key, flashes: Mutex::new(flashes) }
    }

    /// How the running firmware came to run.
    async fn origin(&self) -> Result<State, Refusal> {
        let mut flashes = self.flashes.lock().await;
        if flashes.marked { Ok(State::Boot) } else { flashes.state().await }
    }

    /// Keeps the running firmware for good.
    async fn confirm(&self) -> Result<(), Refusal> {
        let mut flashes = self.flashes.lock().await;
        if flashes.marked {
            return Ok(());
        }
        flashes.bootloader().mark_booted().await.map_err(|_| Refusal::Storage)
    }
}

impl<Dfu, Boot: NorFlash> Flashes<Dfu, Boot> {
    fn bootloader(&mut self) -> FirmwareState<'_, &mut Boot> {
        FirmwareState::new(&mut self.boot, &mut self.word.0[..Boot::WRITE_SIZE.max(Boot::READ_SIZE)])
    }

    async fn state(&mut self) -> Result<State, Refusal> {
        self.bootloader().get_state().await.map_err(|_| Refusal::Storage)
    }
}

impl<Dfu: NorFlash, Boot: NorFlash> Updater for &Updates<Dfu, Boot> {
    async fn begin(&mut self, size: u32) -> Result<(), Refusal> {
        let mut flashes = self.flashes.lock().await;
        // The slot holds either the image to swap in, or the only firmware that is known to work.
        if flashes.state().await? == State::Swap {
            return Err(Refusal::OutOfOrder);
        }
        flashes.slot.begin(size)
    }

    async fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Refusal> {
        self.flashes.lock().await.slot.write(offset, bytes).await
    }

    /// This checks what embassy-boot's `verify_and_mark_updated` checks. That one hashes the whole slot in
    /// one go, two bytes at a time, which would stall the motor and the radio.
    async fn finish(&mut self, signature: &Signature) -> Result<(), Refusal> {
        let mut flashes = self.flashes.lock().await;
        let digest = flashes.slot.digest().ok_or(Refusal::OutOfOrder)?;
        let mut joined = [0; 64];
        joined.copy_from_slice(signature.as_flattened());
        salty::PublicKey::try_from(&self.key)
            .and_then(|key| key.verify(digest, &(&joined).into()))
            .map_err(|_| Refusal::BadSignature)?;
        flashes.bootloader().mark_updated().await.map_err(|_| Refusal::Storage)?;
        flashes.marked = true;
        Ok(())
    }
}
