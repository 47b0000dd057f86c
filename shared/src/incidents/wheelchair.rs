//! Marquez's rules for a wheelchair: over 20° is a tip, and over 30° with a sudden change is a fall.
//!
//! The thesis takes its angles from a gyroscope too. That would drain the patch, so this smooths gravity.

use super::Found;
use crate::reading::Event;
use crate::signal::{RATE_HZ, Vec3, angle_deg, ticks};

const TIP_DEG: f32 = 20.0;
const FALL_DEG: f32 = 30.0;
const LEVEL_DEG: f32 = 15.0;
/// The thesis gives none of the numbers below.
const SMOOTHING: f32 = 0.25;
const HELD: u32 = ticks(0.4);
const JUDGED_AFTER: u32 = ticks(1.6);
/// Within about half a second, which is the thesis's five samples.
const SUDDEN_DEG: f32 = 15.0;
const FORGETTING: f32 = 2.0 / RATE_HZ;
/// In a vehicle the angle keeps changing sides. No vehicle holds a chair at `OVER_DEG`, though.
const SHAKEN_FLIPS: f32 = 1.3;
const OVER_DEG: f32 = 55.0;

#[derive(Debug, Clone, Copy, Default)]
struct Episode {
    age: u32,
    past_tip: u32,
    past_fall: u32,
    most_deg: f32,
    sudden: bool,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Wheelchair {
    gravity_g: Option<Vec3>,
    earlier_deg: f32,
    /// The chair was level when this motion began, or has been since.
    armed: bool,
    /// A tip has been reported, and can still become a fall.
    tipped: bool,
    episode: Option<Episode>,
    leaned: Vec3,
    flips: f32,
}

impl Wheelchair {
    pub fn handle(&mut self, accel_g: &Vec3, up: &Vec3, moving: bool) -> Option<Found> {
        self.count_flips(accel_g, up);
        let gravity_g = self.gravity_g.get_or_insert(*accel_g);
        *gravity_g += (accel_g - *gravity_g) * SMOOTHING;
        let tilt_deg = angle_deg(gravity_g, up);
        let sudden = tilt_deg - self.earlier_deg > SUDDEN_DEG;
        self.earlier_deg += (tilt_deg - self.earlier_deg) * FORGETTING;
        if tilt_deg < LEVEL_DEG {
            (self.armed, self.tipped) = (true, false);
        } else if tilt_deg > TIP_DEG && !moving {
            self.armed = false;
        }
        let starts =
            self.armed && if self.tipped { sudden && tilt_deg > FALL_DEG } else { tilt_deg > TIP_DEG };
        let mut episode = self.episode.take().or(starts.then(Episode::default))?;
        episode.past_tip += u32::from(tilt_deg > TIP_DEG);
        episode.past_fall += u32::from(tilt_deg > FALL_DEG);
        (episode.most_deg, episode.sudden) = (episode.most_deg.max(tilt_deg), episode.sudden || sudden);
        if episode.age < JUDGED_AFTER {
            self.episode = Some(Episode { age: episode.age + 1, ..episode });
            return None;
        }
        let fell = episode.past_fall >= HELD && episode.sudden;
        let shaken = self.flips > SHAKEN_FLIPS && tilt_deg < OVER_DEG;
        if shaken || episode.past_tip < HELD || self.tipped && !fell {
            return None;
        }
        (self.armed, self.tipped) = (self.armed && !fell, true);
        Some(Found {
            event: if fell { Event::Fall } else { Event::Tip },
            age: episode.age,
            turn_deg: episode.most_deg,
        })
    }

    fn count_flips(&mut self, accel_g: &Vec3, up: &Vec3) {
        self.flips *= 1.0 - FORGETTING / 8.0;
        if angle_deg(accel_g, up) > LEVEL_DEG {
            let leaning = accel_g - up * up.dot(accel_g);
            self.flips += f32::from(leaning.dot(&core::mem::replace(&mut self.leaned, leaning)) < 0.0);
        }
    }
}
