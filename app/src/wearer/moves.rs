//! The poses that the simulated person holds, and the moves between them.

use std::f32::consts::PI;

use super::action::Action;

const FALLING_S: f32 = 0.7;

/// How the trunk is held and carried.
#[derive(Debug, Clone, Copy)]
pub struct Pose {
    /// At T12. Forward and right are positive.
    pub tilt_deg: f32,
    pub lumbar_deg: f32,
    pub thoracic_deg: f32,
    /// At the top of the back.
    pub side_deg: f32,
    pub twist_deg: f32,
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
            Action::Fall => (86.0, 0.2, 0.0, 1.8),
            Action::Bow => (52.0, 1.04, 0.0, 1.8),
            Action::BendBack => (-16.0, 1.04, 0.0, 1.8),
            Action::BendLeft | Action::BendRight | Action::TwistLeft | Action::TwistRight => {
                (0.0, 1.04, 0.0, 1.8)
            }
        };
        let [lumbar_deg, thoracic_deg, side_deg, twist_deg] = match action {
            Action::Slouch => [24.0, 17.0, 0.0, 0.0],
            Action::LeanBack => [4.0, 9.0, 0.0, 0.0],
            Action::Bow => [28.0, 16.0, 0.0, 0.0],
            Action::BendBack => [-13.0, -7.0, 0.0, 0.0],
            Action::BendLeft => [0.0, 0.0, -27.0, 0.0],
            Action::BendRight => [0.0, 0.0, 24.0, 0.0],
            Action::TwistLeft => [0.0, 0.0, 0.0, -38.0],
            Action::TwistRight => [0.0, 0.0, 0.0, 41.0],
            _ => [0.0; 4],
        };
        Self { tilt_deg, lumbar_deg, thoracic_deg, side_deg, twist_deg, height_m, bounce_g, step_hz }
    }
}

fn on_feet(action: Action) -> bool {
    !matches!(action, Action::SitTall | Action::Slouch | Action::LeanBack | Action::LieDown | Action::Fall)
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
            (_, Action::Fall) => goal,
            (Action::Fall, _) => Action::SitTall,
            (Action::Run, _) if !on_feet(goal) => Action::Walk,
            (Action::Walk, _) if !on_feet(goal) => Action::Stand,
            (_, Action::LieDown) if on_feet(from) => Action::SitTall,
            (Action::LieDown, _) if on_feet(goal) => Action::SitTall,
            _ if !on_feet(from) && on_feet(goal) => Action::Stand,
            _ => goal,
        };
        let (duration_s, bow_deg) = match (from, to) {
            (_, Action::Fall) => (FALLING_S + 1.2, 0.0),
            (Action::Fall, _) => (2.5, 0.0),
            _ if on_feet(from) != on_feet(to) => (1.8, 26.0),
            (Action::LieDown, _) | (_, Action::LieDown) => (2.2, 0.0),
            _ => (1.0, 0.0),
        };
        Self { from, to, duration_s, bow_deg }
    }

    /// The pose `time_s` into the move, and the upward acceleration in m/s².
    pub fn at(&self, time_s: f32) -> (Pose, f32) {
        let (from, to) = (Pose::of(self.from), Pose::of(self.to));
        let falls = self.to == Action::Fall;
        let t = (time_s / if falls { FALLING_S } else { self.duration_s }).min(1.0);
        // The minimum-jerk curve, which people's reaching and rising follow closely.
        let share = t.powi(3) * (10.0 - 15.0 * t + 6.0 * t * t);
        let curvature = 60.0 * t * (1.0 - t) * (1.0 - 2.0 * t) / self.duration_s.powi(2);
        let blend = |from: f32, to: f32| from + (to - from) * share;
        let pose = Pose {
            tilt_deg: blend(from.tilt_deg, to.tilt_deg) + self.bow_deg * (PI * t).sin().powi(2),
            lumbar_deg: blend(from.lumbar_deg, to.lumbar_deg),
            thoracic_deg: blend(from.thoracic_deg, to.thoracic_deg),
            side_deg: blend(from.side_deg, to.side_deg),
            twist_deg: blend(from.twist_deg, to.twist_deg),
            height_m: blend(from.height_m, to.height_m),
            bounce_g: blend(from.bounce_g, to.bounce_g),
            step_hz: blend(from.step_hz, to.step_hz),
        };
        (pose, if falls { lift_in_a_fall_m_s2(time_s) } else { (to.height_m - from.height_m) * curvature })
    }
}

/// The body is partly held up on the way down, and then lands and bounces.
fn lift_in_a_fall_m_s2(time_s: f32) -> f32 {
    let landed_s = time_s - FALLING_S;
    if landed_s < 0.0 {
        -5.5 * time_s / FALLING_S
    } else {
        30.0 * (-landed_s / 0.16).exp() * (20.0 * landed_s).cos().max(-0.4)
    }
}
