//! Carries each sample through to a reading.

use heapless::Deque;

use super::activity::Recogniser;
use super::features::{Extractor, Features};
use super::fit::Fit;
use super::model::Model;
use super::posture::{Judge, Target};
use super::presence::{Presence, PresenceDetector};
use super::seat::{SeatMethod, SeatTracker};
use super::tilt;
use crate::calibration::{Body, Calibration, Placement};
use crate::incidents::Incidents;
use crate::reading::{Activity, Event, Reading};
use crate::sample::Sample;
use crate::settings::Sensitivity;
use crate::signal::{Cadence, Input, Resampler, StuckDetector, Vec3, ticks};
use crate::statistics::{Point, Tables};

use crate::transitions::{Movement, Tailoring};

/// The filters need this long to forget the first sample.
const WARM_UP: u32 = ticks(0.6);
/// Some recorders fill a dropout with zeros. For this long, the reading just stands.
const DROPOUT: u32 = ticks(1.5);
/// After a longer gap, the wearer may well have sat down or stood up.
const FORGET_SEAT_MS: u64 = 10_000;
/// Over 45° back, the wearer is resting on something or on the way to lying down, not slouching.
const RECLINED_SINE: f32 = core::f32::consts::FRAC_1_SQRT_2;
/// With nothing usable for this long, the last reading no longer stands.
const STALE_MS: u64 = 1000;

#[derive(Debug, Clone, Copy)]
struct Calibrated {
    calibration: Calibration,
    body: Body,
    sitting: Target,
}

impl Calibrated {
    fn new(calibration: Calibration, fit: &Fit) -> Self {
        let body = fit.body(&calibration);
        Self { calibration, body, sitting: Target::sitting(&body) }
    }
}

/// Recognises what the wearer is doing and how well they hold themselves, from the accelerometer.
///
/// It takes 12.5 to 500 samples a second and works at 25. It never looks ahead.
#[derive(Debug, Clone)]
pub struct Sensing {
    calibrated: Option<Calibrated>,
    sensitivity: Sensitivity,
    model: Model,
    tables: Tables,
    point: Option<Point>,
    resampler: Resampler,
    stuck: StuckDetector,
    presence: PresenceDetector,
    charging: bool,
    warm_up_ticks: u32,
    zero_ticks: u32,
    fit: Fit,
    cadence: Cadence,
    extractor: Extractor,
    recogniser: Recogniser,
    judge: Judge,
    steps: u32,
    reading: Reading,
    events: Deque<Event, 4>,
    pub(crate) incidents: Incidents,
}

impl Default for Sensing {
    fn default() -> Self {
        Self::new()
    }
}

impl Sensing {
    pub fn new() -> Self {
        Self {
            calibrated: None,
            sensitivity: Sensitivity::Balanced,
            model: Model::default(),
            tables: Tables::SHIPPED,
            point: None,
            resampler: Resampler::default(),
            stuck: StuckDetector::new(),
            presence: PresenceDetector::default(),
            charging: false,
            warm_up_ticks: WARM_UP,
            zero_ticks: 0,
            fit: Fit::default(),
            cadence: Cadence::default(),
            extractor: Extractor::starting_at(Vec3::zeros()),
            recogniser: Recogniser::new(SeatTracker::default()),
            judge: Judge::default(),
            steps: 0,
            reading: Reading::default(),
            events: Deque::new(),
            incidents: Incidents::default(),
        }
    }

    /// Takes effect at the next tick. Without a calibration, only steps, falls, faults and `OffBody` are reported.
    pub fn set_calibration(&mut self, calibration: Option<Calibration>) {
        self.fit.start_afresh();
        self.incidents.interrupt();
        self.calibrated = calibration.map(|calibration| Calibrated::new(calibration, &self.fit));
        self.recogniser.seat.interrupt();
        self.recogniser = Recogniser::new(core::mem::take(&mut self.recogniser.seat));
        self.withhold();
    }

    /// The calibration in use, turned so that `up`, as the sensor reads it, is the good pose.
    pub(crate) fn realigned(&self, up: &Vec3, seated: bool) -> Option<Calibration> {
        Some(self.fit.realigned(self.calibration()?, up, seated))
    }

    /// The one that was set, turned by any slip since.
    pub fn calibration(&self) -> Option<&Calibration> {
        self.calibrated.as_ref().map(|calibrated| &calibrated.calibration)
    }

