//! Streams the samples of a recording in time order.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use plumbline_core::sample::Sample;
use plumbline_motion::orientation::Imu;

use super::error::{Problem, RecordingError};
use super::limits::{MAX_ACCEL_G, MAX_SPAN_DAYS};
use super::options::Options;
use super::probe::{Probe, probe};
use super::table::{RawRow, Table};
use super::text::Source;

/// A longer step is believed only if the next row agrees with it.
const MAX_UNCHECKED_STEP_S: f64 = 0.25;
/// More rows than this behind the clock are a clock that was set back, not a glitch.
const MAX_ROWS_BEHIND: u32 = 25;

/// A sample, with the other columns that were asked for.
#[derive(Debug, Clone, PartialEq)]
pub struct Row {
    pub sample: Sample,
    pub mag_ut: Option<[f32; 3]>,
    pub label: Option<Arc<str>>,
}

/// The samples of one file. Their times start at 0 and always rise. An error is the last item.
pub struct Recording {
    path: PathBuf,
    table: Table,
    probe: Probe,
    /// The times of the first and the latest row, as the file gives them.
    span: Option<(f64, f64)>,
    latest_ms: Option<u64>,
    /// The first line of the present run of rows behind the clock, and how many there are.
    behind: Option<(u64, u32)>,
    was_zero: bool,
    delivered: u64,
    latest_row: u64,
    ended: bool,
}

impl Recording {
    /// Opens a recording for its acceleration. Its header, rate and gravity are checked at once.
    pub fn open(path: &Path) -> Result<Self, RecordingError> {
        Self::open_with(path, &Options::default())
    }

    pub fn open_with(path: &Path, options: &Options) -> Result<Self, RecordingError> {
        let named = |problem| RecordingError { path: path.into(), problem };
        let source = Source::open(path, options.on_read.clone()).map_err(named)?;
        let mut table = Table::new(source, options).map_err(named)?;
        let probe = probe(&mut table).map_err(named)?;
        Ok(Self {
            path: path.into(),
            table,
            probe,
            span: None,
            latest_ms: None,
            behind: None,
            was_zero: false,
            delivered: 0,
            latest_row: 0,
            ended: false,
        })
    }

    /// What has been skipped so far, in words.
    pub fn warnings(&self) -> Vec<String> {
        self.table.skipped.warnings()
    }

    /// The time covered so far. The latest sample lasts one period, so 50 samples at 50 Hz are a second.
    pub fn duration_ms(&self) -> u64 {
        let period_ms = self.probe.rate_hz.map_or(0, |rate_hz| (1e3 / rate_hz).round() as u64);
        self.latest_ms.map_or(0, |latest_ms| latest_ms + period_ms)
    }

    /// A file of one sample has none.
    pub fn rate_hz(&self) -> Option<f64> {
        self.probe.rate_hz
    }

    /// The rows of data up to the latest sample, skipped ones too. At the end it is all of them.
    pub fn rows_passed(&self) -> u64 {
        if self.ended { self.table.rows_read() } else { self.latest_row }
    }

    /// Like `next`, with every sensor, and a time that is not rounded to milliseconds.
    pub fn next_imu(&mut self) -> Option<Result<Imu, RecordingError>> {
        Some(self.next_row()?.map(|Row { sample, mag_ut, .. }| {
            let time_s = self.span.map_or(0.0, |(first, latest)| (latest - first) * self.probe.time_unit_s);
            Imu { time_s, mag_ut, ..Imu::from(&sample) }
        }))
    }

    /// Like `next`, with the other columns.
    #[inline]
    pub fn next_row(&mut self) -> Option<Result<Row, RecordingError>> {
        if self.ended {
            return None;
        }
        let row = self.advance();
        self.ended = !matches!(row, Ok(Some(_)));
        row.map_err(|problem| RecordingError { path: self.path.clone(), problem }).transpose()
    }

