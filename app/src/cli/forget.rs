//! `plumbline forget` and `plumbline reset`: the two ways to part with a patch.

use std::io::Write;

use anyhow::{Context, anyhow};

use super::reach::{Choice, block_on, explain, with_patch};
use super::terminal::{allow_closed_pipe, print};
use crate::engine::{Options, Setup, Source};
use crate::link::{self, Found};
use crate::sync::Syncer;

#[derive(clap::Args)]
pub(super) struct ForgetArgs {
    /// The patch's address, as `scan` lists it [default: the remembered patch]
    #[arg(long, value_name = "ADDRESS")]
    patch: Option<String>,
}

#[derive(clap::Args)]
pub(super) struct ResetArgs {
    #[command(flatten)]
    choice: Choice,
    /// Confirm that the patch's settings, calibration, log and pairings are to be erased
    #[arg(long, required = true)]
    yes: bool,
    /// Do not copy the log into the history first
    #[arg(long)]
    no_sync: bool,
}

pub(super) fn forget(args: ForgetArgs, options: &Options) -> anyhow::Result<()> {
    anyhow::ensure!(options.source == Source::Bluetooth, "the demo's patch has no pairing to forget");
    let name = block_on(async {
        let mut setup = Setup::open(options)?;
        let _claim =
            setup.data_dir.as_ref().map(|folder| folder.claim_link()).transpose().map_err(explain)?;
        let named = args.patch.map(|address| Found { name: address.clone(), address, signal_dbm: None });
        let patch = named
            .or(setup.patch.clone())
            .context("No patch is remembered. Name one with --patch ADDRESS.")?;
        let_go(&mut setup, &patch).await.map(|()| patch.name)
    })?;
    allow_closed_pipe(print(|out| writeln!(out, "{name} is forgotten. Your history stays.")))
}

pub(super) fn reset(args: ResetArgs, options: &Options) -> anyhow::Result<()> {
    let name = block_on(async {
        let mut setup = Setup::open(options)?;
        let patch = with_patch(&mut setup, args.choice, async |client, setup, patch| {
            if !args.no_sync {
                let synced = async {
                    let history = setup.history.as_ref().map_err(|cause| anyhow!("{cause}"))?;
                    anyhow::Ok(Syncer::run(client, history, |_| {}).await?)
                };
                synced
                    .await
                    .context("Nothing was erased, as the log could not be copied (--no-sync skips that)")?;
            }
            client.factory_reset().await.map_err(explain)?;
            Ok(patch.clone())
        })
        .await?;
        let_go(&mut setup, &patch)
            .await
            .context("The patch was erased, but this computer still has its pairing")?;
        Ok(patch.name)
    })?;
    let after = match options.source {
        Source::Bluetooth => " and forgotten. Your history stays",
        _ => ". The demo calibrates it afresh at its next start",
    };
    allow_closed_pipe(print(|out| writeln!(out, "{name} is erased{after}.")))
}

async fn let_go(setup: &mut Setup, patch: &Found) -> anyhow::Result<()> {
    if let Some(folder) = &setup.data_dir
        && folder
            .remembered_patch()
            .is_some_and(|remembered| remembered.address.eq_ignore_ascii_case(&patch.address))
    {
        folder.remember_patch(None)?;
    }
    link::unpair(setup.radio.as_mut(), &patch.address).await.map_err(explain)
}
