//! Why there is no calibration.

use core::fmt;

/// Why a calibration could not be made or read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum CalibrationError {
    /// No walk, sit or stand was recorded.
    NoUpright,
    /// Neither a walk nor a lean was recorded.
    NoForward,
    /// It was written in this format version, which is not known here.
    UnknownVersion(u8),
    Damaged,
}

impl fmt::Display for CalibrationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoUpright => f.write_str("nothing shows which way is up: record a walk, or sit tall"),
            Self::NoForward => f.write_str("nothing shows which way is forward: record a walk, or lean back"),
            Self::UnknownVersion(version) => write!(
                f,
                "the calibration has format version {version}, which this Plumbline cannot read: \
                 update Plumbline, or calibrate again"
            ),
            Self::Damaged => f.write_str("the calibration is damaged: calibrate again"),
        }
    }
}

impl core::error::Error for CalibrationError {}
