//! Counts steps from the size of the acceleration, so it needs no calibration.
//!
//! Each peak of the smoothed size is a possible step. Peaks count only once several firm ones have
//! come in rhythm, which fidgets and bumps seldom do. From then on the soft steps of a turn count too.

use super::filter::Biquad;
use super::rate::{RATE_HZ, ticks};

/// Passes steps, and stops a jiggling leg (5 Hz and up) and the ringing of a heel strike.
const SMOOTH_HZ: f32 = 2.2;
/// The signal must turn back by this much, and by this share of recent swings, to make a peak.
const SOFT_SWING_G: f32 = 0.035;
const SWING_SHARE: f32 = 0.08;
const FIRM_SWING_G: f32 = 0.11;
/// Only runners take over 165 steps a minute, and they land hard. A jiggling leg is as quick, but soft.
const QUICK_STEP: u32 = ticks(0.36);
const QUICK_SWING_G: f32 = 0.25;
/// From 250 steps a minute down to 38.
const MIN_STEP: u32 = ticks(0.24);
const MAX_STEP: u32 = ticks(1.6);
/// One step takes at most this many times as long as one of the two before it, which allows for a limp.
const RHYTHM: f32 = 1.45;
/// A peak this early in a step is an echo of the last one.
const ECHO_SHARE: f32 = 0.55;
/// With no peak for this many steps' time, the wearer has probably stopped.
const OVERDUE: f32 = 1.7;
/// Two firm peaks suggest a walk for this long.
const SETTING_OFF: u32 = ticks(1.1);
const FIRM_TO_CONFIRM: u32 = 5;
/// A car floats on its springs at a walk's pace, but gently and not for long in rhythm.
const GENTLE_SWING_G: f32 = 0.2;
const GENTLE_TO_COUNT: u32 = 9;
/// Soft steps that can lead into a walk, and that a walk can hold in a row.
const MAX_LEAD_IN: u32 = 3;
const MAX_SOFT_IN_WALK: u32 = 7;

#[derive(Debug, Clone)]
pub struct StepCounter {
    smooth: Biquad,
    rising: bool,
    extreme_g: f32,
    valley_g: f32,
    usual_swing_g: f32,
    since_extreme: u32,
    since_step: u32,
    intervals: [f32; 2],
    period_ticks: f32,
    bout: Bout,
}

/// An unbroken run of peaks.
#[derive(Debug, Clone, Copy, Default)]
struct Bout {
    peaks: u32,
    firm_in_rhythm: u32,
    soft_in_a_row: u32,
    confirmed: bool,
    counting: bool,
}

impl StepCounter {
    pub fn new() -> Self {
        Self {
            smooth: Biquad::low_pass(SMOOTH_HZ),
            rising: false,
            extreme_g: 0.0,
            valley_g: 0.0,
            usual_swing_g: 0.0,
            since_extreme: 0,
            since_step: MAX_STEP,
            intervals: [MAX_STEP as f32; 2],
            period_ticks: MAX_STEP as f32,
            bout: Bout::default(),
        }
    }

    /// Takes one tick, and returns the steps to add. Confirming a walk adds its first steps at once.
    pub fn handle(&mut self, size_g: f32) -> u32 {
        self.since_step = self.since_step.saturating_add(1);
        if self.since_step > MAX_STEP {
            (self.bout, self.usual_swing_g) = (Bout::default(), 0.0);
        }
        let level_g = self.smooth.filter(size_g - 1.0);
        self.find_peak(level_g).map_or(0, |swing_g| self.handle_peak(swing_g))
    }

    /// The rise to a peak that has just passed.
    fn find_peak(&mut self, level_g: f32) -> Option<f32> {
        self.since_extreme = self.since_extreme.saturating_add(1);
        let turned_g = if self.rising { self.extreme_g - level_g } else { level_g - self.extreme_g };
        if turned_g < 0.0 {
            (self.extreme_g, self.since_extreme) = (level_g, 0);
        }
        if turned_g < SOFT_SWING_G.max(SWING_SHARE * self.usual_swing_g) {
            return None;
        }
        let passed_g = core::mem::replace(&mut self.extreme_g, level_g);
        self.rising = !self.rising;
        if self.rising {
            self.valley_g = passed_g;
            return None;
        }
        Some(passed_g - self.valley_g)
    }

    fn handle_peak(&mut self, swing_g: f32) -> u32 {
        let interval = self.since_step.saturating_sub(self.since_extreme);
        let echo = self.bout.confirmed
            && (interval as f32) < ECHO_SHARE * self.period_ticks
            && swing_g < 0.6 * self.usual_swing_g;
        if interval < MIN_STEP || echo {
            return 0;
        }
        self.since_step = self.since_extreme;
        self.usual_swing_g += 0.5 * (swing_g - self.usual_swing_g);
        let interval = interval.min(MAX_STEP) as f32;
        let before = self.intervals;
        self.intervals = [interval, before[0]];
        let firm = swing_g >= if interval <= QUICK_STEP as f32 { QUICK_SWING_G } else { FIRM_SWING_G };
        let bout = &mut self.bout;
        bout.peaks = bout.peaks.saturating_add(1);
        let in_rhythm = before.iter().any(|before| (1.0 / RHYTHM..RHYTHM).contains(&(interval / before)));
        bout.firm_in_rhythm = match (firm, in_rhythm) {
            (false, _) => 0,
            (true, true) => bout.firm_in_rhythm.saturating_add(1),
            // Any two peaks are in rhythm with each other.
            (true, false) => bout.firm_in_rhythm.min(1) + 1,
        };
        if bout.confirmed {
            self.period_ticks += 0.15 * (interval - self.period_ticks);
            bout.soft_in_a_row = if firm { 0 } else { bout.soft_in_a_row + 1 };
            if bout.soft_in_a_row > MAX_SOFT_IN_WALK {
                *bout = Bout::default();
            }
        } else {
            self.period_ticks = interval.midpoint(before[0]);
            bout.confirmed = bout.firm_in_rhythm >= FIRM_TO_CONFIRM;
        }
        if bout.counting {
            return 1;
        }
        let needed = if self.usual_swing_g < GENTLE_SWING_G { GENTLE_TO_COUNT } else { FIRM_TO_CONFIRM };
        bout.counting = bout.firm_in_rhythm >= needed;
        if bout.counting { bout.peaks.min(bout.firm_in_rhythm + MAX_LEAD_IN) } else { 0 }
    }

    pub fn is_stepping(&self) -> bool {
        self.bout.confirmed
    }

    /// Whether a walk is under way, and its next step is not overdue.
    pub fn is_striding(&self) -> bool {
        self.bout.confirmed && (self.since_step as f32) < OVERDUE * self.period_ticks
    }

    /// The length of the walk under way, or 0.
    pub fn bout_steps(&self) -> u32 {
        if self.bout.confirmed { self.bout.peaks } else { 0 }
    }

    /// Whether a walk is under way, or looks about to be confirmed.
    pub fn is_setting_off(&self) -> bool {
        self.bout.confirmed || self.bout.firm_in_rhythm >= 2 && self.since_step < SETTING_OFF
    }

    /// Steps a minute, or 0 when not stepping.
    pub fn cadence_spm(&self) -> u8 {
        if self.bout.confirmed { (60.0 * RATE_HZ / self.period_ticks + 0.5) as u8 } else { 0 }
    }
}
