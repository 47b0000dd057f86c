//! Adds up the minute under way.

use super::feedback::Outcome;
use crate::log::Minute;
use crate::reading::{Activity, Quality, Reading};

#[derive(Debug, Default)]
pub(crate) struct Tally {
    start_s: u32,
    /// Each second goes to the state of its first sample, so the states never exceed a minute.
    last_counted_s: Option<u32>,
    minute: Minute,
}

impl Tally {
    /// Ends the minute if `now_s` lies past it. A minute not worn is dropped: it costs no flash.
    pub fn close(&mut self, now_s: u32) -> Option<(u32, Minute)> {
        if now_s < self.start_s.saturating_add(Minute::SECONDS) {
            return None;
        }
        let start_s = core::mem::replace(&mut self.start_s, now_s - now_s % Minute::SECONDS);
        let minute = core::mem::take(&mut self.minute);
        let known = |activity: &&Activity| !matches!(activity, Activity::Unknown | Activity::OffBody);
        let worn = minute.steps > 0 || Activity::ALL.iter().filter(known).any(|&a| minute.seconds_in(a) > 0);
        worn.then_some((start_s, minute))
    }

    pub fn add(&mut self, now_s: u32, reading: &Reading, outcome: Outcome, steps: u32) {
        let minute = &mut self.minute;
        if self.last_counted_s.is_none_or(|last_s| now_s > last_s) {
            self.last_counted_s = Some(now_s);
            minute.activity_s[reading.activity as usize] += 1;
            minute.good_s += u16::from(reading.quality == Quality::Good);
            minute.poor_s += u16::from(reading.quality == Quality::Poor);
        }
        minute.slouches += u16::from(outcome.slouch_began);
        minute.buzzes += u16::from(outcome.buzz);
        minute.answered += u16::from(outcome.answered_after_s.is_some());
        minute.answer_s += outcome.answered_after_s.unwrap_or(0);
        minute.steps = minute.steps.saturating_add(steps.try_into().unwrap_or(u16::MAX));
    }
}
