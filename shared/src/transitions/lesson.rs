//! Waits for the wearer to show a sit-down or a stand-up.

use serde::{Deserialize, Serialize};

use super::library::Template;
use super::shape::Movement;
use crate::byte_enum::byte_enum;
use crate::reading::Event;

const WAIT_MS: u64 = 30_000;
/// Each movement has a smaller echo before and after it, so the strongest within this time is the real one.
const SETTLE_MS: u64 = 2_000;
const SHOWN_MS: u64 = 5_000;
/// Less than this is a fidget, which as a template would make chairs of other fidgets.
const MIN_RISE_M: f32 = 0.06;

byte_enum! {
    /// How far the teaching of a movement has come.
    pub enum TeachingState else Waiting {
        Waiting = 0,
        /// A movement has been seen. The wearer should keep still.
        Checking = 1,
        /// It is in flash, and in use.
        Learnt = 2,
        /// The time ran out.
        NoMovement = 3,
        /// The time ran out, and the trunk had moved too little or too slowly.
        TooSlight = 4,
        /// The time ran out, and the trunk had only moved the other way.
        WrongWay = 5,
        /// The flash failed.
        NotSaved = 6,
    }
}

impl TeachingState {
    pub const fn is_over(self) -> bool {
        !matches!(self, Self::Waiting | Self::Checking)
    }
}

/// The teaching of one movement.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Teaching {
    pub event: Event,
    pub state: TeachingState,
    /// How much longer the patch will wait.
    pub left_s: u8,
}

#[derive(Debug, Clone)]
pub struct Lesson {
    pub event: Event,
    /// When the wait ends, and after that when the outcome is no longer shown.
    until_ms: u64,
    strongest: Option<(u64, Movement)>,
    /// How it ended, or until then how it would fail.
    outcome: TeachingState,
    over: bool,
}

impl Lesson {
    pub fn new(event: Event, now_ms: u64) -> Self {
        let until_ms = now_ms.saturating_add(WAIT_MS);
        Self { event, until_ms, strongest: None, outcome: TeachingState::NoMovement, over: false }
    }

    /// Gives the movement once it has been shown. The caller stores it, and calls [`Self::end`].
    pub fn handle(&mut self, now_ms: u64, movement: Option<Movement>) -> Option<Template> {
        if self.over {
            return None;
        }
        if let Some(movement) = movement
            && self.strongest.is_none_or(|(_, strongest)| movement.rise_m.abs() > strongest.rise_m.abs())
        {
            self.strongest = Some((now_ms, movement));
        }
        if let Some((_, movement)) = self.strongest.take_if(|(seen_ms, _)| now_ms - *seen_ms >= SETTLE_MS) {
            let rise_m = if self.event == Event::StandUp { movement.rise_m } else { -movement.rise_m };
            if rise_m >= MIN_RISE_M {
                return Some(Template { event: self.event, shape: movement.shape });
            }
            // The other way is no failure yet: to sit down, someone who sits has to get up first.
            if rise_m <= -MIN_RISE_M {
                self.outcome = TeachingState::WrongWay;
            } else if rise_m > 0.0 {
                self.outcome = TeachingState::TooSlight;
            }
        }
        if self.strongest.is_none() && now_ms >= self.until_ms {
            self.end(now_ms, self.outcome);
        }
        None
    }

    pub fn end(&mut self, now_ms: u64, outcome: TeachingState) {
        (self.over, self.outcome, self.until_ms) = (true, outcome, now_ms.saturating_add(SHOWN_MS));
    }

    /// `None` once the outcome has been shown.
    pub fn progress(&self, now_ms: u64) -> Option<Teaching> {
        let left_s = self.until_ms.saturating_sub(now_ms).div_ceil(1000) as u8;
        let (state, left_s) = match (self.over, self.strongest) {
            (true, _) if left_s == 0 => return None,
            (true, _) => (self.outcome, 0),
            (false, Some(_)) => (TeachingState::Checking, left_s),
            (false, None) => (TeachingState::Waiting, left_s),
        };
        Some(Teaching { event: self.event, state, left_s })
    }
}
