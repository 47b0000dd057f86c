//! Moves the character smoothly toward its subject, and knows when it has arrived.

use std::f32::consts::{PI, TAU};

use super::pose::{Mood, Pose, Stance, Subject};

/// The time constant of each of the two stages of easing. A change of stance takes about half a second.
const EASING_S: f32 = 0.1;
/// Colour and face turn in this time, as they carry the verdict.
const TURN_S: f32 = 0.1;
/// Nearer than this, the rest of a movement cannot be seen.
const ARRIVED_DEG: f32 = 0.2;
/// A nudge this small is not worth animating.
const NUDGE_DEG: f32 = 1.5;
/// After a pause in painting, motion starts from its beginning.
const LONGEST_FRAME_S: f32 = 0.1;

#[derive(Debug, Clone, Default)]
pub struct Avatar {
    pub(super) pose: Pose,
    /// Runs ahead of `pose`, so that motion starts gently as well as ending gently.
    lead: Pose,
    pub(super) stride_rad: f32,
    /// How green and how orange the character is, each from 0 to 1.
    pub(super) good: f32,
    pub(super) poor: f32,
    moving: bool,
    advanced_at_s: Option<f64>,
}

impl Avatar {
    /// The character already in the subject's pose.
    pub fn posed(subject: &Subject) -> Self {
        let pose = Pose::of(subject);
        let [good, poor] = [Mood::Good, Mood::Poor].map(|mood| f32::from(subject.mood == mood));
        Self { pose, lead: pose, stride_rad: 1.4, good, poor, moving: false, advanced_at_s: None }
    }

    /// Moves on to `now_s`, and says whether another frame is needed.
    pub fn advance(&mut self, subject: &Subject, now_s: f64) -> bool {
        let goal = Self::posed(subject);
        let Some(before_s) = self.advanced_at_s.replace(now_s) else {
            *self = Self { advanced_at_s: Some(now_s), moving: true, ..goal };
            return true;
        };
        let longest_s = if self.moving { LONGEST_FRAME_S } else { 1.0 / 30.0 };
        let elapsed_s = ((now_s - before_s) as f32).clamp(0.0, longest_s);

        let turn = elapsed_s / TURN_S;
        self.good += (goal.good - self.good).clamp(-turn, turn);
        self.poor += (goal.poor - self.poor).clamp(-turn, turn);

        let share = 1.0 - (-elapsed_s / EASING_S).exp();
        self.lead = self.lead.toward(&goal.pose, share);
        self.pose = self.pose.toward(&self.lead, share);
        if self.pose.distance(&goal.pose) < if self.moving { ARRIVED_DEG } else { NUDGE_DEG } {
            (self.pose, self.lead) = (goal.pose, goal.pose);
        }

        let cadence_spm = match subject.stance {
            Stance::Walking | Stance::Running if subject.cadence_spm > 0.0 => subject.cadence_spm,
            Stance::Walking => 105.0,
            Stance::Running => 160.0,
            _ => 0.0,
        };
        self.stride_rad = (self.stride_rad + PI * cadence_spm / 60.0 * elapsed_s) % TAU;

        let turned = (self.good - goal.good).abs() + (self.poor - goal.poor).abs() < 0.001;
        self.moving = cadence_spm > 0.0 || self.pose != goal.pose || !turned;
        self.moving
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Runs at 60 frames a second, and says whether the character still moves.
    fn run(avatar: &mut Avatar, subject: &Subject, seconds: f64) -> bool {
        let start_s = avatar.advanced_at_s.unwrap_or(0.0);
        let frames = 1..=(seconds * 60.0).round() as u32;
        frames.fold(true, |_, frame| avatar.advance(subject, start_s + f64::from(frame) / 60.0))
    }

    #[test]
    fn the_colour_turns_at_once_while_the_body_takes_its_time_and_then_rests() {
        let mut avatar = Avatar::default();
        assert!(!run(&mut avatar, &Subject::new(Stance::Sitting, Mood::Good), 0.1));
        let slouch = Subject::new(Stance::Sitting, Mood::Poor);
        assert!(run(&mut avatar, &slouch, 0.12));
        assert!(avatar.poor > 0.99 && avatar.good < 0.01);
        assert!(avatar.pose.curve < 0.6 * Pose::of(&slouch).curve);
        assert!(!run(&mut avatar, &slouch, 1.2));
        assert_eq!(avatar.pose, Pose::of(&slouch));
    }

    #[test]
    fn the_legs_keep_the_wearers_cadence() {
        let walk = Subject { cadence_spm: 90.0, ..Subject::new(Stance::Walking, Mood::Good) };
        let mut avatar = Avatar::default();
        run(&mut avatar, &walk, 0.1);
        let before_rad = avatar.stride_rad;
        assert!(run(&mut avatar, &walk, 2.0));
        let turned_rad = (avatar.stride_rad - before_rad).rem_euclid(TAU);
        assert!((turned_rad - PI).abs() < 0.01, "three steps end on the other foot");
    }
}
