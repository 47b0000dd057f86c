//! A [`Patch`] joined to a flash and to the protocol: all of a patch but its drivers.
//!
//! The firmware and the virtual patch both run a [`Device`], so they speak and store the same bytes.

mod board;
mod faults;
mod log_reader;
mod pacer;
mod requests;
mod session;
mod store;
mod tables;

use embedded_storage_async::nor_flash::NorFlash;

pub use self::board::{Identity, NoUpdates, Updater};
use self::faults::Faults;
use self::requests::Reach;
use self::session::{Answer, Session};
pub use self::store::Store;
use crate::buzz::Buzz;
use crate::health::{Fault, Health, ResetReason};
use crate::live::Battery;
use crate::log::Content;
use crate::patch::Patch;
use crate::protocol::{
    self, DecodeError, Info, MAX_PACKET, Refusal, Report, Request, Splitter, Streams, UNASKED,
};
use crate::sample::Sample;
use crate::storage::StorageError;

/// An update restarts the patch and rewrites its flash, so it should not run out of power.
const UPDATE_NEEDS_PERCENT: u8 = 15;

pub struct Device<F> {
    patch: Patch,
    store: Store<F>,
    session: Session,
    identity: Identity,
    faults: Faults,
    battery: Option<Battery>,
    sensor_failed: bool,
    restart_ordered: bool,
}

// The budget in docs/budgets.md. It leaves out only the flash driver.
const _: () = assert!(size_of::<Device<()>>() <= 8 * 1024);

impl<F: NorFlash> Device<F> {
    /// Starts with the settings and calibration in `store`. Times count from now.
    pub async fn boot(mut store: Store<F>, identity: Identity) -> Result<Self, StorageError> {
        let mut device = Self {
            patch: Patch::new(store.settings().await?, store.calibration().await?),
            faults: Faults::new(store.faults().await?),
            store,
            session: Session::default(),
            identity,
            battery: None,
            sensor_failed: false,
            restart_ordered: false,
        };
        device.patch.set_tables(device.store.tables().await?);
        device.patch.set_tailoring(device.store.tailoring().await?);
        match identity.reset_reason {
            ResetReason::Watchdog => device.handle_fault(Fault::Watchdog).await,
            ResetReason::Crash => device.handle_fault(Fault::Crash).await,
            _ => {}
        }
        Ok(device)
    }

    pub fn patch(&self) -> &Patch {
        &self.patch
    }

    pub fn store(&self) -> &Store<F> {
        &self.store
    }

    pub fn store_mut(&mut self) -> &mut Store<F> {
        &mut self.store
    }

    /// Stops, as if the power were cut.
    pub fn into_store(self) -> Store<F> {
        self.store
    }

    pub fn health(&self) -> Health {
        let faults = self.faults.counts.clone();
        Health { reset_reason: self.identity.reset_reason, uptime_s: self.patch.uptime_s(), faults }
    }

    pub async fn handle_sample(&mut self, sample: &Sample) {
        self.patch.handle_sample(sample);
        self.session.offer_raw(sample);
        if let Some(calibration) = self.patch.poll_realigned() {
            let saved = self.store.save_calibration(&calibration).await.is_ok();
            self.patch.end_realigning(saved.then_some(calibration));
            if !saved {
                self.faults.add(Fault::Storage);
            }
        }
        self.write_what_is_due().await;
    }

    /// Lets time pass when no sample comes.
    pub async fn handle_time(&mut self, now_ms: u64) {
        self.patch.handle_time(now_ms);
        self.write_what_is_due().await;
    }

    async fn log_what_is_due(&mut self) -> Result<(), StorageError> {
        if let Some((at_s, incident)) = self.patch.poll_incident() {
            self.store.append(at_s, Content::Incident(incident)).await?;
        }
        if let Some((start_s, minute)) = self.patch.poll_minute() {
            self.store.append(start_s, Content::Minute(minute)).await?;
            if let Some(bands) = self.patch.poll_bands() {
                self.store.append(start_s, Content::Bands(bands)).await?;
            }
        }
        while let Some((at_s, piece)) = self.patch.poll_clip() {
            self.store.append(at_s, Content::Clip(piece)).await?;
        }
        Ok(())
    }

    /// If the flash fails, that record is lost, the fault is counted, and coaching goes on.
    async fn write_what_is_due(&mut self) {
        if self.log_what_is_due().await.is_err() {
            self.faults.add(Fault::Storage);
        }
        if let Some(tailoring) = self.patch.poll_lesson() {
            let stored = self.store.save_tailoring(&tailoring).await.is_ok();
            if !stored {
                self.faults.add(Fault::Storage);
            }
            self.patch.end_lesson(stored.then_some(tailoring));
        }
        if self.faults.is_save_due(self.patch.uptime_s()) {
            self.faults.save(self.patch.uptime_s(), &mut self.store).await;
        }
    }

    pub async fn handle_fault(&mut self, fault: Fault) {
        self.faults.add(fault);
        self.write_what_is_due().await;
    }

    /// While this is set, the live state tells the wearer that the sensor has failed.
    pub fn set_sensor_failed(&mut self, failed: bool) {
        self.sensor_failed = failed;
        self.patch.set_asleep(false);
    }

