//! Keeps a calibration in a JSON file.

use std::path::Path;

use plumbline_core::calibration::Calibration;

use super::envelope::Kind;
use super::small_file::SMALL_BYTES;

const KIND: Kind = Kind {
    format: "plumbline-calibration",
    version: 1,
    field: "calibration",
    noun: "calibration",
    command: "plumbline calibrate",
    most_bytes: SMALL_BYTES,
    indented: true,
};

pub fn load(path: &Path) -> anyhow::Result<Calibration> {
    KIND.load(path)
}

pub fn save(calibration: &Calibration, path: &Path) -> anyhow::Result<()> {
    KIND.save(calibration, path)
}
