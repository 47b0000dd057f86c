//! The recalibration in one click: the wearer holds their good pose, and the calibration turns to it.

use super::feedback::Feedback;
use super::{Draft, Patch};
use crate::calibration::{Calibration, Calibrator, Step, StepState};
use crate::reading::Activity;

/// How it ended stays in the live state for this long, which outlasts a few lost packets.
const SHOWN_MS: u64 = 3_000;

impl Patch {
    /// Starts to realign, in place of any calibration under way. It needs a calibration to turn.
    pub(crate) fn start_realigning(&mut self) {
        let mut calibrator = Calibrator::new();
        calibrator.start(Step::Realign);
        self.draft = Some(Draft { calibrator, touched_ms: self.now_ms });
    }

    /// Once the pose has been held, the calibration to save and to pass to [`Self::end_realigning`].
    pub(crate) fn poll_realigned(&mut self) -> Option<Calibration> {
        let up = self.draft.as_mut()?.calibrator.take_realigning_pose()?;
        self.sensing.realigned(&up, !self.is_on_feet())
    }

    /// Takes the calibration that was saved, or `None` if the flash failed.
    pub(crate) fn end_realigning(&mut self, saved: Option<Calibration>) {
        if saved.is_some() {
            let seated = !self.is_on_feet();
            self.sensing.set_calibration(saved);
            self.feedback = Feedback::default();
            if seated {
                self.sensing.assume_seated();
            }
        } else if let Some(draft) = &mut self.draft {
            draft.calibrator.fail(StepState::FailedToSave);
        }
    }

    /// Nobody finishes or cancels a realigning, so it goes by itself.
    pub(super) fn retire_realigning(&mut self) {
        let Some(draft) = &mut self.draft else { return };
        let Some(progress) = draft.calibrator.progress().filter(|it| it.step == Step::Realign) else {
            return;
        };
        if progress.state.is_running() && self.now_ms - self.last_sample_ms < super::STALE_MS {
            draft.touched_ms = self.now_ms;
        } else if progress.state.is_running() {
            draft.touched_ms = self.now_ms;
            draft.calibrator.fail(StepState::FailedSensor);
        } else if self.now_ms - draft.touched_ms > SHOWN_MS {
            self.draft = None;
        }
    }

    fn is_on_feet(&self) -> bool {
        matches!(self.sensing.reading().activity, Activity::Standing | Activity::Walking)
    }
}
