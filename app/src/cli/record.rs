//! `plumbline record`: the patch's raw samples, as a recording.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use anyhow::ensure;
use tokio::time::Instant;

use super::reach::{Choice, block_on, explain, with_patch};
use super::terminal::{progress_bar, say};
use crate::engine::{Options, Setup};
use crate::link::RawFor;
use crate::raw_recorder::{LONGEST_S, RawRecorder};

/// A patch that is asleep, or whose sensor has failed, sends its live state but no samples.
const PATIENCE: Duration = Duration::from_secs(20);

#[derive(clap::Args)]
pub(super) struct Args {
    /// The CSV file to write. It must not exist yet
    file: PathBuf,
    /// For how long, up to a day. Stopping sooner with Ctrl+C keeps what has come
    #[arg(long, value_name = "N", default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..=i64::from(LONGEST_S)))]
    seconds: u32,
    /// Add the gyroscope, which drains the battery
    #[arg(long)]
    gyro: bool,
    #[command(flatten)]
    choice: Choice,
}

pub(super) fn run(args: Args, options: &Options) -> anyhow::Result<()> {
    let Args { file, seconds, gyro, choice } = args;
    ensure!(!file.exists(), "{} exists already, and would be lost. Choose another name", file.display());
    block_on(async {
        with_patch(&mut Setup::open(options)?, choice, async |client, _, _| {
            let recorder = Rc::new(RefCell::new(RawRecorder::create(&file, gyro)?));
            let (sink, bar) = (recorder.clone(), progress_bar("Recording", seconds.into()));
            let recorded = async {
                client.stream_live(drop).await.map_err(explain)?;
                client
                    .stream_raw(RawFor::File, gyro, move |samples, _| sink.borrow_mut().add(samples))
                    .await
                    .map_err(explain)?;
                let mut moved = Instant::now();
                while recorder.borrow().seconds() < seconds && !recorder.borrow().must_stop() {
                    client.listen().await.map_err(explain)?;
                    if u64::from(recorder.borrow().seconds()) > bar.position() {
                        bar.set_position(recorder.borrow().seconds().into());
                        moved = Instant::now();
                    }
                    ensure!(
                        moved.elapsed() < PATIENCE,
                        "the patch has stopped sending samples. `plumbline doctor` checks its sensor"
                    );
                }
                Ok(())
            }
            .await;
            drop(bar);
            say(&recorder.borrow_mut().finish()?)?;
            recorded
        })
        .await
    })
}
