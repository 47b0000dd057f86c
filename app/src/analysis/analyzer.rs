//! Plays a recording to a `Patch`, and writes down what it shows each second.

use plumbline_core::calibration::Calibration;
use plumbline_core::patch::Patch;
use plumbline_core::reading::{Activity, Event, Quality};
use plumbline_core::sample::Sample;
use plumbline_core::sensing::Model;
use plumbline_core::settings::Settings;

use super::calibrate::{NO_WALKING, scan_for_walking};
use super::input::Input;
use super::read_ahead::read_ahead;
use super::report::{Report, Second, TimedEvent};
use crate::recordings::{Options, Recording, RecordingError};

/// Without a calibration, one is first made from the walking in the recording.
pub fn analyze(input: &Input, calibration: Option<Calibration>) -> Result<Report, RecordingError> {
    let calibration = match calibration {
        None => scan_for_walking(input)?,
        given => given,
    };
    let options = Options { on_read: input.on_read.clone(), ..Options::default() };
    let mut recording = Recording::open_with(input.path, &options)?;
    let mut analyzer = Analyzer::new(calibration, input.model);
    read_ahead(&mut recording, |samples| analyzer.handle_samples(samples))?;
    let mut warnings = recording.warnings();
    warnings.extend(calibration.is_none().then(|| NO_WALKING.into()));
    Ok(analyzer.finish(recording.duration_ms(), warnings))
}

pub(super) struct Analyzer {
    pub patch: Patch,
    seconds: Vec<Second>,
    events: Vec<TimedEvent>,
    /// Seconds without a sample.
    gap_s: usize,
}

impl Analyzer {
    pub fn new(calibration: Option<Calibration>, model: Model) -> Self {
        let mut patch = Patch::new(Settings::default(), calibration);
        patch.set_model(model);
        Self { patch, seconds: Vec::new(), events: Vec::new(), gap_s: 0 }
    }

    pub fn handle_samples(&mut self, samples: &[Sample]) {
        for sample in samples {
            self.close_seconds_before(sample.time_ms);
            self.patch.handle_sample(sample);
            while let Some(event) = self.patch.poll_event() {
                self.events.push(TimedEvent { time_ms: sample.time_ms, event });
            }
        }
    }

    /// Closes the second that the latest sample was in, and any gap after it, if they end by `time_ms`.
    fn close_seconds_before(&mut self, time_ms: u64) {
        let ended = (time_ms / 1000) as usize;
        if ended > self.seconds.len() {
            let reading = self.patch.reading();
            self.seconds.push(Second {
                activity: reading.activity,
                quality: reading.quality,
                lean: reading.lean,
                lying_side: reading.lying_side,
            });
            self.gap_s += ended - self.seconds.len();
            let unknown = Second {
                activity: Activity::Unknown,
                quality: Quality::NotJudged,
                lean: reading.lean,
                lying_side: None,
            };
            self.seconds.resize(ended, unknown);
        }
    }

    pub fn finish(mut self, duration_ms: u64, mut warnings: Vec<String>) -> Report {
        self.close_seconds_before(duration_ms);
        if self.gap_s > 0 {
            warnings.push(format!("gaps leave {} s without samples, reported as unknown", self.gap_s));
        }
        if let Some(fault) = self.events.iter().find(|it| it.event == Event::SensorFault) {
            let at_s = fault.time_ms / 1000;
            warnings
                .push(format!("sensor fault: it is stuck at {at_s} s, and nothing is scored while it is"));
        }
        Report {
            duration_ms,
            steps: self.patch.steps(),
            seconds: self.seconds,
            events: self.events,
            warnings,
        }
    }
}
