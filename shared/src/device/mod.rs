//! A [`Patch`] joined to a flash and to the protocol: all of a patch but its drivers.
//!
//! The firmware and the virtual patch both run a [`Device`], so they speak and store the same bytes.

mod log_reader;
mod pacer;
mod requests;
mod session;
mod store;

use embedded_storage_async::nor_flash::NorFlash;

use self::session::{Answer, Session};
pub use self::store::Store;
use crate::buzz::Buzz;
use crate::live::{Battery, Live};
use crate::log::Content;
use crate::patch::Patch;
use crate::protocol::{self, DecodeError, Info, MAX_PACKET, Refusal, Report, Request, Splitter, UNASKED};
use crate::sample::Sample;
use crate::storage::StorageError;

pub struct Device<F> {
    patch: Patch,
    store: Store<F>,
    session: Session,
    serial: u64,
    battery: Option<Battery>,
}

impl<F: NorFlash> Device<F> {
    /// Starts with the settings and calibration in `store`. Times count from now.
    pub async fn boot(mut store: Store<F>, serial: u64) -> Result<Self, StorageError> {
        let patch = Patch::new(store.settings().await?, store.calibration().await?);
        Ok(Self { patch, store, session: Session::default(), serial, battery: None })
    }

    pub fn patch(&self) -> &Patch {
        &self.patch
    }

    pub fn store(&self) -> &Store<F> {
        &self.store
    }

    /// Stops, as if the power were cut.
    pub fn into_store(self) -> Store<F> {
        self.store
    }

    /// On an error the minute that just ended is lost, and coaching goes on.
    pub async fn handle_sample(&mut self, sample: &Sample) -> Result<(), StorageError> {
        self.patch.handle_sample(sample);
        self.session.offer_raw(sample);
        self.log_minute().await
    }

    /// Lets time pass when no sample comes.
    pub async fn handle_time(&mut self, now_ms: u64) -> Result<(), StorageError> {
        self.patch.handle_time(now_ms);
        self.log_minute().await
    }

    async fn log_minute(&mut self) -> Result<(), StorageError> {
        match self.patch.poll_minute() {
            Some((start_s, minute)) => self.store.append(start_s, Content::Minute(minute)).await,
            None => Ok(()),
        }
    }

    pub fn handle_battery(&mut self, battery: Battery) {
        self.battery = Some(battery);
    }

    /// Takes a packet that the app wrote. Any bytes at all are safe.
    pub async fn handle_packet(&mut self, packet: &[u8]) {
        let Some(message) = self.session.joiner.push(packet) else { return };
        let decoded = Request::decode(message);
        if self.session.answers.is_full() {
            return;
        }
        let (id, outcome) = match decoded {
            Ok((id, request)) => (
                id,
                requests::carry_out(id, request, &mut self.patch, &mut self.store, &mut self.session).await,
            ),
            Err(DecodeError::UnknownTag { id }) => (id, Err(Refusal::Unsupported)),
            Err(DecodeError::Malformed { id }) => (id, Err(Refusal::Malformed)),
        };
        let answer = outcome.unwrap_or_else(|reason| Some(Answer::Refused(reason)));
        self.session.answers.extend(answer.map(|answer| (id, answer)));
    }

    /// The link has dropped or been replaced. Streams stop, and a calibration under way goes on.
    pub fn handle_disconnect(&mut self) {
        self.session = Session::default();
    }

    pub fn poll_buzz(&mut self) -> Option<Buzz> {
        self.patch.poll_buzz()
    }

    pub fn wants_gyro(&self) -> bool {
        self.session.streams.raw && self.session.streams.gyro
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
            let live =
                Live { battery: self.battery, next_record: self.store.journal.end(), ..self.patch.live() };
            if self.session.pacer.admits(now_ms, &live) {
                return Some((UNASKED, Report::Live { live }));
            }
        }
        if let Some(samples) = self.session.take_raw() {
            return Some((UNASKED, Report::Raw { samples }));
        }
        let mut reader = self.session.log_reader.take()?;
        let id = reader.id;
        let Ok(chunk) = reader.next_chunk(&self.store.journal, &mut self.store.flash).await else {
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
                let firmware = env!("CARGO_PKG_VERSION").try_into().unwrap_or_default();
                Report::Info {
                    info: Info {
                        protocol: protocol::VERSION,
                        oldest_protocol: 1,
                        serial: self.serial,
                        firmware,
                    },
                }
            }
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
