//! Decides when poor posture is a slouch, and when a slouch has earned a buzz.

use crate::calibration::Placement;
use crate::live::Countdown;
use crate::reading::{Quality, Reading};
use crate::settings::Settings;

/// Even "instant" waits this long, or every bend would buzz on its way down.
const SHORTEST_HOLD_MS: u32 = 1_000;
/// Poor posture held this long is a slouch in the history.
const SLOUCH_MS: u32 = 5_000;
/// Straightening up for less than this does not restart the countdown.
const RECOVERED_MS: u32 = 2_000;
/// Sinking back within this time is still the same slouch.
const SLOUCH_OVER_MS: u32 = 15_000;
const ANSWER_WITHIN_MS: u32 = 10_000;
/// An ignored buzz is repeated after this, then after twice as long each time.
const FIRST_REPEAT_MS: u32 = 60_000;
const LONGEST_REPEAT_MS: u32 = 16 * 60_000;
/// Someone who ignores buzzes still shifts and stretches. Only a break this long is a fresh start.
const FRESH_START_MS: u32 = 2 * 60_000;

/// What one moment added to the wearer's record.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) struct Outcome {
    pub slouch_began: bool,
    pub buzz: bool,
    /// The wearer straightened up, this long after the buzz.
    pub answered_after_s: Option<u16>,
}

#[derive(Debug, Default)]
pub(crate) struct Feedback {
    /// Slouched time since the last buzz or recovery.
    held_ms: u32,
    /// Time since the wearer last slouched.
    clear_ms: u32,
    counted: bool,
    ignored_buzzes: u8,
    answer_left_ms: u32,
    /// Time since the first of the ignored buzzes.
    ignored_ms: u32,
}

/// Poor posture, but not so far over that the wearer must be tying a shoe or picking something up.
pub(crate) fn is_slouch(reading: &Reading, placement: Placement) -> bool {
    // The higher the patch, the more of the spine's bend it sees.
    let deepest_slouch_deg = match placement {
        Placement::LowerBack | Placement::Wheelchair => 40.0,
        Placement::MidBack => 50.0,
        Placement::UpperBack | Placement::Chest | Placement::Neck => 60.0,
    };
    let bent_over = reading.lean.is_some_and(|lean| lean.tilt_deg > deepest_slouch_deg)
        && reading.off_good_deg > deepest_slouch_deg;
    reading.quality == Quality::Poor && !bent_over
}

impl Feedback {
    pub fn handle(&mut self, elapsed_ms: u32, slouching: bool, settings: &Settings) -> Outcome {
        self.answer_left_ms = self.answer_left_ms.saturating_sub(elapsed_ms);
        let ignoring = settings.enabled && self.ignored_buzzes > 0;
        self.ignored_ms = if ignoring { self.ignored_ms.saturating_add(elapsed_ms) } else { 0 };
        if slouching { self.hold(elapsed_ms, settings) } else { self.recover(elapsed_ms) }
    }

    /// 0 until a buzz has gone unanswered.
    pub fn ignored_s(&self) -> u16 {
        let unanswered = self.ignored_ms > ANSWER_WITHIN_MS + RECOVERED_MS;
        if unanswered { (self.ignored_ms / 1000).try_into().unwrap_or(u16::MAX) } else { 0 }
    }

    pub fn countdown(&self, settings: &Settings) -> Option<Countdown> {
        let total_ms = self.wait_ms(settings);
        (settings.enabled && self.clear_ms == 0 && self.held_ms + self.answer_left_ms > 0).then(|| {
            Countdown {
                left_s: total_ms.saturating_sub(self.held_ms).div_ceil(1000) as u16,
                total_s: (total_ms / 1000) as u16,
            }
        })
    }

