//! Keeps the statistical model's tables in a file, in the patch's own format.

use std::path::Path;

use anyhow::anyhow;
use plumbline_core::statistics::Tables;

use super::small_file::{SMALL_BYTES, read_start};
use crate::atomic_file::replace_file;

pub fn load(path: &Path) -> anyhow::Result<Tables> {
    let unusable = |cause: String| anyhow!("{}: {cause}. Make tables with `plumbline train`", path.display());
    let bytes = read_start(path, SMALL_BYTES)
        .map_err(|error| unusable(format!("cannot read the tables: {error}")))?;
    Tables::from_bytes(&bytes).map_err(|error| unusable(error.to_string()))
}

pub fn save(tables: &Tables, path: &Path) -> anyhow::Result<()> {
    replace_file(path, tables.as_bytes()).map_err(|error| {
        let (path, kind) = (path.display(), error.kind());
        anyhow!("{path}: cannot save the tables: {kind}. Name a file in a folder that you can write to")
    })
}
