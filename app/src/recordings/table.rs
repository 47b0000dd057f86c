//! Turns the lines under the header into numbers, still in the file's own units of time and acceleration.

use std::sync::Arc;

use super::clock::Clock;
use super::columns::{Layout, Timing, Triple, read_header};
use super::error::Problem;
use super::options::Options;
use super::skipped::Skipped;
use super::text::{Cells, Line, Lines, PlainLine, Source, decode, excerpt, parse_number};

pub struct RawRow {
    pub line: u64,
    /// Among the rows of data, from 1.
    pub number: u64,
    pub time: f64,
    pub accel: [f32; 3],
    pub gyro_dps: Option<[f32; 3]>,
    pub mag_ut: Option<[f32; 3]>,
    pub label: Option<Arc<str>>,
}

pub struct Table {
    lines: Lines,
    parser: RowParser,
    pub skipped: Skipped,
}

impl Table {
    pub fn new(source: Source, options: &Options) -> Result<Self, Problem> {
        let mut lines = Lines::new(source);
        let parser = RowParser::new(read_header(&mut lines)?, options);
        Ok(Self { lines, parser, skipped: Skipped::default() })
    }

    /// The next row that has a time and an acceleration.
    #[inline]
    pub fn next_row(&mut self) -> Result<Option<RawRow>, Problem> {
        match self.parser.parse_plain(self.lines.ahead()) {
            Some((row, len)) => Ok(Some(RawRow { line: self.lines.pass(len), ..row })),
            None => self.next_row_with_care(),
        }
    }

    #[inline(never)]
    fn next_row_with_care(&mut self) -> Result<Option<RawRow>, Problem> {
        while let Some(line) = self.lines.next_line()? {
            match self.parser.parse(&line) {
                Ok(row) => return Ok(Some(row)),
                Err(flaw) => self.parser.skip(&line, flaw, &mut self.skipped)?,
            }
        }
        Ok(None)
    }

    pub fn rows_read(&self) -> u64 {
        self.parser.count
    }

    /// The unit of `RawRow::time`, if the file says.
    pub fn time_unit_s(&self) -> Option<f64> {
        match self.parser.layout.timing {
            Timing::Column { unit_s, .. } if !self.parser.clock.is_calendar() => unit_s,
            _ => Some(1.0),
        }
    }

    /// The unit of `RawRow::accel`, if the file says.
    pub fn accel_unit_g(&self) -> Option<f32> {
        self.parser.layout.accel.scale
    }
}

