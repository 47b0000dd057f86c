//! When the patch keeps quiet: a snooze, quiet hours, training, and hours of rarer buzzes.

use crate::live::Hush;
use crate::settings::Settings;

pub const MAX_SNOOZE_MIN: u16 = 12 * 60;
const DAY_S: u32 = 24 * 3600;
/// In a rare hour, a slouch is held at least this long.
const RARE_DELAY_S: u16 = 180;

/// Times are seconds since boot.
#[derive(Debug, Default)]
pub(super) struct Schedule {
    /// The second of the local day at which the patch booted. `None` until it meets a clock.
    booted_at_s: Option<u32>,
    snoozed_until_s: u32,
    pub training: bool,
}

impl Schedule {
    pub fn set_local_time(&mut self, now_s: u32, local_s: i64) {
        self.booted_at_s = Some(local_s.saturating_sub(now_s.into()).rem_euclid(DAY_S.into()) as u32);
    }

    pub fn snooze(&mut self, now_s: u32, minutes: u16) {
        self.snoozed_until_s = now_s.saturating_add(u32::from(minutes) * 60);
    }

    pub fn snooze_left_min(&self, now_s: u32) -> u16 {
        self.snoozed_until_s.saturating_sub(now_s).div_ceil(60) as u16
    }

    fn minute_of_day(&self, now_s: u32) -> Option<u16> {
        Some(((self.booted_at_s? + now_s % DAY_S) % DAY_S / 60) as u16)
    }

    pub fn hush(&self, now_s: u32, settings: &Settings) -> Hush {
        let (from, until) = (settings.quiet_from_min, settings.quiet_until_min);
        let is_quiet = |minute| {
            if from <= until { (from..until).contains(&minute) } else { !(until..from).contains(&minute) }
        };
        if now_s < self.snoozed_until_s {
            Hush::Snoozed
        } else if settings.quiet_hours && self.minute_of_day(now_s).is_some_and(is_quiet) {
            Hush::QuietHours
        } else if self.training {
            Hush::Training
        } else {
            Hush::None
        }
    }

    /// The settings as they apply just now.
    pub fn apply(&self, now_s: u32, mut settings: Settings) -> Settings {
        if !settings.enabled || self.hush(now_s, &settings) != Hush::None {
            (settings.enabled, settings.remind_after_min) = (false, 0);
        }
        if self.minute_of_day(now_s).is_some_and(|minute| settings.rare_hours >> (minute / 60) & 1 == 1) {
            settings.delay_s = settings.delay_s.max(RARE_DELAY_S);
        }
        settings
    }
}
