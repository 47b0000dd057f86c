//! Names what the wearer is doing, by the chosen model.

use super::arbiter::Arbiter;
use super::features::Features;
use super::model::Model;
use super::seat::SeatTracker;
use super::tilt;
use crate::calibration::Body;
use crate::reading::{Activity, Event};
use crate::signal::{Vec3, ticks};
use crate::statistics::{Point, Scores, Tables};

/// The cosine of the angle from upright, and the sine of the side lean. Lying begins at 69°, or 52° to
/// the side, and ends 10° to 13° sooner. The patent's 60° takes in people who sit far back, and misses some
/// who lie on their side.
const LIE_DOWN: (f32, f32) = (0.36, 0.79);
const GET_UP: (f32, f32) = (0.56, 0.67);
/// The same for someone half on their side and half on their back: 55° from upright, 30° of it sideways.
const ROLL_DOWN: (f32, f32) = (0.57, 0.5);
const ROLL_UP: (f32, f32) = (0.66, 0.42);
/// The cosine of 20°. A few beats with the trunk bent further are a move into a chair, not a walk.
const SETTING_OFF: f32 = 0.94;
/// The sine of 45°. Face down is also how people tie a shoe, so it is lying only once it lasts.
const FACE_DOWN: f32 = -0.71;
const FACE_DOWN_HOLD: u32 = ticks(6.0);
/// From each cadence up, the vigour at which running begins. A soft jog is quick, and a hard walk is not.
const RUNNING: [(u8, f32); 3] = [(144, 0.31), (132, 0.49), (0, 0.62)];
/// A run under way lowers that by this much.
const KEEP_RUNNING_G: f32 = 0.05;
/// The statistics move it by this much either way at most, when the log of their odds reaches `SURE_LEAD`.
const STATISTICS_G: f32 = 0.06;
const SURE_LEAD: f32 = 15.0;
/// Softer steps are never running, so the arbiter spares itself the statistics.
const MAYBE_RUN_G: f32 = 0.2;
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
    arbiter: Arbiter,
    scores: Scores,
    /// The latest tick, as the statistical model sees it.
    pub point: Option<Point>,
}

impl Recogniser {
    pub fn new(seat: SeatTracker) -> Self {
        Self {
            seat,
            activity: Activity::Unknown,
            learnt_stand: Vec3::y(),
            after_walk_ticks: 0,
            level_ticks: 0,
            arbiter: Arbiter::default(),
            scores: Scores::default(),
            point: None,
        }
    }

    /// Drops any jump, squat or exercise under way.
    pub fn forget_moves(&mut self) {
        (self.arbiter, self.point) = (Arbiter::default(), None);
    }

    /// The way up when the wearer stands well.
    pub fn stand(&self, body: &Body) -> Vec3 {
        body.stand.unwrap_or(self.learnt_stand)
    }

    pub fn handle(
        &mut self,
        model: Model,
        tables: &Tables,
        features: &Features,
        body: &Body,
    ) -> (Activity, Option<Event>) {
        let up = &features.steady_up;
        let point = Point::after(self.point, &features.accel_g);
        self.point = Some(point);
        if model == Model::Statistical || model == Model::Arbiter && features.vigour_g > MAYBE_RUN_G {
            self.scores.handle(point, tables);
        } else {
            self.scores = Scores::default();
        }
        let outright = match model {
            Model::Tilt => Some(tilt::activity(up, &self.stand(body))),
            Model::Statistical => Some(self.scores.best()),
            Model::Rules | Model::Library | Model::Arbiter => None,
        };
        if let Some(activity) = outright {
            self.activity = activity;
            return (activity, None);
        }
        let level = if model == Model::Arbiter { self.is_level(up) } else { tilt::is_level(up) };
        self.level_ticks = if level { self.level_ticks.saturating_add(1) } else { 0 };
        let from_upright = !matches!(self.activity, Activity::Lying | Activity::Unknown);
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
        if model == Model::Arbiter {
            self.activity = self.arbiter.handle(features, self.activity);
        }
        self.learn_stand(features);
        (self.activity, event)
    }

    fn is_level(&self, up: &Vec3) -> bool {
        let (flat, rolled) =
            if self.activity == Activity::Lying { (GET_UP, ROLL_UP) } else { (LIE_DOWN, ROLL_DOWN) };
        up.y < flat.0 || up.x.abs() > flat.1 || up.y < rolled.0 && up.x.abs() > rolled.1
    }

    fn gait(&self, features: &Features) -> Activity {
        let (_, hard_g) =
            RUNNING.into_iter().find(|&(spm, _)| features.cadence_spm >= spm).unwrap_or_default();
        let kept_g = if self.activity == Activity::Running { KEEP_RUNNING_G } else { 0.0 };
        let belief = (self.scores.lead(Activity::Running, Activity::Walking) / SURE_LEAD).clamp(-1.0, 1.0);
        let running = features.vigour_g > hard_g - kept_g - STATISTICS_G * belief;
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
