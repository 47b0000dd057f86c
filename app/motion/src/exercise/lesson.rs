//! Records one repetition with no button to press, as reaching for one would become part of the motion.

use super::signature::{Signature, Signer};
use crate::orientation::Imu;

/// Time to get from the computer to the starting pose.
const LEAST_WAIT_S: f64 = 4.0;
const STILL_S: f64 = 2.5;
/// Away from the starting pose, stillness may be a stretch that is being held.
const HELD_S: f64 = 15.0;
const BACK_WITHIN_DEG: f32 = 10.0;
/// Fewer frames are a fidget.
const UNDER_WAY: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Phase {
    #[default]
    Settling,
    Ready,
    Moving,
    Done,
}

#[derive(Debug, Default)]
pub struct Lesson {
    pub phase: Phase,
    pub signature: Signature,
    signer: Signer,
    began_s: Option<f64>,
    moved_s: f64,
}

impl Lesson {
    pub fn handle(&mut self, imu: &Imu) {
        if self.phase == Phase::Done {
            return;
        }
        let (began_s, before) = (*self.began_s.get_or_insert(imu.time_s), self.signature.frames.len());
        let has_room = self.signature.extend(&mut self.signer, imu);
        let frames = &mut self.signature.frames;
        if frames.len() > before {
            self.moved_s = imu.time_s;
        }
        let still_s = imu.time_s - self.moved_s;
        if self.phase == Phase::Settling || frames.len() <= UNDER_WAY && still_s > HELD_S {
            frames.drain(..frames.len().saturating_sub(1));
            if still_s > STILL_S && imu.time_s - began_s > LEAST_WAIT_S {
                self.phase = Phase::Ready;
            }
        } else if frames.len() > UNDER_WAY {
            let is_back = super::signature::closure_deg(frames) < BACK_WITHIN_DEG;
            let is_over = !has_room || still_s > if is_back { STILL_S } else { HELD_S };
            self.phase = if is_over { Phase::Done } else { Phase::Moving };
        }
    }
}
