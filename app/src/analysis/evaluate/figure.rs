//! Measured numbers, each beside its target.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::confusion::Confusion;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Bound {
    AtLeast(f64),
    AtMost(f64),
}

impl Bound {
    pub fn admits(self, value: f64) -> bool {
        match self {
            Self::AtLeast(least) => value >= least,
            Self::AtMost(most) => value <= most,
        }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AtLeast(least) => write!(f, "at least {least}"),
            Self::AtMost(most) => write!(f, "at most {most}"),
        }
    }
}

#[derive(Debug, Serialize)]
pub struct Figure {
    pub name: String,
    pub value: f64,
    /// How many cases it rests on, such as "86 events".
    of: String,
    target: Option<Bound>,
    met: Option<bool>,
}

impl Figure {
    pub fn is_missed(&self) -> bool {
        self.met == Some(false)
    }

    pub fn has_target(&self) -> bool {
        self.target.is_some()
    }
}

/// What one measure found.
#[derive(Debug, Default, Serialize)]
pub struct Findings {
    pub figures: Vec<Figure>,
    pub matrices: Vec<Matrix>,
    /// What was left out, and why.
    pub notes: Vec<String>,
}

#[derive(Debug, Serialize)]
pub struct Matrix {
    pub title: String,
    #[serde(flatten)]
    pub confusion: Confusion,
}

impl Findings {
    /// A figure that rests on no cases is left out with a note, so that it can never pass by default.
    pub fn add(&mut self, name: &str, value: f64, (count, unit): (usize, &str), target: Option<Bound>) {
        if count == 0 || !value.is_finite() {
            return self.notes.push(format!("skipped {name}: found no {unit} to measure it on"));
        }
        let met = target.map(|target| target.admits(value));
        self.figures.push(Figure { name: name.into(), value, of: format!("{count} {unit}"), target, met });
    }

    /// Adds the share of cases that are true.
    pub fn add_share(
        &mut self,
        name: &str,
        cases: impl Iterator<Item = bool>,
        unit: &str,
        target: Option<Bound>,
    ) {
        let (right, all) = cases.fold((0, 0), |(right, all), case| (right + usize::from(case), all + 1));
        self.add(name, right as f64 / all as f64, (all, unit), target);
    }

    /// Whether a set has files to measure, with a note if it has none.
    pub fn has<T>(&mut self, set: &str, mut files: impl Iterator<Item = T>) -> bool {
        let found = files.next().is_some();
        self.notes.extend((!found).then(|| format!("skipped {set}: the folder has none of it")));
        found
    }
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub fn largest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::NAN, f64::max)
}

impl fmt::Display for Findings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Matrix { title, confusion } in &self.matrices {
            writeln!(f, "{title}\n{confusion}")?;
        }
        for Figure { name, value, of, target, met } in &self.figures {
            let verdict = target.map_or(String::new(), |target| {
                format!("{:<7}{target}", if *met == Some(true) { "met" } else { "MISSED" })
            });
            writeln!(f, "{}", format!("  {name:<42}{value:>8.3}  {of:<18}{verdict}").trim_end())?;
        }
        self.notes.iter().try_for_each(|note| writeln!(f, "  {note}"))
    }
}
