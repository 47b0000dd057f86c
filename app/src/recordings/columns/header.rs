//! Finds the header under any title rows, and the separator that it uses.

use super::layout::Layout;
use crate::recordings::error::Problem;
use crate::recordings::limits::MAX_TITLE_LINES;
use crate::recordings::text::{Cells, Lines, decode, excerpt, parse_number};

const SEPARATORS: &[u8] = b",;\t| ";

/// Reads up to the first row of data.
pub fn read_header(lines: &mut Lines) -> Result<Layout, Problem> {
    let mut first_line = None;
    let mut title_rate_hz = None;
    // A title can look like a faulty header, so a fault counts only if no sound header follows.
    let mut fault = None;
    while let Some(line) = lines.next_line()? {
        if line.text.trim_ascii().is_empty() {
            continue;
        }
        first_line.get_or_insert_with(|| excerpt(line.text));
        if line.number > MAX_TITLE_LINES {
            break;
        }
        let mut is_faulty = false;
        for &separator in SEPARATORS {
            // Its spaces are within names, where "Linear Acceleration x" would leave a plain "x".
            if is_faulty && separator == b' ' {
                continue;
            }
            let names = names_in(line.text, separator);
            match Layout::from_names(&names, separator, title_rate_hz) {
                Ok(Some(layout)) => return with_units_row(layout, &names, title_rate_hz, lines),
                Ok(None) => {}
                Err(problem) => (fault, is_faulty) = (fault.or(Some(problem)), true),
            }
        }
        title_rate_hz = title_rate_hz.or_else(|| rate_in(line.text));
    }
    Err(fault
        .or(first_line.map(|first_line| Problem::NoAcceleration { first_line }))
        .unwrap_or(Problem::Empty))
}

fn names_in(line: &[u8], separator: u8) -> Vec<String> {
    Cells::new(line, separator).map(excerpt).collect()
}

/// Some files give their units in a row of their own, under the names.
fn with_units_row(
    layout: Layout,
    names: &[String],
    title_rate_hz: Option<f64>,
    lines: &mut Lines,
) -> Result<Layout, Problem> {
    let Some(line) = lines.next_line()? else { return Ok(layout) };
    let units = names_in(line.text, layout.separator);
    let is_unit =
        |cell: &String| cell.chars().any(char::is_alphabetic) && parse_number(cell.as_bytes()).is_none();
    if layout.accel.columns.iter().all(|&column| units.get(column).is_some_and(is_unit)) {
        let joined: Vec<String> =
            names.iter().zip(&units).map(|(name, unit)| format!("{name} {unit}")).collect();
        if let Ok(Some(joined)) = Layout::from_names(&joined, layout.separator, title_rate_hz) {
            return Ok(joined);
        }
    }
    lines.unread();
    Ok(layout)
}

/// The number before "Hz", as in ActiLife's "... at 40 Hz".
fn rate_in(title: &[u8]) -> Option<f64> {
    let title = decode(title).to_lowercase();
    let before = title.split_once("hz")?.0.trim_end();
    let number = before.rsplit(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').next()?;
    parse_number(number.trim_start_matches(',').as_bytes()).filter(|rate_hz| *rate_hz > 0.0)
}
