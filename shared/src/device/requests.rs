//! Carries out the app's requests. A change reaches flash before it takes effect or is confirmed.

use embedded_storage_async::nor_flash::NorFlash;

use super::log_reader::LogReader;
use super::session::{Answer, Session};
use super::store::Store;
use crate::calibration::{Calibration, Step};
use crate::patch::Patch;
use crate::protocol::{Refusal, Request};

/// Returns the answer, or `None` where chunks of the log will be the answer.
pub(super) async fn carry_out<F: NorFlash>(
    id: u8,
    request: Request,
    patch: &mut Patch,
    store: &mut Store<F>,
    session: &mut Session,
) -> Result<Option<Answer>, Refusal> {
    let finished_by = session.finished_by.take();
    let answer = match request {
        Request::Hello { .. } => Answer::Info,
        Request::Stream { streams } => {
            session.streams = streams;
            Answer::Done
        }
        Request::SetClock { clock } => {
            store.note_clock(patch.uptime_s(), clock).await.map_err(|_| Refusal::Storage)?;
            Answer::Done
        }
        Request::GetSettings => Answer::Settings,
        Request::ChangeSettings { changes } => {
            let settings = patch.settings().with(&changes).map_err(|_| Refusal::OutOfRange)?;
            if settings != *patch.settings() {
                store.save_settings(&settings).await.map_err(|_| Refusal::Storage)?;
                patch.set_settings(settings);
            }
            Answer::Settings
        }
        Request::TestBuzz => {
            patch.buzz_now();
            Answer::Done
        }
        Request::ReadLog { from, max_chunks } => {
            session.log_reader = Some(LogReader::new(id, from, max_chunks));
            return Ok(None);
        }
        Request::GetCalibration => Answer::Calibration,
        Request::SetCalibration { calibration } => {
            let calibration = Calibration::from_bytes(&calibration).map_err(|_| Refusal::Malformed)?;
            adopt(calibration, patch, store).await?
        }
        Request::StartStep { step: Step::Unknown } => return Err(Refusal::Unsupported),
        Request::StartStep { step } => {
            patch.start_step(step);
            Answer::Done
        }
        Request::CancelCalibration => {
            patch.cancel_calibration();
            Answer::Done
        }
        Request::FinishCalibration { placement } => {
            if finished_by != Some(id) {
                let calibration = patch.drafted_calibration(placement).map_err(|_| Refusal::Incomplete)?;
                adopt(calibration, patch, store).await?;
            }
            session.finished_by = Some(id);
            Answer::Calibration
        }
    };
    Ok(Some(answer))
}

async fn adopt<F: NorFlash>(
    calibration: Calibration,
    patch: &mut Patch,
    store: &mut Store<F>,
) -> Result<Answer, Refusal> {
    store.save_calibration(&calibration).await.map_err(|_| Refusal::Storage)?;
    patch.set_calibration(Some(calibration));
    Ok(Answer::Calibration)
}
