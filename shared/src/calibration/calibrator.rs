//! Runs the steps of a calibration.

use super::error::CalibrationError;
use super::gate::{Motion, MotionGate};
use super::guide::{Placement, Step, StepProgress, StepState};
use super::pose::{Mean, PoseCollector};
use super::recorded::Recorded;
use super::stored::Calibration;
use super::walk::WalkCollector;
use crate::sample::Sample;
use crate::signal::{Input, Resampler, StuckDetector, Vec3, angle_deg, ticks};

const WALK_NEEDED: u32 = ticks(20.0);
const POSE_NEEDED: u32 = ticks(3.0);
/// A recording is averaged for longer, as nobody is kept waiting.
const RECORDED_POSE_NEEDED: u32 = ticks(6.0);
/// What is left of 10 s of walking, or of a 5 s pose, after starts, turns and the gate's delay.
const WALK_AT_LEAST: u32 = ticks(4.0);
const POSE_AT_LEAST: u32 = ticks(2.5);

const READING_TIME: u32 = ticks(1.5);
/// Someone who has not stirred by now was probably in the pose already.
const ALREADY_THERE: u32 = ticks(6.0);
/// After this, whatever pose is held is taken as the answer.
const FAIR_WAIT: u32 = ticks(15.0);
/// Whoever asks to realign knows the pose already. With the gate's second, it all takes under 5 s.
const REALIGN_WAIT: u32 = ticks(1.8);
const REALIGN_LIMIT_MS: u64 = 20_000;
const WALK_LIMIT_MS: u64 = 90_000;
const POSE_LIMIT_MS: u64 = 45_000;
/// Shorter than the wait for a pose, so that a stuck sensor cannot pass for a still person.
const STUCK_MS: u64 = 2_500;
/// A pose this close to where the step began is no answer to "lean back" or "slouch".
const UNMOVED_DEG: f32 = 3.0;

#[derive(Debug, Clone)]
enum Collector {
    Walk(WalkCollector),
    Pose(PoseCollector),
}

/// The step under way, or the last one.
#[derive(Debug, Clone)]
struct Attempt {
    progress: StepProgress,
    guided: bool,
    ticks: u32,
    elapsed_ms: u64,
    latest_ms: Option<u64>,
    resampler: Resampler,
    stuck: StuckDetector,
    gate: MotionGate,
    collector: Collector,
}

/// The guided calibration. Steps may come in any order, and any of them may be repeated alone.
#[derive(Debug, Clone, Default)]
pub struct Calibrator {
    recorded: Recorded,
    attempt: Option<Attempt>,
}

const _: () = assert!(size_of::<Calibrator>() < 1024);

impl Calibrator {
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts a step as its prompt appears, and forgets that step's last result.
    ///
    /// Nothing counts until the wearer does what is asked, and the step fails when time runs out.
    pub fn start(&mut self, step: Step) {
        self.begin(step, true);
    }

    /// Starts a step on a recording: the pose is already held, and there is no time limit.
    pub fn start_in_pose(&mut self, step: Step) {
        self.begin(step, false);
    }

    fn begin(&mut self, step: Step, guided: bool) {
        let collector = match step {
            Step::Unknown => return,
            Step::Walk => {
                self.recorded.walk = None;
                Collector::Walk(WalkCollector::new())
            }
            _ => {
                self.recorded.set_pose(step, None);
                Collector::Pose(PoseCollector::default())
            }
        };
        self.attempt = Some(Attempt {
            progress: StepProgress { step, state: StepState::Waiting, percent: 0 },
            guided,
            ticks: 0,
            elapsed_ms: 0,
            latest_ms: None,
            resampler: Resampler::default(),
            stuck: StuckDetector::new(),
            gate: MotionGate::default(),
            collector,
        });
    }

    pub fn handle_sample(&mut self, sample: &Sample) {
        if let Some(attempt) = self.attempt.as_mut().filter(|attempt| attempt.is_running()) {
            attempt.handle_sample(sample, &mut self.recorded);
        }
    }

    /// Ends the step with what a recording held, which may be less than a guided step asks for.
    pub fn end_of_input(&mut self) {
        if let Some(attempt) = self.attempt.as_mut().filter(|attempt| attempt.is_running()) {
            attempt.conclude(&mut self.recorded);
        }
    }

    /// The latest step, or `None` before the first.
    pub fn progress(&self) -> Option<StepProgress> {
        self.attempt.as_ref().map(|attempt| attempt.progress)
    }

    /// The way up that [`Step::Realign`] found, once.
    pub(crate) fn take_realigning_pose(&mut self) -> Option<Vec3> {
        self.recorded.realigning.take()
    }

    /// Ends the latest step for a reason that its samples cannot show.
    pub(crate) fn fail(&mut self, state: StepState) {
        if let Some(attempt) = &mut self.attempt {
            attempt.progress.state = state;
        }
    }

