//! The history in forms that other programs and people can read.

mod incidents;
mod report;
mod rows;
mod spine;
mod table;

use std::io::{BufWriter, Write};
use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::Context;
use jiff::ZonedDateTime;
use jiff::civil::Date;

use crate::atomic_file::Replacement;
use crate::history::History;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// A spreadsheet with a row for each day, diary included
    Csv,
    /// A spreadsheet with a row for each minute
    Minutes,
    /// Everything: days, minutes, diary, goals, the coach's changes, training, tests, exercises, events and bands
    Json,
    /// One printable page of HTML for a clinician
    Report,
    /// A spreadsheet with the mean and distribution of each angle on each day of training
    Training,
    /// A spreadsheet with a row for each range-of-motion test
    Range,
    /// A spreadsheet with the repetitions of each exercise on each day
    Exercises,
    /// A spreadsheet with a row for each fall or tip
    Events,
    /// A spreadsheet with each day's time in each 5° of pitch and roll
    Bands,
}

impl Format {
    pub fn file_name(self) -> &'static str {
        match self {
            Self::Csv => "plumbline-days.csv",
            Self::Minutes => "plumbline-minutes.csv",
            Self::Json => "plumbline.json",
            Self::Report => "plumbline-report.html",
            Self::Training => "plumbline-training.csv",
            Self::Range => "plumbline-range.csv",
            Self::Exercises => "plumbline-exercises.csv",
            Self::Events => "plumbline-events.csv",
            Self::Bands => "plumbline-bands.csv",
        }
    }
}

/// With no first date, a report covers four weeks and the others everything.
pub struct Export {
    pub format: Format,
    pub from: Option<Date>,
    pub to: Option<Date>,
    pub now: ZonedDateTime,
}

impl Export {
    /// It yields after each day, so that years of minutes do not starve the link.
    pub async fn write(&self, history: &History, out: &mut dyn Write) -> anyhow::Result<()> {
        let dates: RangeInclusive<Date> = self.from.unwrap_or(Date::MIN)..=self.to.unwrap_or(Date::MAX);
        match self.format {
            Format::Csv => table::csv(rows::day(Date::MIN, None, None), rows::days(history, dates)?, out),
            Format::Training => table::csv(spine::training_row(None), spine::training(history, &dates)?, out),
            Format::Range => table::csv(spine::range_row(None), spine::ranges(history, &dates)?, out),
            Format::Exercises => {
                table::csv(rows::exercise(Date::MIN, "", 0), rows::exercises(history, &dates)?, out)
            }
            Format::Events => {
                table::csv(incidents::event_row(None), incidents::events(history, &dates)?, out)
            }
            Format::Bands => {
                table::csv(incidents::band_row(Date::MIN, 0, [0; 2]), incidents::bands(history, &dates)?, out)
            }
            Format::Minutes => table::minutes_csv(history, dates, out).await,
            Format::Json => table::json(history, dates, out).await,
            Format::Report => report::write(history, self.from, self.to.unwrap_or(self.now.date()), out),
        }
    }

    /// A failure leaves any old file as it was.
    pub async fn save(&self, history: &History, path: &Path) -> anyhow::Result<()> {
        history.check_is_not(path)?;
        let saved = async {
            let mut out = BufWriter::new(Replacement::begin(path)?);
            self.write(history, &mut out).await?;
            anyhow::Ok(out.into_inner().map_err(|failure| failure.into_error())?.commit()?)
        };
        saved.await.with_context(|| format!("cannot write {}", path.display()))
    }
}
