//! Counts the rows that were left out, so that none goes missing in silence.

use super::error::Problem;

/// Rows left out for one kind of cause.
#[derive(Default)]
pub struct Tally {
    count: u64,
    /// The line of the first, and what was wrong there.
    first: Option<(u64, String)>,
}

impl Tally {
    #[cold]
    pub fn add(&mut self, line: u64, reason: impl FnOnce() -> String) {
        self.count += 1;
        self.first.get_or_insert_with(|| (line, reason()));
    }

    /// Fails if these rows outnumber the `usable` ones, because the file is then not what it seemed.
    fn check_fewer_than(&self, usable: u64) -> Result<(), Problem> {
        match self.first.clone() {
            Some((line, reason)) if self.count > usable => Err(Problem::MostlyUnusable { line, reason }),
            _ => Ok(()),
        }
    }

    fn warning(&self, kind: &str) -> Option<String> {
        let (line, reason) = self.first.as_ref()?;
        Some(match self.count {
            1 => format!("skipped 1 {kind} sample: line {line}, where {reason}"),
            count => format!("skipped {count} {kind} samples; the first is line {line}, where {reason}"),
        })
    }
}

#[derive(Default)]
pub struct Skipped {
    pub blank: Tally,
    pub unreadable: Tally,
    pub impossible: Tally,
    pub mistimed: Tally,
}

impl Skipped {
    /// Blank rows may be many, as when each sensor writes rows of its own.
    pub fn check_enough(&self, usable: u64) -> Result<(), Problem> {
        self.unreadable.check_fewer_than(usable)?;
        if usable == 0 {
            self.impossible.check_fewer_than(0)?;
            self.blank.check_fewer_than(0)?;
            return Err(Problem::NoSamples);
        }
        Ok(())
    }

    pub fn warnings(&self) -> Vec<String> {
        let kinds = [
            (&self.blank, "blank"),
            (&self.unreadable, "unreadable"),
            (&self.impossible, "impossible"),
            (&self.mistimed, "mistimed"),
        ];
        kinds.iter().filter_map(|(tally, kind)| tally.warning(kind)).collect()
    }
}
