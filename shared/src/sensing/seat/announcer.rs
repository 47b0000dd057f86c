//! Holds each sit-down or stand-up back for a moment, to see whether it was the start of something else.

use super::super::features::Features;
use crate::reading::Event;
use crate::signal::ticks;

const HOLD: u32 = ticks(0.9);
/// The cosine of 53°. Someone who is this far over and still moving is lying down.
const GOING_DOWN: f32 = 0.6;

#[derive(Debug, Clone, Default)]
pub struct Announcer {
    held: Option<Event>,
    left_ticks: u32,
}

impl Announcer {
    /// A change that undoes the one being held cancels it.
    pub fn hold(&mut self, event: Event) {
        (self.held, self.left_ticks) = (self.held.xor(Some(event)), HOLD);
    }

    pub fn poll(&mut self, features: &Features) -> Option<Event> {
        self.left_ticks = self.left_ticks.saturating_sub(1);
        self.held.take_if(|_| self.left_ticks == 0).filter(|_| features.up.y > GOING_DOWN || features.still)
    }
}
