//! Weighs whether a rise or a drop was the wearer getting out of a chair or into one.

use super::super::features::Features;
use super::super::height::Shift;
use crate::calibration::{Body, Placement};
use crate::signal::{Vec3, angle_deg};
use crate::transitions::Likeness;

/// The share of a change of height that the tracker reports.
const ANSWER_SHARE: f32 = 0.5;
/// Ending up more reclined speaks for sitting down, and less for standing up, by this much at most.
const RECLINE_M: f32 = 0.06;
const RECLINE_FULL_DEG: f32 = 15.0;
/// A chair gives 0.1 to 0.25 m. More is no likelier to be one, as jumps and stairs give more.
const FULL_M: f32 = 0.2;
/// What the distances to the nearest chair and to the nearest other movement count for.
const UNLIKE_CHAIR_M: f32 = 0.7;
const UNLIKE_OTHER_M: f32 = 0.25;
const ENOUGH_M: f32 = 0.02;
/// Most walks end at a chair, so a drop this clear on arriving is one whatever the library says. The library
/// holds no sit-down that ends bent over a desk.
const ARRIVAL_M: f32 = 0.11;
/// A movement this near to one of the wearer's own is very likely the same again.
const OWN_MATCH: f32 = 0.06;
const OWN_MATCH_M: f32 = 0.1;
/// Nobody gets into or out of a chair with a rigid trunk. Lifts and stairs move it with none.
const MIN_SWING_DEG: f32 = 7.0;
/// The end of a flight of stairs looks like a shift, so just after walking the trunk must swing further.
const AFTER_WALK_SWING_DEG: f32 = 14.0;
/// The sine of 40°. Someone who drops and stays bent further than this is reaching for the floor.
const STOOPED: f32 = 0.64;
/// Someone who has sat down bounces less than this.
const LANDED_G: f32 = 0.2;
/// Nobody stands this far back or to the side for long.
const RECLINED_DEG: f32 = 25.0;
const NEAR_STANDING_DEG: f32 = 15.0;
/// Sitting up from lying is a rise too.
const AFTER_LYING_SHIFT_M: f32 = 0.15;

/// The wearer at one tick.
#[derive(Debug, Clone, Copy)]
pub struct Scene<'a> {
    pub features: &'a Features,
    pub body: &'a Body,
    /// The way up when this wearer stands.
    pub stand: &'a Vec3,
    pub after_walk: bool,
    pub just_arrived: bool,
    pub after_lying: bool,
}

impl Scene<'_> {
    /// Whether the wearer could have ended `shift` in a chair, or on their feet.
    pub fn allows(&self, shift: &Shift) -> bool {
        let now = &self.features.steady_up;
        let ends_well = if shift.rise_m < 0.0 {
            shift.bounce_g < LANDED_G && now.z > -STOOPED && !self.after_lying
        } else if self.after_lying {
            shift.rise_m > AFTER_LYING_SHIFT_M && self.recline_deg(now) < NEAR_STANDING_DEG
        } else {
            self.recline_deg(now) < RECLINED_DEG
        };
        ends_well && shift.swing_deg >= if self.after_walk { AFTER_WALK_SWING_DEG } else { MIN_SWING_DEG }
    }

    /// How strongly the height and the pose speak for a chair.
    pub fn evidence_m(&self, shift: &Shift) -> f32 {
        let (before, now) = (&shift.up_before, &self.features.steady_up);
        // A patch high on the back also rises when the wearer merely straightens up.
        let hips_rise_m =
            shift.rise_m - ANSWER_SHARE * above_hips_m(self.body.placement) * (now.y - before.y);
        let reclining = (self.recline_deg(now) - self.recline_deg(before)) / RECLINE_FULL_DEG;
        (hips_rise_m - RECLINE_M * reclining.clamp(-1.0, 1.0)) * shift.rise_m.signum()
    }

    /// `all` and `own` say how like the whole library, and the wearer's part of it, the shift is.
    pub fn is_chair(&self, shift: &Shift, all: Likeness, own: Likeness) -> bool {
        if own.to_other < OWN_MATCH.min(own.to_event) {
            return false;
        }
        let library_m = UNLIKE_OTHER_M * all.to_other - UNLIKE_CHAIR_M * all.to_event;
        let own_m = if own.to_event < OWN_MATCH { OWN_MATCH_M } else { 0.0 };
        let evidence_m = self.evidence_m(shift);
        self.just_arrived && shift.rise_m < 0.0 && evidence_m > ARRIVAL_M
            || evidence_m.min(FULL_M) + library_m + own_m > ENOUGH_M
    }

    /// Whether the wearer rests in a pose that nobody stands in.
    pub fn is_reclining(&self) -> bool {
        let up = &self.features.steady_up;
        self.features.still && self.recline_deg(up) > RECLINED_DEG && up.z > -STOOPED
    }

    /// With nothing else to go on, sitting is likelier, unless this is just how the wearer stands.
    pub fn looks_standing(&self, up: &Vec3) -> bool {
        let Self { body, stand, .. } = self;
        let nearer = |pose: Vec3| pose.dot(up) > stand.dot(up);
        (body.up_from_walking || body.stand.is_some())
            && angle_deg(up, stand) < NEAR_STANDING_DEG
            && !body.sit.is_some_and(nearer)
            && !body.slouch.is_some_and(nearer)
    }

    /// How far back and to the side of standing the trunk is. People lean forward in either state.
    fn recline_deg(&self, up: &Vec3) -> f32 {
        let (side, back) = (up.x - self.stand.x, (up.z - self.stand.z).max(0.0));
        libm::sqrtf(side * side + back * back).to_degrees()
    }
}

fn above_hips_m(placement: Placement) -> f32 {
    match placement {
        Placement::LowerBack | Placement::Wheelchair => 0.1,
        Placement::MidBack => 0.25,
        Placement::UpperBack | Placement::Chest => 0.4,
        Placement::Neck => 0.5,
    }
}
