//! Tells sitting from standing. A still trunk looks the same in both, so this follows how it got there.

mod announcer;
mod chair;
mod extrema;
mod recall;
mod trace;

use self::announcer::Announcer;
use self::chair::Scene;
use self::extrema::ExtremaQueue;
use self::recall::Recall;
use self::trace::Trace;
use super::features::Features;
use super::height::{Block, HeightTracker, Shift};
use crate::calibration::Body;
use crate::reading::Event;
use crate::signal::{Vec3, ticks};
use crate::transitions::{Library, Likeness, Movement, Shape, Tailoring};

/// The tracker echoes each shift with a smaller one the other way.
const ECHO: u32 = ticks(2.5);
const ECHO_SHARE: f32 = 0.85;
const ECHO_SLACK: f32 = 0.02;
/// With this much evidence, the state changes before the shift has peaked. The event still waits for that.
const EARLY_M: f32 = 0.12;
/// Longer than the height tracker takes, so that it gets to speak first.
const POSE_HOLD: u32 = ticks(2.4);
/// Getting out of bed is not getting out of a chair. It takes this long,
const AFTER_LYING: u32 = ticks(5.0);
/// and until this long a walk or a pose only shows where it ended.
const OUT_OF_BED: u32 = ticks(20.0);
const AFTER_WALK: u32 = ticks(2.5);
const ARRIVING: u32 = ticks(5.0);
/// On its own, the library names a movement only if it is this near to a template.
const MATCH: f32 = 0.15;

/// How sitting down and standing up are found. With each, walking means standing and lying means sitting.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum SeatMethod {
    /// The patent's rules over a queue of extrema.
    Rules,
    /// The patent's library of transitions, compared at half, normal and double speed.
    Library,
    /// The change of height, weighed with the pose and the library. It measures best.
    #[default]
    Combined,
}

/// All that a gap in the samples makes stale.
#[derive(Debug, Clone, Default)]
struct Recent {
    extrema: ExtremaQueue,
    trace: Trace,
    height: HeightTracker,
    announcer: Announcer,
    recall: Recall,
    /// A shift that is still growing looks set to change the state.
    changing: bool,
    contrary_ticks: u32,
    out_of_bed_ticks: u32,
    after_walk_ticks: u32,
    echo_ticks: u32,
    last_rise_m: f32,
    /// How far the last shift was from the nearest chair in the library.
    last_unlike: f32,
}

#[derive(Debug, Clone, Default)]
pub struct SeatTracker {
    pub tailoring: Tailoring,
    /// The latest, until it is taken.
    pub movement: Option<Movement>,
    method: SeatMethod,
    recent: Recent,
    up: Vec3,
    /// `None` until the first tick.
    seated: Option<bool>,
    /// Only the pose spoke for this state, so the pose may take it back.
    guessed: bool,
    /// A walk or a chair has been seen, so the patch is known to be on someone.
    has_been_sure: bool,
}

impl SeatTracker {
    pub fn is_seated(&self) -> bool {
        self.seated == Some(!self.recent.changing)
    }

    pub fn set_method(&mut self, method: SeatMethod) {
        self.method = method;
    }

    pub fn assume_seated(&mut self) {
        self.interrupt();
        self.set(true, false);
    }

    /// Forgets the wearer's state, but not the method or the tailoring.
    pub fn forget(&mut self) {
        // Off the body this comes at every tick.
        if self.seated.take().is_some() {
            self.interrupt();
        }
        self.has_been_sure = false;
    }

    /// Forgets the recent motion, but not whether the wearer sits.
    pub fn interrupt(&mut self) {
        self.recent = Recent::default();
    }

    /// The tailoring with what there is to learn if the wearer is really `seated`, or really not.
    pub fn tailoring_if(&self, seated: bool) -> Tailoring {
        let mut tailoring = self.tailoring.clone();
        if self.seated == Some(!seated) {
            tailoring.learn_pose(seated, &self.up);
            if let Some(template) = self.recent.recall.blame(seated) {
                tailoring.learn(template);
            }
        }
        tailoring
    }

    pub fn correct(&mut self, seated: bool) {
        if self.set(seated, false) {
            self.recent.announcer = Announcer::default();
        }
    }

    /// `stand` is the way up when this wearer stands.
    pub fn handle(&mut self, features: &Features, lying: bool, body: &Body, stand: &Vec3) -> Option<Event> {
        self.up = features.steady_up;
        let recent = &mut self.recent;
        recent.recall.tick();
        for ticks in [&mut recent.out_of_bed_ticks, &mut recent.after_walk_ticks, &mut recent.echo_ticks] {
            *ticks = ticks.saturating_sub(1);
        }
        let after_lying = recent.out_of_bed_ticks > OUT_OF_BED - AFTER_LYING;
        let (after_walk, just_arrived) =
            (recent.after_walk_ticks > ARRIVING - AFTER_WALK, recent.after_walk_ticks > 0);
        let scene = Scene { features, body, stand, after_walk, just_arrived, after_lying };
        if let Some(block) = recent.height.gather(features) {
            self.handle_block(block, &scene, lying || features.striding);
        }
        if lying {
            // A patch that starts out level may be in a hand, on its way to someone who stands.
            self.set(true, !self.has_been_sure);
            (self.recent.out_of_bed_ticks, self.recent.announcer) = (OUT_OF_BED, Announcer::default());
        } else if features.striding {
            self.recent.after_walk_ticks = ARRIVING;
            self.infer(false, false);
        } else {
            self.heed_pose(&scene);
        }
        self.recent.announcer.poll(features)
    }

