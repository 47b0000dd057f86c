//! What the app can ask of a connected patch.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use jiff::ZonedDateTime;
use plumbline_core::calibration::{Calibration, Placement, Step, Summary};
use plumbline_core::health::Health;
use plumbline_core::live::Live;
use plumbline_core::protocol::{
    self, ImagePiece, Info, LogChunk, RawSample, Refusal, Report, Request, Signature, Streams,
};
use plumbline_core::reading::{Activity, Event};
use plumbline_core::settings::{Entries, Settings};
use plumbline_core::statistics::Tables;
use plumbline_core::transitions::TailoringCounts;

use super::error::LinkError;
use super::exchange::{Exchange, RawFor, refused};
use super::limits;
use super::transport::Radio;
use crate::clock::reading_of;

pub struct Client {
    exchange: Exchange,
    pub info: Info,
}

impl Client {
    /// Connects, and checks that the two sides can understand each other.
    pub async fn connect(radio: &mut dyn Radio, address: &str) -> Result<Self, LinkError> {
        let mut exchange = Exchange::new(limits::connect(radio, address).await?);
        let error = match exchange.call(&Request::Hello { protocol: protocol::VERSION }).await {
            Ok(Report::Info { info }) if info.oldest_protocol <= protocol::VERSION => {
                return Ok(Self { exchange, info });
            }
            Ok(_) => LinkError::AppTooOld,
            Err(error) => error,
        };
        exchange.close().await;
        Err(error)
    }

    pub async fn close(mut self) {
        self.exchange.close().await;
    }

    pub fn max_packet(&self) -> usize {
        self.exchange.max_packet()
    }

    /// Starts the live stream. `on_live` is called during any later call, [`Client::listen`] included.
    pub async fn stream_live(&mut self, on_live: impl FnMut(Live) + 'static) -> Result<(), LinkError> {
        self.exchange.on_live = Some(Box::new(on_live));
        self.ask_for_streams().await
    }

    /// Adds raw samples to the live stream. The gyroscope drains the battery.
    pub async fn stream_raw(
        &mut self,
        purpose: RawFor,
        gyro: bool,
        on_raw: impl FnMut(&[RawSample], u32) + 'static,
    ) -> Result<(), LinkError> {
        self.exchange.on_raw.retain(|taker| taker.0 != purpose);
        self.exchange.on_raw.push((purpose, gyro, Box::new(on_raw)));
        self.ask_for_streams().await
    }

    pub async fn stop_raw(&mut self, purpose: RawFor) -> Result<(), LinkError> {
        self.exchange.on_raw.retain(|taker| taker.0 != purpose);
        self.ask_for_streams().await
    }

    async fn ask_for_streams(&mut self) -> Result<(), LinkError> {
        let takers = &self.exchange.on_raw;
        let streams =
            Streams { live: true, raw: !takers.is_empty(), gyro: takers.iter().any(|taker| taker.1) };
        self.command(Request::Stream { streams }).await
    }

    /// While it trains, the patch leaves the buzzing to the app. A lost link ends that.
    pub async fn set_training(&mut self, training: bool) -> Result<(), LinkError> {
        self.command(Request::Train { training }).await
    }

    pub async fn training_buzz(&mut self) -> Result<(), LinkError> {
        self.command(Request::TrainingBuzz).await
    }

    /// 0 ends a snooze.
    pub async fn snooze(&mut self, minutes: u16) -> Result<(), LinkError> {
        self.command(Request::Snooze { minutes }).await
    }

    /// Starts the live stream, and returns its first state.
    pub async fn glimpse(&mut self) -> Result<Live, LinkError> {
        let seen = Rc::new(Cell::new(None));
        let sink = seen.clone();
        self.stream_live(move |live| sink.set(Some(live))).await?;
        let first = async {
            loop {
                match seen.get() {
                    Some(live) => return Ok(live),
                    None => self.listen().await?,
                }
            }
        };
        limits::within(Duration::from_secs(5), "waiting for the live state", first).await
    }

    /// Waits for one packet of the live stream. Dropping the future loses nothing.
    pub async fn listen(&mut self) -> Result<(), LinkError> {
        self.exchange.listen().await.map(drop)
    }

    pub async fn set_clock(&mut self, now: &ZonedDateTime) -> Result<(), LinkError> {
        self.command(Request::SetClock { clock: reading_of(now) }).await
    }

    pub async fn settings(&mut self) -> Result<Settings, LinkError> {
        self.settings_after(Request::GetSettings).await
    }

    /// Returns the settings as the patch has now stored them.
    pub async fn change_settings(&mut self, changes: Entries) -> Result<Settings, LinkError> {
        let confirmed = self.settings_after(Request::ChangeSettings { changes: changes.clone() }).await?;
        // An older patch skips a setting that it does not know.
        if confirmed.with(&changes) == Ok(confirmed) { Ok(confirmed) } else { Err(LinkError::FirmwareTooOld) }
    }

    pub async fn health(&mut self) -> Result<Health, LinkError> {
        match self.exchange.call(&Request::GetHealth).await? {
            Report::Health { health } => Ok(health),
            _ => Err(LinkError::NoAnswer),
        }
    }

    /// Erases the patch, which then restarts.
    pub async fn factory_reset(&mut self) -> Result<(), LinkError> {
        self.command(Request::FactoryReset { serial: self.info.serial }).await
    }

    pub async fn test_buzz(&mut self) -> Result<(), LinkError> {
        self.command(Request::TestBuzz).await
    }

