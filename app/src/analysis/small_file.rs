//! Reads a file of settings, which is never long.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// Far more than any such file, and little enough to refuse a wrong one at once.
pub const SMALL_BYTES: u64 = 64 * 1024;

/// The start of a file, without its byte-order mark.
pub fn read_start(path: &Path, most_bytes: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(most_bytes).read_to_end(&mut bytes)?;
    Ok(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes).to_vec())
}
