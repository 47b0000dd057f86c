//! `plumbline sync`

use std::io::Write;

use anyhow::anyhow;
use serde_json::json;

use super::reach::{Choice, block_on, with_patch};
use super::terminal::{allow_closed_pipe, print, progress_bar};
use crate::engine::{Options, Setup};
use crate::sync::Syncer;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    choice: Choice,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args, options: &Options) -> anyhow::Result<()> {
    let (name, records, today) = block_on(async {
        let mut setup = Setup::open(options)?;
        let history =
            std::mem::replace(&mut setup.history, Err(String::new())).map_err(|cause| anyhow!(cause))?;
        with_patch(&mut setup, args.choice, async |client, setup, patch| {
            let bar = progress_bar("Syncing", 0);
            let records = Syncer::run(client, &history, |progress| {
                bar.set_length(u64::from(progress.stored) + u64::from(progress.left));
                bar.set_position(progress.stored.into());
            })
            .await?;
            let now = setup.clock.now();
            Ok((patch.name.clone(), records, history.day(now.date(), now.time_zone())?.totals))
        })
        .await
    })?;
    allow_closed_pipe(print(|out| {
        if args.json {
            let today = json!({
                "worn_s": today.worn_s(), "good_s": today.good_s, "poor_s": today.poor_s,
                "slouches": today.slouches, "buzzes": today.buzzes, "steps": today.steps,
            });
            return writeln!(out, "{}", json!({"patch": name, "new_records": records, "today": today}));
        }
        writeln!(out, "{name}: {records} new records. The history is up to date.")?;
        let score =
            today.score().map_or_else(String::new, |score| format!(", {:.0}% upright", score * 100.0));
        let minutes = today.worn_s() / 60;
        writeln!(
            out,
            "Today: worn {} h {} min{score}. Steps: {}. Buzzes: {}.",
            minutes / 60,
            minutes % 60,
            today.steps,
            today.buzzes
        )
    }))
}
