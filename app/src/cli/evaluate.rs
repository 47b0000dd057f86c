//! `plumbline evaluate`: how often the analysis agrees with labelled recordings.

use std::io::Write;
use std::path::PathBuf;

use anyhow::ensure;
use plumbline_core::sensing::Model;

use super::analyze::model_by_name;
use super::terminal::{allow_closed_pipe, print, progress_bar};
use crate::analysis::evaluate::{Corpus, Floors, evaluate};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// A folder of recordings, listed in its index.csv under set, file, person, site, activity and steps
    folder: PathBuf,
    /// The model to measure
    #[arg(long, value_name = "NAME", default_value = Model::default().name(), value_parser = model_by_name())]
    model: Model,
    /// Also print every model's figures side by side
    #[arg(long)]
    every_model: bool,
    /// Fail if a figure is worse than this JSON file allows, or was not measured
    #[arg(long, value_name = "FILE")]
    floors: Option<PathBuf>,
    /// Fail if the macro F1 of sitting, standing, lying and walking is below this
    #[arg(long, value_name = "X", value_parser = score)]
    min_f1: Option<f64>,
    /// Chooses the random mounting angles
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Print the figures as one line of JSON
    #[arg(long)]
    json: bool,
}

fn score(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|score| (0.0..=1.0).contains(score)).ok_or("give a number from 0 to 1")
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let mut floors = args.floors.as_deref().map(Floors::load).transpose()?.unwrap_or_default();
    if let Some(least) = args.min_f1 {
        floors.require("states.macro_f1", least);
    }
    let corpus = Corpus::open(&args.folder, args.seed)?;
    let bar = progress_bar("Evaluating", 1);
    let rivals = if args.every_model { Model::ALL } else { &[] };
    let evaluation = evaluate(&corpus, args.model, rivals, move |done, total| {
        bar.set_length(total as u64);
        bar.set_position(done as u64);
    })?;
    allow_closed_pipe(print(|out| {
        if args.json {
            writeln!(out, "{}", serde_json::to_string(&evaluation)?)
        } else {
            write!(out, "{evaluation}")
        }
    }))?;
    let breaches = evaluation.breaches(&floors);
    ensure!(breaches.is_empty(), "accuracy is below its floors:\n  {}", breaches.join("\n  "));
    Ok(())
}
