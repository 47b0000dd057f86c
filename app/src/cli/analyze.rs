//! `plumbline analyze`: what the patch would have made of some recordings.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use plumbline_core::sensing::Model;
use plumbline_core::statistics::Tables;

use super::terminal::{allow_closed_pipe, complain, print, reading_bar};
use crate::analysis::{Input, Report, Summary, analyze, calibration_file, for_each_in_order, tables_file};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Recordings: CSV files, gzipped or not, such as time_s,ax_g,ay_g,az_g
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A file from `plumbline calibrate`. Without one, each recording is calibrated from its own walking
    #[arg(long, value_name = "CAL")]
    calibration: Option<PathBuf>,
    /// How the state is named. The arbiter combines the others, and is the best
    #[arg(long, value_name = "NAME", default_value = Model::default().name(), value_parser = model_by_name())]
    model: Model,
    /// A file from `plumbline train`, in place of the shipped tables
    #[arg(long, value_name = "TABLES")]
    tables: Option<PathBuf>,
    /// Print one line of JSON a file, with every second and event
    #[arg(long)]
    json: bool,
}

pub(super) fn model_by_name() -> impl TypedValueParser<Value = Model> {
    PossibleValuesParser::new(Model::ALL.iter().map(|model| model.name()))
        .try_map(|name| Model::ALL.iter().copied().find(|model| model.name() == name).ok_or("unknown name"))
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let calibration = args.calibration.as_deref().map(calibration_file::load).transpose()?;
    let tables = &args.tables.as_deref().map_or(Ok(Tables::SHIPPED), tables_file::load)?;
    let (bar, on_read) = reading_bar("Analysing", args.files.iter().map(PathBuf::as_path));
    let mut failures = Vec::new();
    let printed = for_each_in_order(
        &args.files,
        |path| {
            analyze(
                &Input { on_read: Some(on_read.clone()), model: args.model, tables, ..Input::new(path) },
                calibration,
            )
        },
        |path, report| match report {
            Ok(report) => bar.suspend(|| show(path, &report, args.json)),
            Err(error) => {
                failures.push(error);
                Ok(())
            }
        },
    );
    bar.finish_and_clear();
    if let ([_], [only]) = (&args.files[..], &failures[..]) {
        bail!("{only}");
    }
    failures.iter().for_each(|error| complain(format_args!("error: {error}")));
    allow_closed_pipe(printed)?;
    ensure!(failures.is_empty(), "{} of {} files could not be analysed", failures.len(), args.files.len());
    Ok(())
}

fn show(path: &Path, report: &Report, json: bool) -> io::Result<()> {
    for warning in &report.warnings {
        complain(format_args!("warning: {}: {warning}", path.display()));
    }
    print(|out| {
        if json {
            serde_json::to_writer(&mut *out, report)?;
            writeln!(out)
        } else {
            write!(out, "{}\n{}", path.display(), Summary(report))
        }
    })
}
