//! Reads recordings: CSV files of acceleration, as loggers, phones and spreadsheets save them.
//!
//! Bytes become lines and cells in `text`. `columns` finds out from the header what each cell holds,
//! `table` turns lines into numbers, and `probe` checks the first of them for units, rate and gravity.
//! `reader` then streams samples in time order.

mod clock;
mod columns;
mod error;
mod limits;
mod options;
mod probe;
mod reader;
mod skipped;
mod table;
mod text;

pub use error::{Problem, RecordingError};
pub use options::{OnRead, Options};
pub use reader::{Recording, Row};
