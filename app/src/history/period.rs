//! A week, a month or a year of history.

use std::ops::RangeInclusive;

use jiff::ToSpan;
use jiff::civil::Date;

use super::day::Totals;
use super::digest::Digest;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Length {
    /// From Monday.
    Week,
    Month,
    Year,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Period {
    pub length: Length,
    pub first: Date,
}

impl Period {
    pub fn around(date: Date, length: Length) -> Self {
        let first = match length {
            Length::Week => date.saturating_sub(date.weekday().to_monday_zero_offset().days()),
            Length::Month => date.first_of_month(),
            Length::Year => date.first_of_year(),
        };
        Self { length, first }
    }

    pub fn last(self) -> Date {
        match self.length {
            Length::Week => self.first.saturating_add(6.days()),
            Length::Month => self.first.last_of_month(),
            Length::Year => self.first.last_of_year(),
        }
    }

    pub fn dates(self) -> RangeInclusive<Date> {
        self.first..=self.last()
    }

    pub fn each_date(self) -> impl Iterator<Item = Date> {
        let last = self.last();
        self.first.series(1.day()).take_while(move |&date| date <= last)
    }

    pub fn before(self) -> Self {
        Self::around(self.first.saturating_sub(1.day()), self.length)
    }

    pub fn after(self) -> Self {
        Self::around(self.last().saturating_add(1.day()), self.length)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Overview {
    pub period: Period,
    /// Only those on which the patch was worn.
    pub days: Vec<Digest>,
    pub totals: Totals,
    /// The week or month before. A year shows its own trend instead.
    pub before: Option<Totals>,
    pub has_earlier: bool,
}

impl Overview {
    pub fn on(&self, date: Date) -> Option<&Digest> {
        self.days.binary_search_by_key(&date, |day| day.date).ok().map(|at| &self.days[at])
    }
}
