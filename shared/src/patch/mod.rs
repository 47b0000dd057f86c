//! The one state machine that the firmware, the virtual patch and `analyze` all run.

mod feedback;
mod realign;
mod records;
mod reminder;
mod schedule;
mod tailor;
mod tally;
mod taps;
mod tilt_time;

use self::feedback::{Feedback, is_slouch};
use self::reminder::Reminder;
pub use self::schedule::MAX_SNOOZE_MIN;
use self::schedule::Schedule;
use self::tally::Tally;
use self::taps::Taps;
use self::tilt_time::TiltTime;
use crate::buzz::Buzz;
use crate::calibration::{Calibration, CalibrationError, Calibrator, Placement, Step, StepProgress};
use crate::live::{Battery, Hush, Live};
use crate::log::Minute;
use crate::reading::{Activity, Event, Quality, Reading};
use crate::sample::Sample;
use crate::sensing::{Model, Sensing};
use crate::settings::Settings;
use crate::statistics::Tables;
use crate::transitions::Lesson;

/// After this long without a sample, the patch no longer claims to know the wearer's state.
const STALE_MS: u64 = 3_000;
/// A calibration left unfinished for this long is dropped, so that coaching resumes.
const ABANDONED_MS: u64 = 15 * 60_000;
const NEARLY_FLAT_PERCENT: u8 = 5;
const TAPPED_SNOOZE_MIN: u16 = 60;

/// A calibration under way. It outlives the link, because people walk out of range.
struct Draft {
    calibrator: Calibrator,
    touched_ms: u64,
}

/// The coach. Feed it with `handle_*` and drain it with `poll_*`; it does no I/O and has no clock.
pub struct Patch {
    settings: Settings,
    sensing: Sensing,
    draft: Option<Draft>,
    lesson: Option<Lesson>,
    feedback: Feedback,
    schedule: Schedule,
    /// `settings` under the schedule, as of `applied_s`.
    applied: Settings,
    applied_s: u32,
    reminder: Reminder,
    taps: Taps,
    tally: Tally,
    tilt_time: TiltTime,
    /// The second of the latest incident, which its clip goes under.
    incident_s: u32,
    now_ms: u64,
    last_sample_ms: u64,
    /// Samples have stopped because the patch lies still, so its last reading stands.
    asleep: bool,
    activity: Activity,
    activity_since_ms: u64,
    steps_tallied: u32,
    buzz_count: u8,
    buzz: Option<Buzz>,
    unreported: Option<Event>,
    minute: Option<(u32, Minute)>,
}

impl Patch {
    pub fn new(settings: Settings, calibration: Option<Calibration>) -> Self {
        let mut sensing = Sensing::new();
        sensing.set_calibration(calibration);
        sensing.set_sensitivity(settings.sensitivity);
        Self {
            settings,
            sensing,
            draft: None,
            lesson: None,
            feedback: Feedback::default(),
            schedule: Schedule::default(),
            applied: settings,
            applied_s: 0,
            reminder: Reminder::default(),
            taps: Taps::default(),
            tally: Tally::default(),
            tilt_time: TiltTime::default(),
            incident_s: 0,
            now_ms: 0,
            last_sample_ms: 0,
            asleep: false,
            activity: Activity::Unknown,
            activity_since_ms: 0,
            steps_tallied: 0,
            buzz_count: 0,
            buzz: None,
            unreported: None,
            minute: None,
        }
    }

    pub fn handle_sample(&mut self, sample: &Sample) {
        self.handle_time(sample.time_ms);
        self.asleep = false;
        let elapsed_ms = sample.time_ms.saturating_sub(self.last_sample_ms);
        self.last_sample_ms = self.last_sample_ms.max(sample.time_ms);
        self.sensing.handle_sample(sample);
        if let Some(draft) = &mut self.draft {
            draft.calibrator.handle_sample(sample);
        }
        if self.taps.handle(sample) && matches!(self.activity, Activity::Sitting | Activity::Standing) {
            self.snooze(TAPPED_SNOOZE_MIN);
            self.buzz = Some(Buzz::nod(&self.settings));
        }
        if elapsed_ms >= STALE_MS {
            // Nobody knows what happened in the gap, so it counts toward no buzz.
            (self.feedback, self.reminder) = Default::default();
        } else {
            self.coach(elapsed_ms as u32);
        }
    }

