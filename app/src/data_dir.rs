//! The folder that holds what the app keeps, and the small files in it.

use std::fs::{self, File, TryLockError};
use std::path::PathBuf;

use anyhow::Context;
use serde::{Deserialize, Serialize};

use crate::atomic_file::replace_file;
use crate::link::{Found, LinkError};

#[derive(Debug, Clone)]
pub struct DataDir(PathBuf);

/// The contents of `patch.json`.
#[derive(Serialize, Deserialize)]
struct Remembered {
    version: u32,
    address: String,
    name: String,
}

impl DataDir {
    /// The folder chosen, or else the platform's. It is made when something is first written.
    pub fn locate(chosen: Option<PathBuf>) -> anyhow::Result<Self> {
        let platform =
            || Some(directories::ProjectDirs::from("", "", "Plumbline")?.data_local_dir().to_owned());
        chosen
            .or_else(platform)
            .map(Self)
            .context("there is no home folder to keep history in. Name one with --data-dir")
    }

    pub fn history(&self) -> PathBuf {
        self.0.join("history.sqlite3")
    }

    pub fn path_of(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    /// A file in the folder, which is made if need be.
    pub fn file(&self, name: &str) -> std::io::Result<PathBuf> {
        fs::create_dir_all(&self.0).map(|()| self.0.join(name))
    }

    /// `None` if the folder cannot be made.
    pub fn demo_patch(&self) -> Option<PathBuf> {
        self.file("demo-patch.bin").ok()
    }

    fn remembered_file(&self) -> PathBuf {
        self.0.join("patch.json")
    }

    /// A damaged file reads as no patch, which only means choosing it again.
    pub fn remembered_patch(&self) -> Option<Found> {
        let Remembered { address, name, .. } =
            serde_json::from_slice(&fs::read(self.remembered_file()).ok()?).ok()?;
        Some(Found { address, name, signal_dbm: None })
    }

    pub fn remember_patch(&self, patch: Option<&Found>) -> anyhow::Result<()> {
        let path = self.remembered_file();
        let written = match patch.cloned() {
            Some(Found { address, name, .. }) => {
                let json = serde_json::to_vec(&Remembered { version: 1, address, name })?;
                fs::create_dir_all(&self.0).and_then(|()| replace_file(&path, &json))
            }
            None if path.exists() => fs::remove_file(&path),
            None => Ok(()),
        };
        written.with_context(|| format!("cannot note the choice of patch in {}", path.display()))
    }

    /// Claims the patch for this process until the file is dropped. Two processes would share one
    /// Bluetooth link and take each other's answers. A folder that cannot hold a lock stops nobody.
    pub fn claim_link(&self) -> Result<Option<File>, LinkError> {
        let Ok(file) = self.file("link.lock").and_then(File::create) else {
            return Ok(None);
        };
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => Err(LinkError::AlreadyRunning),
            Ok(()) | Err(TryLockError::Error(_)) => Ok(Some(file)),
        }
    }
}
