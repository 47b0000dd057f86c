//! What the app makes of the history: goals, rewards, changes to the feedback, tips, and links with pain.
//!
//! It all runs on this computer, and all but [`Coaching::load`] is plain functions of days.

pub mod adapt;
mod change;
mod goals;
pub mod pain;
mod plan;
mod rewards;
pub mod routines;
mod tips;

use jiff::ToSpan;
use jiff::civil::Date;

pub use self::goals::{Goals, Standing};
pub use self::plan::Plan;
pub use self::rewards::{Cloth, Hair, Look, Reward};
pub use self::tips::Tip;
use crate::history::{DiaryEntry, History, HistoryError};

/// Tips and the hours of rarer buzzes look back this far.
const RECENT_DAYS: i32 = 28;

#[derive(Debug, Clone, PartialEq)]
pub struct Coaching {
    pub today: Date,
    pub plan: Plan,
    pub standing: Standing,
    /// Most pressing first. There is always one.
    pub tips: Vec<Tip>,
    /// The entries that the links rest on, oldest first.
    pub diary: Vec<DiaryEntry>,
    pub links: pain::Links,
}

impl Coaching {
    pub fn load(history: &History, today: Date) -> Result<Self, HistoryError> {
        let plan = Plan::load(history)?;
        let finished = history.digests(Date::MIN..=today.saturating_sub(1.day()))?;
        let since = |days: i32| today.saturating_sub(days.days());
        let recent = &finished[finished.partition_point(|day| day.date < since(RECENT_DAYS))..];
        let diary = history.diary(since(pain::WINDOW_DAYS)..=today)?;
        Ok(Self {
            today,
            standing: Standing::of(&finished, |date| plan.goals_on(date)),
            tips: tips::choose(
                recent,
                &history.clock_hours(since(RECENT_DAYS)..=today)?,
                plan.goals_on(today),
            ),
            links: pain::links(&diary, &finished),
            diary,
            plan,
        })
    }

    pub fn goals(&self) -> Goals {
        self.plan.goals_on(self.today)
    }

    /// The look, less whatever has not been earned.
    pub fn look(&self) -> Look {
        self.plan.look.within(self.standing.goal_days)
    }
}
