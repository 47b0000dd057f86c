//! The movements that may be to blame, should the wearer say that the state is wrong.

use crate::reading::Event;
use crate::signal::ticks;
use crate::transitions::{Movement, Template};

/// After longer, the mistake may lie anywhere.
const KEPT: u32 = ticks(60.0);
/// Anything smaller is likelier a fidget than a chair that was missed.
const MIN_MISSED_M: f32 = 0.06;

#[derive(Debug, Clone, Default)]
pub struct Recall {
    /// The movement that brought about the state.
    cause: Option<Movement>,
    /// The strongest since then that would have ended it.
    passed_over: Option<Movement>,
    left_ticks: u32,
}

impl Recall {
    pub fn caused_by(movement: Movement) -> Self {
        Self { cause: Some(movement), passed_over: None, left_ticks: KEPT }
    }

    pub fn tick(&mut self) {
        if self.left_ticks == 1 {
            *self = Self::default();
        }
        self.left_ticks = self.left_ticks.saturating_sub(1);
    }

    pub fn pass_over(&mut self, movement: Movement) {
        if movement.rise_m.abs() > self.passed_over.map_or(MIN_MISSED_M, |old| old.rise_m.abs()) {
            (self.passed_over, self.left_ticks) = (Some(movement), KEPT);
        }
    }

    /// What to learn, given that the wearer really is `seated` or not.
    pub fn blame(&self, seated: bool) -> Option<Template> {
        let event = if seated { Event::SitDown } else { Event::StandUp };
        let missed = self.passed_over.map(|movement| Template { event, shape: movement.shape });
        missed.or(self.cause.map(|movement| Template { event: Event::Other, shape: movement.shape }))
    }
}
