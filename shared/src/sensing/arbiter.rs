//! What the arbiter adds to the tilt, the steps and the seat.

use super::features::Features;
use super::jump::JumpDetector;
use super::squat::SquatDetector;
use super::sway::SwayDetector;
use crate::reading::Activity;

/// Watches for the states that the patent's models cannot name well.
#[derive(Debug, Clone, Default)]
pub struct Arbiter {
    jump: JumpDetector,
    squat: SquatDetector,
    sway: SwayDetector,
}

impl Arbiter {
    /// The final word, given the `plain` state that the tilt, the steps and the seat suggest.
    pub fn handle(&mut self, features: &Features, plain: Activity) -> Activity {
        let jumping = self.jump.handle(features, plain == Activity::Running);
        let squatting = self.squat.handle(features, matches!(plain, Activity::Standing | Activity::Walking));
        let swaying = self.sway.handle(features);
        match plain {
            Activity::Lying => plain,
            _ if jumping => Activity::Jumping,
            _ if swaying && features.cadence_spm == 0 => Activity::Other,
            _ if squatting => Activity::Squatting,
            _ => plain,
        }
    }
}
