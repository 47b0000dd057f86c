//! All that the window draws.

use std::sync::Arc;

use jiff::civil::Date;
use plumbline_core::calibration::{Placement, Summary};
use plumbline_core::health::Health;
use plumbline_core::live::Live;
use plumbline_core::reading::{Activity, Lean};
use plumbline_core::settings::Settings;
use plumbline_core::transitions::TailoringCounts;
use plumbline_motion::exercise::Phase;
use plumbline_motion::location::Location;

use super::social_view::SocialView;
use super::spine::{SpineView, TrainingView};
use crate::coach::Coaching;
use crate::history::{Clip, Day, IncidentId, Mishap, Overview, Period};
use crate::link::{Found, LinkError};
use crate::wearer::Action;

/// A snapshot of the app. It is cheap to clone.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct View {
    pub mode: Mode,
    pub link: LinkState,
    /// Present only while connected.
    pub patch: Option<PatchView>,
    /// Present only while connected.
    pub live: Option<Live>,
    /// Present only while connected.
    pub health: Option<Health>,
    /// What the connected patch has learnt of its wearer.
    pub tailoring: Option<TailoringCounts>,
    pub settings_save: Save,
    pub calibration_save: Save,
    pub sync: SyncState,
    pub update: UpdateState,
    /// `None` until it has loaded.
    pub today: Option<Arc<Day>>,
    /// The day that the history page asked for. `None` means today.
    pub wanted_date: Option<Date>,
    /// The day last loaded for the history page.
    pub shown_day: Option<Arc<Day>>,
    pub wanted_period: Option<Period>,
    /// The period last loaded for the history page.
    pub overview: Option<Arc<Overview>>,
    pub coaching: Option<Arc<Coaching>>,
    pub spine: Arc<SpineView>,
    pub social: SocialView,
    pub training: Option<Arc<TrainingView>>,
    /// The names of the exercises that have been taught.
    pub exercises: Arc<[String]>,
    pub workout: Option<Workout>,
    /// The limb that the latest calibration's walk seemed to come from.
    pub misplaced_on: Option<Location>,
    /// The latest falls and tips, newest first.
    pub incidents: Arc<[Mishap]>,
    pub wanted_incident: Option<IncidentId>,
    pub clip: Option<Arc<Clip>>,
    /// A chore is under way.
    pub busy: bool,
    /// How much of the patch's raw samples has been recorded, while that goes on.
    pub recorded_s: Option<u32>,
    /// What has just been done, until it is dismissed.
    pub news: Option<String>,
    /// Why history cannot be read or written, with the remedy.
    pub history_error: Option<String>,
    /// Why the last thing asked for failed, with the remedy, until it is dismissed.
    pub notice: Option<String>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Workout {
    Teaching(String, Phase),
    /// A name for each repetition. The latest are not yet in the history, as a better match can replace them.
    Counting {
        logged: Vec<String>,
        unlogged: Vec<String>,
    },
}

impl View {
    /// How a wheelchair is tilted, while the patch is watching one.
    pub fn wheelchair(&self) -> Option<Lean> {
        self.patch.as_ref()?.calibration.filter(|it| it.placement == Placement::Wheelchair)?;
        self.live.filter(|live| live.activity == Activity::Other && !live.sensor_fault)?.lean()
    }
}

/// What wears the patch.
#[derive(Debug, Clone, PartialEq, Default)]
pub enum Mode {
    #[default]
    Bluetooth,
    Demo {
        doing: Action,
        /// The person is following the demo's own script, as nobody has told them anything.
        scripted: bool,
    },
    Replay {
        file_name: String,
        played_s: u32,
        duration_s: u32,
    },
}

#[derive(Debug, Clone, PartialEq, Default)]
pub enum LinkState {
    #[default]
    Starting,
    /// This computer's Bluetooth cannot be used. The app keeps checking.
    Unavailable(LinkError),
    /// No patch is remembered. Scanning goes on until one is chosen.
    Choosing {
        found: Vec<Found>,
        scans_done: u32,
    },
    Connecting {
        name: String,
    },
    Connected,
    /// The patch is out of reach. The app keeps trying.
    Reconnecting {
        name: String,
        cause: LinkError,
    },
}

/// What the connected patch has confirmed about itself.
#[derive(Debug, Clone, PartialEq)]
pub struct PatchView {
    pub name: String,
    pub firmware: String,
    pub settings: Settings,
    pub calibration: Option<Summary>,
}

/// How the latest write to the patch went.
#[derive(Debug, Clone, PartialEq, Default)]
pub enum Save {
    #[default]
    Untouched,
    Saving,
    /// The patch has confirmed that it is in flash.
    Saved,
    /// With the cause and the remedy.
    Failed(String),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum SyncState {
    #[default]
    NotYet,
    Fetching {
        done: u32,
        total: u32,
    },
    UpToDate,
}

/// How the latest firmware update is going.
#[derive(Debug, Clone, PartialEq, Default)]
pub enum UpdateState {
    #[default]
    None,
    /// In bytes.
    Sending {
        sent: u32,
        total: u32,
    },
    /// The patch has accepted it, and is restarting.
    Installing {
        version: String,
    },
    Installed {
        version: String,
    },
    /// With the cause and the remedy.
    Failed(String),
}
