//! The `plumbline` command.

use std::process::ExitCode;

use clap::Parser;
use plumbline::cli::{analyze, calibrate, evaluate};

#[derive(Parser)]
#[command(version, about)]
enum Command {
    /// Make a calibration from recordings of a walk and of poses
    Calibrate(calibrate::Args),
    /// Report what the patch would have made of recordings
    Analyze(analyze::Args),
    /// Measure the analysis against labelled recordings
    Evaluate(evaluate::Args),
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Calibrate(args) => calibrate::run(args),
        Command::Analyze(args) => analyze::run(args),
        Command::Evaluate(args) => evaluate::run(args),
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
