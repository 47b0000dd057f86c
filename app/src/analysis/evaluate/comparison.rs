//! The same figures for several models, side by side.

use std::fmt;

use plumbline_core::sensing::Model;
use serde::Serialize;

use super::figure::Figure;

#[derive(Debug, Default, Serialize)]
pub struct Comparison {
    names: Vec<&'static str>,
    figures: Vec<Row>,
}

#[derive(Debug, Serialize)]
struct Row {
    name: String,
    /// One for each model. A model that reports no event has no precision.
    values: Vec<Option<f64>>,
}

impl Comparison {
    pub fn add(&mut self, model: Model, figures: &[&Figure]) {
        let mut next_row = 0;
        for figure in figures {
            let known = self.figures.iter().position(|row| row.name == figure.name);
            if known.is_none() {
                let row = Row { name: figure.name.clone(), values: vec![None; self.names.len()] };
                self.figures.insert(next_row, row);
            }
            let row = known.unwrap_or(next_row);
            self.figures[row].values.push(Some(figure.value));
            next_row = row + 1;
        }
        self.names.push(model.name());
        self.figures.iter_mut().for_each(|row| row.values.resize(self.names.len(), None));
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:<44}", "")?;
        self.names.iter().try_for_each(|name| write!(f, "{name:>12}"))?;
        for Row { name, values } in &self.figures {
            write!(f, "\n  {name:<42}")?;
            for value in values {
                write!(f, "{:>12}", value.map_or("-".into(), |value| format!("{value:.3}")))?;
            }
        }
        writeln!(f)
    }
}
