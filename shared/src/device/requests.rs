//! Carries out the app's requests. A change reaches flash before it takes effect or is confirmed.

use embedded_storage_async::nor_flash::NorFlash;

use super::board::Updater;
use super::log_reader::LogReader;
use super::session::{Answer, Session};
use super::store::Store;
use crate::calibration::{Calibration, Step};
use crate::patch::{MAX_SNOOZE_MIN, Patch};
use crate::protocol::{Refusal, Request};
use crate::reading::{Activity, Event};
use crate::transitions::Tailoring;

/// All that a request can touch.
pub(super) struct Reach<'a, F, U> {
    pub patch: &'a mut Patch,
    pub store: &'a mut Store<F>,
    pub session: &'a mut Session,
    pub updater: &'a mut U,
    pub serial: u64,
    pub restart_ordered: &'a mut bool,
}

impl<F: NorFlash, U: Updater> Reach<'_, F, U> {
    /// Returns the answer, or `None` where chunks of the log will be the answer.
    pub async fn carry_out(&mut self, id: u8, request: Request) -> Result<Option<Answer>, Refusal> {
        let finished_by = self.session.finished_by.take();
        match request {
            Request::Hello { .. } => return Ok(Some(Answer::Info)),
            Request::GetHealth => return Ok(Some(Answer::Health)),
            Request::GetSettings => return Ok(Some(Answer::Settings)),
            Request::GetCalibration => return Ok(Some(Answer::Calibration)),
            Request::ReadLog { from, max_chunks } | Request::ReadClips { from, max_chunks } => {
                let clips = matches!(request, Request::ReadClips { .. });
                self.session.log_reader = Some(LogReader::new(id, clips, from, max_chunks));
                return Ok(None);
            }
            Request::ChangeSettings { changes } => {
                let settings = self.patch.settings().with(&changes).map_err(|_| Refusal::OutOfRange)?;
                if settings != *self.patch.settings() {
                    self.store.save_settings(&settings).await?;
                    self.patch.set_settings(settings);
                }
                return Ok(Some(Answer::Settings));
            }
            Request::SetCalibration { calibration } => {
                self.adopt(Calibration::from_bytes(&calibration).map_err(|_| Refusal::Malformed)?).await?;
                return Ok(Some(Answer::Calibration));
            }
            Request::FinishCalibration { placement } => {
                if finished_by != Some(id) {
                    self.adopt(self.patch.drafted_calibration(placement).map_err(|_| Refusal::Incomplete)?)
                        .await?;
                }
                self.session.finished_by = Some(id);
                return Ok(Some(Answer::Calibration));
            }
            Request::Stream { streams } => self.session.set_streams(streams),
            Request::SetClock { clock } => {
                self.patch.set_local_time(clock.utc_s.saturating_add(clock.utc_offset_s.into()));
                self.store.note_clock(self.patch.uptime_s(), clock).await?;
            }
            Request::Snooze { minutes: minutes @ ..=MAX_SNOOZE_MIN } => self.patch.snooze(minutes),
            Request::Snooze { .. } => return Err(Refusal::OutOfRange),
            Request::Teach { event: Event::Other } => self.patch.teach(None),
            Request::Teach { .. } if self.patch.calibration().is_none() => return Err(Refusal::OutOfOrder),
            Request::Teach { event: event @ (Event::SitDown | Event::StandUp) } => {
                self.patch.teach(Some(event))
            }
            Request::CorrectActivity { activity: activity @ (Activity::Sitting | Activity::Standing) } => {
                let seated = activity == Activity::Sitting;
                self.tailor(self.patch.tailoring_if(seated).ok_or(Refusal::OutOfOrder)?).await?;
                self.patch.correct(seated);
                return Ok(Some(Answer::Tailoring));
            }
            Request::Teach { .. } | Request::CorrectActivity { .. } => return Err(Refusal::OutOfRange),
            Request::ForgetTailoring => {
                self.tailor(Tailoring::default()).await?;
                return Ok(Some(Answer::Tailoring));
            }
            Request::GetTailoring => return Ok(Some(Answer::Tailoring)),
            Request::Train { training } => self.patch.set_training(training),
            Request::TrainingBuzz => self.patch.buzz_for_training(),
            Request::TestBuzz => self.patch.buzz_now(),
            Request::StartStep { step: Step::Unknown } => return Err(Refusal::Unsupported),
            Request::Realign | Request::StartStep { step: Step::Realign } => {
                self.patch.calibration().ok_or(Refusal::Incomplete)?;
                self.patch.start_realigning();
            }
            Request::StartStep { step } => self.patch.start_step(step),
            Request::CancelCalibration => self.patch.cancel_calibration(),
            Request::FactoryReset { serial } if serial != self.serial => return Err(Refusal::OutOfRange),
            Request::FactoryReset { .. } => {
                self.store.order_wipe().await?;
                *self.restart_ordered = true;
            }
            Request::WriteTables { part, bytes } => self.store.stage_tables(part, &bytes).await?,
            Request::UseTables { checksum } => {
                if checksum != self.patch.tables().checksum() {
                    self.patch.set_tables(self.store.choose_tables(checksum).await?);
                }
            }
            Request::BeginUpdate { size } => self.updater.begin(size).await?,
            Request::WriteUpdate { offset, bytes } => self.updater.write(offset, &bytes).await?,
            Request::FinishUpdate { signature } => {
                self.updater.finish(&signature).await?;
                *self.restart_ordered = true;
            }
        }
        Ok(Some(Answer::Done))
    }

    async fn tailor(&mut self, tailoring: Tailoring) -> Result<(), Refusal> {
        if tailoring != *self.patch.tailoring() {
            self.store.save_tailoring(&tailoring).await?;
            self.patch.set_tailoring(tailoring);
        }
        Ok(())
    }

    async fn adopt(&mut self, calibration: Calibration) -> Result<(), Refusal> {
        // Another part of the back moves differently.
        if self
            .patch
            .calibration()
            .is_some_and(|old| old.summary().placement != calibration.summary().placement)
        {
            self.tailor(Tailoring::default()).await?;
        }
        self.store.save_calibration(&calibration).await?;
        self.patch.set_calibration(Some(calibration));
        Ok(())
    }
}
