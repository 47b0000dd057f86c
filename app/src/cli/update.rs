//! `plumbline update`

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{anyhow, bail};
use plumbline_core::health::Fault;
use serde_json::json;
use tokio::time::{Instant, sleep};

use super::reach::{Choice, block_on, explain, with_patch};
use super::terminal::{allow_closed_pipe, print, progress_bar};
use crate::engine::{Options, Setup, Source};
use crate::link::{Client, LinkError, Radio};
use crate::update::{Package, Upload};

/// Long enough for the patch to swap the new firmware in, fail, and swap the old one back.
const RESTART: Duration = Duration::from_secs(120);
const BETWEEN_TRIES: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
pub(super) struct Args {
    /// The plumbline.update that firmware/build.sh wrote
    file: PathBuf,
    #[command(flatten)]
    choice: Choice,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

/// What a patch runs. Two builds can share a version, so a rollback is told by its count.
struct Running {
    version: String,
    rollbacks: u32,
}

pub(super) fn run(args: Args, options: &Options) -> anyhow::Result<()> {
    let package = Package::open(&args.file)?;
    if !matches!(options.source, Source::Bluetooth) {
        bail!("The demo's patch has no firmware to update. Leave out --demo.");
    }
    let wanted = package.version().to_owned();
    let (name, before, after) = block_on(async {
        let mut setup = Setup::open(options)?;
        let (patch, before) = with_patch(&mut setup, args.choice, async |client, _, patch| {
            let before = running(client).await.map_err(explain)?;
            upload(client, package).await?;
            Ok((patch.clone(), before))
        })
        .await?;
        let after = after_restart(setup.radio.as_mut(), &patch.address).await.map_err(|error| {
            anyhow!("The patch took the update, but has not been heard from since. {}", error.explained())
        })?;
        Ok((patch.name, before, after))
    })?;
    if after.rollbacks > before.rollbacks {
        bail!(
            "Firmware {wanted} did not work, so {name} went back to {}. Its history is kept.",
            after.version
        );
    }
    if after.version != wanted {
        bail!("{name} runs firmware {}, not {wanted}. Try the update again.", after.version);
    }
    allow_closed_pipe(print(|out| {
        if args.json {
            writeln!(out, "{}", json!({"patch": name, "firmware": after.version, "was": before.version}))
        } else {
            writeln!(out, "{name} now runs firmware {} (it was {}).", after.version, before.version)?;
            writeln!(out, "Leave it on for a minute. A reset before then puts the old firmware back.")
        }
    }))
}

async fn upload(client: &mut Client, package: Package) -> anyhow::Result<()> {
    let bar = progress_bar("Sending the firmware", 1);
    let mut upload = Upload::new(package);
    loop {
        let progress = upload.step(client).await.map_err(explain)?;
        bar.set_length(progress.total.into());
        bar.set_position(progress.sent.into());
        if progress.finished {
            return Ok(());
        }
    }
}

async fn running(client: &mut Client) -> Result<Running, LinkError> {
    let rollbacks = client.health().await?.faults.of(Fault::UpdateRolledBack);
    Ok(Running { version: client.info.firmware.to_string(), rollbacks })
}

async fn after_restart(radio: &mut dyn Radio, address: &str) -> Result<Running, LinkError> {
    let spinner = progress_bar("The patch is restarting, which takes about half a minute", 0);
    spinner.set_style(indicatif::ProgressStyle::default_spinner());
    let deadline = Instant::now() + RESTART;
    loop {
        sleep(BETWEEN_TRIES).await;
        let outcome = async {
            let mut client = Client::connect(radio, address).await?;
            let running = running(&mut client).await;
            client.close().await;
            running
        }
        .await;
        if outcome.is_ok() || Instant::now() >= deadline {
            return outcome;
        }
    }
}
