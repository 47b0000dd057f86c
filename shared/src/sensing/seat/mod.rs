//! Tells sitting from standing. A still trunk looks the same in both, so this follows how it got there.

mod extrema;
mod recall;
mod trace;

use self::extrema::ExtremaQueue;
use self::recall::Recall;
use self::trace::Trace;
use super::features::Features;
use super::height::{HeightTracker, Shift};
use crate::calibration::{Body, Placement};
use crate::reading::Event;
use crate::signal::{Vec3, angle_deg, ticks};
use crate::transitions::{Library, Likeness, Movement, Shape, Tailoring};

/// A chair gives the height tracker 0.1 to 0.25 m.
const SHIFT_M: f32 = 0.09;
/// The share of a change of height that the tracker reports.
const ANSWER_SHARE: f32 = 0.5;
/// Ending up more reclined speaks for sitting down, and less for standing up, by this much at most.
const RECLINE_M: f32 = 0.06;
const RECLINE_FULL_DEG: f32 = 15.0;
/// Nobody gets into or out of a chair with a rigid trunk. Lifts and stairs move it with none.
const MIN_SWING_DEG: f32 = 7.0;
/// The tracker echoes each shift with a smaller one the other way.
const ECHO: u32 = ticks(2.5);
const ECHO_SHARE: f32 = 0.85;
/// The sine of 40°. Someone who drops and stays bent further than this is reaching for the floor.
const STOOPED: f32 = 0.64;
/// The cosine of 53°. Someone who drops and keeps going back is lying down.
const LYING_BACK: f32 = 0.6;
/// Someone who has sat down bounces less than this.
const LANDED_G: f32 = 0.2;
/// Nobody stands this far back or to the side for long.
const RECLINED_DEG: f32 = 20.0;
const NEAR_STANDING_DEG: f32 = 15.0;
/// Longer than the height tracker takes, so that it gets to speak first.
const POSE_HOLD: u32 = ticks(2.4);
/// Sitting up from lying is a rise too, and getting out of bed is not getting out of a chair.
const AFTER_LYING: u32 = ticks(5.0);
const AFTER_LYING_SHIFT_M: f32 = 0.15;
/// The end of a flight of stairs looks like a shift, so just after walking the trunk must swing further.
const AFTER_WALK: u32 = ticks(2.5);
const AFTER_WALK_SWING_DEG: f32 = 14.0;

/// The library names a movement only if it is this near to a template.
const MATCH: f32 = 0.25;

/// How sitting down and standing up are found. With each, walking means standing and lying means sitting.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum SeatMethod {
    /// The patent's rules over a queue of extrema.
    Rules,
    /// The patent's library of transitions, compared at half, normal and double speed.
    Library,
    /// The change of height, weighed with the pose and the library. It measures best.
    #[default]
    Combined,
}

#[derive(Debug, Clone, Default)]
pub struct SeatTracker {
    pub tailoring: Tailoring,
    /// The latest, until it is taken.
    pub movement: Option<Movement>,
    recall: Recall,
    up: Vec3,
    method: SeatMethod,
    extrema: ExtremaQueue,
    trace: Trace,
    height: HeightTracker,
    /// `None` until the first tick.
    seated: Option<bool>,
    /// Only the pose spoke for this state, so the pose may take it back.
    guessed: bool,
    /// A walk or a chair has been seen, so the patch is known to be on someone.
    has_been_sure: bool,
    contrary_ticks: u32,
    after_lying_ticks: u32,
    after_walk_ticks: u32,
    echo_ticks: u32,
    last_rise_m: f32,
}

impl SeatTracker {
    pub fn is_seated(&self) -> bool {
        self.seated == Some(true)
    }

    pub fn set_method(&mut self, method: SeatMethod) {
        self.method = method;
    }

    pub fn assume_seated(&mut self) {
        self.forget();
        (self.seated, self.has_been_sure) = (Some(true), true);
    }