    #[inline]
    fn advance(&mut self) -> Result<Option<Row>, Problem> {
        while let Some(raw) = self.next_raw()? {
            let accel_g = raw.accel.map(|value| value * self.probe.accel_unit_g);
            if self.is_possible(accel_g, raw.line)
                && let Some(time_ms) = self.place(&raw)?
            {
                (self.delivered, self.latest_row) = (self.delivered + 1, raw.number);
                let sample = Sample { time_ms, accel_g, gyro_dps: raw.gyro_dps };
                return Ok(Some(Row { sample, mag_ut: raw.mag_ut, label: raw.label }));
            }
        }
        self.table.skipped.check_enough(self.delivered).map(|()| None)
    }

    #[inline]
    fn next_raw(&mut self) -> Result<Option<RawRow>, Problem> {
        match self.probe.rows.pop_front() {
            None => self.table.next_row(),
            row => Ok(row),
        }
    }

    /// One row of zeros is a dropped sample. A run of them is a stuck sensor, which the patch must see.
    #[inline]
    fn is_possible(&mut self, accel_g: [f32; 3], line: u64) -> bool {
        let is_zero = accel_g == [0.0; 3];
        let is_dropout = is_zero && !self.was_zero;
        self.was_zero = is_zero;
        let impossible = &mut self.table.skipped.impossible;
        if is_dropout {
            impossible.add(line, || "all three axes are 0".into());
        } else if accel_g.iter().any(|value| value.abs() > MAX_ACCEL_G) {
            impossible.add(line, || format!("an axis is beyond {MAX_ACCEL_G} g"));
        } else {
            return true;
        }
        false
    }

    /// The row's time since the first sample, or `None` if it has no place after the latest.
    #[inline]
    fn place(&mut self, raw: &RawRow) -> Result<Option<u64>, Problem> {
        let (first, latest) = self.span.unwrap_or((raw.time, raw.time));
        if raw.time < latest {
            return self.fall_behind(raw.line).map(|()| None);
        }
        if (raw.time - latest) * self.probe.time_unit_s > MAX_UNCHECKED_STEP_S && self.next_is_before(raw)? {
            self.table.skipped.mistimed.add(raw.line, || "the time jumps ahead for one row".into());
            return Ok(None);
        }
        // Rounding to microseconds first makes every spelling of a time round to the same millisecond.
        let time_us = ((raw.time - first) * self.probe.time_unit_s * 1e6 + 0.5) as u64;
        let time_ms = time_us.saturating_add(500) / 1000;
        if time_ms > MAX_SPAN_DAYS * 86_400_000 {
            return Err(Problem::TooLong { line: raw.line });
        }
        self.behind = None;
        if self.latest_ms == Some(time_ms) {
            // Phones deliver bursts faster than the patch's clock ticks. Thinning those is no fault.
            if raw.time == latest {
                self.table.skipped.mistimed.add(raw.line, || "the time repeats".into());
            }
            return Ok(None);
        }
        self.span = Some((first, raw.time));
        self.latest_ms = Some(time_ms);
        Ok(Some(time_ms))
    }

    #[cold]
    fn fall_behind(&mut self, line: u64) -> Result<(), Problem> {
        self.table.skipped.mistimed.add(line, || "the time steps back".into());
        let (first_line, count) = self.behind.get_or_insert((line, 0));
        *count += 1;
        if *count > MAX_ROWS_BEHIND { Err(Problem::TimeRunsBack { line: *first_line }) } else { Ok(()) }
    }

    #[cold]
    fn next_is_before(&mut self, raw: &RawRow) -> Result<bool, Problem> {
        let Some(next) = self.next_raw()? else { return Ok(false) };
        let is_before = next.time < raw.time;
        self.probe.rows.push_front(next);
        Ok(is_before)
    }
}

impl Iterator for Recording {
    type Item = Result<Sample, RecordingError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.next_row()?.map(|row| row.sample))
    }
}