    /// The patch is off the body, and no sample will come until it is moved.
    pub fn handle_sleep(&mut self) {
        self.patch.set_asleep(true);
    }

    pub fn handle_battery(&mut self, battery: Battery) {
        self.battery = Some(battery);
        self.patch.set_battery(battery);
    }

    pub fn battery(&self) -> Option<Battery> {
        self.battery
    }

    /// Takes a packet that the app wrote. Any bytes at all are safe.
    pub async fn handle_packet(&mut self, packet: &[u8], updater: &mut impl Updater) {
        let Some(message) = self.session.joiner.push(packet) else { return };
        let decoded = Request::decode(message);
        if self.session.answers.is_full() {
            return;
        }
        let (id, outcome) = match decoded {
            Ok((id, Request::BeginUpdate { .. } | Request::FinishUpdate { .. })) if self.is_nearly_flat() => {
                (id, Err(Refusal::LowBattery))
            }
            Ok((id, request)) => {
                let Self { patch, store, session, restart_ordered, .. } = self;
                let mut reach =
                    Reach { patch, store, session, updater, serial: self.identity.serial, restart_ordered };
                (id, reach.carry_out(id, request).await)
            }
            Err(DecodeError::UnknownTag { id }) => (id, Err(Refusal::Unsupported)),
            Err(DecodeError::Malformed { id }) => (id, Err(Refusal::Malformed)),
        };
        match outcome {
            Err(Refusal::Storage) => self.handle_fault(Fault::Storage).await,
            Err(Refusal::BadSignature) => self.handle_fault(Fault::UpdateRefused).await,
            _ => {}
        }
        let answer = outcome.unwrap_or_else(|reason| Some(Answer::Refused(reason)));
        self.session.answers.extend(answer.map(|answer| (id, answer)));
    }

    fn is_nearly_flat(&self) -> bool {
        self.battery.is_some_and(|battery| !battery.charging && battery.percent < UPDATE_NEEDS_PERCENT)
    }

    /// An update or a factory reset waits for a restart. Let the answer reach the app first.
    pub fn wants_restart(&self) -> bool {
        self.restart_ordered
    }

    /// The link has dropped or been replaced. Streams stop, and a calibration under way goes on.
    pub fn handle_disconnect(&mut self) {
        self.session = Session::default();
        self.patch.set_training(false);
    }

    pub fn poll_buzz(&mut self) -> Option<Buzz> {
        self.patch.poll_buzz()
    }

    /// What the connected app has asked to be sent. With no app, nothing.
    pub fn streams(&self) -> Streams {
        self.session.streams
    }

    /// The next packet to notify, of at most `max_packet` bytes. Call it until it gives `None`.
    pub async fn poll_packet(
        &mut self,
        now_ms: u64,
        max_packet: usize,
    ) -> Option<heapless::Vec<u8, MAX_PACKET>> {
        if let Some(packet) = self.session.splitter.next() {
            return Some(packet);
        }
        let (id, report) = self.next_report(now_ms).await?;
        self.session.splitter = Splitter::new(&report.encode(id), max_packet);
        self.session.splitter.next()
    }

    /// Answers go first and the log last, so a sync never holds up the avatar.
    async fn next_report(&mut self, now_ms: u64) -> Option<(u8, Report)> {
        if let Some((id, answer)) = self.session.answers.pop_front() {
            return Some((id, self.spell_out(answer)));
        }
        if self.session.streams.live {
            let mut live = self.patch.live(self.sensor_failed);
            (live.battery, live.next_record) = (self.battery, self.store.journal.end());
            live.next_clip = self.store.clips.end();
            if self.session.pacer.admits(now_ms, &live) {
                return Some((UNASKED, Report::Live { live }));
            }
        }
        if let Some(samples) = self.session.take_raw() {
            return Some((UNASKED, Report::Raw { samples, sent_ms: self.patch.uptime_ms() as u32 }));
        }
        let mut reader = self.session.log_reader.take()?;
        let id = reader.id;
        let journal = if reader.clips { &self.store.clips } else { &self.store.journal };
        let Ok(chunk) = reader.next_chunk(journal, &mut self.store.flash).await else {
            return Some((id, Report::Refused { reason: Refusal::Storage }));
        };
        self.session.log_reader = (!chunk.last).then_some(reader);
        Some((id, Report::Log { chunk }))
    }

    fn spell_out(&self, answer: Answer) -> Report {
        match answer {
            Answer::Done => Report::Done,
            Answer::Refused(reason) => Report::Refused { reason },
            Answer::Info => {
                let firmware = self.identity.firmware.try_into().unwrap_or_default();
                Report::Info {
                    info: Info {
                        protocol: protocol::VERSION,
                        oldest_protocol: 1,
                        serial: self.identity.serial,
                        firmware,
                    },
                }
            }
            Answer::Tailoring => Report::Tailoring { counts: self.patch.tailoring().counts() },
            Answer::Health => Report::Health { health: self.health() },
            Answer::Settings => Report::Settings { entries: self.patch.settings().entries() },
            Answer::Calibration => {
                let calibration = self.patch.calibration();
                Report::Calibration {
                    calibration: calibration.iter().flat_map(|calibration| calibration.to_bytes()).collect(),
                    summary: calibration.map(|calibration| calibration.summary()),
                }
            }
        }
    }
}
