//! The plan of a training, and how far it has come.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::history::{History, HistoryError};

const NAME: &str = "training";
/// The angles are noted this often, as in the paper.
pub const READING_S: u32 = 30;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct DayPlan {
    pub minutes: u16,
    /// `None` is a day without feedback.
    pub limit_deg: Option<u16>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Schedule {
    pub days: Vec<DayPlan>,
    /// How long a limit may be passed before the buzz.
    pub tolerance_s: u16,
}

/// The paper's.
impl Default for Schedule {
    fn default() -> Self {
        Self {
            days: [None, Some(10), Some(5)].map(|limit_deg| DayPlan { minutes: 120, limit_deg }).into(),
            tolerance_s: 60,
        }
    }
}

impl Schedule {
    pub const MOST_DAYS: usize = 14;
    pub const MINUTES: [u16; 10] = [5, 15, 30, 60, 90, 120, 180, 240, 360, 480];
    pub const LIMITS_DEG: [u16; 8] = [3, 5, 7, 10, 12, 15, 20, 30];
    pub const TOLERANCES_S: [u16; 6] = [10, 20, 30, 60, 120, 300];

    pub fn is_valid(&self) -> bool {
        let is_valid = |day: &DayPlan| {
            Self::MINUTES.contains(&day.minutes)
                && day.limit_deg.is_none_or(|it| Self::LIMITS_DEG.contains(&it))
        };
        (1..=Self::MOST_DAYS).contains(&self.days.len())
            && self.days.iter().all(is_valid)
            && Self::TOLERANCES_S.contains(&self.tolerance_s)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Programme {
    pub number: u32,
    pub schedule: Schedule,
}

/// The readings are in the history's own table, and alone say how much has been done.
#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Training {
    pub current: Programme,
    pub earlier: Vec<Programme>,
    /// A session was under way on this date, so a restart goes on with it.
    pub running_on: Option<Date>,
}

impl Training {
    pub fn load(history: &History) -> Result<Self, HistoryError> {
        history.kept(NAME)
    }

    pub fn edit(history: &History, edit: impl FnOnce(&mut Self)) -> Result<(), HistoryError> {
        let mut training = Self::load(history)?;
        edit(&mut training);
        history.keep(NAME, &training)
    }

    /// The old programme stays, for exports.
    pub fn begin_again(&mut self) {
        self.earlier.push(self.current.clone());
        (self.current.number, self.running_on) = (self.current.number.saturating_add(1), None);
    }
}
