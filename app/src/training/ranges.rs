//! The results of range-of-motion tests.

use jiff::civil::Date;
use plumbline_motion::spine::Reach;
use serde::{Deserialize, Serialize};

use crate::history::{History, HistoryError};

const NAME: &str = "range tests";

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct RangeResult {
    pub date: Date,
    #[serde(flatten)]
    pub reach: Reach,
}

impl RangeResult {
    /// Oldest first.
    pub fn all(history: &History) -> Result<Vec<Self>, HistoryError> {
        history.kept(NAME)
    }

    pub fn add_to(self, history: &History) -> Result<(), HistoryError> {
        history.keep(NAME, &[Self::all(history)?, vec![self]].concat())
    }

    pub fn remove_latest(history: &History) -> Result<(), HistoryError> {
        history.keep(NAME, &Self::all(history)?.split_last().map_or(&[][..], |(_, earlier)| earlier))
    }
}
