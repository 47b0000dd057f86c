//! How the app looks and behaves on this computer.

use std::fs::File;
use std::io::Read;

use anyhow::Context;
use serde::{Deserialize, Serialize};

use crate::atomic_file::replace_file;
use crate::data_dir::DataDir;

const FILE: &str = "preferences.json";
const MOST_BYTES: u64 = 64 * 1024;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Appearance {
    Light,
    Dark,
    #[serde(other)]
    System,
}

/// A field that is missing keeps its default, and one that is unknown is skipped.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    version: u8,
    pub appearance: Appearance,
    pub zoom_percent: u16,
    pub colour_blind: bool,
    pub reduced_motion: bool,
    pub small_avatar: bool,
    pub chime: bool,
    pub notifications: bool,
    pub keep_running: bool,
    /// The live page measures with every patch.
    pub spine_on_live: bool,
    /// The system keeps this one.
    #[serde(skip)]
    pub start_at_login: bool,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            version: 1,
            appearance: Appearance::System,
            zoom_percent: 100,
            colour_blind: false,
            reduced_motion: false,
            small_avatar: false,
            chime: false,
            notifications: true,
            keep_running: false,
            spine_on_live: false,
            start_at_login: false,
        }
    }
}

impl Preferences {
    pub fn load(folder: &DataDir) -> anyhow::Result<Self> {
        let Ok(file) = folder.file(FILE).and_then(File::open) else { return Ok(Self::default()) };
        let read: Self = serde_json::from_reader(file.take(MOST_BYTES))
            .with_context(|| format!("{FILE} is damaged, so the usual preferences are in use"))?;
        Ok(Self { zoom_percent: read.zoom_percent.clamp(50, 250), ..read })
    }

    pub fn save(&self, folder: &DataDir) -> anyhow::Result<()> {
        let json = serde_json::to_vec_pretty(self)?;
        folder
            .file(FILE)
            .and_then(|path| replace_file(&path, &json))
            .context("your preferences could not be saved")
    }
}
