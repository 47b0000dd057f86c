//! `plumbline locate`: where on the body each walk was recorded.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use plumbline_motion::location::{Verdict, Walk};
use serde_json::json;

use super::samples;
use super::terminal::{complain, say};
use crate::analysis::location::locate;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Recordings that hold at least 5 s of steady walking, best with a gyroscope
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print one line of JSON a file
    #[arg(long)]
    json: bool,
}

pub(super) fn run(Args { files, json }: Args) -> anyhow::Result<()> {
    let mut failures = 0;
    for path in &files {
        match verdict(path) {
            Ok(Verdict { location, confidence }) if json => {
                let confidence = (confidence * 100.0).round() / 100.0;
                say(&json!({"file": path.to_string_lossy(), "location": location.name(), "confidence": confidence}).to_string())?
            }
            Ok(Verdict { location, confidence }) => {
                say(&format!("{}: {} ({:.0}% sure)", path.display(), location.name(), confidence * 100.0))?
            }
            Err(error) if files.len() == 1 => return Err(error),
            Err(error) => {
                failures += 1;
                complain(format_args!("error: {error:#}"));
            }
        }
    }
    ensure!(failures == 0, "{failures} of {} files could not be located", files.len());
    Ok(())
}

fn verdict(path: &Path) -> anyhow::Result<Verdict> {
    let gaits = samples::read(path, |samples| Walk::of(samples))?;
    if gaits.iter().any(|gait| !gait.has_gyro) {
        complain(format_args!(
            "warning: {}: found no gyroscope (gx_dps,gy_dps,gz_dps), so the answer is less reliable",
            path.display()
        ));
    }
    locate(&gaits).with_context(|| {
        format!("{}: found no steady walking. Record ten seconds or more at an even pace", path.display())
    })
}
