//! The poses that the simulated person holds, and the moves between them.

use std::f32::consts::PI;

use super::action::Action;

/// How the trunk is held and carried.
#[derive(Debug, Clone, Copy)]
pub struct Pose {
    /// Positive forward.
    pub tilt_deg: f32,
    /// Of the patch above the floor.
    pub height_m: f32,
    /// How hard each step throws the trunk up and down.
    pub bounce_g: f32,
    pub step_hz: f32,
}

impl Pose {
    /// A slouch rounds the whole back forward, so it shows wherever the patch is worn.
    pub fn of(action: Action) -> Self {
        let (tilt_deg, height_m, bounce_g, step_hz) = match action {
            Action::SitTall => (-4.0, 0.62, 0.0, 1.8),
            Action::Slouch => (18.0, 0.60, 0.0, 1.8),
            Action::LeanBack => (-26.0, 0.60, 0.0, 1.8),
            Action::Stand => (0.0, 1.04, 0.0, 1.8),
            Action::Walk => (1.0, 1.04, 0.25, 1.8),
            Action::Run => (7.0, 1.04, 0.85, 2.7),
            Action::LieDown => (-87.0, 0.52, 0.0, 1.8),
        };
        Self { tilt_deg, height_m, bounce_g, step_hz }
    }
}

fn on_feet(action: Action) -> bool {
    matches!(action, Action::Stand | Action::Walk | Action::Run)
}

/// One smooth move between neighbouring poses.
#[derive(Debug, Clone, Copy)]
pub struct Move {
    from: Action,
    pub to: Action,
    pub duration_s: f32,
    /// The bow that keeps the weight over the feet on the way into or out of a chair.
    bow_deg: f32,
}

impl Move {
    /// The next move on the way to `goal`. Nobody gets from a bed to a run without sitting and standing.
    pub fn towards(from: Action, goal: Action) -> Self {
        let to = match (from, goal) {
            (Action::Run, _) if !on_feet(goal) => Action::Walk,
            (Action::Walk, _) if !on_feet(goal) => Action::Stand,
            (Action::Stand, Action::LieDown) => Action::SitTall,
            (Action::LieDown, _) if on_feet(goal) => Action::SitTall,
            _ if !on_feet(from) && on_feet(goal) => Action::Stand,
            _ => goal,
        };
        let (duration_s, bow_deg) = match (from, to) {
            _ if on_feet(from) != on_feet(to) => (1.8, 26.0),
            (Action::LieDown, _) | (_, Action::LieDown) => (2.2, 0.0),
            _ => (1.0, 0.0),
        };
        Self { from, to, duration_s, bow_deg }
    }

    /// The pose `time_s` into the move, and the upward acceleration in m/s².
    pub fn at(&self, time_s: f32) -> (Pose, f32) {
        let (from, to) = (Pose::of(self.from), Pose::of(self.to));
        let t = (time_s / self.duration_s).min(1.0);
        // The minimum-jerk curve, which people's reaching and rising follow closely.
        let share = t.powi(3) * (10.0 - 15.0 * t + 6.0 * t * t);
        let curvature = 60.0 * t * (1.0 - t) * (1.0 - 2.0 * t) / self.duration_s.powi(2);
        let blend = |from: f32, to: f32| from + (to - from) * share;
        let pose = Pose {
            tilt_deg: blend(from.tilt_deg, to.tilt_deg) + self.bow_deg * (PI * t).sin().powi(2),
            height_m: blend(from.height_m, to.height_m),
            bounce_g: blend(from.bounce_g, to.bounce_g),
            step_hz: blend(from.step_hz, to.step_hz),
        };
        (pose, (to.height_m - from.height_m) * curvature)
    }
}
