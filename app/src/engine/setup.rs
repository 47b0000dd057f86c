//! Gathers the radio, clock and history for Bluetooth, the demo or a replay.

use std::path::{Path, PathBuf};

use futures::executor::block_on;
use jiff::ZonedDateTime;

use crate::analysis;
use crate::clock::Clock;
use crate::data_dir::DataDir;
use crate::history::History;
use crate::link::{BluetoothRadio, Found, Radio};
use crate::recordings::Recording;
use crate::virtual_patch::{Person, Playback, VirtualPatch, VirtualRadio, blank_flash, demo_patch, mount};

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
    Demo { speed: f64 },
    Replay { path: PathBuf, speed: f64 },
}

/// What can be seen and done behind the radio.
#[derive(Clone)]
pub enum Stage {
    Real,
    Demo { patch: VirtualPatch, person: Person },
    Replay { patch: VirtualPatch, file_name: String, duration_ms: u64 },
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
    pub stage: Stage,
}

impl Setup {
    pub fn open(options: &Options) -> anyhow::Result<Self> {
        let data_dir = DataDir::locate(options.data_dir.clone());
        match &options.source {
            Source::Bluetooth => Ok(Self::real(Box::new(BluetoothRadio::default()), data_dir?)),
            &Source::Demo { speed } => {
                let (patch, person) = demo_patch(
                    &ZonedDateTime::now(),
                    speed,
                    data_dir.ok().and_then(|folder| folder.demo_patch()),
                )?;
                let setup = Self::pretend(patch.clone(), speed, Stage::Demo { patch, person });
                if let Ok(history) = &setup.history {
                    super::demo_entries::write(history, setup.clock.now().date())?;
                }
                Ok(setup)
            }
            Source::Replay { path, speed } => Self::replay(path, *speed),
        }
    }

    /// The wearer's own history and patch, through `radio`.
    pub fn real(radio: Box<dyn Radio>, data_dir: DataDir) -> Self {
        let path = data_dir.history();
        Self {
            radio,
            clock: Clock::system(),
            history: History::open(&path).map_err(|error| format!("{error} The file is {}.", path.display())),
            patch: data_dir.remembered_patch(),
            data_dir: Some(data_dir),
            stage: Stage::Real,
        }
    }

    fn replay(path: &Path, speed: f64) -> anyhow::Result<Self> {
        let survey = analysis::survey(path)?;
        let mut store = mount(blank_flash())?;
        if let Some(calibration) = &survey.calibration {
            block_on(store.save_calibration(calibration))?;
        }
        // The survey has read the whole file, so an error now means that it has since been changed.
        let samples = Recording::open(path)?.map_while(Result::ok);
        let patch = VirtualPatch::new("Recording", store.into_flash(), Playback::new(samples), speed)?;
        let file_name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self::pretend(
            patch.clone(),
            speed,
            Stage::Replay { patch, file_name, duration_ms: survey.duration_ms },
        ))
    }

    /// A virtual patch's history stays in memory, so it can never mix with the wearer's.
    fn pretend(patch: VirtualPatch, speed: f64, stage: Stage) -> Self {
        let radio = VirtualRadio::new(patch);
        Self {
            patch: Some(radio.found()),
            radio: Box::new(radio),
            clock: Clock::running_from(ZonedDateTime::now(), speed),
            history: History::in_memory().map_err(|error| error.to_string()),
            data_dir: None,
            stage,
        }
    }
}