    pub fn set_sensitivity(&mut self, sensitivity: Sensitivity) {
        self.sensitivity = sensitivity;
    }

    pub fn set_model(&mut self, model: Model) {
        self.model = model;
        self.recogniser.seat.set_method(match model {
            Model::Rules => SeatMethod::Rules,
            Model::Library => SeatMethod::Library,
            Model::Tilt | Model::Statistical | Model::Arbiter => SeatMethod::Combined,
        });
    }

    pub fn tables(&self) -> &Tables {
        &self.tables
    }

    pub fn set_tables(&mut self, tables: Tables) {
        self.tables = tables;
    }

    /// The latest tick as the statistical model sees it, once. Tables are fitted to these.
    pub fn poll_point(&mut self) -> Option<Point> {
        self.point.take()
    }

    /// A patch on its charger is `OffBody`, whatever it feels.
    pub(crate) fn set_charging(&mut self, charging: bool) {
        self.charging = charging;
        if charging {
            self.withhold();
        }
    }

    fn presence(&self) -> Presence {
        if self.charging { Presence::OffBody } else { self.presence.presence() }
    }

    pub(crate) fn seems_put_down(&self) -> bool {
        self.presence.seems_put_down()
    }

    pub fn tailoring(&self) -> &Tailoring {
        &self.recogniser.seat.tailoring
    }

    pub fn set_tailoring(&mut self, tailoring: Tailoring) {
        self.recogniser.seat.tailoring = tailoring;
    }

    /// The latest rise or drop of the trunk outside a walk, if it has not been taken yet.
    pub fn poll_movement(&mut self) -> Option<Movement> {
        self.recogniser.seat.movement.take()
    }

    /// The tailoring with what there is to learn if the wearer is really `seated`, or really not.
    pub(crate) fn tailoring_if(&self, seated: bool) -> Tailoring {
        self.recogniser.seat.tailoring_if(seated)
    }

    /// Takes the wearer's word for whether they sit or stand. It is no event, as they did not move.
    pub fn correct(&mut self, seated: bool) {
        self.recogniser.seat.correct(seated);
        self.recogniser.forget_moves();
        if self.reading.activity == if seated { Activity::Standing } else { Activity::Sitting } {
            self.withhold();
            self.reading.activity = if seated { Activity::Sitting } else { Activity::Standing };
        }
    }

    /// Tells it that the wearer is sitting, as when a calibration has just ended in a chair.
    pub fn assume_seated(&mut self) {
        self.recogniser.seat.assume_seated();
    }

    /// Impossible and out-of-order samples are skipped. A gap of over half a second restarts the filters.
    pub fn handle_sample(&mut self, sample: &Sample) {
        let input = self.resampler.handle(sample);
        self.stuck.handle(sample, input != Input::Skipped);
        if self.stuck.is_stuck() != self.reading.sensor_fault {
            self.reading.sensor_fault = !self.reading.sensor_fault;
            if self.reading.sensor_fault {
                self.report(Event::SensorFault);
            }
            self.presence = PresenceDetector::default();
            self.restart(self.resampler.latest_g(), true);
        }
        if input != Input::Skipped && !self.reading.sensor_fault {
            self.presence.handle_sample(sample);
        }
        match input {
            Input::Restarts { gap_ms } => self.restart(sample.accel_g.into(), gap_ms > FORGET_SEAT_MS),
            Input::Skipped if self.stuck.unusable_ms > STALE_MS => {
                self.restart(self.resampler.latest_g(), false)
            }
            Input::Skipped | Input::Continues => {}
        }
        while let Some(accel_g) = self.resampler.poll_tick() {
            self.zero_ticks = if accel_g == Vec3::zeros() { self.zero_ticks.saturating_add(1) } else { 0 };
            if !self.reading.sensor_fault
                && !self.charging
                && let Some(event) = self.incidents.handle_tick(accel_g, self.chair_up())
            {
                self.report(event);
            }
            if !self.reading.sensor_fault && !(1..=DROPOUT).contains(&self.zero_ticks) {
                self.handle_tick(accel_g);
            }
        }
    }

    pub fn reading(&self) -> Reading {
        self.reading
    }

    /// Steps since [`Self::new`], wrapping.
    pub fn steps(&self) -> u32 {
        self.steps
    }

