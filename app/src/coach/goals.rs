//! Daily goals, and the streak of days on which the posture goal was met.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::history::{Digest, Totals};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Goals {
    pub upright_percent: u16,
    pub steps: u16,
    pub longest_sit_min: u16,
    /// Of all exercises together.
    pub repetitions: u16,
}

impl Default for Goals {
    fn default() -> Self {
        Self { upright_percent: 65, steps: 6000, longest_sit_min: 60, repetitions: 10 }
    }
}

impl Goals {
    /// With less judged time than this, a day neither meets the posture goal nor misses it.
    pub const LEAST_JUDGED_S: u32 = 3600;

    pub fn is_upright(&self, totals: &Totals) -> Option<bool> {
        let score = totals.score().filter(|_| totals.judged_s() >= Self::LEAST_JUDGED_S)?;
        // Rounded as the wearer sees it.
        Some((score * 100.0).round() >= f32::from(self.upright_percent))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Standing {
    pub streak: u32,
    pub best_streak: u32,
    pub goal_days: u32,
}

impl Standing {
    /// A day on which the patch was hardly worn pauses a streak, and does not end it.
    pub fn of(finished: &[Digest], goals_on: impl Fn(Date) -> Goals) -> Self {
        let verdicts = finished.iter().filter_map(|day| goals_on(day.date).is_upright(&day.totals));
        verdicts.fold(Self::default(), |before, met| {
            let streak = if met { before.streak + 1 } else { 0 };
            Self {
                streak,
                best_streak: before.best_streak.max(streak),
                goal_days: before.goal_days + u32::from(met),
            }
        })
    }
}
