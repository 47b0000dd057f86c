//! `plumbline evaluate`: how often the analysis agrees with labelled recordings.

use std::io::Write;
use std::path::PathBuf;

use anyhow::ensure;

use super::terminal::{allow_closed_pipe, print, progress_bar};
use crate::analysis::evaluate::{Corpus, evaluate};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// A folder of recordings, listed in its index.csv under the columns set and file
    folder: PathBuf,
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
    let bar = progress_bar("Evaluating", 1);
    let on_file = move |done, total| {
        bar.set_length(total as u64);
        bar.set_position(done as u64);
    };
    let evaluation = evaluate(&Corpus::open(&args.folder, args.seed, Box::new(on_file))?)?;
    allow_closed_pipe(print(|out| {
        if args.json {
            writeln!(out, "{}", serde_json::to_string(&evaluation)?)
        } else {
            write!(out, "{evaluation}")
        }
    }))?;
    let (f1, least) = (evaluation.states.confusion.macro_f1, args.min_f1.unwrap_or(0.0));
    ensure!(f1 >= least, "the macro F1 is {f1:.4}, below the {least} that --min-f1 asks for");
    Ok(())
}
