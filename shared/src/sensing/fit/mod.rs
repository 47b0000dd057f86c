//! Keeps a calibration true while the patch is worn.
//!
//! `trim` learns the sensor's own errors, `flip` notices a patch worn upside down, and `slip` follows
//! one that has moved. A [`Calibration`] always holds what the untrimmed sensor reads, so it means the
//! same before and after anything is learnt.

mod flip;
mod slip;
mod stretch;
#[cfg(test)]
mod tests;
mod trim;

use nalgebra::Matrix3;

use self::flip::FlipWatch;
use self::slip::SlipTracker;
use self::trim::Trim;
use super::features::Features;
use crate::calibration::{Body, Calibration};
use crate::signal::Vec3;

/// The cosine of 25°. What was made of the wearer with the patch further out than this is void.
const FAR: f32 = 0.906;

/// How the patch has moved, in the body's axes as they were.
#[derive(Debug, Clone, Copy)]
pub struct Move(Matrix3<f32>);

impl Move {
    pub fn is_far(&self) -> bool {
        self.0[(1, 1)] < FAR
    }
}

#[derive(Debug, Clone, Default)]
pub struct Fit {
    pub trim: Trim,
    flip: FlipWatch,
    slip: SlipTracker,
}

impl Fit {
    /// For a new calibration. What is known of the sensor itself stays.
    pub fn start_afresh(&mut self) {
        (self.flip, self.slip) = Default::default();
    }

    /// The patch may have been taken off.
    pub fn interrupt(&mut self) {
        self.flip = FlipWatch::default();
    }

    /// Takes a trimmed tick. After any answer, [`Self::body`] has changed.
    pub fn handle(&mut self, accel_g: &Vec3, features: &Features, body: &Body) -> Option<Move> {
        if self.flip.handle(accel_g, features, body) {
            self.slip.start_after_far_move();
            return Some(Move(Matrix3::new(-1.0, 0.0, 0.0, 0.0, -1.0, 0.0, 0.0, 0.0, 1.0)));
        }
        self.slip.handle(accel_g, features, body).map(Move)
    }

    /// The body's axes for trimmed ticks.
    pub fn body(&self, calibration: &Calibration) -> Body {
        let mut body = self.trimmed(calibration).body();
        body.stand = body.stand.or(self.slip.learnt_walk());
        body
    }

    pub fn moved(&self, calibration: &Calibration, by: &Move) -> Calibration {
        self.untrimmed(&self.trimmed(calibration).turned(&by.0))
    }

    /// `up` is the direction that the untrimmed sensor reads in the good pose.
    pub fn realigned(&self, calibration: &Calibration, up: &Vec3, seated: bool) -> Calibration {
        self.untrimmed(&self.trimmed(calibration).realigned(&self.trim.true_pose(up), seated))
    }

    fn trimmed(&self, calibration: &Calibration) -> Calibration {
        calibration.mapped(&|pose| self.trim.true_pose(&pose))
    }

    fn untrimmed(&self, calibration: &Calibration) -> Calibration {
        calibration.mapped(&|pose| self.trim.raw_g(&pose))
    }
}
