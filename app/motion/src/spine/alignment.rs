//! One calibration for every patch: stand, bow, and hold a neutral pose.
//!
//! A bow tips every part of the back the same way. Leaning back, which suits one patch, leaves the neck upright.

use super::frame::Frame;
use crate::Vec3;

/// A hold starts again when any sensor strays this far.
const STRAY_DEG: f64 = 3.0;
/// In a slighter bow, a degree or two to one side swings "forward" a long way.
const LEAST_BOW_DEG: f64 = 15.0;
/// The first moments of a hold still have the end of the move into it.
const SETTLE_S: f64 = 0.7;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Hold {
    Upright,
    Bow,
    Neutral,
}

impl Hold {
    fn seconds(self) -> f64 {
        [2.0, 2.0, 5.0][self as usize]
    }
}

/// Why time is not being counted. A number is the index of a sensor.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Hindrance {
    Unheard(usize),
    /// It is still too near to where the last hold left it.
    TooLittle(usize),
    Moving,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Alignment {
    pub hold: Hold,
    pub hindrance: Option<Hindrance>,
    held_s: f64,
    anchors: Vec<Vec3>,
    sums: Vec<Vec3>,
    /// The way up for each sensor in the last hold.
    before: Vec<Vec3>,
}

impl Default for Alignment {
    fn default() -> Self {
        let hindrance = Some(Hindrance::Moving);
        Self { hold: Hold::Upright, hindrance, held_s: 0.0, anchors: vec![], sums: vec![], before: vec![] }
    }
}

impl Alignment {
    /// Of the present hold.
    pub fn share_done(&self) -> f32 {
        ((self.held_s - SETTLE_S) / self.hold.seconds()).clamp(0.0, 1.0) as f32
    }

    /// Takes each sensor's gravity, always in the same order. Gives their frames when the last hold ends.
    pub fn handle(&mut self, elapsed_s: f64, gravities: &[Option<Vec3>]) -> Option<Vec<Frame>> {
        let unheard = gravities.iter().position(|it| it.is_none_or(|gravity| gravity.norm() < 0.5));
        let ups: Vec<Vec3> = gravities.iter().map(|gravity| gravity.unwrap_or_default()).collect();
        let apart_deg = |others: &[Vec3]| -> Vec<f64> {
            ups.iter().zip(others).map(|(up, other)| up.angle(other).to_degrees()).collect()
        };
        let too_little = apart_deg(&self.before).iter().position(|&apart| apart < LEAST_BOW_DEG);
        let strayed =
            self.anchors.is_empty() || apart_deg(&self.anchors).iter().any(|&apart| apart > STRAY_DEG);
        self.hindrance = unheard.map(Hindrance::Unheard).or(too_little.map(Hindrance::TooLittle));
        if self.hindrance.is_some() || strayed {
            (self.held_s, self.sums, self.anchors) = (0.0, vec![Vec3::zeros(); ups.len()], ups.clone());
        }
        if self.hindrance.is_some() {
            self.anchors.clear();
        }
        self.held_s += elapsed_s;
        if self.hindrance.is_some() || self.held_s < SETTLE_S {
            self.hindrance.get_or_insert(Hindrance::Moving);
            return None;
        }
        self.sums.iter_mut().zip(&ups).for_each(|(sum, up)| *sum += up);
        if self.share_done() < 1.0 {
            return None;
        }
        let hold = match self.hold {
            Hold::Upright => Hold::Bow,
            Hold::Bow => Hold::Neutral,
            Hold::Neutral => {
                return self
                    .sums
                    .iter()
                    .zip(&self.before)
                    .map(|(up, bowed)| Frame::from_poses(up, bowed))
                    .collect();
            }
        };
        *self = Self { hold, before: std::mem::take(&mut self.sums), ..Self::default() };
        None
    }
}
