//! Follows a patch that has moved, by how its wearer walks.
//!
//! The patent's gliding mean would also follow every flight of stairs, where people lean 9° forward.
//! Here the last 16 stretches of walking vote, and most of them must agree.

use heapless::HistoryBuf;
use nalgebra::Matrix3;

use super::FAR;
use super::stretch::{Stretch, StretchCollector};
use crate::calibration::{Body, slip_between};
use crate::sensing::features::Features;
use crate::signal::{Vec3, direction};

const VOTERS: usize = 16;
const MAJORITY: usize = 11;
/// A lean forward is what stairs and loads bring, so it needs more.
const FORWARD_MAJORITY: usize = 13;
/// The sine of 2°. One walk differs from the next by about this much.
const NOTICED: f32 = 0.035;
/// A vote is carried while some stretches are still from before the slip, so the median has the last word.
const SETTLING: u8 = 5;
/// This many stretches within 10° of each other, and 40° out, show a patch put back on anew.
const QUORUM: usize = 4;
const TOGETHER: f32 = 0.985;
const PUT_ON_ANEW: f32 = 0.766;
/// The cosine of 65°. Nobody walks further than this from how they sit.
const WALK_NEAR_SIT: f32 = 0.42;
/// After a far move, the walk may overrule "forward" once: when it is steady, and over 35° away.
const FORWARD_SHARE: f32 = 0.15;
const FORWARD_STEADY: f32 = 0.55;
const FORWARD_AGREES: f32 = 0.82;
/// Harder steps may be going down stairs.
const LEVEL_G: f32 = 0.33;
/// The sine of 4°. Leaning further forward with slower or harder steps than usual is climbing or
/// carrying. It may be new shoes too, so one such stretch in a few still votes.
const LEANING: f32 = 0.07;
const SLOWER: f32 = 0.92;
const HARDER: f32 = 1.3;
const LABOURED_PER_VOTE: u8 = 4;
const USUAL_SHARE: f32 = 0.2;

#[derive(Debug, Clone, Default)]
pub struct SlipTracker {
    collector: StretchCollector,
    /// The way up in each stretch, in the sensor's axes.
    ups: HistoryBuf<Vec3, VOTERS>,
    settling: u8,
    /// Where the calibration holds no walk: the way up while walking, in the body's axes.
    walk: Option<Vec3>,
    walk_is_known: bool,
    /// The recent mean of "forward", while that is in doubt.
    forward: Option<Vec3>,
    /// The cadence and vigour of level walking.
    usual: Option<(f32, f32)>,
    laboured: u8,
}

impl SlipTracker {
    pub fn learnt_walk(&self) -> Option<Vec3> {
        self.walk
    }

    /// Earlier stretches are void, and "forward" is in doubt.
    pub fn start_after_far_move(&mut self) {
        self.ups.clear();
        self.forward = Some(Vec3::zeros());
    }

    /// Returns how the patch has turned, which is not at all if only the walk was learnt.
    pub fn handle(&mut self, accel_g: &Vec3, features: &Features, body: &Body) -> Option<Matrix3<f32>> {
        let stretch = self.collector.handle(accel_g, features, body)?;
        let walk = self.walk.unwrap_or(Vec3::y());
        if self.is_left_out(&stretch, &walk, body) {
            return None;
        }
        self.ups.write(stretch.up);
        if let Some(turn) = self.find_forward(&stretch, body) {
            return Some(turn);
        }
        let learning = !body.up_from_walking && !self.walk_is_known;
        let limit = if learning && self.walk.is_none() { WALK_NEAR_SIT } else { PUT_ON_ANEW };
        let seen = match self.latest(body).filter(|seen| seen.dot(&walk) < limit) {
            None if learning => return self.learn_walk(body),
            anew => anew.or_else(|| self.vote(&walk, body))?,
        };
        if seen.dot(&walk) < FAR {
            self.start_after_far_move();
            self.settling = 2 * SETTLING;
        }
        Some(slip_between(&walk, &seen))
    }

