//! Calibrates from recordings in place of a guided wearer.

use std::path::Path;

use anyhow::bail;
use plumbline_core::calibration::{Calibration, Calibrator, Placement, Step, StepState};
use plumbline_core::sample::Sample;

use super::input::Input;
use crate::recordings::{OnRead, Options, Problem, Recording, RecordingError};

pub(super) const NO_WALKING: &str = "found no walking to calibrate from, so posture is not judged. Add 10 s of \
                                     walking, or give `analyze` a --calibration";

/// What a whole recording holds, learnt before playing it.
#[derive(Debug, Clone)]
pub struct Survey {
    pub duration_ms: u64,
    /// From the walking in it, if there is any.
    pub calibration: Option<Calibration>,
    pub warnings: Vec<String>,
}

/// Reads a recording to its end, so that a fault anywhere in it is known at once.
pub fn survey(path: &Path) -> Result<Survey, RecordingError> {
    let mut recording = open_for_first_pass(path)?;
    let calibration = from_walking(&mut recording)?;
    read_rest(&mut recording)?;
    let mut warnings = recording.warnings();
    warnings.extend(calibration.is_none().then(|| NO_WALKING.into()));
    Ok(Survey { duration_ms: recording.duration_ms(), calibration, warnings })
}

/// Reads only as far as the walking that it needs.
pub(super) fn scan_for_walking(input: &Input) -> Result<Option<Calibration>, RecordingError> {
    from_walking(open_for_first_pass(input.path)?)
}

/// Performs each step on its own recording. Returns the calibration, and warnings about the files and poses.
pub fn calibrate(
    steps: &[(Step, &Path)],
    placement: Placement,
    on_read: Option<OnRead>,
) -> anyhow::Result<(Calibration, Vec<String>)> {
    let options = Options { on_read, ..Options::default() };
    let mut calibrator = Calibrator::new();
    let mut warnings = Vec::new();
    for &(step, path) in steps {
        let mut recording = Recording::open_with(path, &options)?;
        let state = perform(&mut calibrator, step, &mut recording)?;
        read_rest(&mut recording)?;
        if !state.is_done() {
            bail!("{}: {}", path.display(), explain_failure(state, recording.duration_ms()));
        }
        warnings.extend(recording.warnings().iter().map(|warning| format!("{}: {warning}", path.display())));
    }
    let calibration = calibrator.finish(placement)?;
    warnings.extend(pose_warnings(&calibration).map(String::from));
    Ok((calibration, warnings))
}

fn open_for_first_pass(path: &Path) -> Result<Recording, RecordingError> {
    let recording = Recording::open(path)?;
    if !path.is_file() {
        return Err(RecordingError { path: path.into(), problem: Problem::Pipe });
    }
    Ok(recording)
}

pub(super) fn from_walking(
    samples: impl Iterator<Item = Result<Sample, RecordingError>>,
) -> Result<Option<Calibration>, RecordingError> {
    let mut calibrator = Calibrator::new();
    perform(&mut calibrator, Step::Walk, samples)?;
    Ok(calibrator.finish(Placement::default()).ok())
}

/// Feeds one step until it has all that it needs or the samples run out, and says how it ended.
pub(super) fn perform(
    calibrator: &mut Calibrator,
    step: Step,
    mut samples: impl Iterator<Item = Result<Sample, RecordingError>>,
) -> Result<StepState, RecordingError> {
    calibrator.start_in_pose(step);
    let state = |calibrator: &Calibrator| calibrator.progress().map_or(StepState::Waiting, |it| it.state);
    while state(calibrator).is_running()
        && let Some(sample) = samples.next()
    {
        calibrator.handle_sample(&sample?);
    }
    calibrator.end_of_input();
    Ok(state(calibrator))
}

fn read_rest(recording: &mut Recording) -> Result<(), RecordingError> {
    recording.try_for_each(|sample| sample.map(drop))
}

fn explain_failure(state: StepState, duration_ms: u64) -> String {
    let length_s = duration_ms as f64 / 1e3;
    match state {
        StepState::FailedNoWalking => {
            format!("found too little walking in its {length_s:.1} s. Record at least 10 s of steady walking")
        }
        StepState::FailedSensor => {
            "the sensor is stuck or does not measure gravity. Record the pose again".into()
        }
        _ => format!("found too little stillness in its {length_s:.1} s. Hold the pose for at least 5 s"),
    }
}

fn pose_warnings(calibration: &Calibration) -> impl Iterator<Item = &'static str> {
    const LEAN: &str = "the lean is too close to upright, or disagrees with any walk, so forward and sideways may \
                        be mixed up. Record it again, leaning further back";
    const SLOUCH: &str = "the slouch is too close to upright to tell from good posture. Record it again, or wear \
                          the sensor higher on the back";
    let summary = calibration.summary();
    let slouch = match summary.placement {
        Placement::LowerBack | Placement::MidBack => SLOUCH,
        _ => {
            "the slouch is too close to upright to tell from good posture. Record it again, slouching deeper"
        }
    };
    [summary.lean_too_upright.then_some(LEAN), summary.slouch_too_upright.then_some(slouch)]
        .into_iter()
        .flatten()
}
