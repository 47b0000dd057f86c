//! `plumbline export`, `backup`, `restore` and `delete`: the history as a whole, with no patch needed.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::{anyhow, bail, ensure};
use jiff::civil::Date;

use super::reach::{block_on, explain};
use super::terminal::{allow_closed_pipe, progress_bar, say};
use crate::engine::{Options, Setup, Source};
use crate::export::{Export, Format};
use crate::history::History;
use crate::link::Client;
use crate::sync::Syncer;

#[derive(clap::Args)]
pub(super) struct ExportArgs {
    #[arg(long, value_enum, default_value_t = Format::Csv)]
    format: Format,
    /// The first day, as 2027-01-31 [default: the first of all, or four weeks back for a report]
    #[arg(long, value_name = "DATE")]
    from: Option<Date>,
    /// The last day [default: today]
    #[arg(long, value_name = "DATE")]
    to: Option<Date>,
    /// Write here [default: standard output]
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl ExportArgs {
    pub fn is_backwards(&self) -> bool {
        self.to.is_some() && self.from > self.to
    }
}

#[derive(clap::Args)]
pub(super) struct BackupArgs {
    file: PathBuf,
}

#[derive(clap::Args)]
pub(super) struct DeleteArgs {
    /// Really do it
    #[arg(long)]
    yes: bool,
}

/// The demo's history lives on its patch, so it is fetched first.
async fn open(options: &Options) -> anyhow::Result<(History, Setup)> {
    let mut setup = Setup::open(options)?;
    let history =
        std::mem::replace(&mut setup.history, Err(String::new())).map_err(|cause| anyhow!(cause))?;
    if let Some(patch) = setup.patch.as_ref().filter(|_| options.source != Source::Bluetooth) {
        let mut client = Client::connect(setup.radio.as_mut(), &patch.address).await.map_err(explain)?;
        Syncer::run(&mut client, &history, |_| {}).await?;
    }
    Ok((history, setup))
}

pub(super) fn export(args: ExportArgs, options: &Options) -> anyhow::Result<()> {
    let ExportArgs { format, from, to, output } = args;

    block_on(async {
        let (history, setup) = open(options).await?;
        let export = Export { format, from, to, now: setup.clock.now() };
        if let Some(path) = output {
            let bar = progress_bar("Exporting", 0);
            export.save(&history, &path).await?;
            drop(bar);
            return say(&format!("Saved {}", path.display()));
        }
        let mut out = Watched { out: BufWriter::new(io::stdout()), failure: None };
        let written = export.write(&history, &mut out).await.and_then(|()| Ok(out.flush()?));
        out.failure.map_or(written, |kind| allow_closed_pipe(Err(kind.into())))
    })
}

/// Remembers how writing failed, which the CSV writer would hide in an error of its own.
struct Watched<W> {
    out: W,
    failure: Option<io::ErrorKind>,
}

impl<W: Write> Write for Watched<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes).inspect_err(|error| self.failure = Some(error.kind()))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush().inspect_err(|error| self.failure = Some(error.kind()))
    }
}

pub(super) fn back_up(args: BackupArgs, options: &Options) -> anyhow::Result<()> {
    block_on(open(options))?.0.back_up(&args.file)?;
    say(&format!("Saved a backup in {}", args.file.display()))
}

pub(super) fn restore(args: BackupArgs, options: &Options) -> anyhow::Result<()> {
    let setup = Setup::open(options)?;
    let Some(folder) = &setup.data_dir else { bail!("the demo has no history of its own to restore") };
    // A window that is open would go on syncing from where the old history ended.
    let _claim = folder.claim_link().map_err(explain)?;
    drop(setup.history);
    let replaced = History::restore_file(&folder.history(), &args.file)?;
    say(&format!(
        "Restored {}. The history that it replaced is in {}",
        args.file.display(),
        replaced.display()
    ))
}

pub(super) fn delete(args: DeleteArgs, options: &Options) -> anyhow::Result<()> {
    ensure!(
        args.yes,
        "this deletes your history, diary and goals for good. `plumbline backup FILE` keeps a copy. To go on, add --yes"
    );
    ensure!(options.source == Source::Bluetooth, "the demo keeps no history to delete");
    block_on(open(options))?.0.delete_everything()?;
    say("Your history, diary and goals have been deleted. `plumbline reset` erases the patch's own copy.")
}