    /// Forgets the wearer's state, but not the method or the tailoring.
    pub fn forget(&mut self) {
        *self =
            Self { method: self.method, tailoring: core::mem::take(&mut self.tailoring), ..Self::default() };
    }

    /// Forgets the recent motion, but not whether the wearer sits.
    pub fn interrupt(&mut self) {
        *self = Self {
            method: self.method,
            tailoring: core::mem::take(&mut self.tailoring),
            seated: self.seated,
            guessed: self.guessed,
            has_been_sure: self.has_been_sure,
            ..Self::default()
        };
    }

    /// The tailoring with what there is to learn if the wearer is really `seated`, or really not.
    pub fn tailoring_if(&self, seated: bool) -> Tailoring {
        let mut tailoring = self.tailoring.clone();
        if seated != self.is_seated() {
            tailoring.learn_pose(seated, &self.up);
            if let Some(template) = self.recall.blame(seated) {
                tailoring.learn(template);
            }
        }
        tailoring
    }

    pub fn correct(&mut self, seated: bool) {
        self.set(seated, false);
    }

    /// `stand` is the way up when this wearer stands.
    pub fn handle(&mut self, features: &Features, lying: bool, body: &Body, stand: &Vec3) -> Option<Event> {
        self.up = features.steady_up;
        self.recall.tick();
        let block = self.height.gather(features);
        let ruled =
            block.filter(|_| self.method == SeatMethod::Rules).and_then(|block| self.extrema.handle(&block));
        let shift = block.filter(|_| self.method != SeatMethod::Rules).and_then(|block| {
            self.trace.push(&block);
            self.height.handle(block)
        });
        self.after_lying_ticks = self.after_lying_ticks.saturating_sub(1);
        self.after_walk_ticks = self.after_walk_ticks.saturating_sub(1);
        self.echo_ticks = self.echo_ticks.saturating_sub(1);
        if lying {
            // A patch that starts out level may be in a hand, on its way to someone who stands.
            (self.seated, self.guessed) = (Some(true), !self.has_been_sure);
            self.after_lying_ticks = AFTER_LYING;
            return None;
        }

        let Some(seated) = self.seated else {
            let own = self.tailoring.is_seated_at(&features.up);
            (self.seated, self.guessed) = (own.or(Some(!looks_standing(&features.up, body, stand))), true);
            return None;
        };
        // Correcting a guess is no event: the wearer did nothing.
        let guessed = self.guessed;
        if features.striding {
            self.after_walk_ticks = AFTER_WALK;
            return self.set(false, false).filter(|_| !guessed);
        }
        let seen = shift.map(|shift| (shift, self.trace.shapes(&shift)));
        let movement = seen.map(|(shift, [shape, ..])| Movement { rise_m: shift.rise_m, shape });
        self.movement = movement.or(self.movement);
        if let Some(movement) = movement.filter(|movement| (movement.rise_m > 0.0) == seated) {
            self.recall.pass_over(movement);
        }
        if self.method != SeatMethod::Combined {
            let event = ruled.or_else(|| seen.and_then(|(shift, shapes)| self.look_up(&shift, &shapes)))?;
            return self.set(event == Event::SitDown, false);
        }
        if let Some(shift) = shift.filter(|shift| self.is_chair(shift, features, body, stand)) {
            // Just after a walk, a rise is itself the echo that comes before sitting down.
            if shift.rise_m < 0.0 || self.after_walk_ticks == 0 {
                (self.echo_ticks, self.last_rise_m) = (ECHO, shift.rise_m);
            }
            let event = self.set(shift.rise_m < 0.0, false);
            if let Some(movement) = movement.filter(|_| self.is_seated() != seated) {
                self.recall = Recall::caused_by(movement);
            }
            return event;
        }
        let up = &features.steady_up;
        let contrary = if let Some(own) = self.tailoring.is_seated_at(up) {
            self.guessed && own != seated
        } else if seated {
            self.guessed && looks_standing(up, body, stand)
        } else {
            features.still && recline_deg(up, stand) > RECLINED_DEG && up.z > -STOOPED
        };
        self.contrary_ticks = if contrary { self.contrary_ticks + 1 } else { 0 };
        if self.contrary_ticks >= POSE_HOLD { self.set(!seated, true).filter(|_| !guessed) } else { None }
    }

