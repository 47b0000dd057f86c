//! The feedback settings, which the patch owns.
//!
//! They travel and are stored as (key, value) entries. So a change names only what it changes, and
//! an older app cannot reset a setting that it has never heard of.

use core::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::byte_enum::byte_enum;

byte_enum! {
    /// The rhythm of one buzz.
    pub enum Pattern else Single {
        Single = 0,
        Double = 1,
        Triple = 2,
        /// Three pulses, each stronger than the last.
        Rising = 3,
    }
}

byte_enum! {
    /// How far the wearer may stray from a good pose before it counts as poor.
    pub enum Sensitivity else Balanced {
        Relaxed = 0,
        Balanced = 1,
        Strict = 2,
    }
}

/// How and when the patch buzzes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    pub enabled: bool,
    pub intensity_percent: u8,
    pub pulse_ms: u16,
    pub pattern: Pattern,
    /// How long a slouch is held before it earns a buzz.
    pub delay_s: u16,
    pub sensitivity: Sensitivity,
    /// A sit this long earns a reminder to stand. 0 is never.
    pub remind_after_min: u16,
    pub quiet_hours: bool,
    /// The minutes of the day at which quiet hours begin and end.
    pub quiet_from_min: u16,
    pub quiet_until_min: u16,
    /// Bit `n` makes buzzes rarer in the hour from `n` o'clock.
    pub rare_hours: u32,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            enabled: true,
            intensity_percent: 60,
            pulse_ms: 300,
            pattern: Pattern::Double,
            delay_s: 30,
            sensitivity: Sensitivity::Balanced,
            remind_after_min: 60,
            quiet_hours: false,
            quiet_from_min: 22 * 60,
            quiet_until_min: 7 * 60,
            rare_hours: 0,
        }
    }
}

/// One setting, as sent and stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entry {
    pub key: u8,
    pub value: u16,
}

/// Some or all of the settings. The capacity leaves room for newer versions' keys.
pub type Entries = heapless::Vec<Entry, 32>;

/// A value that its setting does not allow.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct OutOfRange(pub Entry);

const ENABLED: u8 = 1;
const INTENSITY: u8 = 2;
const PULSE: u8 = 3;
const PATTERN: u8 = 4;
const DELAY: u8 = 5;
const SENSITIVITY: u8 = 6;
const REMIND_AFTER: u8 = 7;
const QUIET_HOURS: u8 = 8;
const QUIET_FROM: u8 = 9;
const QUIET_UNTIL: u8 = 10;
const RARE_BEFORE_NOON: u8 = 11;
const RARE_FROM_NOON: u8 = 12;

const DAY_MIN: u16 = 24 * 60;
const TWELVE_HOURS: u32 = 0xFFF;

impl Settings {
    pub const INTENSITY_PERCENT: RangeInclusive<u8> = 10..=100;
    pub const PULSE_MS: RangeInclusive<u16> = 100..=1000;
    pub const DELAY_S: RangeInclusive<u16> = 0..=300;
    pub const REMIND_AFTER_MIN: RangeInclusive<u16> = 0..=240;

    /// Every setting.
    pub fn entries(&self) -> Entries {
        [
            (ENABLED, self.enabled.into()),
            (INTENSITY, self.intensity_percent.into()),
            (PULSE, self.pulse_ms),
            (PATTERN, self.pattern as u16),
            (DELAY, self.delay_s),
            (SENSITIVITY, self.sensitivity as u16),
            (REMIND_AFTER, self.remind_after_min),
            (QUIET_HOURS, self.quiet_hours.into()),
            (QUIET_FROM, self.quiet_from_min),
            (QUIET_UNTIL, self.quiet_until_min),
            (RARE_BEFORE_NOON, (self.rare_hours & TWELVE_HOURS) as u16),
            (RARE_FROM_NOON, (self.rare_hours >> 12 & TWELVE_HOURS) as u16),
        ]
        .into_iter()
        .map(|(key, value)| Entry { key, value })
        .collect()
    }

    /// The settings in which `self` differs from `before`.
    pub fn changes_from(&self, before: &Self) -> Entries {
        let mut entries = self.entries();
        let unchanged = before.entries();
        entries.retain(|entry| !unchanged.contains(entry));
        entries
    }

    /// These settings with all of `changes` made, or the first value refused. Unknown keys are skipped.
    pub fn with(mut self, changes: &[Entry]) -> Result<Self, OutOfRange> {
        for &entry in changes {
            self.set(entry).ok_or(OutOfRange(entry))?;
        }
        Ok(self)
    }

    /// Reads entries that a newer version may have written. What is not understood keeps its default.
    pub fn from_entries(entries: &[Entry]) -> Self {
        entries.iter().fold(Self::default(), |settings, &entry| settings.with(&[entry]).unwrap_or(settings))
    }

    fn set(&mut self, Entry { key, value }: Entry) -> Option<()> {
        let byte = u8::try_from(value).ok();
        let switch = (value <= 1).then_some(value == 1);
        let minute = (value < DAY_MIN).then_some(value);
        let hours = Some(u32::from(value)).filter(|&hours| hours <= TWELVE_HOURS);
        match key {
            ENABLED => self.enabled = switch?,
            INTENSITY => self.intensity_percent = byte.filter(|b| Self::INTENSITY_PERCENT.contains(b))?,
            PULSE => self.pulse_ms = Self::PULSE_MS.contains(&value).then_some(value)?,
            PATTERN => self.pattern = Pattern::from_byte(byte?)?,
            DELAY => self.delay_s = Self::DELAY_S.contains(&value).then_some(value)?,
            SENSITIVITY => self.sensitivity = Sensitivity::from_byte(byte?)?,
            REMIND_AFTER => {
                self.remind_after_min = Self::REMIND_AFTER_MIN.contains(&value).then_some(value)?
            }
            QUIET_HOURS => self.quiet_hours = switch?,
            QUIET_FROM => self.quiet_from_min = minute?,
            QUIET_UNTIL => self.quiet_until_min = minute?,
            RARE_BEFORE_NOON => self.rare_hours = self.rare_hours & !TWELVE_HOURS | hours?,
            RARE_FROM_NOON => self.rare_hours = self.rare_hours & TWELVE_HOURS | hours? << 12,
            _ => {}
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_names_only_what_differs() {
        let before = Settings::default();
        let after = Settings { delay_s: 300, ..before };
        let changes = after.changes_from(&before);
        assert_eq!(changes, [Entry { key: DELAY, value: 300 }]);
        assert_eq!(before.with(&changes), Ok(after));
    }

    #[test]
    fn values_past_each_limit_are_refused() {
        let past = [
            (ENABLED, 2),
            (INTENSITY, 9),
            (INTENSITY, 356),
            (PULSE, 1001),
            (PATTERN, 4),
            (DELAY, 301),
            (SENSITIVITY, 3),
            (REMIND_AFTER, 241),
            (QUIET_HOURS, 2),
            (QUIET_FROM, 1440),
            (QUIET_UNTIL, 1440),
            (RARE_BEFORE_NOON, 0x1000),
            (RARE_FROM_NOON, 0x1000),
        ];
        for (key, value) in past {
            let entry = Entry { key, value };
            assert_eq!(Settings::default().with(&[entry]), Err(OutOfRange(entry)));
        }
    }

    #[test]
    fn entries_from_a_newer_version_leave_the_known_ones_whole() {
        let entries =
            [Entry { key: 200, value: 1 }, Entry { key: PATTERN, value: 77 }, Entry { key: DELAY, value: 5 }];
        assert_eq!(Settings::from_entries(&entries), Settings { delay_s: 5, ..Settings::default() });
    }
}
