//! Writes a file so that a crash leaves the old contents or the new.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

/// New contents, which take the old ones' place only on [`Self::commit`].
pub struct Replacement {
    file: File,
    rename: Option<(TempPath, PathBuf)>,
}

impl Replacement {
    pub fn begin(path: &Path) -> io::Result<Self> {
        // Renaming over a device or a pipe would destroy it, and over a link would cut it.
        if path.metadata().is_ok_and(|it| !it.is_file()) {
            return Ok(Self { file: File::create(path)?, rename: None });
        }
        let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let (file, temporary) = temporary_beside(&path)?.into_parts();
        Ok(Self { file, rename: Some((temporary, path)) })
    }

    pub fn commit(self) -> io::Result<()> {
        let Some((temporary, path)) = self.rename else { return Ok(()) };
        self.file.sync_all()?;
        temporary.persist(path).map_err(|failure| failure.error)
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut replacement = Replacement::begin(path)?;
    replacement.write_all(bytes)?;
    replacement.commit()
}

/// Its error does not name the temporary file, which the user has never heard of.
pub fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    NamedTempFile::new_in(path.parent().unwrap_or(path)).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => io::Error::new(error.kind(), "its folder does not exist"),
        kind => kind.into(),
    })
}
