//! Which patches the wearer has, where each is worn, and how it sits there. It is kept in `spine.json`.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::Read;

use anyhow::{Context, ensure};
use plumbline_motion::spine::{Frame, Site};
use serde::{Deserialize, Serialize};

use crate::atomic_file::replace_file;
use crate::data_dir::DataDir;
use crate::engine::messages::SpineView;
use crate::link::Found;

const FILE: &str = "spine.json";
const VERSION: u8 = 1;
const MOST_BYTES: u64 = 64 * 1024;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Seat {
    pub address: String,
    pub name: String,
    pub site: Site,
    pub frame: Option<Frame>,
}

impl Seat {
    pub fn new(Found { address, name, .. }: Found, site: Site, frame: Option<Frame>) -> Self {
        Self { address, name, site, frame }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Roster {
    version: u8,
    /// The main patch comes first, and is always there.
    pub seats: Vec<Seat>,
    /// The main patch's own calibration when it was last seen. A new one means that it was put on anew.
    pub main_calibration: Option<Frame>,
}

impl Default for Roster {
    fn default() -> Self {
        Self::of(Site::T12, [])
    }
}

impl Roster {
    pub fn of(main: Site, others: impl IntoIterator<Item = Seat>) -> Self {
        let main = Seat { address: String::new(), name: "Your patch".into(), site: main, frame: None };
        Self { version: VERSION, seats: [main].into_iter().chain(others).collect(), main_calibration: None }
    }

    pub fn load(folder: &DataDir) -> anyhow::Result<Self> {
        let Ok(file) = File::open(folder.path_of(FILE)) else { return Ok(Self::default()) };
        Self::parse(file.take(MOST_BYTES))
            .with_context(|| format!("{FILE} cannot be used, so add your other patches again"))
    }

    pub fn parse(json: impl Read) -> anyhow::Result<Self> {
        let roster: Self = serde_json::from_reader(json)?;
        ensure!(roster.version <= VERSION, "it is from a newer Plumbline");
        let sites: BTreeSet<Site> = roster.seats.iter().map(|seat| seat.site).collect();
        let is_sound =
            |seat: &Seat| seat.frame.is_none_or(|frame| frame.calibration(seat.site.placement()).is_some());
        let counted =
            sites.len() == roster.seats.len() && (1..=SpineView::MOST_PATCHES).contains(&sites.len());
        ensure!(counted && roster.seats.iter().all(is_sound), "it is damaged");
        Ok(roster)
    }

    pub fn save(&self, folder: &DataDir) -> anyhow::Result<()> {
        let json = serde_json::to_vec_pretty(self)?;
        folder
            .file(FILE)
            .and_then(|path| replace_file(&path, &json))
            .context("your patches could not be saved")
    }

    pub fn index_of(&self, site: Site) -> Option<usize> {
        self.seats.iter().position(|seat| seat.site == site)
    }
}