    /// Lets time pass. Samples do this too, so it matters only when they stop.
    pub fn handle_time(&mut self, now_ms: u64) {
        self.now_ms = self.now_ms.max(now_ms);
        if self.applied_s != self.uptime_s() {
            self.apply_schedule();
        }
        if let Some(minute) = self.tally.close(self.uptime_s()) {
            self.minute = Some(minute);
        }
        if self.draft.as_ref().is_some_and(|draft| self.now_ms - draft.touched_ms > ABANDONED_MS) {
            self.draft = None;
        }
        self.retire_realigning();
    }

    /// While the sensor only watches for motion, a patch that is off the body stays so without samples.
    pub(crate) fn set_asleep(&mut self, asleep: bool) {
        self.asleep = asleep && self.reading().activity == Activity::OffBody;
    }

    /// Nobody wears a patch that is on its charger.
    pub(crate) fn set_battery(&mut self, Battery { percent, charging }: Battery) {
        self.sensing.set_charging(charging);
        self.sensing.incidents.battery_low = percent <= NEARLY_FLAT_PERCENT;
    }

    fn coach(&mut self, elapsed_ms: u32) {
        let mut reading = self.sensing.reading();
        if self.draft.is_some() || self.teaching().is_some() {
            // A slouch shown on request earns no buzz and no bad score.
            reading.quality = Quality::NotJudged;
        }
        if reading.activity != self.activity {
            (self.activity, self.activity_since_ms) = (reading.activity, self.now_ms);
        }
        let slouching = reading.quality == Quality::Poor
            && is_slouch(&reading, self.placement())
            && !self.sensing.seems_put_down();
        let outcome = self.feedback.handle(elapsed_ms, slouching, &self.applied);
        let remind = self.reminder.handle(elapsed_ms, reading.activity, self.applied.remind_after_min);
        if outcome.buzz {
            self.buzz_now();
            self.unreported = Some(Event::Buzz);
        } else if remind {
            self.start(Buzz::reminder(&self.settings));
            self.unreported = Some(Event::Reminder);
        }
        self.tilt_time.handle(self.uptime_s(), &reading);
        let steps = self.sensing.steps();
        self.tally.add(self.uptime_s(), &reading, outcome, steps.wrapping_sub(self.steps_tallied));
        self.steps_tallied = steps;
    }

    fn placement(&self) -> Placement {
        self.calibration().map(|calibration| calibration.summary().placement).unwrap_or_default()
    }

    /// What the motor should do now.
    pub fn poll_buzz(&mut self) -> Option<Buzz> {
        self.buzz.take()
    }

    pub fn poll_event(&mut self) -> Option<Event> {
        self.sensing.poll_event().or_else(|| self.unreported.take())
    }

    /// A minute that has just ended, with the second since boot at which it began.
    pub fn poll_minute(&mut self) -> Option<(u32, Minute)> {
        self.minute.take()
    }

    pub fn reading(&self) -> Reading {
        if !self.asleep && self.now_ms - self.last_sample_ms >= STALE_MS {
            return Reading::default();
        }
        self.sensing.reading()
    }

    /// Steps since boot, wrapping.
    pub fn steps(&self) -> u32 {
        self.sensing.steps()
    }

    pub(crate) fn uptime_ms(&self) -> u64 {
        self.now_ms
    }

    pub(crate) fn uptime_s(&self) -> u32 {
        (self.now_ms / 1000).try_into().unwrap_or(u32::MAX)
    }