    fn look_up(&self, shift: &Shift, shapes: &[Shape]) -> Option<Event> {
        let event = if shift.rise_m < 0.0 { Event::SitDown } else { Event::StandUp };
        let likeness =
            Likeness::of(shapes, event, Library::SHIPPED.templates().chain(self.tailoring.templates()));
        (likeness.to_event < likeness.to_other.min(MATCH)).then_some(event)
    }

    fn set(&mut self, seated: bool, guessed: bool) -> Option<Event> {
        let changed = self.seated.replace(seated) != Some(seated);
        (self.guessed, self.contrary_ticks) = (guessed, 0);
        self.has_been_sure |= !guessed;
        if changed {
            self.recall = Recall::default();
        }
        let event = if seated { Event::SitDown } else { Event::StandUp };
        (changed && self.after_lying_ticks == 0).then_some(event)
    }

    /// Whether `shift` is the wearer getting into or out of a chair.
    fn is_chair(&self, shift: &Shift, features: &Features, body: &Body, stand: &Vec3) -> bool {
        let (before, now) = (&shift.up_before, &features.steady_up);
        let echo = self.echo_ticks > 0 && shift.rise_m.abs() < ECHO_SHARE * self.last_rise_m.abs();
        let min_swing_deg = if self.after_walk_ticks > 0 { AFTER_WALK_SWING_DEG } else { MIN_SWING_DEG };
        if echo || shift.swing_deg < min_swing_deg {
            return false;
        }
        // A patch high on the back also rises when the wearer merely straightens up.
        let hips_rise_m = shift.rise_m - ANSWER_SHARE * above_hips_m(body.placement) * (now.y - before.y);
        let reclining = (recline_deg(now, stand) - recline_deg(before, stand)) / RECLINE_FULL_DEG;
        let evidence_m = hips_rise_m - RECLINE_M * reclining.clamp(-1.0, 1.0);
        if shift.rise_m < 0.0 {
            let landed = shift.bounce_g < LANDED_G && now.z > -STOOPED && features.up.y > LYING_BACK;
            evidence_m < -SHIFT_M && landed && self.after_lying_ticks == 0
        } else if self.after_lying_ticks > 0 {
            shift.rise_m > AFTER_LYING_SHIFT_M && recline_deg(now, stand) < NEAR_STANDING_DEG
        } else {
            evidence_m > SHIFT_M && recline_deg(now, stand) < RECLINED_DEG
        }
    }
}

fn above_hips_m(placement: Placement) -> f32 {
    match placement {
        Placement::LowerBack => 0.1,
        Placement::MidBack => 0.25,
        Placement::UpperBack | Placement::Chest => 0.4,
        Placement::Neck => 0.5,
    }
}

/// How far back and to the side of standing the trunk is. People lean forward in either state.
fn recline_deg(up: &Vec3, stand: &Vec3) -> f32 {
    let (side, back) = (up.x - stand.x, (up.z - stand.z).max(0.0));
    libm::sqrtf(side * side + back * back).to_degrees()
}

/// With nothing else to go on, sitting is likelier, unless this is just how the wearer stands.
fn looks_standing(up: &Vec3, body: &Body, stand: &Vec3) -> bool {
    let nearer = |pose: Vec3| pose.dot(up) > stand.dot(up);
    (body.up_from_walking || body.stand.is_some())
        && angle_deg(up, stand) < NEAR_STANDING_DEG
        && !body.sit.is_some_and(nearer)
        && !body.slouch.is_some_and(nearer)
}
