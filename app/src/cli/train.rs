//! `plumbline train`: fits the statistical model's tables, tailors them, and sends them to a patch.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use clap::ArgGroup;
use clap::builder::PossibleValuesParser;
use plumbline_core::statistics::Tables;

use super::reach::{Choice, block_on, explain, with_patch};
use super::terminal::{complain, progress_bar, say};
use crate::analysis::evaluate::{Corpus, fit_locations};
use crate::analysis::train::{FIT_SETS, Fitted, fit, fit_library, tailor};
use crate::analysis::{calibration_file, tables_file};
use crate::atomic_file::replace_file;
use crate::engine::{Options, Setup};

#[derive(clap::Args)]
#[command(group(ArgGroup::new("result").required(true).multiple(true).args(["output", "send", "library", "locations"])))]
pub(super) struct Args {
    /// Fit new tables to the recordings that this folder's index.csv lists [default: start from the shipped tables]
    folder: Option<PathBuf>,
    /// Fit without this set, to see how the tables do on a device that they have never met
    #[arg(long, value_name = "SET", requires = "folder", value_parser = PossibleValuesParser::new(FIT_SETS))]
    leave_out: Option<String>,
    /// Start from tables that were saved earlier
    #[arg(long, value_name = "TABLES", conflicts_with = "folder")]
    tables: Option<PathBuf>,
    /// Adapt the tables to one person's recordings, whose label column names the states
    #[arg(long, value_name = "FILE", num_args = 1..)]
    tailor: Vec<PathBuf>,
    /// That person's calibration [default: from the first walk in their recordings]
    #[arg(long, value_name = "CAL", requires = "tailor")]
    calibration: Option<PathBuf>,
    /// Save the tables here, for `analyze --tables`
    #[arg(long, value_name = "TABLES")]
    output: Option<PathBuf>,
    /// Fit the library of transitions to the folder's sisfall recordings, and save it here
    #[arg(long, value_name = "FILE", requires = "folder", conflicts_with = "leave_out")]
    library: Option<PathBuf>,
    /// Fit the model behind `locate` to the folder's walks, and save it here
    #[arg(long, value_name = "FILE", requires = "folder", conflicts_with = "leave_out")]
    locations: Option<PathBuf>,
    /// Send the tables to the patch, which keeps them. Alone, this puts the shipped tables back
    #[arg(long)]
    send: bool,
    #[command(flatten)]
    choice: Choice,
}

pub(super) fn run(args: Args, options: &Options) -> anyhow::Result<()> {
    check_nothing_is_lost(&args)?;
    if let (Some(folder), Some(library)) = (&args.folder, &args.library) {
        replace_file(library, &fit_library(folder)?).with_context(|| library.display().to_string())?;
        say(&format!("Saved the library in {}", library.display()))?;
    }
    if let (Some(folder), Some(path)) = (&args.folder, &args.locations) {
        let json = serde_json::to_string(&fit_locations(&Corpus::open(folder, 1)?)?)? + "\n";
        replace_file(path, json.as_bytes()).with_context(|| path.display().to_string())?;
        say(&format!("Saved the locations in {}", path.display()))?;
    }
    if (args.library.is_some() || args.locations.is_some()) && args.output.is_none() && !args.send {
        return Ok(());
    }
    let calibration = args.calibration.as_deref().map(calibration_file::load).transpose()?;
    let mut tables = args.tables.as_deref().map_or(Ok(Tables::SHIPPED), tables_file::load)?;
    if let Some(folder) = &args.folder {
        let bar = progress_bar("Fitting", 0);
        let fitted = fit(folder, args.leave_out.as_deref(), |done, people| {
            bar.set_length(people as u64);
            bar.set_position(done as u64);
        });
        bar.finish_and_clear();
        tables = describe("Fitted to", fitted?)?;
    }
    if !args.tailor.is_empty() {
        tables = describe("Tailored to", tailor(tables, &args.tailor, calibration)?)?;
        say(
            "On a patch this only moves the line between walking and running. To teach it sitting and standing, use Fine-tune in the window.",
        )?;
    }
    if let Some(output) = &args.output {
        tables_file::save(&tables, output)?;
        say(&format!("Saved the tables in {}", output.display()))?;
    }
    if args.send {
        let name = block_on(async {
            with_patch(&mut Setup::open(options)?, args.choice, async |client, _, patch| {
                client.set_tables(&tables).await.map_err(explain)?;
                Ok(patch.name.clone())
            })
            .await
        })?;
        say(&format!("{name}: saved the tables on the patch"))?;
    }
    Ok(())
}

fn check_nothing_is_lost(args: &Args) -> anyhow::Result<()> {
    let real = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    let index = args.folder.as_ref().map(|folder| folder.join("index.csv"));
    let mut taken: Vec<_> =
        args.tailor.iter().chain(&args.calibration).chain(&index).map(|path| real(path)).collect();
    for output in args.output.iter().chain(&args.library).chain(&args.locations) {
        ensure!(
            !taken.contains(&real(output)),
            "{} is also an input or another output, and would be lost",
            output.display()
        );
        taken.push(real(output));
    }
    Ok(())
}

fn describe(heading: &str, fitted: Fitted) -> anyhow::Result<Tables> {
    fitted.warnings.iter().for_each(|warning| complain(format_args!("warning: {warning}")));
    say(heading)?;
    for (state, seconds) in fitted.examples.seconds() {
        say(&format!("  {:<10}{seconds:>6} s", state.name()))?;
    }
    Ok(fitted.tables)
}
