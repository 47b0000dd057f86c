//! What the wearer has chosen, and what the coach has changed. It is kept with the history.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::change::Change;
use super::goals::Goals;
use super::rewards::Look;
use crate::history::{History, HistoryError};

const NAME: &str = "plan";

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Plan {
    /// Each with the day from which it held, so that a new goal never rewrites the past.
    goals: Vec<(Date, Goals)>,
    pub look: Look,
    pub adaptive: bool,
    /// Oldest first.
    pub changes: Vec<Change>,
    /// When the feedback last changed, by anyone's hand. Only later days say how it is working.
    pub changed_on: Option<Date>,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            goals: Vec::new(),
            look: Look::default(),
            adaptive: true,
            changes: Vec::new(),
            changed_on: None,
        }
    }
}

impl Plan {
    pub fn load(history: &History) -> Result<Self, HistoryError> {
        history.kept(NAME)
    }

    pub fn edit(history: &History, edit: impl FnOnce(&mut Self)) -> Result<(), HistoryError> {
        let mut plan = Self::load(history)?;
        edit(&mut plan);
        history.keep(NAME, &plan)
    }

    pub fn dated_goals(&self) -> &[(Date, Goals)] {
        &self.goals
    }

    pub fn goals_on(&self, date: Date) -> Goals {
        self.goals.iter().rfind(|(from, _)| *from <= date).map(|&(_, goals)| goals).unwrap_or_default()
    }

    pub fn set_goals(&mut self, from: Date, goals: Goals) {
        self.goals.retain(|(earlier, _)| *earlier < from);
        self.goals.push((from, goals));
    }

    pub fn record(&mut self, change: Change) {
        self.changed_on = Some(change.date);
        self.changes.push(change);
    }
}
