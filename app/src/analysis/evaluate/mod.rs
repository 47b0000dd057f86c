//! Measures the analysis against a folder of labelled recordings.
//!
//! `corpus` lists the folder and analyses its files. Each measure is a file beside it, with a field in
//! `Evaluation`.

mod confusion;
mod corpus;
mod states;

use std::fmt;

pub use corpus::Corpus;
use serde::Serialize;

#[derive(Debug, Serialize)]
pub struct Evaluation {
    pub states: states::States,
}

pub fn evaluate(corpus: &Corpus) -> anyhow::Result<Evaluation> {
    Ok(Evaluation { states: states::measure(corpus)? })
}

impl fmt::Display for Evaluation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.states.fmt(f)
    }
}
