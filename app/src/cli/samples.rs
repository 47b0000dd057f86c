//! Hands a recording's samples to a command, and tells of what was wrong with them.

use std::path::Path;

use plumbline_motion::orientation::Imu;

use super::terminal::{complain, reading_bar};
use crate::recordings::{Options, Recording};

/// `take` may stop early.
pub(super) fn read<T>(
    path: &Path,
    take: impl FnOnce(&mut dyn Iterator<Item = Imu>) -> T,
) -> anyhow::Result<T> {
    let (bar, on_read) = reading_bar("Reading", [path].into_iter());
    let mut recording = Recording::open_with(
        path,
        &Options { gyroscope: true, on_read: Some(on_read), ..Options::default() },
    )?;
    let mut outcome = Ok(());
    let taken =
        take(&mut std::iter::from_fn(|| recording.next_imu()?.map_err(|error| outcome = Err(error)).ok()));
    drop(bar);
    outcome?;
    recording
        .warnings()
        .iter()
        .for_each(|warning| complain(format_args!("warning: {}: {warning}", path.display())));
    Ok(taken)
}
