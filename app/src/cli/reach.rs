//! How the commands that talk to a patch find it and let it go.

use std::time::Duration;

use anyhow::{anyhow, bail};

use crate::engine::Setup;
use crate::link::{self, Client, Found, LinkError};

pub(super) const SCAN: Duration = Duration::from_secs(4);

#[derive(clap::Args)]
pub(super) struct Choice {
    /// The patch's address, as `scan` lists it. It is remembered [default: the remembered patch, or the only one in reach]
    #[arg(long, value_name = "ADDRESS")]
    patch: Option<String>,
}

pub(super) fn block_on<T>(work: impl Future<Output = anyhow::Result<T>>) -> anyhow::Result<T> {
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(work)
}

/// The cause and the remedy, and the demo where there is no Bluetooth to use.
pub(super) fn explain(error: LinkError) -> anyhow::Error {
    let demo = if error == LinkError::NoAdapter { " To try Plumbline without one, add --demo." } else { "" };
    anyhow!("{}{demo}", error.explained())
}

/// Connects, does `work`, and disconnects however that went.
pub(super) async fn with_patch<T>(
    setup: &mut Setup,
    choice: Choice,
    work: impl AsyncFnOnce(&mut Client, &Setup, &Found) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    let _claim = setup.data_dir.as_ref().map(|folder| folder.claim_link()).transpose().map_err(explain)?;
    let patch = choose(setup, choice).await?;
    let mut client = Client::connect(setup.radio.as_mut(), &patch.address).await.map_err(explain)?;
    let done = async {
        if let Some(folder) = setup.data_dir.as_ref().filter(|_| setup.patch.as_ref() != Some(&patch)) {
            folder.remember_patch(Some(&patch))?;
        }
        client.set_clock(&setup.clock.now()).await.or_else(LinkError::unless_refusal).map_err(explain)?;
        work(&mut client, setup, &patch).await
    }
    .await;
    client.close().await;
    done
}

async fn choose(setup: &mut Setup, choice: Choice) -> anyhow::Result<Found> {
    let is_wanted = |patch: &Found| {
        choice.patch.as_ref().is_none_or(|address| address.eq_ignore_ascii_case(&patch.address))
    };
    if let Some(remembered) = setup.patch.clone().filter(is_wanted) {
        return Ok(remembered);
    }
    let mut found = link::scan(setup.radio.as_mut(), SCAN).await.map_err(explain)?;
    found.retain(is_wanted);
    if found.len() > 1 {
        let names: Vec<String> =
            found.iter().map(|patch| format!("{} ({})", patch.address, patch.name)).collect();
        bail!("Several patches are in reach: {}. Choose one with --patch ADDRESS.", names.join(", "));
    }
    found.pop().ok_or_else(|| explain(LinkError::NotFound))
}
