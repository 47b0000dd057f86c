//! Reads a file of settings, which is never long.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// Far more than any such file, and little enough to refuse a wrong one at once.
const MAX_BYTES: u64 = 64 * 1024;

/// The start of a file, without its byte-order mark.
pub fn read_small(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes).to_vec())
}
