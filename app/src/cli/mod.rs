//! The command line. Each command is a file with its `Args` and its `run`.

mod analyze;
mod calibrate;
mod data;
mod doctor;
mod evaluate;
mod forget;
mod locate;
mod manual;
mod motion;
mod orient;
mod reach;
mod record;
mod samples;
mod scan;
mod settings;
mod snooze;
mod spine;
mod sync;
mod terminal;
mod train;
mod update;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};

use crate::data_dir::DataDir;
use crate::desktop::background::call_back;
use crate::engine::{Options, Source};

/// A posture coach that needs no account. With no command, it opens its window.
#[derive(Parser)]
#[command(name = "plumbline", version, after_help = "Try it with no hardware: plumbline --demo")]
struct Cli {
    /// Use a virtual patch worn by a simulated person
    #[arg(long, global = true)]
    demo: bool,
    /// How many patches the demo's person wears [default: 3]
    #[arg(long, value_name = "N", requires = "demo", value_parser = ["1", "3", "5"])]
    patches: Option<String>,
    /// Open the window on a virtual patch that plays a recording, or on a folder of one person's spine recordings
    #[arg(long, value_name = "FILE", conflicts_with = "demo")]
    replay: Option<PathBuf>,
    /// Run the replay or the demo N times as fast, from 0.1 to 1000
    #[arg(long, value_name = "N", value_parser = parse_speed)]
    speed: Option<f64>,
    /// Start with the window out of sight, syncing. Start Plumbline again, or use the tray, to see it
    #[arg(long)]
    background: bool,
    /// Keep history and the chosen patch here, not in the platform's data folder
    #[arg(long, value_name = "DIR", global = true)]
    data_dir: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// List the patches in reach
    Scan(scan::Args),
    /// Copy the patch's log into the history
    Sync(sync::Args),
    /// Send new firmware to the patch
    Update(update::Args),
    /// Show or change how the patch buzzes
    Settings(settings::Args),
    /// Keep the patch quiet for a while
    Snooze(snooze::Args),
    /// Write the history as CSV or JSON, or as a report for a clinician
    Export(data::ExportArgs),
    /// Copy the history, diary and goals to one file
    Backup(data::BackupArgs),
    /// Replace the history, diary and goals with a backup
    Restore(data::BackupArgs),
    /// Delete the history, diary and goals from this computer
    Delete(data::DeleteArgs),
    /// Write the patch's raw samples to a file
    Record(record::Args),
    /// Check the history file, Bluetooth and the patch, and list the patch's faults
    Doctor(doctor::Args),
    /// Stop using a patch, and remove its pairing from this computer
    Forget(forget::ForgetArgs),
    /// Copy the log into the history, then erase the patch and forget it
    Reset(forget::ResetArgs),
    /// Make a calibration file from recordings
    Calibrate(calibrate::Args),
    /// Run the patch's own code on recordings
    Analyze(analyze::Args),
    /// Print which way the sensor was turned at each row of a recording
    Orient(orient::Args),
    /// Measure the spine's curves from recordings of several sensors
    Spine(spine::Args),
    /// Tell where on the body a walk was recorded
    Locate(locate::Args),
    /// Learn a motion from one example, and find it again
    Motion(motion::Args),
    /// Measure recognition on a folder of labelled recordings
    Evaluate(evaluate::Args),
    /// Fit the tables that recognition uses, or tailor them to one person
    Train(train::Args),
    /// Print a shell's completion script
    Completions(manual::CompletionsArgs),
    /// Print the manual page
    Man(manual::ManArgs),
}

fn parse_speed(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|speed| (0.1..=1000.0).contains(speed)).ok_or("give a number from 0.1 to 1000")
}

/// Runs the program. It exits 1 on a failure and 2 on a wrong call.
pub fn main() -> ExitCode {
    let filter = tracing_subscriber::EnvFilter::try_from_env("PLUMBLINE_LOG")
        .unwrap_or_else(|_| "plumbline=warn".into());
    tracing_subscriber::fmt().with_env_filter(filter).with_writer(std::io::stderr).init();
    match run(Cli::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::complain(format_args!("error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}

fn run(cli: Cli) -> anyhow::Result<()> {
    let wrong_call =
        |message: &str| -> ! { Cli::command().error(ErrorKind::ArgumentConflict, message).exit() };
    let speed = cli.speed.unwrap_or(1.0);
    let source = match cli.replay {
        Some(_) if cli.command.is_some() => wrong_call("--replay opens the window, so it takes no command"),
        Some(path) => Source::Replay { path, speed },
        None if cli.demo => Source::Demo {
            speed,
            patches: cli.patches.and_then(|count| count.parse().ok()).unwrap_or(Source::DEMO_PATCHES),
        },
        None if cli.speed.is_some() => wrong_call("--speed needs --replay or --demo"),
        None => Source::Bluetooth,
    };
    let options = Options { source, data_dir: cli.data_dir };
    match cli.command {
        None => open_window(options, cli.background),
        Some(_) if cli.background => wrong_call("--background is for the window, so it takes no command"),
        Some(Command::Snooze(args)) => snooze::run(args, &options),
        Some(Command::Export(args)) if args.is_backwards() => wrong_call("--from is after --to"),
        Some(Command::Export(args)) => data::export(args, &options),
        Some(Command::Backup(args)) => data::back_up(args, &options),
        Some(Command::Restore(args)) => data::restore(args, &options),
        Some(Command::Delete(args)) => data::delete(args, &options),
        Some(Command::Record(args)) => record::run(args, &options),
        Some(Command::Completions(args)) => manual::completions(args, Cli::command()),
        Some(Command::Man(args)) => manual::man(args, Cli::command()),
        Some(Command::Scan(args)) => scan::run(args, &options),
        Some(Command::Sync(args)) => sync::run(args, &options),
        Some(Command::Update(args)) => update::run(args, &options),
        Some(Command::Settings(args)) => settings::run(args, &options),
        Some(Command::Doctor(args)) => doctor::run(args, &options),
        Some(Command::Forget(args)) => forget::forget(args, &options),
        Some(Command::Reset(args)) => forget::reset(args, &options),
        Some(Command::Calibrate(args)) => calibrate::run(args),
        Some(Command::Analyze(args)) => analyze::run(args),
        Some(Command::Orient(args)) => orient::run(args),
        Some(Command::Spine(args)) => spine::run(args),
        Some(Command::Locate(args)) => locate::run(args),
        Some(Command::Motion(args)) => motion::run(args),
        Some(Command::Train(args)) => train::run(args, &options),
        Some(Command::Evaluate(args)) => evaluate::run(args),
    }
}

fn open_window(options: Options, background: bool) -> anyhow::Result<()> {
    if options.source == Source::Bluetooth
        && !background
        && DataDir::locate(options.data_dir.clone()).is_ok_and(|folder| call_back(&folder))
    {
        return terminal::say("Plumbline was already running, and is showing its window again.");
    }
    if let Source::Replay { path, .. } = &options.source {
        // A bad file is told of where it was named, before any window opens.
        for warning in crate::engine::check_replay(path)? {
            terminal::complain(format_args!("warning: {warning}"));
        }
    }
    crate::ui::run(options, background)
}