    /// The live state, but for the battery and the log, which the patch does not see.
    pub(crate) fn live(&self, sensor_failed: bool) -> Live {
        let reading =
            if sensor_failed { Reading { sensor_fault: true, ..Reading::default() } } else { self.reading() };
        let decideg = |degrees: f32| libm::roundf(degrees * 10.0) as i16;
        Live {
            activity: reading.activity,
            quality: reading.quality,
            lean_decideg: reading.lean.map(|lean| [decideg(lean.tilt_deg), decideg(lean.side_deg)]),
            off_good_deg: libm::roundf(reading.off_good_deg) as u8,
            activity_for_s: ((self.now_ms - self.activity_since_ms) / 1000) as u32,
            cadence_spm: reading.cadence_spm,
            countdown: self.feedback.countdown(&self.applied).filter(|_| reading.quality == Quality::Poor),
            buzz_count: self.buzz_count,
            sensor_fault: reading.sensor_fault,
            lying_side: reading.lying_side,
            calibrating: self.step_progress(),
            ignored_s: self.feedback.ignored_s(),
            teaching: self.teaching(),
            hush: self.schedule.hush(self.applied_s, &self.settings),
            snooze_left_min: self.schedule.snooze_left_min(self.applied_s),
            reminded: self.reminder.is_waiting(),
            ..Live::default()
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn set_settings(&mut self, settings: Settings) {
        self.settings = settings;
        self.sensing.set_sensitivity(settings.sensitivity);
        self.apply_schedule();
    }

    /// Tells it what the wall clock shows, in seconds since any midnight. Quiet hours need this.
    pub fn set_local_time(&mut self, local_s: i64) {
        self.schedule.set_local_time(self.uptime_s(), local_s);
        self.tilt_time.wanted = true;
        self.apply_schedule();
    }

    /// Holds back buzzes and reminders from now, for this long. History is still kept.
    pub fn snooze(&mut self, minutes: u16) {
        self.schedule.snooze(self.uptime_s(), minutes);
        self.apply_schedule();
    }

    /// While this is set, the patch holds back its own buzzes and reminders.
    pub(crate) fn set_training(&mut self, training: bool) {
        self.schedule.training = training;
        self.apply_schedule();
    }

    /// A snooze and quiet hours hold this back too.
    pub(crate) fn buzz_for_training(&mut self) {
        if matches!(self.schedule.hush(self.applied_s, &self.settings), Hush::None | Hush::Training) {
            self.start(Buzz::training(&self.settings));
        }
    }

    fn apply_schedule(&mut self) {
        self.applied_s = self.uptime_s();
        self.applied = self.schedule.apply(self.applied_s, self.settings);
    }

    /// Chooses how the state is named. A patch starts with the best.
    pub fn set_model(&mut self, model: Model) {
        self.sensing.set_model(model);
    }

    pub fn tables(&self) -> &Tables {
        self.sensing.tables()
    }

    pub fn set_tables(&mut self, tables: Tables) {
        self.sensing.set_tables(tables);
    }

    /// Buzzes as the settings say, even with feedback off. The history does not count it.
    pub fn buzz_now(&mut self) {
        self.start(Buzz::new(&self.settings));
    }

    fn start(&mut self, buzz: Buzz) {
        self.buzz = Some(buzz);
        self.taps.listen_after(self.now_ms, buzz);
        self.buzz_count = self.buzz_count.wrapping_add(1);
    }

    pub fn calibration(&self) -> Option<&Calibration> {
        self.sensing.calibration()
    }

    /// Starts one step of a calibration. The calibration in use stays until another is set.
    pub fn start_step(&mut self, step: Step) {
        let draft = self.draft.get_or_insert_with(|| Draft { calibrator: Calibrator::new(), touched_ms: 0 });
        draft.touched_ms = self.now_ms;
        draft.calibrator.start(step);
    }

    pub fn step_progress(&self) -> Option<StepProgress> {
        self.draft.as_ref().and_then(|draft| draft.calibrator.progress())
    }

    pub fn cancel_calibration(&mut self) {
        self.draft = None;
    }

    /// What the steps done so far amount to.
    pub(crate) fn drafted_calibration(&self, placement: Placement) -> Result<Calibration, CalibrationError> {
        match &self.draft {
            Some(draft) => draft.calibrator.finish(placement),
            None => Calibrator::new().finish(placement),
        }
    }

    /// Puts a calibration to use, and ends any that was under way.
    pub fn set_calibration(&mut self, calibration: Option<Calibration>) {
        let last_step =
            self.draft.take().and_then(|draft| draft.calibrator.progress()).map(|progress| progress.step);
        self.sensing.set_calibration(calibration);
        self.feedback = Feedback::default();
        if matches!(last_step, Some(Step::LeanBack | Step::SitTall | Step::Slouch)) {
            self.sensing.assume_seated();
        }
    }
}