/// Why a line gives no row.
#[derive(Clone, Copy)]
enum Flaw<'a> {
    Width(usize),
    Time(&'a [u8]),
    Number(&'a [u8]),
}

/// Where each wanted cell is put while a line is split. A sensor takes three slots.
mod slot {
    pub const TIME: usize = 0;
    pub const ACCEL: usize = 1;
    pub const GYRO: usize = 4;
    pub const MAG: usize = 7;
    pub const LABEL: usize = 10;
    pub const UNWANTED: usize = 11;
}

struct RowParser {
    layout: Layout,
    min_width: usize,
    /// The slot of each column.
    slots: Vec<usize>,
    may_be_plain: bool,
    clock: Clock,
    /// Rows so far, skipped ones too.
    count: u64,
    label: Option<Arc<str>>,
}

impl RowParser {
    fn new(mut layout: Layout, options: &Options) -> Self {
        let min_width = layout.min_width();
        layout.gyro = layout.gyro.filter(|_| options.gyroscope);
        layout.mag = layout.mag.filter(|_| options.magnetometer);
        let mut slots = vec![slot::UNWANTED; layout.width];
        let mut want = |column: usize, slot| {
            slots.resize(slots.len().max(column + 1), slot::UNWANTED);
            slots[column] = slot;
        };
        if let Timing::Column { index, .. } = layout.timing {
            want(index, slot::TIME);
        }
        for (triple, first) in
            [(Some(layout.accel), slot::ACCEL), (layout.gyro, slot::GYRO), (layout.mag, slot::MAG)]
        {
            triple
                .iter()
                .flat_map(|it| it.columns)
                .zip(first..)
                .for_each(|(column, slot)| want(column, slot));
        }
        if let Some(column) = layout.label.filter(|_| options.label) {
            want(column, slot::LABEL);
        }
        let may_be_plain = layout.gyro.is_none() && layout.mag.is_none() && layout.separator != b' ';
        Self { layout, min_width, slots, may_be_plain, clock: Clock::default(), count: 0, label: None }
    }

    /// The row that `text` starts with, unnumbered, and its length, if it is just what the header promises.
    #[inline]
    fn parse_plain(&mut self, text: &[u8]) -> Option<(RawRow, usize)> {
        if !self.may_be_plain || !self.clock.is_numeric() {
            return None;
        }
        let mut line = PlainLine::new(text, self.layout.separator);
        let (mut numbers, mut label) = ([0.0; slot::GYRO], &[][..]);
        for (column, &slot) in self.slots.iter().enumerate() {
            if column > 0 {
                line.separator()?;
            }
            match slot {
                ..slot::GYRO => numbers[slot] = line.number()?,
                slot::LABEL => label = line.cell()?,
                _ => _ = line.cell()?,
            }
        }
        let (len, [time, x, y, z]) = (line.end()?, numbers);
        let (accel, label) = ([x as f32, y as f32, z as f32], self.shared_label(label));
        self.count += 1;
        Some((RawRow { line: 0, number: self.count, time, accel, gyro_dps: None, mag_ut: None, label }, len))
    }

    #[inline]
    fn parse<'a>(&mut self, line: &Line<'a>) -> Result<RawRow, Flaw<'a>> {
        let mut wanted: [&[u8]; slot::UNWANTED + 1] = [&[]; _];
        let mut cells = Cells::new(line.text, self.layout.separator);
        let mut width = 0;
        for (&slot, cell) in self.slots.iter().zip(&mut cells) {
            wanted[slot] = cell;
            width += 1;
        }
        width += cells.remaining();
        if width < self.min_width || (width > self.layout.width && self.overflows(line)) {
            return Err(Flaw::Width(width));
        }
        let time = match self.layout.timing {
            Timing::Column { .. } => {
                self.clock.read(wanted[slot::TIME]).ok_or(Flaw::Time(wanted[slot::TIME]))?
            }
            Timing::Fixed { rate_hz } => self.count as f64 / rate_hz,
        };
        let vector = |first: usize| {
            let number =
                |cell: &'a [u8]| parse_number(cell).map(|value| value as f32).ok_or(Flaw::Number(cell));
            Ok([number(wanted[first])?, number(wanted[first + 1])?, number(wanted[first + 2])?])
        };
        let scaled = |triple: Option<Triple>, first| {
            let scale = triple?.scale?;
            Some(vector(first).ok()?.map(|value| value * scale)).filter(|it| it.iter().all(|v| v.is_finite()))
        };
        let accel = vector(slot::ACCEL)?;
        self.count += 1;
        Ok(RawRow {
            line: line.number,
            number: self.count,
            time,
            accel,
            gyro_dps: scaled(self.layout.gyro, slot::GYRO),
            mag_ut: scaled(self.layout.mag, slot::MAG),
            label: self.shared_label(wanted[slot::LABEL]),
        })
    }

    /// Whether there is anything but empty cells past the header's last column.
    fn overflows(&self, line: &Line) -> bool {
        Cells::new(line.text, self.layout.separator).skip(self.layout.width).any(|cell| !cell.is_empty())
    }

    /// Labels come in long runs, which share one string.
    #[inline]
    fn shared_label(&mut self, cell: &[u8]) -> Option<Arc<str>> {
        if cell.is_empty() {
            return None;
        }
        if self.label.as_deref().map(str::as_bytes) != Some(cell) {
            self.label = Some(decode(cell).into());
        }
        self.label.clone()
    }

    #[cold]
    fn skip(&mut self, line: &Line, flaw: Flaw, skipped: &mut Skipped) -> Result<(), Problem> {
        let text = line.text.trim_ascii();
        let is_empty = Cells::new(text, self.layout.separator).all(<[u8]>::is_empty);
        if is_empty && matches!(self.layout.timing, Timing::Column { .. }) {
            return Ok(());
        }
        if text.is_empty() || text.starts_with(b"#") {
            return Ok(());
        }
        let ends_early = match flaw {
            Flaw::Width(width) => width < self.min_width,
            Flaw::Number(cell) => matches!(cell, b"" | b"-") && line.text.ends_with(cell),
            Flaw::Time(_) => false,
        };
        if ends_early && !line.terminated && matches!(text[0], b'0'..=b'9' | b'-' | b'"') {
            return Err(Problem::TruncatedLine { line: line.number });
        }
        self.count += 1;
        let at = line.number;
        match flaw {
            Flaw::Time([]) => skipped.blank.add(at, || "the time is empty".into()),
            Flaw::Number([]) => skipped.blank.add(at, || "an axis of the acceleration is empty".into()),
            Flaw::Number(cell) if cell.eq_ignore_ascii_case(b"nan") => {
                skipped.blank.add(at, || "an axis of the acceleration is NaN".into())
            }
            Flaw::Time(cell) => skipped.unreadable.add(at, || format!("{:?} is not a time", excerpt(cell))),
            Flaw::Number(cell) => {
                skipped.unreadable.add(at, || format!("{:?} is not a number", excerpt(cell)))
            }
            Flaw::Width(width) => skipped.unreadable.add(at, || self.describe_width(width)),
        }
        Ok(())
    }

    fn describe_width(&self, width: usize) -> String {
        let commas_clash = width > self.layout.width && self.layout.separator == b',';
        let hint = if commas_clash { " (decimal commas need semicolons between the cells)" } else { "" };
        format!("the header has {} cells and the row has {width}{hint}", self.layout.width)
    }
}