    pub async fn calibration(&mut self) -> Result<Option<Summary>, LinkError> {
        self.calibration_after(Request::GetCalibration).await
    }

    /// `None` too for one that this app is too old to read.
    pub async fn whole_calibration(&mut self) -> Result<Option<Calibration>, LinkError> {
        match self.exchange.call(&Request::GetCalibration).await? {
            Report::Calibration { calibration, .. } => Ok(Calibration::from_bytes(&calibration).ok()),
            _ => Err(LinkError::NoAnswer),
        }
    }

    pub async fn set_calibration(&mut self, calibration: &Calibration) -> Result<Option<Summary>, LinkError> {
        self.calibration_after(Request::SetCalibration {
            calibration: calibration.to_bytes().into_iter().collect(),
        })
        .await
    }

    /// Returns once the patch has stored the tables and is using them. Until then it keeps its old ones.
    pub async fn set_tables(&mut self, tables: &Tables) -> Result<(), LinkError> {
        for (part, bytes) in (0..).zip(tables.as_bytes().chunks(protocol::TABLES_PART)) {
            self.command(Request::WriteTables { part, bytes: bytes.iter().copied().collect() }).await?;
        }
        self.command(Request::UseTables { checksum: tables.checksum() }).await
    }

    pub async fn start_step(&mut self, step: Step) -> Result<(), LinkError> {
        self.command(Request::StartStep { step }).await
    }

    /// Starts the recalibration in one click. `Live::calibrating` follows it as [`Step::Realign`].
    pub async fn realign(&mut self) -> Result<(), LinkError> {
        self.command(Request::Realign).await
    }

    pub async fn cancel_calibration(&mut self) -> Result<(), LinkError> {
        self.command(Request::CancelCalibration).await
    }

    pub async fn finish_calibration(&mut self, placement: Placement) -> Result<Option<Summary>, LinkError> {
        self.calibration_after(Request::FinishCalibration { placement }).await
    }

    /// Has the patch learn the wearer's next sit-down or stand-up. Progress comes in [`Live::teaching`].
    pub async fn teach(&mut self, event: Event) -> Result<(), LinkError> {
        self.command(Request::Teach { event }).await
    }

    pub async fn cancel_teaching(&mut self) -> Result<(), LinkError> {
        self.teach(Event::Other).await
    }

    /// Tells the patch that the wearer is really sitting, or really standing. It refuses in any other state.
    pub async fn correct_activity(&mut self, activity: Activity) -> Result<TailoringCounts, LinkError> {
        self.tailoring_after(Request::CorrectActivity { activity }).await
    }

    pub async fn forget_tailoring(&mut self) -> Result<TailoringCounts, LinkError> {
        self.tailoring_after(Request::ForgetTailoring).await
    }

    pub async fn tailoring(&mut self) -> Result<TailoringCounts, LinkError> {
        self.tailoring_after(Request::GetTailoring).await
    }

    /// Asks once for a batch of the log. [`Client::next_chunk`] reads it.
    pub async fn ask_for_log(&mut self, from: u32, max_chunks: u8) -> Result<(), LinkError> {
        self.exchange.ask(&Request::ReadLog { from, max_chunks }).await
    }

    /// The same, for the log of clips.
    pub async fn ask_for_clips(&mut self, from: u32, max_chunks: u8) -> Result<(), LinkError> {
        self.exchange.ask(&Request::ReadClips { from, max_chunks }).await
    }

    /// `None` if the rest of the batch was lost.
    pub async fn next_chunk(&mut self) -> Result<Option<LogChunk>, LinkError> {
        match self.exchange.answer().await? {
            Some(Report::Log { chunk }) => Ok(Some(chunk)),
            Some(_) => Err(LinkError::NoAnswer),
            None => Ok(None),
        }
    }

    /// Starts afresh on a firmware image of `size` bytes.
    pub async fn begin_update(&mut self, size: u32) -> Result<(), LinkError> {
        self.command(Request::BeginUpdate { size }).await.map_err(|error| match error {
            _ if error == refused(Refusal::OutOfRange) => {
                LinkError::Refused("the firmware is too large for it")
            }
            _ if error == refused(Refusal::OutOfOrder) => {
                LinkError::Refused("it is still trying out its last update, so wait a minute")
            }
            _ => error,
        })
    }

    pub async fn write_update(&mut self, offset: u32, bytes: ImagePiece) -> Result<(), LinkError> {
        self.command(Request::WriteUpdate { offset, bytes }).await
    }

    /// If the signature is good, the patch drops the link and restarts.
    pub async fn finish_update(&mut self, signature: Signature) -> Result<(), LinkError> {
        self.command(Request::FinishUpdate { signature }).await
    }

    async fn command(&mut self, request: Request) -> Result<(), LinkError> {
        self.exchange.call(&request).await.map(drop)
    }

    async fn tailoring_after(&mut self, request: Request) -> Result<TailoringCounts, LinkError> {
        match self.exchange.call(&request).await? {
            Report::Tailoring { counts } => Ok(counts),
            _ => Err(LinkError::NoAnswer),
        }
    }

    async fn settings_after(&mut self, request: Request) -> Result<Settings, LinkError> {
        match self.exchange.call(&request).await? {
            Report::Settings { entries } => Ok(Settings::from_entries(&entries)),
            _ => Err(LinkError::NoAnswer),
        }
    }

    async fn calibration_after(&mut self, request: Request) -> Result<Option<Summary>, LinkError> {
        match self.exchange.call(&request).await? {
            Report::Calibration { summary, .. } => Ok(summary),
            _ => Err(LinkError::NoAnswer),
        }
    }
}
