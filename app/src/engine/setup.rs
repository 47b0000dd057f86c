//! The radio, clock and history that the engine runs on.

use std::path::PathBuf;
use std::rc::Rc;

use jiff::ZonedDateTime;

use super::spine::{Kit, Roster};
use crate::clock::Clock;
use crate::data_dir::DataDir;
use crate::history::History;
use crate::link::{BluetoothRadio, Found, Radio};
use crate::virtual_patch::{Person, VirtualPatch, VirtualRadio};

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
            history: History::pretend().map_err(|error| error.to_string()),
            data_dir: None,
            hub_file: None,
            stage,
        }
    }
}
