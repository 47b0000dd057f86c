//! Keeps a calibration in a JSON file.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, anyhow, bail};
use plumbline_core::calibration::Calibration;
use serde::{Deserialize, Serialize};

use crate::atomic_file::replace_file;

const FORMAT: &str = "plumbline-calibration";
const VERSION: u64 = 1;
/// Far more than any calibration, and little enough to refuse a wrong file at once.
const MAX_BYTES: u64 = 64 * 1024;

#[derive(Serialize, Deserialize)]
struct Envelope<T> {
    format: String,
    version: u64,
    #[serde(default)]
    calibration: T,
}

pub fn load(path: &Path) -> anyhow::Result<Calibration> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(MAX_BYTES).read_to_end(&mut bytes));
    read.map_err(|error| anyhow!("cannot read the calibration: {error}. Make one with `plumbline calibrate`"))
        .and_then(|_| parse(&bytes))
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
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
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
