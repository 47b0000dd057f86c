//! The update file: a firmware image with its version and its signature.
//!
//! The checksums only catch accidents early. What makes an image safe to run is the signature, which the
//! patch checks. `docs/hardware.md` gives the bytes.

use core::fmt;

use crate::checksum::checksum;
use crate::protocol::Signature;

const MAGIC: &[u8; 4] = b"PLfw";
const UF2_MAGIC: &[u8; 4] = b"UF2\n";
const FORMAT: u8 = 1;
const VERSION_BYTES: usize = 24;
const HEADER_BYTES: usize = 105;
/// All the flash that the chip has. A patch refuses what does not fit its own, smaller slot.
const MAX_IMAGE_BYTES: usize = 1024 * 1024;

/// No update file is longer than this.
pub const MAX_FILE_BYTES: usize = HEADER_BYTES + MAX_IMAGE_BYTES;

/// What an update file holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct UpdateFile<'a> {
    /// What the firmware will report in its `Info`: 1 to 24 printable ASCII characters.
    pub version: &'a str,
    /// Ed25519, over the SHA-512 of the image.
    pub signature: Signature,
    pub image: &'a [u8],
}

/// Why some bytes are not an update file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileError {
    Foreign,
    /// The file that is copied over USB.
    Uf2,
    Newer,
    TooLarge,
    Truncated,
    Damaged,
    BadVersion,
}

impl<'a> UpdateFile<'a> {
    pub fn from_bytes(file: &'a [u8]) -> Result<Self, FileError> {
        match file.split_first_chunk() {
            Some((UF2_MAGIC, _)) => return Err(FileError::Uf2),
            Some((MAGIC, [format, ..])) if *format > FORMAT => return Err(FileError::Newer),
            Some((MAGIC, _)) if file.len() > MAX_FILE_BYTES => return Err(FileError::TooLarge),
            Some((MAGIC, _)) => {}
            _ => return Err(FileError::Foreign),
        }
        let mut rest = file;
        let [.., format] = *take::<5>(&mut rest)?;
        let version = take::<VERSION_BYTES>(&mut rest)?;
        let size = u32::from_le_bytes(*take(&mut rest)?) as usize;
        let signature = [*take(&mut rest)?, *take(&mut rest)?];
        let (image_checksum, header_checksum) = (*take(&mut rest)?, *take(&mut rest)?);
        if format != FORMAT || header_checksum != checksum(&file[..HEADER_BYTES - 4]) {
            return Err(FileError::Damaged);
        }
        if rest.len() < size {
            return Err(FileError::Truncated);
        }
        if rest.len() > size || image_checksum != checksum(rest) {
            return Err(FileError::Damaged);
        }
        let version = str::from_utf8(version).map_err(|_| FileError::BadVersion)?.trim_end_matches('\0');
        let update = Self { version, signature, image: rest };
        update.check_limits().map(|()| update)
    }

    /// The bytes of the file.
    pub fn to_bytes(&self) -> Result<impl Iterator<Item = u8> + use<'a>, FileError> {
        self.check_limits()?;
        let mut version = [0; VERSION_BYTES];
        version[..self.version.len()].copy_from_slice(self.version.as_bytes());
        let size = (self.image.len() as u32).to_le_bytes();
        let fields: [&[u8]; _] =
            [MAGIC, &[FORMAT], &version, &size, self.signature.as_flattened(), &checksum(self.image)];
        let mut header: heapless::Vec<u8, HEADER_BYTES> = fields.into_iter().flatten().copied().collect();
        header.extend(checksum(&header));
        Ok(header.into_iter().chain(self.image.iter().copied()))
    }

    fn check_limits(&self) -> Result<(), FileError> {
        let printable = self.version.bytes().all(|byte| byte.is_ascii_graphic());
        if !printable || !(1..=VERSION_BYTES).contains(&self.version.len()) {
            return Err(FileError::BadVersion);
        }
        match self.image.len() {
            0 => Err(FileError::Truncated),
            1..=MAX_IMAGE_BYTES => Ok(()),
            _ => Err(FileError::TooLarge),
        }
    }
}

fn take<'a, const N: usize>(bytes: &mut &'a [u8]) -> Result<&'a [u8; N], FileError> {
    let (taken, rest) = bytes.split_first_chunk().ok_or(FileError::Truncated)?;
    *bytes = rest;
    Ok(taken)
}

impl fmt::Display for FileError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Foreign => "it is not a Plumbline update file",
            Self::Uf2 => "it is a UF2 file, which is for flashing over USB",
            Self::Newer => "it is in a format newer than this app",
            Self::TooLarge => "it is over 1 MB, which is more than a patch holds",
            Self::Truncated => "it is cut short",
            Self::Damaged => "it is damaged",
            Self::BadVersion => "its version is not 1 to 24 printable characters",
        })
    }
}

impl core::error::Error for FileError {}
