//! Times each sit, and says when to remind the wearer to stand.

use crate::reading::Activity;

/// Getting up for less than this is no break.
const BREAK_MS: u32 = 60_000;
/// Someone who sits on is reminded again after this.
const AGAIN_MS: u32 = 20 * 60_000;

#[derive(Debug, Default)]
pub(super) struct Reminder {
    sat_ms: u32,
    away_ms: u32,
    reminded_at_ms: Option<u32>,
}

impl Reminder {
    /// Whether to remind now. An `after_min` of 0 is never.
    pub fn handle(&mut self, elapsed_ms: u32, activity: Activity, after_min: u16) -> bool {
        if activity != Activity::Sitting {
            self.away_ms = self.away_ms.saturating_add(elapsed_ms);
            if self.away_ms >= BREAK_MS {
                *self = Self::default();
            }
            return false;
        }
        (self.sat_ms, self.away_ms) = (self.sat_ms.saturating_add(elapsed_ms), 0);
        let due_ms =
            self.reminded_at_ms.map_or(u32::from(after_min) * 60_000, |at| at.saturating_add(AGAIN_MS));
        let due = after_min > 0 && self.sat_ms > due_ms;
        if due {
            self.reminded_at_ms = Some(self.sat_ms);
        }
        due
    }

    pub fn is_waiting(&self) -> bool {
        self.reminded_at_ms.is_some() && self.away_ms == 0
    }
}
