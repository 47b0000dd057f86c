//! Carries out the app's requests. A change reaches flash before it takes effect or is confirmed.

use embedded_storage_async::nor_flash::NorFlash;

use super::board::Updater;
use super::log_reader::LogReader;
use super::session::{Answer, Session};
use super::store::Store;
use crate::calibration::{Calibration, Step};
use crate::patch::Patch;
use crate::protocol::{Refusal, Request};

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
            Request::ReadLog { from, max_chunks } => {
                self.session.log_reader = Some(LogReader::new(id, from, max_chunks));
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
            Request::Stream { streams } => self.session.streams = streams,
            Request::SetClock { clock } => self.store.note_clock(self.patch.uptime_s(), clock).await?,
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
            Request::BeginUpdate { size } => self.updater.begin(size).await?,
            Request::WriteUpdate { offset, bytes } => self.updater.write(offset, &bytes).await?,
            Request::FinishUpdate { signature } => {
                self.updater.finish(&signature).await?;
                *self.restart_ordered = true;
            }
        }
        Ok(Some(Answer::Done))
    }

    async fn adopt(&mut self, calibration: Calibration) -> Result<(), Refusal> {
        self.store.save_calibration(&calibration).await?;
        self.patch.set_calibration(Some(calibration));
        Ok(())
    }
}