    /// The calibration from the steps done. A walk is enough, and so is a sit or stand with a lean.
    pub fn finish(&self, placement: Placement) -> Result<Calibration, CalibrationError> {
        self.recorded.calibration(placement)
    }
}

impl Attempt {
    fn is_running(&self) -> bool {
        self.progress.state.is_running()
    }

    fn handle_sample(&mut self, sample: &Sample, recorded: &mut Recorded) {
        let input = self.resampler.handle(sample);
        self.stuck.handle(sample, input != Input::Skipped);
        if let Input::Restarts { .. } = input {
            self.gate = MotionGate::default();
        }
        while let Some(accel_g) = self.resampler.poll_tick() {
            if self.is_running() {
                self.handle_tick(accel_g, recorded);
            }
        }
        let before_ms = self.latest_ms.replace(sample.time_ms).unwrap_or(sample.time_ms);
        self.elapsed_ms += sample.time_ms.saturating_sub(before_ms).min(1000);
        if !self.guided || !self.is_running() {
            return;
        }
        let (limit_ms, failure) = match self.collector {
            Collector::Walk(_) => (WALK_LIMIT_MS, StepState::FailedNoWalking),
            _ if self.progress.step == Step::Realign => (REALIGN_LIMIT_MS, StepState::FailedNotStill),
            Collector::Pose(_) => (POSE_LIMIT_MS, StepState::FailedNotStill),
        };
        if self.stuck.unchanged_ms >= STUCK_MS {
            self.progress.state = StepState::FailedSensor;
        } else if self.elapsed_ms >= limit_ms {
            self.progress.state = failure;
        }
    }

    fn handle_tick(&mut self, accel_g: Vec3, recorded: &mut Recorded) {
        self.ticks = self.ticks.saturating_add(1);
        if let Collector::Walk(walk) = &mut self.collector {
            walk.look_ahead(&accel_g);
        }
        let Some((accel_g, motion)) = self.gate.handle(accel_g) else { return };
        let (counted, have, needed) = self.collect(accel_g, motion, recorded);
        self.progress.state = if counted { StepState::Collecting } else { StepState::Waiting };
        self.progress.percent = (100 * have.min(needed) / needed) as u8;
        if have >= needed {
            self.conclude(recorded);
        }
    }

    /// Says whether the tick counted, how many have, and how many are needed.
    fn collect(&mut self, accel_g: Vec3, motion: Motion, recorded: &Recorded) -> (bool, u32, u32) {
        match &mut self.collector {
            Collector::Walk(walk) => (walk.handle(accel_g, motion), walk.ticks(), WALK_NEEDED),
            Collector::Pose(pose) if self.guided => {
                let wait = match self.progress.step {
                    Step::Realign => REALIGN_WAIT,
                    _ if pose.has_moved => READING_TIME,
                    _ => ALREADY_THERE,
                };
                let fits =
                    pose.first_g.is_some_and(|first| recorded.fits(self.progress.step, &pose.now_g, &first));
                let wanted = self.ticks >= if fits { wait } else { FAIR_WAIT };
                (pose.handle(accel_g, motion, wanted), pose.held.ticks, POSE_NEEDED)
            }
            Collector::Pose(pose) => {
                (pose.handle(accel_g, motion, true), pose.held.ticks, RECORDED_POSE_NEEDED)
            }
        }
    }

    fn conclude(&mut self, recorded: &mut Recorded) {
        self.progress.state = match &self.collector {
            Collector::Walk(walk) => {
                recorded.walk = walk.walk().filter(|_| walk.ticks() >= WALK_AT_LEAST);
                if recorded.walk.is_some() { StepState::Done } else { StepState::FailedNoWalking }
            }
            Collector::Pose(pose) => self.record_pose(pose, recorded),
        };
        if self.progress.state.is_done() {
            self.progress.percent = 100;
        }
    }

    fn record_pose(&self, pose: &PoseCollector, recorded: &mut Recorded) -> StepState {
        let mean = [&pose.held, &pose.rough].into_iter().find(|mean| mean.ticks >= POSE_AT_LEAST);
        if mean.is_some_and(|mean| !mean.is_gravity()) {
            return StepState::FailedSensor;
        }
        let Some(up) = mean.and_then(Mean::up) else { return StepState::FailedNotStill };
        let step = self.progress.step;
        recorded.set_pose(step, Some(up));
        let asked_to_bend = self.guided && matches!(step, Step::LeanBack | Step::Slouch);
        let unmoved = pose.first_g.is_some_and(|first| angle_deg(&first, &up) < UNMOVED_DEG);
        let ignored = asked_to_bend && unmoved && self.ticks >= FAIR_WAIT;
        if ignored || recorded.is_too_upright(step) { StepState::DoneButTooUpright } else { StepState::Done }
    }
}
