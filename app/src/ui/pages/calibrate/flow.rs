//! Where the wearer is in a calibration, and what each of their choices asks of the patch.

use std::ops::Range;

use plumbline_core::calibration::{Placement, Step, StepProgress, StepState};

use crate::engine::{Intent, Save, View};

/// In the order asked, which needs only one change from chair to feet.
pub const STEPS: [Step; 5] = [Step::Walk, Step::LeanBack, Step::SitTall, Step::Slouch, Step::StandTall];
/// The steps after these may be skipped.
pub const REQUIRED_STEPS: usize = 2;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Stage {
    #[default]
    Placing,
    /// An index into [`STEPS`].
    Step(usize),
    Review,
    Saving,
    Saved,
}

#[derive(Debug, Default)]
pub struct Flow {
    pub stage: Stage,
    /// The wearer's choice, once they have made one.
    pub placement: Option<Placement>,
    /// What went wrong with the calibration as a whole.
    pub trouble: Option<String>,
    /// The latest news of each step that has been started.
    steps: [Option<StepProgress>; STEPS.len()],
    /// The patch has reported this calibration, so its silence would mean that it has lost it.
    patch_has_it: bool,
    /// The wearer has seen the review, so a repeated step leads straight back to it.
    reviewed: bool,
}

impl Flow {
    pub fn is_for_wheelchair(&self) -> bool {
        self.placement == Some(Placement::Wheelchair)
    }

    /// The indices into [`STEPS`] that are offered. A wheelchair only has to stand level, which is a "sit tall".
    pub fn offered(&self) -> Range<usize> {
        if self.is_for_wheelchair() { 2..3 } else { 0..STEPS.len() }
    }

    pub fn is_required(&self, index: usize) -> bool {
        index < REQUIRED_STEPS || self.is_for_wheelchair()
    }

    pub fn progress(&self, index: usize) -> Option<StepProgress> {
        self.steps[index]
    }

    pub fn is_done(&self, index: usize) -> bool {
        self.steps[index].is_some_and(|progress| progress.state.is_done())
    }

    pub fn can_save(&self) -> bool {
        self.offered().all(|index| self.is_done(index) || !self.is_required(index))
    }

    pub fn observe(&mut self, view: &View) {
        match (self.stage, &view.calibration_save) {
            (Stage::Saving, Save::Saved) => self.stage = Stage::Saved,
            (Stage::Saving, Save::Failed(cause)) => {
                (self.stage, self.trouble) = (Stage::Review, Some(cause.clone()))
            }
            (Stage::Step(_) | Stage::Review, _) => self.follow_patch(view),
            _ => {}
        }
    }

    fn follow_patch(&mut self, view: &View) {
        // Out of range, the patch carries on alone.
        let Some(live) = view.live else { return };
        if let Some(news) = live.calibrating {
            if let Some(known) = self.steps.iter_mut().flatten().find(|known| known.step == news.step) {
                (*known, self.patch_has_it) = (news, true);
            }
        } else if self.patch_has_it {
            let trouble =
                Some("The patch no longer holds the steps so far, so they need doing again.".into());
            *self = Self {
                stage: Stage::Step(self.offered().start),
                placement: self.placement,
                trouble,
                ..Self::default()
            };
        }
    }

    /// Leaves the choice of placement, clearing whatever an earlier attempt left on the patch.
    pub fn begin(&mut self, placement: Placement) -> Intent {
        *self = Self { placement: Some(placement), ..Self::default() };
        self.stage = Stage::Step(self.offered().start);
        Intent::CancelCalibration
    }

    pub fn start(&mut self, index: usize) -> Intent {
        let step = STEPS[index];
        // The patch runs one step at a time, so one that was left unfinished has ended.
        self.steps = self.steps.map(|known| known.filter(|known| !known.state.is_running()));
        self.steps[index] = Some(StepProgress { step, state: StepState::Waiting, percent: 0 });
        (self.stage, self.trouble) = (Stage::Step(index), None);
        Intent::StartStep(step)
    }

    /// Moves on from step `index`, whether it was done or skipped.
    pub fn next(&mut self, index: usize) {
        if self.reviewed || index + 1 == self.offered().end {
            self.review();
        } else {
            self.stage = Stage::Step(index + 1);
        }
    }

    pub fn review(&mut self) {
        (self.stage, self.reviewed) = (Stage::Review, true);
    }

    pub fn save(&mut self) -> Intent {
        (self.stage, self.trouble) = (Stage::Saving, None);
        Intent::FinishCalibration(self.placement.unwrap_or_default())
    }

    pub fn cancel(&mut self) -> Intent {
        *self = Self::default();
        Intent::CancelCalibration
    }
}

#[cfg(test)]
mod tests {
    use plumbline_core::live::Live;

    use super::*;

    fn patch_says(news: Option<(Step, StepState)>) -> View {
        let mut live = Live::default();
        live.calibrating = news.map(|(step, state)| StepProgress { step, state, percent: 100 });
        View { live: Some(live), ..View::default() }
    }

    fn after_required_steps() -> Flow {
        let mut flow = Flow::default();
        flow.begin(Placement::Neck);
        for (index, &step) in STEPS[..REQUIRED_STEPS].iter().enumerate() {
            assert!(!flow.can_save());
            assert_eq!(flow.start(index), Intent::StartStep(step));
            flow.observe(&patch_says(Some((step, StepState::Done))));
            flow.next(index);
        }
        flow
    }

    #[test]
    fn a_step_left_over_from_an_earlier_attempt_does_not_count() {
        let mut flow = Flow::default();
        flow.begin(Placement::Neck);
        flow.observe(&patch_says(Some((Step::Walk, StepState::Done))));
        assert!(!flow.is_done(0));
    }

    #[test]
    fn steps_outlive_a_lost_link_but_not_a_restart() {
        let mut flow = after_required_steps();
        flow.observe(&View::default());
        assert!(flow.can_save());
        flow.observe(&patch_says(None));
        assert!(!flow.can_save() && flow.trouble.is_some());
        assert_eq!((flow.stage, flow.placement), (Stage::Step(0), Some(Placement::Neck)));
    }

    #[test]
    fn a_step_repeated_from_the_review_returns_there() {
        let mut flow = after_required_steps();
        flow.review();
        flow.start(0);
        flow.next(0);
        assert!(flow.stage == Stage::Review && flow.is_done(1));
    }

    #[test]
    fn only_the_patch_can_call_it_saved() {
        let mut flow = after_required_steps();
        let failed = Save::Failed("no answer".into());
        for (calibration_save, stage) in
            [(Save::Saving, Stage::Saving), (failed, Stage::Review), (Save::Saved, Stage::Saved)]
        {
            assert_eq!(flow.save(), Intent::FinishCalibration(Placement::Neck));
            flow.observe(&View { calibration_save, ..View::default() });
            assert_eq!(flow.stage, stage);
        }
    }
}
