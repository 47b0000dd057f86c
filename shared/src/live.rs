//! The state that a patch streams to the app.

use serde::{Deserialize, Serialize};

use crate::byte_enum::byte_enum;
use crate::calibration::StepProgress;
use crate::reading::{Activity, Lean, LyingSide, Quality};
use crate::transitions::Teaching;

/// The cell's charge.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Battery {
    pub percent: u8,
    pub charging: bool,
}

/// The wait for the next buzz.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Countdown {
    pub left_s: u16,
    pub total_s: u16,
}

byte_enum! {
    /// Why the patch is holding its buzzes back.
    #[derive(Default)]
    pub enum Hush else None {
        #[default]
        None = 0,
        Snoozed = 1,
        QuietHours = 2,
        /// The app is running a training session, and decides when to buzz.
        Training = 3,
    }
}

/// The wearer and the patch, now.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Live {
    pub activity: Activity,
    pub quality: Quality,
    /// Tilt and side lean in tenths of a degree. [`Live::lean`] gives them in degrees.
    pub lean_decideg: Option<[i16; 2]>,
    /// The angle from the good pose for this activity.
    pub off_good_deg: u8,
    pub activity_for_s: u32,
    pub cadence_spm: u8,
    /// Present while a slouch is being held and the buzz is on.
    pub countdown: Option<Countdown>,
    /// Buzzes since boot, test buzzes too, wrapping. A change means that the motor has just started.
    pub buzz_count: u8,
    /// `None` until it has been measured.
    pub battery: Option<Battery>,
    pub sensor_fault: bool,
    /// Present from the first step of a calibration until it is finished or cancelled.
    /// A realigning shows how it ended for 3 s, and then goes by itself.
    pub calibrating: Option<StepProgress>,
    /// The number that the next log record will get, so the app sees when there is more to fetch.
    pub next_record: u32,
    /// Present exactly while lying.
    pub lying_side: Option<LyingSide>,
    /// For how long buzzes have gone unanswered. An answer, or two minutes without a slouch, ends it.
    pub ignored_s: u16,
    /// Present from `Request::Teach` until its outcome has been shown for 5 s.
    pub teaching: Option<Teaching>,
    pub hush: Hush,
    pub snooze_left_min: u16,
    /// The wearer has been reminded to stand, and still sits.
    pub reminded: bool,
    /// Like `next_record`, for the log of clips.
    pub next_clip: u32,
}

impl Live {
    pub fn lean(&self) -> Option<Lean> {
        self.lean_decideg
            .map(|[tilt, side]| Lean { tilt_deg: f32::from(tilt) / 10.0, side_deg: f32::from(side) / 10.0 })
    }
}
