//! Chooses among Bluetooth, the demo and a replay.

use std::path::PathBuf;

use jiff::ZonedDateTime;
use plumbline_motion::spine::Site;

use super::setup::{Setup, Stage};
use super::spine::{Roster, Seat};
use crate::data_dir::DataDir;
use crate::link::BluetoothRadio;
use crate::virtual_patch::{VirtualPatch, VirtualRadio, blank_flash, demo_patch};
use crate::wearer::Mount;

#[derive(Debug, Clone, PartialEq)]
pub struct Options {
    pub source: Source,
    /// `None` means the platform's data folder.
    pub data_dir: Option<PathBuf>,
}

/// Where the patch is.
#[derive(Debug, Clone, PartialEq)]
pub enum Source {
    Bluetooth,
    Demo { speed: f64, patches: usize },
    Replay { path: PathBuf, speed: f64 },
}

impl Source {
    pub const DEMO_PATCHES: usize = 3;
}

impl Setup {
    pub fn open(options: &Options) -> anyhow::Result<Self> {
        let data_dir = DataDir::locate(options.data_dir.clone());
        match &options.source {
            Source::Bluetooth => Ok(Self::real(Box::new(BluetoothRadio::default()), data_dir?)),
            &Source::Demo { speed, patches } => Self::demo(speed, patches, data_dir.ok()),
            Source::Replay { path, speed } => super::replay::set_up(path, *speed),
        }
    }

    /// The patches that are not worn at first can be found and added.
    fn demo(speed: f64, patches: usize, folder: Option<DataDir>) -> anyhow::Result<Self> {
        let (patch, person) =
            demo_patch(&ZonedDateTime::now(), speed, folder.as_ref().and_then(DataDir::demo_patch))?;
        let (mut radio, mut seats) = (VirtualRadio::new(patch.clone()), Vec::new());
        for (number, site) in (2..).zip([Site::T1, Site::S1, Site::LeftShoulder, Site::RightShoulder]) {
            let mount = Mount::new(number, site);
            let frame = mount.frame();
            let other = VirtualPatch::new(
                &format!("Demo patch {number}"),
                blank_flash(),
                person.elsewhere(mount),
                speed,
            )?;
            seats.push(Seat::new(radio.add(other), site, Some(frame)));
        }
        seats.truncate(patches.saturating_sub(1));
        let setup = Self::pretend(radio, Roster::of(Site::T12, seats), speed, Stage::Demo { patch, person });
        if let Ok(history) = &setup.history {
            super::demo_entries::write(history, setup.clock.now().date())?;
        }
        Ok(Self { hub_file: folder.map(|it| it.path_of("demo-hub.json")), ..setup })
    }
}
