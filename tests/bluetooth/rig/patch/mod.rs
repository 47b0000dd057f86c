//! A patch: the firmware's radio, sampler and updater on a thread, with memory for flash.

mod hci;
mod sensor;
mod tally;
mod time;
mod world;

use std::io::Write;
use std::os::unix::net::UnixStream;
use std::time::Duration;

use anyhow::Result;
use bt_hci::controller::ExternalController;
use embassy_boot::{AlignedBuffer, FirmwareState, State};
use plumbline_core::device::{Device, Identity, Store};
use plumbline_core::health::ResetReason;
use plumbline_core::storage::MemoryFlash;
use plumbline_firmware::shared::Shared;
use plumbline_firmware::update::{PublicKey, Updates};
use plumbline_firmware::watchdog::Heartbeats;
use plumbline_firmware::{radio, sampler};
use tokio::time::sleep;

use self::hci::Hci;
pub use self::sensor::PERIOD_MS;
use self::sensor::Player;
use self::tally::Tally;
pub use self::time::BODY_SPEED;
use self::time::BodyClock;
use self::world::SharedWorld;
use super::recording::Pose;
use super::support::eventually;

/// What a patch reports before and after its first update.
pub const VERSIONS: [&str; 2] = ["1.0.0", "1.1.0"];
const SLOT_BYTES: usize = 64 * 1024;

pub struct Patch {
    pub serial: u64,
    pub address: String,
    pub world: SharedWorld,
}

impl Patch {
    /// Starts as if after a crash, so not open to pairing.
    pub async fn start(serial: u16, flash: Vec<u8>, key: PublicKey, pose: Pose) -> Result<Self> {
        let world = SharedWorld::new(pose);
        let board = Board { serial, flash, key, world: world.clone() };
        std::thread::Builder::new().name("patch".into()).stack_size(16 << 20).spawn(move || {
            tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(board.live())
        })?;
        let [low, high] = serial.to_le_bytes();
        let patch =
            Self { serial: serial.into(), address: format!("C0:00:00:00:{high:02X}:{low:02X}"), world };
        patch.wait_for_boot(1).await?;
        Ok(patch)
    }

    pub fn boots(&self) -> u32 {
        self.world.get().boots
    }

    pub fn sent(&self) -> Tally {
        self.world.get().sent
    }

    pub async fn wait_for_boot(&self, boot: u32) -> Result<()> {
        eventually("the patch to start", async || self.boots() >= boot && self.world.get().on_air).await
    }

    pub async fn reset(&self, reason: ResetReason) -> Result<()> {
        let next = self.boots() + 1;
        self.world.get().reset = Some(reason);
        self.wait_for_boot(next).await
    }

    /// btvirt passes data on under the sender's handle for the link, so both ends must have the same one. The
    /// computer's second link has the second handle, so this takes up the patch's first, until it is dropped.
    pub async fn decoy_link(&self) -> Result<UnixStream> {
        self.world.get().hides_a_link = true;
        let [low, high, ..] = self.serial.to_le_bytes();
        let mut decoy = UnixStream::connect(hci::SOCKET)?;
        // LE Create Connection, to the patch's random address.
        decoy.write_all(&[0x01, 0x0D, 0x20, 25, 0x60, 0, 0x60, 0, 0, 1, low, high, 0, 0, 0, 0xC0])?;
        decoy.write_all(&[0, 0x18, 0, 0x28, 0, 0, 0, 0x2A, 0, 0, 0, 0, 0])?;
        eventually("the decoy's link", async || !self.world.get().hides_a_link).await?;
        Ok(decoy)
    }

    pub async fn skip(&self, duration: Duration) -> Result<()> {
        self.world.get().skip = Some(duration);
        eventually("time to pass", async || self.world.get().skip.is_none()).await
    }
}

struct Board {
    serial: u16,
    flash: Vec<u8>,
    key: PublicKey,
    world: SharedWorld,
}

impl Board {
    async fn live(mut self) {
        let mut identity =
            Identity { serial: self.serial.into(), firmware: VERSIONS[0], reset_reason: ResetReason::Crash };
        while !self.world.get().flat {
            let (mut slot, mut state) = (vec![0xFF; SLOT_BYTES], vec![0xFF; 4096]);
            identity.reset_reason = time::from_boot(self.boot(identity, &mut slot, &mut state)).await;
            // This stands in for the bootloader, whose swap and rollback the firmware's own tests cover.
            let mut word = AlignedBuffer([0; 4]);
            if FirmwareState::new(MemoryFlash(&mut state), &mut word.0).get_state().await.unwrap()
                == State::Swap
            {
                (self.world.get().installed, identity.firmware) = (slot, VERSIONS[1]);
            }
        }
    }

    /// Runs until the next reset, and gives its reason.
    async fn boot(&mut self, identity: Identity, slot: &mut [u8], state: &mut [u8]) -> ResetReason {
        let world = &self.world;
        let store = Store::mount(MemoryFlash(&mut self.flash), fastrand::u32(..)).await.unwrap();
        let shared = Shared::new(Device::boot(store, identity).await.unwrap());
        let updates = Updates::new(MemoryFlash(slot), MemoryFlash(state), self.key);
        let (hci, heartbeats) = (Hci::open(world.clone()).await, Heartbeats::new());
        let [low, high] = self.serial.to_le_bytes();
        {
            let mut world = world.get();
            (world.on_air, world.boots) = (false, world.boots + 1);
        }
        let surroundings = async {
            loop {
                let mut device = shared.device.lock().await;
                {
                    let mut world = world.get();
                    device.handle_battery(world.battery);
                    world.buzzes += u32::from(shared.buzz.try_take().is_some());
                    time::skip(world.skip.take().unwrap_or_default());
                    if let Some(reason) = world.reset.take() {
                        break reason;
                    }
                }
                drop(device);
                sleep(Duration::from_millis(50)).await;
            }
        };
        let (controller, mut updater) = (ExternalController::<_, 4>::new(&hci), &updates);
        let on_air = || world.get().on_air = true;
        let reason = tokio::select! {
            biased;
            reason = surroundings => reason,
            () = radio::run(controller, &shared, &mut updater, identity, [low, high, 0, 0, 0, 0], on_air) => {
                ResetReason::Requested
            }
            never = sampler::run(&shared, Player::new(world.clone()), BodyClock, &heartbeats) => never,
        };
        // btvirt has no supervision timeout, so the computer would never notice.
        hci.drop_link().await;
        sleep(Duration::from_millis(200)).await;
        reason
    }
}