    /// While `busy` lying or walking, the wearer is using no chair.
    fn handle_block(&mut self, block: Block, scene: &Scene, busy: bool) {
        if self.method == SeatMethod::Rules
            && let Some(event) = self.recent.extrema.handle(&block).filter(|_| !busy)
        {
            self.observe(event == Event::SitDown, scene);
        }
        self.recent.trace.push(&block);
        self.recent.changing = false;
        match self.recent.height.handle(block, busy) {
            Some(shift) if shift.has_peaked => self.handle_shift(&shift, scene),
            Some(shift) if self.method == SeatMethod::Combined && !self.guessed => {
                self.recent.changing = self.seated == Some(shift.rise_m > 0.0)
                    && !(scene.after_walk || scene.after_lying || self.is_echo(&shift))
                    && scene.allows(&shift)
                    && scene.evidence_m(&shift) > EARLY_M;
            }
            _ => {}
        }
    }

    fn handle_shift(&mut self, shift: &Shift, scene: &Scene) {
        let shapes = self.recent.trace.shapes(shift);
        let movement = Movement { rise_m: shift.rise_m, shape: shapes[0] };
        self.movement = Some(movement);
        let down = shift.rise_m < 0.0;

        let plausible = match self.method {
            SeatMethod::Rules => false,
            SeatMethod::Library => true,
            SeatMethod::Combined => !self.is_echo(shift) && scene.allows(shift),
        };
        let chair = plausible.then(|| self.look_up(shift, &shapes, scene)).flatten();
        let Some(likeness) = chair else {
            if self.seated == Some(!down) && !self.is_echo(shift) {
                self.recent.recall.pass_over(movement);
            }
            return;
        };
        // Just after a walk, a rise is itself the echo that comes before sitting down.
        if down || !scene.after_walk {
            (self.recent.echo_ticks, self.recent.last_rise_m) = (ECHO, shift.rise_m);
            self.recent.last_unlike = likeness.to_event;
        }
        if self.observe(down, scene) {
            self.recent.recall = Recall::caused_by(movement);
        }
    }

    /// How like the library the shift is, if it was a chair.
    fn look_up(&self, shift: &Shift, shapes: &[Shape], scene: &Scene) -> Option<Likeness> {
        let event = if shift.rise_m < 0.0 { Event::SitDown } else { Event::StandUp };
        let own = Likeness::of(shapes, event, self.tailoring.templates());
        let all = Likeness::of(shapes, event, Library::SHIPPED.templates()).or(own);
        let is_chair = if self.method == SeatMethod::Library {
            all.to_event < all.to_other.min(MATCH)
        } else {
            // A hard landing can make the echo the larger of the two, but not the better match.
            let outmatched =
                self.recent.echo_ticks > 0 && all.to_event > self.recent.last_unlike + ECHO_SLACK;
            !outmatched && scene.is_chair(shift, all, own)
        };
        is_chair.then_some(all)
    }

    fn is_echo(&self, shift: &Shift) -> bool {
        self.recent.echo_ticks > 0 && shift.rise_m.abs() < ECHO_SHARE * self.recent.last_rise_m.abs()
    }

    fn heed_pose(&mut self, scene: &Scene) {
        let Some(seated) = self.seated else {
            let up = &scene.features.up;
            self.set(self.tailoring.is_seated_at(up).unwrap_or_else(|| !scene.looks_standing(up)), true);
            return;
        };
        let contrary = match self.tailoring.is_seated_at(&self.up) {
            Some(own) => self.guessed && own != seated,
            None if seated => self.guessed && scene.looks_standing(&self.up),
            None => self.method == SeatMethod::Combined && scene.is_reclining(),
        };
        self.recent.contrary_ticks = if contrary { self.recent.contrary_ticks + 1 } else { 0 };
        if self.recent.contrary_ticks >= POSE_HOLD {
            self.infer(!seated, true);
        }
    }

    /// The movement itself was seen. Returns whether it changed the state.
    fn observe(&mut self, seated: bool, scene: &Scene) -> bool {
        // Sitting is the first guess whenever the pose says little, so it hides no sit-down.
        let first = seated && !self.has_been_sure;
        let changed = self.set(seated, false);
        if (changed || first) && !scene.after_lying {
            self.announce(seated);
        }
        changed
    }

    /// Only its outcome was seen. Correcting a guess is no event: the wearer did nothing.
    fn infer(&mut self, seated: bool, guessed: bool) {
        let was_sure = self.seated.is_some() && !self.guessed && self.recent.out_of_bed_ticks == 0;
        if self.set(seated, guessed) && was_sure {
            self.announce(seated);
        }
    }

    fn announce(&mut self, seated: bool) {
        self.recent.announcer.hold(if seated { Event::SitDown } else { Event::StandUp });
    }

    /// Returns whether the state has changed.
    fn set(&mut self, seated: bool, guessed: bool) -> bool {
        let changed = self.seated.replace(seated) != Some(seated);
        (self.guessed, self.recent.contrary_ticks, self.recent.changing) = (guessed, 0, false);
        self.has_been_sure |= !guessed;
        if changed {
            self.recent.recall = Recall::default();
        }
        changed
    }
}
