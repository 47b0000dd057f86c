//! Names what the wearer is doing, by rules.

use super::features::Features;
use super::model::Model;
use super::seat::SeatTracker;
use super::tilt;
use crate::calibration::Body;
use crate::reading::{Activity, Event};
use crate::signal::{Vec3, ticks};

/// The cosine of the angle from upright, and the sine of the side lean. Lying begins at 69°, or 52° to
/// the side, and ends 10° to 13° sooner. The patent's 60° takes in people who sit far back, and misses some
/// who lie on their side.
const LIE_DOWN: (f32, f32) = (0.36, 0.79);
const GET_UP: (f32, f32) = (0.56, 0.67);
/// The cosine of 20°. A few beats with the trunk bent further are a move into a chair, not a walk.
const SETTING_OFF: f32 = 0.94;
/// The sine of 45°. Face down is also how people tie a shoe, so it is lying only once it lasts.
const FACE_DOWN: f32 = -0.71;
const FACE_DOWN_HOLD: u32 = ticks(6.0);
/// Running is both quick and hard. Going down stairs can be either.
const RUN_SPM: u8 = 132;
const RUN_G: f32 = 0.44;
const KEEP_RUNNING_G: f32 = 0.38;
const SURELY_RUN_G: f32 = 0.62;
/// How someone stands is learnt in this long after a walk, and within 8° of how they walk.
const AFTER_WALK: u32 = ticks(4.0);
const NEAR_WALK: f32 = 0.990;
const STAND_LEARNING: f32 = 0.01;

#[derive(Debug, Clone)]
pub struct Recogniser {
    pub seat: SeatTracker,
    activity: Activity,
    /// Not everyone stands quite as they walk.
    learnt_stand: Vec3,
    after_walk_ticks: u32,
    level_ticks: u32,
}

impl Recogniser {
    pub fn new(seat: SeatTracker) -> Self {
        Self {
            seat,
            activity: Activity::Unknown,
            learnt_stand: Vec3::y(),
            after_walk_ticks: 0,
            level_ticks: 0,
        }
    }

    /// The way up when the wearer stands well.
    pub fn stand(&self, body: &Body) -> Vec3 {
        body.stand.unwrap_or(self.learnt_stand)
    }

    pub fn handle(&mut self, model: Model, features: &Features, body: &Body) -> (Activity, Option<Event>) {
        let up = &features.steady_up;
        if model == Model::Tilt {
            self.activity = tilt::activity(up, &self.stand(body));
            return (self.activity, None);
        }
        let (upright, sideways) = if self.activity == Activity::Lying { GET_UP } else { LIE_DOWN };
        let level = up.y < upright || up.x.abs() > sideways;
        self.level_ticks = if level { self.level_ticks.saturating_add(1) } else { 0 };
        let from_upright = matches!(
            self.activity,
            Activity::Standing | Activity::Sitting | Activity::Walking | Activity::Running
        );
        let stooping = from_upright && up.z < FACE_DOWN && self.level_ticks < FACE_DOWN_HOLD;
        let lying = level && !stooping;
        let event = self.seat.handle(features, lying, body, &self.stand(body));
        self.activity = if lying {
            Activity::Lying
        } else if self.seat.is_seated() {
            Activity::Sitting
        } else if features.cadence_spm > 0 {
            self.gait(features)
        } else if features.setting_off && up.y > SETTING_OFF {
            Activity::Walking
        } else {
            Activity::Standing
        };
        self.learn_stand(features);
        (self.activity, event)
    }

    fn gait(&self, features: &Features) -> Activity {
        let hard_g = if self.activity == Activity::Running { KEEP_RUNNING_G } else { RUN_G };
        let running = features.vigour_g > if features.cadence_spm >= RUN_SPM { hard_g } else { SURELY_RUN_G };
        if running { Activity::Running } else { Activity::Walking }
    }

    fn learn_stand(&mut self, features: &Features) {
        self.after_walk_ticks =
            if features.cadence_spm > 0 { AFTER_WALK } else { self.after_walk_ticks.saturating_sub(1) };
        let pausing = self.after_walk_ticks > 0 && self.activity == Activity::Standing && features.still;
        if pausing && features.steady_up.y > NEAR_WALK {
            self.learnt_stand += (features.steady_up - self.learnt_stand) * STAND_LEARNING;
        }
    }
}