    fn is_left_out(&mut self, stretch: &Stretch, walk: &Vec3, body: &Body) -> bool {
        let seen = body.from_sensor * stretch.up;
        let lean = walk.z - seen.z;
        if lean.abs() < LEANING && (body.from_sensor * stretch.forward).z > FORWARD_AGREES {
            let (spm, g) = self.usual.get_or_insert((stretch.cadence_spm, stretch.vigour_g));
            *spm += (stretch.cadence_spm - *spm) * USUAL_SHARE;
            *g += (stretch.vigour_g - *g) * USUAL_SHARE;
        }
        let unusual =
            |(spm, g): (f32, f32)| stretch.cadence_spm < SLOWER * spm || stretch.vigour_g > HARDER * g;
        let laboured = lean > LEANING && seen.dot(walk) > PUT_ON_ANEW && self.usual.is_some_and(unusual);
        self.laboured = (self.laboured + u8::from(laboured)) % LABOURED_PER_VOTE;
        laboured && self.laboured > 0
    }

    /// The mean of the latest stretches, if they agree.
    fn latest(&self, body: &Body) -> Option<Vec3> {
        let older = self.ups.len().checked_sub(QUORUM)?;
        let latest = || self.ups.oldest_ordered().skip(older);
        let mean = direction(&latest().fold(Vec3::zeros(), |sum, up| sum + up))?;
        latest().all(|up| up.dot(&mean) > TOGETHER).then(|| body.from_sensor * mean)
    }

    /// Upright is a sit or a stand, and stays so. The first walk only becomes the mark for later ones.
    fn learn_walk(&mut self, body: &Body) -> Option<Matrix3<f32>> {
        if self.ups.len() < QUORUM {
            return None;
        }
        self.walk = Some(self.median(body)?);
        self.walk_is_known = self.ups.is_full();
        Some(Matrix3::identity())
    }

    fn vote(&mut self, walk: &Vec3, body: &Body) -> Option<Vec3> {
        let votes = |way: Vec3| {
            let (in_sensor, mark) = (body.from_sensor.transpose() * way, way.dot(walk) + NOTICED);
            self.ups.iter().filter(|up| up.dot(&in_sensor) > mark).count()
        };
        let carried = votes(-Vec3::z()) >= FORWARD_MAJORITY
            || [Vec3::z(), Vec3::x(), -Vec3::x()].into_iter().any(|way| votes(way) >= MAJORITY);
        self.settling = if carried { SETTLING } else { self.settling.checked_sub(1)? };
        self.median(body).filter(|_| self.ups.len() >= QUORUM)
    }

    /// Along each of the body's axes.
    fn median(&self, body: &Body) -> Option<Vec3> {
        let seen: heapless::Vec<Vec3, VOTERS> = self.ups.iter().map(|up| body.from_sensor * up).collect();
        let along = |axis: usize| {
            let values = || seen.iter().map(|up| up[axis]);
            let in_upper_half =
                |value: &f32| 2 * values().filter(|other| other <= value).count() > seen.len();
            values().filter(in_upper_half).fold(1.0, f32::min)
        };
        direction(&Vec3::new(along(0), along(1), along(2)))
    }

    fn find_forward(&mut self, stretch: &Stretch, body: &Body) -> Option<Matrix3<f32>> {
        let mean = self.forward.as_mut().filter(|_| stretch.vigour_g < LEVEL_G)?;
        *mean += (stretch.forward - *mean) * FORWARD_SHARE;
        let seen = body.from_sensor
            * self.forward.take_if(|mean| mean.dot(mean) > FORWARD_STEADY * FORWARD_STEADY)?;
        let level = direction(&Vec3::new(seen.x, 0.0, seen.z)).filter(|level| level.z < FORWARD_AGREES)?;
        Some(Matrix3::new(level.z, 0.0, level.x, 0.0, 1.0, 0.0, -level.x, 0.0, level.z))
    }
}
