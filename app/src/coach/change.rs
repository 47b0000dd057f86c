//! A change that the coach made to the feedback, and how to undo it.

use jiff::civil::Date;
use plumbline_core::settings::Settings;
use serde::{Deserialize, Serialize};

use crate::words;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    Sooner,
    Stronger,
    Rarer,
    Hours,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Change {
    pub date: Date,
    pub kind: Kind,
    /// The setting before and after: seconds, percent, or a bit for each hour.
    pub from: u32,
    pub to: u32,
    pub why: String,
    pub undone_on: Option<Date>,
}

impl Kind {
    pub(super) fn read(self, settings: &Settings) -> u32 {
        match self {
            Self::Sooner | Self::Rarer => settings.delay_s.into(),
            Self::Stronger => settings.intensity_percent.into(),
            Self::Hours => settings.rare_hours,
        }
    }

    fn write(self, mut settings: Settings, value: u32) -> Settings {
        match self {
            Self::Sooner | Self::Rarer => settings.delay_s = value as u16,
            Self::Stronger => settings.intensity_percent = value as u8,
            Self::Hours => settings.rare_hours = value,
        }
        settings
    }
}

impl Change {
    pub fn made(&self, settings: Settings) -> Settings {
        self.kind.write(settings, self.to)
    }

    pub fn undone(&self, settings: Settings) -> Settings {
        self.kind.write(settings, self.from)
    }

    /// Whether the patch still has this change, so that undoing it means something.
    pub fn stands(&self, settings: &Settings) -> bool {
        self.undone_on.is_none() && self.kind.read(settings) == self.to
    }

    pub fn headline(&self) -> String {
        let Self { from, to, .. } = *self;
        match self.kind {
            Kind::Sooner => format!("The wait went from {from} s down to {to} s"),
            Kind::Rarer => format!("The wait went from {from} s up to {to} s"),
            Kind::Stronger => format!("The buzz went from {from}% up to {to}%"),
            Kind::Hours if to == 0 => "Buzzes are as usual at every hour again".into(),
            Kind::Hours => format!("Buzzes are rarer {}", words::hours(to)),
        }
    }
}
