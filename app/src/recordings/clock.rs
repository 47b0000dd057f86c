//! Reads the cells of a time column: plain numbers, times of day, or dates with times.

use jiff::civil::Date;

use super::text::parse_number;

const DAY_S: f64 = 86_400.0;

#[derive(Default)]
pub struct Clock {
    /// Whether the column holds times of day. Its first readable cell decides.
    is_calendar: Option<bool>,
    /// The latest date as written, so that it is parsed once a day.
    date_text: String,
    /// That date read day first, and read month first.
    date: [Option<Date>; 2],
    days_since_first: i64,
    previous_time_of_day_s: f64,
}

impl Clock {
    /// A number as written, or a calendar time in seconds from the start of its first day.
    #[inline]
    pub fn read(&mut self, cell: &[u8]) -> Option<f64> {
        match self.is_calendar {
            Some(false) => parse_number(cell),
            Some(true) => self.calendar_s(cell),
            None => {
                let is_calendar = cell.contains(&b':');
                let time = if is_calendar { self.calendar_s(cell) } else { parse_number(cell) }?;
                self.is_calendar = Some(is_calendar);
                Some(time)
            }
        }
    }

    pub fn is_calendar(&self) -> bool {
        self.is_calendar == Some(true)
    }

    #[inline]
    pub fn is_numeric(&self) -> bool {
        self.is_calendar == Some(false)
    }

    fn calendar_s(&mut self, cell: &[u8]) -> Option<f64> {
        let text = str::from_utf8(cell).ok()?;
        let date_text = text[..text.find(':')?].trim_end_matches(|c: char| c.is_ascii_digit());
        let time_of_day_s = time_of_day_s(&text[date_text.len()..])?;
        if date_text.is_empty() {
            // A step back of more than half a day is midnight. The step forward undoes a lone bad row.
            let step_days = (self.previous_time_of_day_s - time_of_day_s) / DAY_S;
            if self.is_calendar.is_some() && (0.5..1.0).contains(&step_days.abs()) {
                self.days_since_first += if step_days > 0.0 { 1 } else { -i64::from(step_days < -0.99) };
            }
            self.previous_time_of_day_s = time_of_day_s;
        } else if date_text != self.date_text {
            self.change_date(date_text)?;
        }
        Some(self.days_since_first as f64 * DAY_S + time_of_day_s)
    }

    /// Only the distance between dates matters. Where 01/02 could be either way round, the two readings
    /// put the next date a day and a month away, and a recording means the nearer.
    fn change_date(&mut self, text: &str) -> Option<()> {
        let date = date_readings(text).filter(|readings| readings.iter().any(Option::is_some))?;
        if !self.date_text.is_empty() {
            let steps = self.date.iter().zip(date).filter_map(|(&old, new)| Some(new?.duration_since(old?)));
            self.days_since_first += steps.min_by_key(|step| step.abs())?.as_hours() / 24;
        }
        self.date = date;
        text.clone_into(&mut self.date_text);
        Some(())
    }
}

/// The date in `text` with the day first, and with the month first.
fn date_readings(text: &str) -> Option<[Option<Date>; 2]> {
    const MONTHS: [&str; 12] =
        ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    let text = text.to_lowercase();
    let named_month = MONTHS.iter().zip(1..).find(|(name, _)| text.contains(**name)).map(|(_, month)| month);
    let numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let numbers: Vec<i16> = numbers.map(|digits| digits.parse().ok()).collect::<Option<_>>()?;
    let date = |year: i16, month: i16, day: i16| {
        Date::new(if year < 100 { 2000 + year } else { year }, month.try_into().ok()?, day.try_into().ok()?)
            .ok()
    };
    Some(match (named_month, &numbers[..]) {
        (Some(month), &[year @ 100..=9999, day] | &[day, year]) => [date(year, month, day); 2],
        (None, &[year @ 100..=9999, month, day]) => [date(year, month, day); 2],
        (None, &[first, second, year]) => [date(year, second, first), date(year, first, second)],
        _ => return None,
    })
}

/// Reads `h:m:s`, `h:m:s:ms` or `m:s`, then any AM or PM and any offset from UTC.
fn time_of_day_s(text: &str) -> Option<f64> {
    let len = text.find(|c| !matches!(c, '0'..='9' | ':' | '.' | ',')).unwrap_or(text.len());
    let mut parts = text[..len].split(':').map(|part| parse_number(part.as_bytes()));
    let mut seconds = match [parts.next(), parts.next(), parts.next(), parts.next(), parts.next()] {
        [Some(m), Some(s), None, ..] => m? * 60.0 + s?,
        [Some(h), Some(m), Some(s), ms, None] => {
            h? * 3600.0 + m? * 60.0 + s? + ms.unwrap_or(Some(0.0))? / 1e3
        }
        _ => return None,
    };
    let mut rest = text[len..].trim_start();
    for (half, start_s) in [("am", 0.0), ("pm", DAY_S / 2.0)] {
        if rest.get(..2).is_some_and(|it| it.eq_ignore_ascii_case(half)) {
            seconds = seconds % (DAY_S / 2.0) + start_s;
            rest = rest[2..].trim_start();
        }
    }
    Some(seconds - utc_offset_s(rest)?)
}

fn utc_offset_s(text: &str) -> Option<f64> {
    let text = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let (sign, digits) = match text.as_bytes() {
        [] => return Some(0.0),
        [b'+', digits @ ..] => (1.0, digits),
        [b'-', digits @ ..] => (-1.0, digits),
        _ => return None,
    };
    let (hours, minutes) = match *digits {
        [h, hh] => ([h, hh], *b"00"),
        [h, hh, m, mm] | [h, hh, b':', m, mm] => ([h, hh], [m, mm]),
        _ => return None,
    };
    Some(sign * (parse_number(&hours)? * 3600.0 + parse_number(&minutes)? * 60.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_steps_20_ms_across_its_hardest_moment() {
        let pairs = [
            ("2024-02-29T23:59:59.990Z", "2024-03-01T00:00:00.010Z"),
            ("2024-10-27 02:59:59.990+02:00", "2024-10-27 02:00:00.010+0100"),
            ("01/02/2024 23:59:59.990", "02/02/2024 00:00:00.010"),
            ("01/02/2024 11:59:59.990 PM", "01/03/2024 12:00:00.010 AM"),
            ("31.12.23 23:59:59,990", "01.01.24 00:00:00,010"),
            ("30 Jun 2018 23:59:59.990", "Jul 1, 2018 00:00:00.010"),
            ("23:59:59:990", "00:00:00:010"),
            ("08:59.99", "09:00.01"),
        ];
        for (before, after) in pairs {
            let mut clock = Clock::default();
            let [before_s, after_s] = [before, after].map(|cell| clock.read(cell.as_bytes()).expect(cell));
            assert!((after_s - before_s - 0.02).abs() < 1e-6, "{before} to {after}");
        }
    }

    #[test]
    fn impossible_dates_are_unreadable() {
        for cell in ["2023-02-29 10:00:00", "13/13/2024 10:00:00", "10:00:00 +1", "soon: 5"] {
            assert_eq!(Clock::default().read(cell.as_bytes()), None, "{cell}");
        }
    }
}
