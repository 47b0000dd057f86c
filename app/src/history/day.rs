//! One day of history, ready to draw.

use jiff::civil::{Date, Time};
use plumbline_core::log::Minute;
use plumbline_core::reading::Activity;

/// Time and counts, summed over any span.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Totals {
    /// Indexed by the activity's byte. [`Totals::seconds_in`] reads it.
    pub activity_s: [u32; Activity::ALL.len()],
    pub good_s: u32,
    pub poor_s: u32,
    pub slouches: u32,
    pub buzzes: u32,
    /// Buzzes after which the wearer soon straightened up.
    pub answered: u32,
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
        add(&mut self.steps, minute.steps);
    }

    pub fn seconds_in(&self, activity: Activity) -> u32 {
        self.activity_s[activity as usize]
    }

    pub fn worn_s(&self) -> u32 {
        self.activity_s.iter().sum::<u32>() - self.seconds_in(Activity::OffBody)
    }

    /// The good share of the time that was judged, from 0 to 1, if any was.
    pub fn score(&self) -> Option<f32> {
        let judged_s = self.good_s + self.poor_s;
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
    /// Minutes whose time is a guess, because the patch restarted before it met a clock.
    pub uncertain_minutes: u32,
    /// Minutes missing from this day or just before it, which the patch no longer had when asked.
    pub lost_minutes: u32,
    /// The nearest days on either side that hold any history.
    pub earlier: Option<Date>,
    pub later: Option<Date>,
}
