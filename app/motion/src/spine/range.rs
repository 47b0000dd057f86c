//! A test of the range of motion: six moves, each from upright, held for a moment, and back.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::shape::Shape;
use super::site::Site;

/// The wearer stands upright for this long first, which is the zero of every move.
const READY_S: f64 = 3.0;
/// Only an angle that is held this long counts, so that a jerk or an overshoot does not.
const HOLD_S: f64 = 0.6;
const LEAST_DEG: f32 = 5.0;
/// A move ends when the wearer is back within this share of their furthest.
const RETURNED: f32 = 0.3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Move {
    Forward,
    Back,
    Left,
    Right,
    TwistLeft,
    TwistRight,
}

impl Move {
    pub const ALL: [Self; 6] =
        [Self::Forward, Self::Back, Self::Left, Self::Right, Self::TwistLeft, Self::TwistRight];

    pub fn name(self) -> &'static str {
        ["Forward", "Back", "Left", "Right", "Twist left", "Twist right"][self as usize]
    }

    fn angle_deg(self, shape: &Shape) -> Option<f32> {
        let (bend, twist_deg) = (shape.bend(), shape.twist_deg);
        match self {
            Self::Forward => Some(bend.flexion_deg),
            Self::Back => Some(-bend.flexion_deg),
            Self::Left => Some(-bend.side_deg),
            Self::Right => Some(bend.side_deg),
            Self::TwistLeft => twist_deg.map(|twist_deg| -twist_deg),
            Self::TwistRight => twist_deg,
        }
    }
}

/// A result. Two can be compared only if they have the same span.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Reach {
    pub span: [Site; 2],
    /// For each of [`Move::ALL`], unless it was skipped.
    pub degrees: [Option<f32>; 6],
}

#[derive(Debug, Clone, PartialEq)]
pub struct RangeTest {
    pub reach: Reach,
    pub furthest_deg: f32,
    pub now_deg: f32,
    /// A patch at one end has gone, so the test waits for it.
    pub interrupted: bool,
    upright: Shape,
    elapsed_s: f64,
    index: usize,
    recent: VecDeque<(f64, f32)>,
}

impl RangeTest {
    pub fn new(shape: &Shape) -> Self {
        Self {
            reach: Reach { span: shape.span, degrees: [None; 6] },
            furthest_deg: 0.0,
            now_deg: 0.0,
            interrupted: false,
            upright: *shape,
            elapsed_s: 0.0,
            index: 0,
            recent: VecDeque::new(),
        }
    }

    /// `None` while the wearer stands ready, and at the end.
    pub fn asked(&self) -> Option<Move> {
        Move::ALL.get(self.index).copied().filter(|_| self.elapsed_s >= READY_S)
    }

    pub fn is_finished(&self) -> bool {
        self.index >= Move::ALL.len()
    }

    /// Whether the wearer has gone out and held it, so that they may come back.
    pub fn has_reached(&self) -> bool {
        self.furthest_deg >= LEAST_DEG
            && self.recent.iter().all(|(_, angle_deg)| *angle_deg < self.furthest_deg + 1.0)
    }

    pub fn skip(&mut self) {
        self.index += usize::from(self.asked().is_some());
        (self.furthest_deg, self.now_deg) = (0.0, 0.0);
        self.recent.clear();
    }

    pub fn handle(&mut self, elapsed_s: f64, shape: Option<&Shape>) {
        let shape = shape.filter(|shape| shape.span == self.reach.span);
        self.interrupted = shape.is_none();
        let Some(shape) = shape else { return };
        self.elapsed_s += elapsed_s;
        let Some(asked) = self.asked() else { return self.upright = *shape };
        if self.index < Move::TwistLeft as usize {
            // Twist drifts, so its zero is taken as late as can be.
            self.upright.twist_deg = shape.twist_deg;
        }
        let Some((angle_deg, zero_deg)) = asked.angle_deg(shape).zip(asked.angle_deg(&self.upright)) else {
            return self.skip();
        };
        self.now_deg = angle_deg - zero_deg;
        self.recent.push_back((self.elapsed_s, self.now_deg));
        while self.recent.front().is_some_and(|(time_s, _)| *time_s < self.elapsed_s - HOLD_S) {
            let held_deg = self.recent.iter().map(|(_, angle_deg)| *angle_deg).fold(f32::INFINITY, f32::min);
            self.furthest_deg = self.furthest_deg.max(held_deg);
            self.recent.pop_front();
        }
        if self.furthest_deg >= LEAST_DEG && self.now_deg < RETURNED * self.furthest_deg {
            self.reach.degrees[self.index] = Some(self.furthest_deg.round());
            self.skip();
        }
    }
}
