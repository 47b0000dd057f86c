//! `plumbline orient`: which way the sensor was turned at each row of a recording.

use std::io::Write;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use plumbline_motion::Quat;
use plumbline_motion::orientation::{Kind, Tracker};

use super::terminal::{allow_closed_pipe, complain, print, reading_bar};
use crate::recordings::{Options, Recording};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A recording, with gx_dps,gy_dps,gz_dps and perhaps mx_ut,my_ut,mz_ut
    file: PathBuf,
    #[arg(long, value_name = "NAME", default_value = Kind::default().name(), value_parser = filter_by_name())]
    filter: Kind,
}

pub(super) fn filter_by_name() -> impl TypedValueParser<Value = Kind> {
    PossibleValuesParser::new(Kind::ALL.map(Kind::name))
        .try_map(|name| Kind::ALL.into_iter().find(|kind| kind.name() == name).ok_or("unknown name"))
}

pub(super) fn run(Args { file, filter }: Args) -> anyhow::Result<()> {
    let (bar, on_read) = reading_bar("Orienting", [file.as_path()].into_iter());
    let mut recording = Recording::open_with(&file, &Options::every_sensor(Some(on_read)))?;
    let mut tracker = Tracker::new(filter, recording.rate_hz().unwrap_or(50.0));
    let (mut read, mut with_gyroscope) = (Ok(()), false);
    let printed = print(|out| {
        writeln!(out, "qw,qx,qy,qz")?;
        let (mut written, mut latest) = (0, Quat::identity());
        let mut fill = |rows: u64, turn: Quat| {
            (std::mem::replace(&mut written, rows)..rows)
                .try_for_each(|_| writeln!(out, "{:.6},{:.6},{:.6},{:.6}", turn.w, turn.i, turn.j, turn.k))
        };
        // A row that is skipped repeats the one before, so that the output lines up with the input.
        while let Some(imu) = recording.next_imu() {
            let Ok(imu) = imu.map_err(|error| read = Err(error)) else { return Ok(()) };
            fill(recording.rows_passed() - 1, latest)?;
            latest = tracker.update(&imu);
            with_gyroscope |= tracker.has_gyroscope();
            fill(recording.rows_passed(), latest)?;
        }
        fill(recording.rows_passed(), latest)
    });
    drop(bar);
    read?;
    let no_gyroscope =
        "found no gyroscope (gx_dps,gy_dps,gz_dps), so this is the tilt alone, and wrong in motion";
    for warning in recording
        .warnings()
        .into_iter()
        .chain((printed.is_ok() && !with_gyroscope).then(|| no_gyroscope.into()))
    {
        complain(format_args!("warning: {}: {warning}", file.display()));
    }
    allow_closed_pipe(printed)
}
