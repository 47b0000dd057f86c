//! Reads an update file, and sends it to a patch a piece at a time.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use plumbline_core::image::{FileError, MAX_FILE_BYTES, UpdateFile};
use plumbline_core::protocol::{ImagePiece, Signature};

use crate::link::{Client, LinkError};

/// A whole, undamaged update. Whether its signature is the right one, only the patch knows.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Package {
    version: String,
    signature: Signature,
    image: Vec<u8>,
}

/// Why a file cannot be used, and what to do about it.
#[derive(Debug, thiserror::Error)]
pub enum PackageError {
    #[error("Cannot read {}: {cause}.", path.display())]
    Unreadable { path: PathBuf, cause: io::Error },
    #[error("Cannot use {}: {cause}. {}", path.display(), remedy(*cause))]
    Unusable { path: PathBuf, cause: FileError },
}

fn remedy(error: FileError) -> &'static str {
    match error {
        FileError::Uf2 => "Choose the plumbline.update that was built beside it.",
        FileError::Foreign => "Choose the plumbline.update that firmware/build.sh writes.",
        FileError::Newer => "Update the Plumbline app.",
        _ => "Copy or build it again.",
    }
}

impl Package {
    pub fn open(path: &Path) -> Result<Self, PackageError> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|cause| PackageError::Unreadable { path: path.to_owned(), cause })?;
        let file = UpdateFile::from_bytes(&bytes)
            .map_err(|cause| PackageError::Unusable { path: path.to_owned(), cause })?;
        Ok(Self { version: file.version.to_owned(), signature: file.signature, image: file.image.to_vec() })
    }

    /// What the patch will report once it runs this firmware.
    pub fn version(&self) -> &str {
        &self.version
    }
}

/// How far an upload has come, in bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Progress {
    pub sent: u32,
    pub total: u32,
    /// The patch has accepted the signature, and is about to restart.
    pub finished: bool,
}

/// One attempt to send a package. After an error, the next step starts again from the beginning.
#[derive(Debug)]
pub struct Upload {
    package: Package,
    next: Next,
}

#[derive(Debug, Clone, Copy)]
enum Next {
    Begin,
    Piece { offset: u32 },
    Finish,
    Nothing,
}

impl Upload {
    pub fn new(package: Package) -> Self {
        Self { package, next: Next::Begin }
    }

    /// Makes one request, so that the caller can do other work between steps.
    pub async fn step(&mut self, client: &mut Client) -> Result<Progress, LinkError> {
        self.next = self.send(client).await.inspect_err(|_| self.next = Next::Begin)?;
        let total = self.total();
        let sent = if let Next::Piece { offset } = self.next { offset } else { total };
        Ok(Progress { sent, total, finished: matches!(self.next, Next::Nothing) })
    }

    fn total(&self) -> u32 {
        self.package.image.len() as u32
    }

    async fn send(&self, client: &mut Client) -> Result<Next, LinkError> {
        match self.next {
            Next::Begin => client.begin_update(self.total()).await.map(|()| Next::Piece { offset: 0 }),
            Next::Piece { offset } => {
                let mut piece = ImagePiece::new();
                piece.extend(self.package.image[offset as usize..].iter().copied().take(piece.capacity()));
                let end = offset + piece.len() as u32;
                client.write_update(offset, piece).await?;
                Ok(if end < self.total() { Next::Piece { offset: end } } else { Next::Finish })
            }
            Next::Finish => client.finish_update(self.package.signature).await.map(|()| Next::Nothing),
            Next::Nothing => Ok(Next::Nothing),
        }
    }
}
