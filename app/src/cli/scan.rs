//! `plumbline scan`

use std::io::Write;
use std::time::Duration;

use serde_json::json;

use super::reach::{SCAN, block_on, explain};
use super::terminal::{allow_closed_pipe, print};
use crate::engine::{Options, Setup};
use crate::link::{self, LinkError};

#[derive(clap::Args)]
pub(super) struct Args {
    /// How long to listen
    #[arg(long, default_value_t = SCAN.as_secs(), value_parser = clap::value_parser!(u64).range(1..=120))]
    seconds: u64,
    /// Print one JSON line a patch
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args, options: &Options) -> anyhow::Result<()> {
    let (found, remembered) = block_on(async {
        let mut setup = Setup::open(options)?;
        let found =
            link::scan(setup.radio.as_mut(), Duration::from_secs(args.seconds)).await.map_err(explain)?;
        Ok((found, setup.patch.map(|patch| patch.address)))
    })?;
    allow_closed_pipe(print(|out| {
        if found.is_empty() && !args.json {
            writeln!(out, "No patch was heard. {}", LinkError::NotFound.remedy())?;
        }
        for patch in &found {
            let remembered = remembered.as_ref() == Some(&patch.address);
            if args.json {
                let line = json!({"address": patch.address, "name": patch.name, "signal_dbm": patch.signal_dbm, "remembered": remembered});
                writeln!(out, "{line}")?;
            } else {
                let signal = patch.signal_dbm.map_or_else(String::new, |dbm| format!("  {dbm} dBm"));
                writeln!(
                    out,
                    "{}  {}{signal}{}",
                    patch.address,
                    patch.name,
                    if remembered { "  (yours)" } else { "" }
                )?;
            }
        }
        Ok(())
    }))
}
