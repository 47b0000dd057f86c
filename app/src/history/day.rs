//! One day of history, ready to draw.

use super::repetitions::Repeated;
use jiff::civil::{Date, Time};
use plumbline_core::log::Minute;
use plumbline_core::reading::Activity;
use serde::{Deserialize, Serialize};

/// Time and counts, summed over any span.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub struct Totals {
    /// Indexed by the activity's byte. [`Totals::seconds_in`] reads it.
    pub activity_s: [u32; Activity::ALL.len()],
    pub good_s: u32,
    pub poor_s: u32,
    pub slouches: u32,
    pub buzzes: u32,
    /// Buzzes after which the wearer soon straightened up.
    pub answered: u32,
    /// The time that those took, in all.
    pub answer_s: u32,
    pub steps: u32,
}

impl Totals {
    pub fn add(&mut self, minute: &Minute) {
        let add = |total: &mut u32, count: u16| *total = total.saturating_add(count.into());
        for (total, seconds) in self.activity_s.iter_mut().zip(minute.activity_s) {
            add(total, seconds);
        }
        add(&mut self.good_s, minute.good_s);
        add(&mut self.poor_s, minute.poor_s);
        add(&mut self.slouches, minute.slouches);
        add(&mut self.buzzes, minute.buzzes);
        add(&mut self.answered, minute.answered);
        add(&mut self.answer_s, minute.answer_s);
        add(&mut self.steps, minute.steps);
    }

    pub fn sum<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        parts.into_iter().fold(Self::default(), |sum, part| Self {
            activity_s: std::array::from_fn(|at| sum.activity_s[at].saturating_add(part.activity_s[at])),
            good_s: sum.good_s.saturating_add(part.good_s),
            poor_s: sum.poor_s.saturating_add(part.poor_s),
            slouches: sum.slouches.saturating_add(part.slouches),
            buzzes: sum.buzzes.saturating_add(part.buzzes),
            answered: sum.answered.saturating_add(part.answered),
            answer_s: sum.answer_s.saturating_add(part.answer_s),
            steps: sum.steps.saturating_add(part.steps),
        })
    }

    pub fn judged_s(&self) -> u32 {
        self.good_s.saturating_add(self.poor_s)
    }

    pub fn answered_share(&self) -> Option<f32> {
        (self.buzzes > 0).then(|| (self.answered as f32 / self.buzzes as f32).min(1.0))
    }

    /// How long an answered buzz took to answer, on average.
    pub fn mean_answer_s(&self) -> Option<f32> {
        (self.answered > 0).then(|| self.answer_s as f32 / self.answered as f32)
    }

    pub fn seconds_in(&self, activity: Activity) -> u32 {
        self.activity_s[activity as usize]
    }

    pub fn worn_s(&self) -> u32 {
        let worn = Activity::ALL.iter().filter(|&&activity| activity != Activity::OffBody);
        worn.fold(0, |sum, &activity| sum.saturating_add(self.seconds_in(activity)))
    }

    /// The good share of the time that was judged, from 0 to 1, if any was.
    pub fn score(&self) -> Option<f32> {
        let judged_s = self.judged_s();
        (judged_s > 0).then(|| self.good_s as f32 / judged_s as f32)
    }
}

/// What a stretch of the timeline mostly was.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mostly {
    Upright,
    Slouching,
    Moving,
    Lying,
    /// Worn, but the patch could not tell.
    Unknown,
}

/// A stretch of the timeline. Between stretches the patch was not worn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Stretch {
    /// Seconds since the day began.
    pub start_s: u32,
    pub end_s: u32,
    pub mostly: Mostly,
}

/// One hour of a day, as it was lived.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Hour {
    /// What the wall clock showed as the hour began. When clocks go back, two hours share one.
    pub clock: Time,
    pub totals: Totals,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Day {
    pub date: Date,
    /// Hour `n` begins `n * 3600` s into the day. There are 24, but for clock changes and flights.
    pub hours: Vec<Hour>,
    pub timeline: Vec<Stretch>,
    pub totals: Totals,
    pub longest_sit_s: u32,
    /// It came from a hub's copy, so it has no hours or timeline.
    pub is_summary_only: bool,
    pub repetitions: Vec<Repeated>,
    /// Minutes whose time is a guess, because the patch restarted before it met a clock.
    pub uncertain_minutes: u32,
    /// Minutes missing from this day or just before it, which the patch no longer had when asked.
    pub lost_minutes: u32,
    /// The nearest days on either side that hold any history.
    pub earlier: Option<Date>,
    pub later: Option<Date>,
}