    fn hold(&mut self, elapsed_ms: u32, settings: &Settings) -> Outcome {
        self.clear_ms = 0;
        self.held_ms = self.held_ms.saturating_add(elapsed_ms);
        let buzz = settings.enabled && self.held_ms >= self.wait_ms(settings);
        let slouch_began = !self.counted && (buzz || self.held_ms >= SLOUCH_MS);
        self.counted |= slouch_began;
        if buzz {
            self.held_ms = 0;
            self.ignored_buzzes = self.ignored_buzzes.saturating_add(1);
            self.answer_left_ms = ANSWER_WITHIN_MS + RECOVERED_MS;
        }
        Outcome { slouch_began, buzz, answered_after_s: None }
    }

    fn recover(&mut self, elapsed_ms: u32) -> Outcome {
        self.clear_ms = self.clear_ms.saturating_add(elapsed_ms);
        self.counted &= self.clear_ms < SLOUCH_OVER_MS;
        if self.clear_ms < RECOVERED_MS {
            return Outcome::default();
        }
        let answered = self.answer_left_ms > 0;
        let answered_after_s = answered
            .then(|| (ANSWER_WITHIN_MS.saturating_sub(self.answer_left_ms) + 500) / 1000)
            .map(|s| s as u16);
        self.answer_left_ms = 0;
        // The long wait after an ignored buzz only pauses, or every stretch would put it off again.
        if self.ignored_buzzes == 0 || answered || self.clear_ms >= FRESH_START_MS {
            (self.held_ms, self.ignored_buzzes) = (0, 0);
        }
        Outcome { answered_after_s, ..Outcome::default() }
    }

    fn wait_ms(&self, settings: &Settings) -> u32 {
        let delay_ms = (u32::from(settings.delay_s) * 1000).max(SHORTEST_HOLD_MS);
        match self.ignored_buzzes {
            0 => delay_ms,
            ignored => (delay_ms.max(FIRST_REPEAT_MS) << (ignored - 1).min(4)).min(LONGEST_REPEAT_MS),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;

    /// Plays (seconds, slouching) spans, and lists the seconds at which `happened`.
    fn times(settings: Settings, spans: &[(u32, bool)], happened: fn(Outcome) -> bool) -> Vec<u32> {
        let mut feedback = Feedback::default();
        let ticks = spans.iter().flat_map(|&(seconds, slouching)| (0..seconds * 10).map(move |_| slouching));
        (1..)
            .zip(ticks)
            .filter(|&(_, s)| happened(feedback.handle(100, s, &settings)))
            .map(|(t, _)| t / 10)
            .collect()
    }

    fn delay(delay_s: u16) -> Settings {
        Settings { delay_s, ..Settings::default() }
    }

    #[test]
    fn the_buzz_comes_after_the_delay() {
        assert_eq!(times(delay(0), &[(10, true)], |o| o.buzz), [1]);
        assert_eq!(times(delay(300), &[(310, true)], |o| o.buzz), [300]);
    }

    #[test]
    fn ignored_buzzes_come_ever_more_rarely() {
        assert_eq!(times(delay(10), &[(1000, true)], |o| o.buzz), [10, 70, 190, 430, 910]);
    }

    #[test]
    fn only_a_real_recovery_restarts_the_countdown() {
        assert_eq!(times(delay(10), &[(8, true), (1, false), (8, true)], |o| o.buzz), [11]);
        assert_eq!(times(delay(10), &[(8, true), (3, false), (8, true)], |o| o.buzz), [0; 0]);
    }

    #[test]
    fn slouches_are_counted_with_the_buzz_off() {
        let off = Settings { enabled: false, ..delay(0) };
        let spans = [(60, true), (5, false), (60, true), (20, false), (60, true)];
        assert_eq!(times(off, &spans, |o| o.buzz), [0; 0]);
        assert_eq!(times(off, &spans, |o| o.slouch_began), [5, 150]);
    }

    #[test]
    fn a_buzz_is_answered_only_by_straightening_soon() {
        assert_eq!(times(delay(5), &[(8, true), (9, false)], |o| o.answered_after_s == Some(3)), [10]);
        assert_eq!(times(delay(5), &[(30, true), (9, false)], |o| o.answered_after_s.is_some()), [0; 0]);
    }
}