    /// The oldest event not yet taken. The latest four are kept.
    pub fn poll_event(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    fn report(&mut self, event: Event) {
        if self.events.is_full() {
            self.events.pop_front();
        }
        self.events.extend([event]);
    }

    fn restart(&mut self, accel_g: Vec3, forget_seat: bool) {
        self.extractor = Extractor::starting_at(self.fit.trim.corrected(&accel_g));
        self.fit.interrupt();
        self.incidents.interrupt();
        self.warm_up_ticks = WARM_UP;
        self.recogniser.forget_moves();
        if forget_seat {
            self.recogniser.seat.forget();
        } else {
            self.recogniser.seat.interrupt();
        }
        self.withhold();
    }

    fn chair_up(&self) -> Option<Vec3> {
        let on_chair = self.calibrated.as_ref().filter(|it| it.body.placement == Placement::Wheelchair)?;
        Some(on_chair.calibration.up_and_forward().0.into())
    }

    fn features(&self) -> Option<Features> {
        self.extractor.features(&self.calibrated.as_ref()?.body)
    }

    /// Leaves in the reading only what needs no judgement.
    fn withhold(&mut self) {
        self.judge = Judge::default();
        let lean = self.features().map(|features| features.lean());
        let off_body = self.presence() == Presence::OffBody;
        self.reading = Reading {
            activity: if off_body { Activity::OffBody } else { Activity::Unknown },
            lean: self.calibrated.as_ref().map(|_| lean.unwrap_or_default()),
            cadence_spm: self.extractor.cadence_spm(),
            sensor_fault: self.reading.sensor_fault,
            ..Reading::default()
        };
    }

    fn follow_patch(&mut self, accel_g: &Vec3, features: &Features) {
        let Some(calibrated) = &mut self.calibrated else { return };
        let Some(by) = self.fit.handle(accel_g, features, &calibrated.body) else { return };
        *calibrated = Calibrated::new(self.fit.moved(&calibrated.calibration, &by), &self.fit);
        if by.is_far() {
            self.recogniser.seat.forget();
            self.withhold();
        }
    }

    fn handle_tick(&mut self, raw_g: Vec3) {
        if self.fit.trim.learn(&raw_g)
            && let Some(calibrated) = &mut self.calibrated
        {
            *calibrated = Calibrated::new(calibrated.calibration, &self.fit);
        }
        let accel_g = self.fit.trim.corrected(&raw_g);
        let steps = self.extractor.handle(accel_g);
        let no_walk = matches!(self.reading.activity, Activity::Lying | Activity::Jumping)
            || self.charging
            || self.chair_up().is_some();
        self.steps = self.steps.wrapping_add(if no_walk { 0 } else { steps });
        self.warm_up_ticks = self.warm_up_ticks.saturating_sub(1);
        self.presence.handle_tick(raw_g);
        let presence = self.presence();
        let cadence_spm = self.cadence.handle(&accel_g, self.extractor.cadence_spm());
        if presence == Presence::OffBody {
            self.fit.interrupt();
            self.recogniser.seat.forget();
            return self.withhold();
        }
        let (Some(calibrated), Some(features), 0) = (&self.calibrated, self.features(), self.warm_up_ticks)
        else {
            return self.withhold();
        };
        if self.chair_up().is_some() {
            self.reading =
                Reading { activity: Activity::Other, lean: Some(features.lean()), ..Reading::default() };
            return;
        }
        let body = &calibrated.body;
        let (activity, event) = self.recogniser.handle(self.model, &self.tables, &features, body);
        self.point = self.recogniser.point;
        let target = match activity {
            _ if presence == Presence::InDoubt => None,
            _ if features.up.z > RECLINED_SINE => None,
            Activity::Sitting => Some(calibrated.sitting),
            Activity::Standing => Some(Target::standing(body, self.recogniser.stand(body))),
            _ => None,
        };
        if activity != self.reading.activity || target.is_none() {
            self.judge = Judge::default();
        }
        let (quality, off_good_deg) = target
            .map(|target| self.judge.handle(&features.up, &target, self.sensitivity))
            .unwrap_or_default();
        let cadence_spm =
            if matches!(activity, Activity::Lying | Activity::Jumping) { 0 } else { cadence_spm };
        let lean = Some(features.lean());
        let lying_side = (activity == Activity::Lying)
            .then(|| tilt::lying_side(&features.steady_up, self.reading.lying_side));
        self.reading =
            Reading { activity, quality, lean, off_good_deg, cadence_spm, sensor_fault: false, lying_side };
        if let Some(event) = event {
            self.report(event);
        }
        self.follow_patch(&accel_g, &features);
    }
}
