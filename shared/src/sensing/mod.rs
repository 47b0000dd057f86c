//! Turns samples into a reading of the wearer.

use crate::calibration::{Body, Calibration};
use crate::reading::{Activity, Event, Lean, Quality, Reading};
use crate::sample::Sample;
use crate::settings::Sensitivity;
use crate::signal::{Input, Resampler, StepCounter, StuckDetector, Vec3, angle_deg, length};

/// Recognises what the wearer is doing, and how well they hold themselves.
#[derive(Debug, Clone)]
pub struct Sensing {
    calibration: Option<(Calibration, Body)>,
    sensitivity: Sensitivity,
    resampler: Resampler,
    stuck: StuckDetector,
    counter: StepCounter,
    steps: u32,
    up_g: Vec3,
    speed: f32,
    seated: bool,
    reading: Reading,
    event: Option<Event>,
}

impl Default for Sensing {
    fn default() -> Self {
        Self::new()
    }
}

impl Sensing {
    pub fn new() -> Self {
        Self {
            calibration: None,
            sensitivity: Sensitivity::Balanced,
            resampler: Resampler::default(),
            stuck: StuckDetector::default(),
            counter: StepCounter::new(),
            steps: 0,
            up_g: Vec3::zeros(),
            speed: 0.0,
            seated: true,
            reading: Reading::default(),
            event: None,
        }
    }

    pub fn set_calibration(&mut self, calibration: Option<Calibration>) {
        self.calibration = calibration.map(|calibration| (calibration, calibration.body()));
    }

    pub fn calibration(&self) -> Option<&Calibration> {
        self.calibration.as_ref().map(|(calibration, _)| calibration)
    }

    pub fn set_sensitivity(&mut self, sensitivity: Sensitivity) {
        self.sensitivity = sensitivity;
    }

    pub fn handle_sample(&mut self, sample: &Sample) {
        let input = self.resampler.handle(sample);
        self.stuck.handle(sample, input != Input::Skipped);
        if let Input::Restarts { .. } = input {
            self.up_g = sample.accel_g.into();
        }
        while let Some(accel_g) = self.resampler.poll_tick() {
            self.handle_tick(accel_g);
        }
    }

    fn handle_tick(&mut self, accel_g: Vec3) {
        let size_g = length(&accel_g);
        self.steps = self.steps.wrapping_add(self.counter.handle(size_g));
        self.up_g += (accel_g - self.up_g) * 0.2;
        let sensor_fault = self.stuck.is_stuck();
        if sensor_fault && !self.reading.sensor_fault {
            self.event = Some(Event::SensorFault);
        }
        let was_poor = self.reading.quality == Quality::Poor;
        self.reading =
            Reading { sensor_fault, cadence_spm: self.counter.cadence_spm(), ..Reading::default() };
        let Some((_, body)) = &self.calibration else { return };
        let up = body.from_sensor * self.up_g;
        self.reading.lean = Some(Lean {
            tilt_deg: libm::atan2f(-up.z, up.y).to_degrees(),
            side_deg: libm::atan2f(up.x, libm::hypotf(up.y, up.z)).to_degrees(),
        });
        let speed = 0.98 * self.speed + (size_g - 1.0) * 0.392;
        if speed.abs() > 0.3
            && self.speed * speed > 0.0
            && self.seated == (speed > 0.0)
            && self.counter.bout_steps() < 2
        {
            self.seated = speed < 0.0;
            self.event = Some(if self.seated { Event::SitDown } else { Event::StandUp });
        }
        self.speed = speed;
        self.seated &= !self.counter.is_stepping();
        self.reading.activity = match self.counter.cadence_spm() {
            _ if sensor_fault => Activity::Unknown,
            _ if up.y < 0.5 => Activity::Lying,
            0 if self.seated => Activity::Sitting,
            0 => Activity::Standing,
            1..140 => Activity::Walking,
            _ => Activity::Running,
        };
        if matches!(self.reading.activity, Activity::Sitting | Activity::Standing) {
            let good = if self.seated { body.sit } else { body.stand }.unwrap_or(Vec3::y());
            self.reading.off_good_deg = angle_deg(&good, &up);
            let poor = self.reading.off_good_deg > if was_poor { 7.0 } else { 10.0 };
            self.reading.quality = if poor { Quality::Poor } else { Quality::Good };
        }
    }

    pub fn reading(&self) -> Reading {
        self.reading
    }

    pub fn steps(&self) -> u32 {
        self.steps
    }

    pub fn poll_event(&mut self) -> Option<Event> {
        self.event.take()
    }

    pub fn assume_seated(&mut self) {
        self.seated = true;
    }
}
