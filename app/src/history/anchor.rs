//! Turns a patch's seconds since boot into UTC and a local date.
//!
//! The log's own clock records are the only evidence, so every computer arrives at the same times.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::{Offset, TimeZone};
use plumbline_core::log::{Content, Record};

/// The patch's clock may stray by one part in this many. More means that a computer's clock was changed.
const WORST_DRIFT: i64 = 100;
/// Allows for rounding and for the radio's delay.
const SLACK_S: i64 = 10;

/// A clock record: one moment that is known both in uptime and in UTC.
#[derive(Debug, Clone)]
pub(super) struct Anchor {
    pub number: u32,
    pub boot: u32,
    uptime_s: i64,
    utc_s: i64,
    pub zone: TimeZone,
}

/// When and where a minute was lived.
#[derive(Debug, Clone, Copy)]
pub(super) struct Place {
    pub utc_s: i64,
    pub date: Date,
    /// The number of the anchor that gives the zone.
    pub clock: u32,
    pub uncertain: bool,
}

impl Anchor {
    /// `None` unless the bytes are a clock record with a possible time.
    pub fn read(number: u32, bytes: &[u8]) -> Option<Self> {
        let Ok(Record { boot, uptime_s, content: Content::Clock(clock) }) = Record::from_bytes(bytes) else {
            return None;
        };
        let moment = Timestamp::from_second(clock.utc_s).ok()?;
        let offset = Offset::from_seconds(clock.utc_offset_s).ok()?;
        let named = TimeZone::get(&clock.zone).ok().filter(|zone| zone.to_offset(moment) == offset);
        let zone = named.unwrap_or_else(|| TimeZone::fixed(offset));
        Some(Self { number, boot, uptime_s: uptime_s.into(), utc_s: clock.utc_s, zone })
    }

    pub fn booted_utc_s(&self) -> i64 {
        self.utc_s - self.uptime_s
    }

    /// Places a moment of this boot by this anchor alone.
    pub fn place(&self, uptime_s: u32) -> Option<Place> {
        self.place_at(self.booted_utc_s() + i64::from(uptime_s), false)
    }

    /// Places a moment between this anchor and the next of the same boot, sharing the drift out evenly.
    /// It keeps this anchor's zone, as nothing says when in between the wearer travelled.
    pub fn place_until(&self, next: &Self, uptime_s: u32) -> Option<Place> {
        let span_s = (next.uptime_s - self.uptime_s).max(1);
        let drift_s = next.booted_utc_s() - self.booted_utc_s();
        let uptime_s = i64::from(uptime_s);
        if drift_s.abs() > SLACK_S + span_s / WORST_DRIFT {
            return next.place_at(next.booted_utc_s() + uptime_s, true);
        }
        let drifted_s = drift_s * (uptime_s - self.uptime_s).clamp(0, span_s) / span_s;
        self.place_at(self.booted_utc_s() + uptime_s + drifted_s, false)
    }

    pub fn place_at(&self, utc_s: i64, uncertain: bool) -> Option<Place> {
        let date = self.zone.to_datetime(Timestamp::from_second(utc_s).ok()?).date();
        Some(Place { utc_s, date, clock: self.number, uncertain })
    }
}

/// A date as the `day` column holds it.
pub(super) fn day_key(date: Date) -> i32 {
    i32::from(date.year()) * 10_000 + i32::from(date.month()) * 100 + i32::from(date.day())
}

pub(super) fn date_of(key: i32) -> Option<Date> {
    let within_year = key.rem_euclid(10_000);
    Date::new(key.div_euclid(10_000).try_into().ok()?, (within_year / 100) as i8, (within_year % 100) as i8)
        .ok()
}
