//! Opens a file as ASCII-compatible text, whatever its compression and encoding.

use std::fs::File;
use std::io::{self, Cursor, ErrorKind, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use crate::recordings::error::Problem;
use crate::recordings::options::OnRead;

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const SNIFF_BYTES: u64 = 2048;

/// The text of a file. UTF-16 arrives as UTF-8, and everything else as it is.
pub struct Source {
    bytes: Box<dyn Read + Send>,
    gzipped: bool,
}

impl Source {
    pub fn open(path: &Path, on_read: Option<OnRead>) -> Result<Self, Problem> {
        if path.is_dir() {
            return Err(Problem::Directory);
        }
        let file = File::open(path).map_err(|error| match error.kind() {
            ErrorKind::NotFound => Problem::Missing,
            _ => Problem::Io(error),
        })?;
        Self { bytes: Box::new(Watched { file, on_read }), gzipped: false }.unpacked()?.decoded()
    }

    /// Reads some bytes, or none at the end.
    pub fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Problem> {
        loop {
            match self.bytes.read(buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => return result.map_err(|error| self.explain(error)),
            }
        }
    }

    fn unpacked(mut self) -> Result<Self, Problem> {
        let head = self.take_head()?;
        let gzipped = head.starts_with(GZIP_MAGIC);
        let whole = Cursor::new(head).chain(self.bytes);
        Ok(Self {
            bytes: if gzipped { Box::new(MultiGzDecoder::new(whole)) } else { Box::new(whole) },
            gzipped,
        })
    }

    fn decoded(mut self) -> Result<Self, Problem> {
        let mut head = self.take_head()?;
        let (encoding, mark_len) = Encoding::for_bom(&head).unwrap_or_else(|| (unmarked_encoding(&head), 0));
        head.drain(..mark_len);
        if head.starts_with(ZIP_MAGIC) {
            return Err(Problem::Zip);
        }
        if looks_binary(&encoding.decode_without_bom_handling(&head).0) {
            return Err(Problem::Binary);
        }
        let whole = Cursor::new(head).chain(self.bytes);
        self.bytes = if encoding == UTF_8 {
            Box::new(whole)
        } else {
            Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(whole))
        };
        Ok(self)
    }

    fn take_head(&mut self) -> Result<Vec<u8>, Problem> {
        let mut head = Vec::new();
        let result = self.bytes.by_ref().take(SNIFF_BYTES).read_to_end(&mut head);
        result.map(|_| head).map_err(|error| self.explain(error))
    }

    fn explain(&self, error: io::Error) -> Problem {
        match error.kind() {
            ErrorKind::UnexpectedEof if self.gzipped => Problem::TruncatedGzip,
            ErrorKind::InvalidInput | ErrorKind::InvalidData if self.gzipped => Problem::DamagedGzip(error),
            _ => Problem::Io(error),
        }
    }
}

/// A table is mostly ASCII, so in UTF-16 every other byte is zero.
fn unmarked_encoding(head: &[u8]) -> &'static Encoding {
    let mostly = |is_ascii: fn(&[u8]) -> bool| {
        head.chunks_exact(2).filter(|pair| is_ascii(pair)).count() * 3 > head.len()
    };
    if mostly(|pair| pair[0] != 0 && pair[1] == 0) {
        UTF_16LE
    } else if mostly(|pair| pair[0] == 0 && pair[1] != 0) {
        UTF_16BE
    } else {
        UTF_8
    }
}

/// One random byte in nine is a control code. Text has next to none.
fn looks_binary(head: &str) -> bool {
    let controls = head.chars().filter(|c| c.is_ascii_control() && !c.is_ascii_whitespace()).count();
    controls * 25 > head.chars().count()
}

struct Watched {
    file: File,
    on_read: Option<OnRead>,
}

impl Read for Watched {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        if let Some(on_read) = &self.on_read {
            on_read(count as u64);
        }
        Ok(count)
    }
}
