//! All that the window can ask for.

use std::path::PathBuf;

use jiff::civil::Date;
use plumbline_core::calibration::{Placement, Step};
use plumbline_core::reading::{Activity, Event};
use plumbline_core::settings::Settings;

use super::social_intent::{HubIntent, MazeIntent};
use super::spine::SpineIntent;
use crate::coach::{Goals, Look};
use crate::export::Format;
use crate::history::{DiaryEntry, IncidentId, Period};
use crate::link::Found;
use crate::training::Schedule;
use crate::wearer::Action;

#[derive(Debug, Clone, PartialEq)]
pub enum Intent {
    /// Connect to this patch and remember it.
    Choose(Found),
    /// Stop using the remembered patch and look for others. It stays paired.
    LookForPatches,
    /// The same, and remove the pairing too. History stays.
    ForgetPatch,
    /// Remove this computer's half of a broken pairing, and connect again.
    PairAgain,
    /// Fetch what is left of the log, erase the patch and forget it.
    FactoryReset,
    /// Send the patch the update in this file.
    UpdateFirmware(PathBuf),
    CancelUpdate,
    ChangeSettings(Settings),
    TestBuzz,
    /// Throw away any calibration under way. The saved calibration stays.
    CancelCalibration,
    /// Run one step, replacing only what that step had recorded.
    StartStep(Step),
    /// Save the steps done so far as the patch's calibration.
    FinishCalibration(Placement),
    /// Make the pose held for the next 5 s the good one again.
    Realign,
    /// Have the patch learn the wearer's next sit-down or stand-up.
    Teach(Event),
    CancelTeaching,
    /// The wearer is really doing this.
    Correct(Activity),
    /// Undo all teaching and correcting.
    ForgetTailoring,
    /// Load a day for the history page. `None` follows today.
    ShowDay(Option<Date>),
    /// Load a week, a month or a year. `None` goes back to showing a day.
    ShowPeriod(Option<Period>),
    /// Load the samples around this incident. `None` follows the latest.
    ShowIncident(Option<IncidentId>),
    Exercise(Exercise),
    Edit(Edit),
    Chore(Chore),
    Spine(SpineIntent),
    Hub(HubIntent),
    Maze(MazeIntent),
    /// Undo the coach's change at this place in the plan.
    UndoChange(usize),
    /// For this many minutes. 0 ends it.
    Snooze(u16),
    /// Write the patch's raw samples to this file.
    Record(PathBuf),
    StopRecording,
    /// Show why something outside the engine has failed.
    Complain(String),
    DismissNotice,
    StartDemo,
    /// Go from a demo or a replay to Bluetooth and the real history.
    UseBluetooth,
    /// Tell the demo's person what to do.
    Direct(Action),
    /// Cut the virtual patch's power and start it again.
    RestartVirtualPatch,
    /// Play the recording again from its start.
    ReplayAgain,
    Replay(PathBuf),
}

/// A change to what is kept with the history. It needs no patch.
#[derive(Debug, Clone, PartialEq)]
pub enum Edit {
    /// From today on.
    Goals(Goals),
    Look(Look),
    Adaptive(bool),
    Diary(DiaryEntry),
    RemoveFromDiary(Date),
    Schedule(Schedule),
    /// Start or pause the day of training that is next.
    Train(bool),
    NewProgramme,
    RemoveLatestRange,
    ForgetMotion(String),
    /// Whether it was a false alarm.
    MarkIncident(IncidentId, bool),
    MarkIncidentsSeen,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Exercise {
    /// Record one repetition under this name.
    Teach(String),
    Count,
    Stop,
}

/// Work on the history as a whole.
#[derive(Debug, Clone, PartialEq)]
pub enum Chore {
    Export(Format, PathBuf),
    BackUp(PathBuf),
    Restore(PathBuf),
    DeleteEverything,
    ExportMotions(PathBuf),
    /// Add a file's motions to the library.
    ImportMotions(PathBuf),
}

impl Intent {
    pub(in crate::engine) fn ends_the_connection(&self) -> bool {
        matches!(self, Self::Choose(_) | Self::LookForPatches | Self::ForgetPatch | Self::PairAgain)
    }
}
