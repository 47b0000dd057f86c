//! The simulated person, sample by sample.

use std::f32::consts::TAU;

use nalgebra::Vector3;
use plumbline_core::calibration::{Calibration, Calibrator, Placement, Step};
use plumbline_core::sample::Sample;
use plumbline_motion::orientation::Imu;
use plumbline_motion::spine::Site;

use super::action::Action;
use super::mount::{Moment, Mount};
use super::moves::{Move, Pose};

const GRAVITY_M_S2: f32 = 9.81;
const BREATH_HZ: f32 = 0.23;
const BREATH_DEG: f32 = 0.4;

/// A person who does as they are asked. One seed always gives the same person and the same samples.
#[derive(Debug, Clone)]
pub struct Wearer {
    /// Their own patch.
    pub mount: Mount,
    /// Some people do everything a little faster than others.
    pace: f32,
    goal: Action,
    reached: Action,
    /// The move under way, and the seconds spent on it.
    moving: Option<(Move, f32)>,
    /// One turn is two steps.
    stride_rad: f32,
    breath_rad: f32,
}

impl Wearer {
    pub const RATE_HZ: u32 = 50;

    /// Someone sitting tall, with the patch stuck on at an arbitrary angle.
    pub fn new(seed: u64) -> Self {
        let mut mount = Mount::new(seed, Site::T12);
        Self {
            pace: 0.92 + 0.16 * mount.random.f32(),
            mount,
            goal: Action::SitTall,
            reached: Action::SitTall,
            moving: None,
            stride_rad: 0.0,
            breath_rad: 0.0,
        }
    }

    /// They finish the move that they are in, then make their way to `action`.
    pub fn ask(&mut self, action: Action) {
        self.goal = action;
    }

    /// What they were last asked to do, even while still on the way to it.
    pub fn doing(&self) -> Action {
        self.goal
    }

    /// The next sample, in the sensor's axes.
    pub fn next_accel_g(&mut self) -> [f32; 3] {
        let moment = self.next_moment();
        self.mount.read(&moment, None).0
    }

    /// The samples of some actions, each held for so many seconds, with the gyroscope.
    pub fn perform(mut self, script: &[(Action, f32)]) -> Vec<Imu> {
        let (rate_hz, mut samples) = (Self::RATE_HZ as f32, Vec::new());
        for &(action, seconds) in script {
            self.ask(action);
            for _ in 0..(seconds * rate_hz) as usize {
                let moment = self.next_moment();
                let (accel_g, gyro_dps) = self.mount.read(&moment, Some(rate_hz));
                samples.push(Imu {
                    time_s: samples.len() as f64 / f64::from(rate_hz),
                    accel_g,
                    gyro_dps,
                    mag_ut: None,
                });
            }
        }
        samples
    }

    pub fn next_moment(&mut self) -> Moment {
        let step_s = self.pace / Self::RATE_HZ as f32;
        let (pose, lift_m_s2) = self.advance(step_s);
        self.stride_rad = (self.stride_rad + TAU * pose.step_hz / 2.0 * step_s) % TAU;
        self.breath_rad = (self.breath_rad + TAU * BREATH_HZ * step_s) % TAU;

        // Left, up and forward. The forward push leads the bounce by a quarter of a step.
        let step_rad = 2.0 * self.stride_rad;
        let gait = Vector3::new(
            0.25 * self.stride_rad.sin(),
            step_rad.sin() + 0.2 * (2.0 * step_rad).sin(),
            0.45 * step_rad.cos(),
        );
        let lift_g = lift_m_s2 * self.pace.powi(2) / GRAVITY_M_S2;
        let level_g = gait * pose.bounce_g + Vector3::y() * (1.0 + lift_g);
        let tilt_deg = pose.tilt_deg + BREATH_DEG * self.breath_rad.sin();
        Moment { pose: Pose { tilt_deg, ..pose }, level_g }
    }

    fn advance(&mut self, step_s: f32) -> (Pose, f32) {
        if self.moving.is_none() && self.reached != self.goal {
            self.moving = Some((Move::towards(self.reached, self.goal), 0.0));
        }
        let Some((current, spent_s)) = self.moving.take() else { return (Pose::of(self.reached), 0.0) };
        if spent_s < current.duration_s {
            self.moving = Some((current, spent_s + step_s));
        } else {
            self.reached = current.to;
        }
        current.at(spent_s)
    }

    /// What the real calibration makes of this seed's wearer, with the patch at mid back.
    pub fn calibration(seed: u64) -> Calibration {
        let mut wearer = Self::new(seed);
        let mut calibrator = Calibrator::new();
        let mut time_ms = 0;
        for (step, action) in [
            (Step::Walk, Action::Walk),
            (Step::LeanBack, Action::LeanBack),
            (Step::SitTall, Action::SitTall),
            (Step::Slouch, Action::Slouch),
        ] {
            wearer.ask(action);
            calibrator.start(step);
            while calibrator.progress().is_some_and(|progress| progress.state.is_running()) {
                calibrator.handle_sample(&Sample::new(time_ms, wearer.next_accel_g()));
                time_ms += u64::from(1000 / Self::RATE_HZ);
            }
        }
        calibrator.finish(Placement::MidBack).expect("the simulated wearer always walks when asked")
    }
}
