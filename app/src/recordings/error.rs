//! Why a recording cannot be read, and what to do about it.

use std::io;
use std::path::PathBuf;

use super::limits::{MAX_LINE_BYTES, MAX_RATE_HZ, MAX_SPAN_DAYS, MIN_RATE_HZ};

/// A problem, and the file that has it.
#[derive(Debug, thiserror::Error)]
#[error("{}: {problem}", path.display())]
pub struct RecordingError {
    pub path: PathBuf,
    pub problem: Problem,
}

/// Each message gives the cause, then the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Problem {
    #[error("no such file. Check its name and folder")]
    Missing,
    #[error("this is a directory, not a recording. Name the CSV files inside it")]
    Directory,
    #[error("cannot be read: {0}. Check its permissions, and that its drive is connected")]
    Io(io::Error),
    #[error("a pipe cannot be read twice, as calibrating from it needs. Save it to a file first")]
    Pipe,
    #[error("the file is empty. Save or copy the recording again")]
    Empty,
    #[error("this is a binary file, not CSV text. Export the recording as CSV")]
    Binary,
    #[error("this is a binary zip archive or workbook. Unpack it, or save the sheet as CSV")]
    Zip,
    #[error("the file is truncated: its gzip data ends early. Copy or download it again")]
    TruncatedGzip,
    #[error("its gzip data is damaged ({0}). Copy or download it again")]
    DamagedGzip(io::Error),
    #[error(
        "the file is truncated in the middle of line {line}. Copy it again, or delete that line to use \
         the rest"
    )]
    TruncatedLine { line: u64 },
    #[error("line {line} is longer than {} KiB. Save the recording with one sample a line", MAX_LINE_BYTES / 1024)]
    LongLine { line: u64 },
    #[error(
        "no acceleration columns found; the file begins {first_line:?}. It needs a header such as \
         time_s,ax_g,ay_g,az_g, with all three axes"
    )]
    NoAcceleration { first_line: String },
    #[error("both {0:?} and {1:?} could be the acceleration. Delete or rename one set of columns")]
    TwoAccelerations(String, String),
    #[error("no time column found, and no rate such as \"50 Hz\" above the header. Add a time_s column")]
    NoTime,
    #[error("there are no samples under the header, so the recording is empty. Record or export it again")]
    NoSamples,
    #[error(
        "most rows cannot be used; the first is line {line}, where {reason}. Export the recording again, \
         with a time and three plain numbers in each row"
    )]
    MostlyUnusable { line: u64, reason: String },
    #[error(
        "the column {0:?} has had gravity removed, and posture is measured from gravity. Export the total \
         acceleration (\"with g\") instead"
    )]
    GravityRemovedByHeader(String),
    #[error(
        "the acceleration averages no more than {level_g:.2} g, so gravity has been removed or its unit is \
         wrong. Export the total acceleration (\"with g\") instead"
    )]
    GravityRemovedByValues { level_g: f32 },
    #[error(
        "the acceleration averages {level_g:.1} g, but gravity is 1 g, so the header's unit is wrong. \
         Correct it, as in \"ax (m/s^2)\" or \"ax (mg)\""
    )]
    WrongUnit { level_g: f32 },
    #[error(
        "the acceleration has no unit, and its values (about {level:.2}) do not clearly show gravity in g \
         or m/s². Export the total acceleration, gravity included, or add the unit, as in \"ax (g)\""
    )]
    UnknownUnit { level: f32 },
    #[error(
        "the sample rate is {rate_hz:.1} Hz, outside {MIN_RATE_HZ} to {MAX_RATE_HZ} Hz. Check the unit of \
         the time column, or record at 50 Hz"
    )]
    Rate { rate_hz: f64 },
    #[error(
        "most rows repeat the time of the row before, so the sample rate is unknown. Export the times \
         with milliseconds"
    )]
    CoarseTime,
    #[error("time runs backwards from line {line}. Sort the rows by time, or split the file there")]
    TimeRunsBack { line: u64 },
    #[error(
        "line {line} is more than {MAX_SPAN_DAYS} days after the first sample, which is the limit. Correct \
         its time, or split the file there"
    )]
    TooLong { line: u64 },
}
