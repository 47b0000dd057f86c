//! `plumbline snooze`

use plumbline_core::patch::MAX_SNOOZE_MIN;

use super::reach::{Choice, block_on, explain, with_patch};
use super::terminal::say;
use crate::engine::{Options, Setup};

#[derive(clap::Args)]
pub(super) struct Args {
    /// For how long, up to 720. 0 ends a snooze
    #[arg(default_value_t = 60, value_parser = clap::value_parser!(u16).range(0..=i64::from(MAX_SNOOZE_MIN)))]
    minutes: u16,
    #[command(flatten)]
    choice: Choice,
}

pub(super) fn run(Args { minutes, choice }: Args, options: &Options) -> anyhow::Result<()> {
    block_on(async {
        with_patch(&mut Setup::open(options)?, choice, async |client, _, patch| {
            client.snooze(minutes).await.map_err(explain)?;
            match minutes {
                0 => say(&format!("{} is no longer snoozed.", patch.name)),
                _ => say(&format!("{} keeps quiet for {minutes} min.", patch.name)),
            }
        })
        .await
    })
}
