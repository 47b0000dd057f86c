//! The results of the steps so far, and the calibration that they add up to.

use super::error::CalibrationError;
use super::guide::{Placement, Step};
use super::stored::{self, Calibration, MIN_SLOUCH_DEG, Stored};
use super::walk::Walk;
use crate::signal::{Vec3, angle_deg, direction};

/// In a slighter lean, a degree or two to one side swings "forward" a long way.
const MIN_LEAN_DEG: f32 = 8.0;
/// A lean this deep is no mere sitting down, and outranks a walk that disagrees.
const CLEAR_LEAN_DEG: f32 = 15.0;
/// A walk's "forward" is rarely further than this from the truth.
const MAX_DISAGREEMENT_DEG: f32 = 50.0;
/// Good standing lies this close to walking.
const STAND_NEAR_WALK_DEG: f32 = 10.0;

/// Each pose is the way up while it was held, in the sensor's axes.
#[derive(Debug, Clone, Default)]
pub struct Recorded {
    pub walk: Option<Walk>,
    pub realigning: Option<Vec3>,
    lean: Option<Vec3>,
    stand: Option<Vec3>,
    sit: Option<Vec3>,
    slouch: Option<Vec3>,
}

impl Recorded {
    pub fn set_pose(&mut self, step: Step, pose: Option<Vec3>) {
        match step {
            Step::LeanBack => self.lean = pose,
            Step::StandTall => self.stand = pose,
            Step::SitTall => self.sit = pose,
            Step::Slouch => self.slouch = pose,
            Step::Realign => self.realigning = pose,
            Step::Walk | Step::Unknown => {}
        }
    }

    fn upright(&self) -> Option<Vec3> {
        self.walk.map(|walk| walk.up).or(self.stand).or(self.sit)
    }

    /// Whether `pose` looks like what `step` asks for, from someone who began the step at `first`.
    pub fn fits(&self, step: Step, pose: &Vec3, first: &Vec3) -> bool {
        let away = |from: Option<Vec3>, deg| from.is_none_or(|from| angle_deg(&from, pose) >= deg);
        match step {
            Step::LeanBack => {
                away(self.upright().or(Some(*first)), CLEAR_LEAN_DEG)
                    && away(self.sit, MIN_LEAN_DEG)
                    && self.walk.and_then(|walk| walk.forward).is_none_or(|forward| forward.dot(pose) > 0.0)
            }
            Step::StandTall => self.walk.is_none_or(|walk| angle_deg(&walk.up, pose) < STAND_NEAR_WALK_DEG),
            Step::SitTall => away(self.lean, MIN_LEAN_DEG) && away(self.slouch, MIN_SLOUCH_DEG),
            Step::Slouch => {
                away(self.sit.or(Some(*first)), MIN_SLOUCH_DEG)
                    && (away(self.lean, MIN_SLOUCH_DEG) || self.is_too_upright(Step::LeanBack))
            }
            Step::Realign => true,
            Step::Walk | Step::Unknown => false,
        }
    }

    /// Whether the result of `step` is worth repeating, as far as the steps so far can tell.
    pub fn is_too_upright(&self, step: Step) -> bool {
        match (step, self.upright(), self.slouch) {
            (Step::LeanBack, Some(up), _) => self.forward(&up).is_some_and(|(_, doubtful)| doubtful),
            (Step::Slouch, Some(up), Some(slouch)) => stored::too_alike(&self.sit.unwrap_or(up), &slouch),
            _ => false,
        }
    }

    /// The best "forward", and whether a recorded lean is in doubt.
    fn forward(&self, up: &Vec3) -> Option<(Vec3, bool)> {
        let walked = self.walk.and_then(|walk| walk.forward);
        let Some(lean) = self.lean else { return walked.map(|forward| (forward, false)) };
        let level = |pose: Vec3| direction(&up.cross(&pose)).and_then(|left| direction(&left.cross(up)));
        let depth_deg = angle_deg(up, &lean);
        let slight = depth_deg < MIN_LEAN_DEG;
        let Some(leaned) = level(lean) else {
            // With no lean at all, any level direction still tells good poses from poor ones.
            let forward = walked.or_else(|| level(Vec3::z())).or_else(|| level(Vec3::x()))?;
            return Some((forward, true));
        };
        let Some(walked) = walked else { return Some((leaned, slight)) };
        let disagrees = angle_deg(&walked, &leaned) > MAX_DISAGREEMENT_DEG;
        let trusted = !slight && (!disagrees || depth_deg >= CLEAR_LEAN_DEG && walked.dot(&leaned) > -0.5);
        Some((if trusted { leaned } else { walked }, slight || disagrees))
    }

    pub fn calibration(&self, placement: Placement) -> Result<Calibration, CalibrationError> {
        let up = self.upright().ok_or(CalibrationError::NoUpright)?;
        // Nobody should tip a wheelchair to calibrate it, so the sensor's x is taken to point forward.
        let on_wheelchair = [Vec3::x(), Vec3::z()].into_iter().find(|axis| axis.dot(&up).abs() < 0.9);
        let on_wheelchair = on_wheelchair.filter(|_| placement == Placement::Wheelchair);
        let on_wheelchair =
            on_wheelchair.and_then(|axis| Some((direction(&(axis - up * up.dot(&axis)))?, false)));
        let (forward, lean_too_upright) =
            self.forward(&up).or(on_wheelchair).ok_or(CalibrationError::NoForward)?;
        Calibration::try_from(Stored {
            version: stored::VERSION,
            placement,
            up: up.into(),
            forward: forward.into(),
            up_from_walking: self.walk.is_some(),
            lean_too_upright,
            stand: self.stand.map(Into::into),
            sit: self.sit.map(Into::into),
            slouch: self.slouch.map(Into::into),
        })
    }
}
