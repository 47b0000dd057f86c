//! Keeps a calibration in a JSON file.

use std::path::Path;

use anyhow::{Context, anyhow, bail};
use plumbline_core::calibration::Calibration;
use serde::{Deserialize, Serialize};

use super::small_file::read_small;
use crate::atomic_file::replace_file;

const FORMAT: &str = "plumbline-calibration";
const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
struct Envelope<T> {
    format: String,
    version: u64,
    #[serde(default)]
    calibration: T,
}

pub fn load(path: &Path) -> anyhow::Result<Calibration> {
    read_small(path)
        .map_err(|error| anyhow!("cannot read the calibration: {error}. Make one with `plumbline calibrate`"))
        .and_then(|bytes| parse(&bytes))
        .with_context(|| path.display().to_string())
}

/// Replaces the file in one step, so that a failure leaves the old calibration whole.
pub fn save(calibration: &Calibration, path: &Path) -> anyhow::Result<()> {
    let envelope = Envelope { format: FORMAT.into(), version: VERSION, calibration };
    let text = serde_json::to_string_pretty(&envelope)? + "\n";
    replace_file(path, text.as_bytes()).map_err(|error| {
        let kind = match error.kind() {
            std::io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
            kind => kind.to_string(),
        };
        anyhow!(
            "{}: cannot save the calibration: {kind}. Name a file in a folder that you can write to",
            path.display()
        )
    })
}

fn parse(bytes: &[u8]) -> anyhow::Result<Calibration> {
    let damaged = |error| {
        anyhow!(
            "this is not a calibration, or it is damaged ({error}). Make a new one with `plumbline calibrate`"
        )
    };
    // The version comes first, because a newer calibration may have another shape.
    let envelope: Envelope<serde_json::Value> = serde_json::from_slice(bytes).map_err(damaged)?;
    if envelope.format != FORMAT {
        bail!("this is not a calibration. Make one with `plumbline calibrate`");
    }
    if envelope.version > VERSION {
        bail!(
            "this calibration is from a newer Plumbline (version {}; this one reads {VERSION}). Update \
             Plumbline, or calibrate again",
            envelope.version
        );
    }
    serde_json::from_value(envelope.calibration).map_err(damaged)
}
