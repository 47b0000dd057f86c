//! What the motor does for one buzz.

use crate::settings::{Pattern, Settings};

/// Long enough for a coin motor to spin down, so that pulses are felt apart.
const PAUSE_MS: u16 = 150;

/// One buzz, as the settings were when it was earned.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Buzz {
    /// Of the intensity, for each pulse.
    shares_percent: &'static [u8],
    intensity_percent: u8,
    pulse_ms: u16,
}

/// The motor runs, then rests.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pulse {
    pub intensity_percent: u8,
    pub on_ms: u16,
    pub off_ms: u16,
}

fn shares_percent(pattern: Pattern) -> &'static [u8] {
    match pattern {
        Pattern::Single => &[100],
        Pattern::Double => &[100, 100],
        Pattern::Triple => &[100, 100, 100],
        Pattern::Rising => &[50, 75, 100],
    }
}

impl Buzz {
    pub fn new(settings: &Settings) -> Self {
        Self {
            shares_percent: shares_percent(settings.pattern),
            intensity_percent: settings.intensity_percent,
            pulse_ms: settings.pulse_ms,
        }
    }

    /// A reminder to stand, which never feels like the buzz for a slouch.
    pub(crate) fn reminder(settings: &Settings) -> Self {
        let (pattern, pulse_ms) = if settings.pattern == Pattern::Rising {
            (Pattern::Single, 1000)
        } else {
            (Pattern::Rising, 500)
        };
        Self { shares_percent: shares_percent(pattern), pulse_ms, ..Self::new(settings) }
    }

    /// Says that the patch has understood some taps.
    pub(crate) fn nod(settings: &Settings) -> Self {
        Self { shares_percent: &[100], pulse_ms: 150, ..Self::new(settings) }
    }

    /// Wong and Wong's five pulses in two seconds.
    pub(crate) fn training(settings: &Settings) -> Self {
        Self { shares_percent: &[100; 5], pulse_ms: 400 - PAUSE_MS, ..Self::new(settings) }
    }

    pub fn pulses(self) -> impl Iterator<Item = Pulse> {
        self.shares_percent.iter().map(move |&share| Pulse {
            intensity_percent: (u16::from(self.intensity_percent) * u16::from(share) / 100) as u8,
            on_ms: self.pulse_ms,
            off_ms: PAUSE_MS,
        })
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;

    #[test]
    fn each_pattern_has_its_own_pulses() {
        let strengths = |pattern| -> Vec<u8> {
            let settings = Settings { pattern, intensity_percent: 80, ..Settings::default() };
            Buzz::new(&settings).pulses().map(|pulse| pulse.intensity_percent).collect()
        };
        assert_eq!(strengths(Pattern::Single), [80]);
        assert_eq!(strengths(Pattern::Double), [80, 80]);
        assert_eq!(strengths(Pattern::Triple), [80, 80, 80]);
        assert_eq!(strengths(Pattern::Rising), [40, 60, 80]);
    }
}
