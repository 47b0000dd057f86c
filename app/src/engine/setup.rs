//! Gathers the radio, clock and history for Bluetooth, the demo or a replay.

use std::path::PathBuf;
use std::rc::Rc;

use jiff::ZonedDateTime;
use plumbline_motion::spine::Site;

use super::spine::{Kit, Roster, Seat};
use crate::clock::Clock;
use crate::data_dir::DataDir;
use crate::history::History;
use crate::link::{BluetoothRadio, Found, Radio};
use crate::virtual_patch::{Person, VirtualPatch, VirtualRadio, blank_flash, demo_patch};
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

/// What can be seen and done behind the radio.
#[derive(Clone)]
pub enum Stage {
    Real,
    Demo {
        patch: VirtualPatch,
        person: Person,
    },
    /// `parts` are what is played, each with its start and its name.
    Replay {
        patch: VirtualPatch,
        parts: Vec<(u64, String)>,
        duration_ms: u64,
    },
}

pub struct Setup {
    pub radio: Box<dyn Radio>,
    pub clock: Clock,
    /// Or why there is none. Coaching works without it.
    pub history: Result<History, String>,
    /// The patch to connect to without asking.
    pub patch: Option<Found>,
    /// Where a choice of patch is remembered. A virtual patch has none.
    pub data_dir: Option<DataDir>,
    /// Where a joined hub is remembered. The demo has its own, so that it never speaks for the wearer.
    pub hub_file: Option<PathBuf>,
    pub stage: Stage,
    pub kit: Kit,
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

    /// The wearer's own history and patch, through `radio`.
    pub fn real(radio: Box<dyn Radio>, data_dir: DataDir) -> Self {
        let path = data_dir.history();
        Self {
            radio,
            clock: Clock::system(),
            history: History::open(&path).map_err(|error| format!("{error} The file is {}.", path.display())),
            patch: data_dir.remembered_patch(),
            hub_file: Some(data_dir.path_of("hub.json")),
            data_dir: Some(data_dir),
            stage: Stage::Real,
            kit: Kit {
                roster: Roster::default(),
                radios: Rc::new(|| Box::new(BluetoothRadio::default())),
                speed: 1.0,
                person: None,
            },
        }
    }

    /// A virtual patch's history stays in memory, so it can never mix with the wearer's.
    pub(super) fn pretend(radio: VirtualRadio, roster: Roster, speed: f64, stage: Stage) -> Self {
        let person = if let Stage::Demo { person, .. } = &stage { Some(person.clone()) } else { None };
        Self {
            patch: Some(radio.found()),
            radio: Box::new(radio.only_first()),
            kit: Kit { roster, radios: Rc::new(move || Box::new(radio.clone())), speed, person },
            clock: Clock::running_from(ZonedDateTime::now(), speed),
            history: History::in_memory().map_err(|error| error.to_string()),
            data_dir: None,
            hub_file: None,
            stage,
        }
    }
}
