//! The words in which the patch and the app talk about a calibration.

use serde::{Deserialize, Serialize};

use crate::byte_enum::byte_enum;

byte_enum! {
    /// Where the patch is worn.
    #[derive(Default)]
    pub enum Placement else LowerBack {
        #[default]
        LowerBack = 0,
        MidBack = 1,
        UpperBack = 2,
        Neck = 3,
        Chest = 4,
        /// On the frame. It watches for tips and falls, and judges no posture.
        Wheelchair = 5,
    }
}

byte_enum! {
    /// One thing that the wearer is asked to do.
    pub enum Step else Unknown {
        /// A step from a newer version, which the patch refuses.
        Unknown = 0,
        Walk = 1,
        LeanBack = 2,
        StandTall = 3,
        SitTall = 4,
        Slouch = 5,
        /// Sitting or standing tall, to turn the calibration in use. It is a calibration by itself.
        Realign = 6,
    }
}

byte_enum! {
    /// How a step is going.
    pub enum StepState else Waiting {
        /// The wearer is not yet doing what was asked, so nothing is being counted.
        Waiting = 0,
        Collecting = 1,
        Done = 2,
        /// Usable, but so close to upright that repeating it would help.
        DoneButTooUpright = 3,
        /// Time ran out with too little walking.
        FailedNoWalking = 4,
        /// Time ran out with too little stillness.
        FailedNotStill = 5,
        FailedSensor = 6,
        /// The flash failed, so the old calibration stays.
        FailedToSave = 7,
    }
}

impl StepState {
    pub const fn is_done(self) -> bool {
        matches!(self, Self::Done | Self::DoneButTooUpright)
    }

    pub const fn is_running(self) -> bool {
        matches!(self, Self::Waiting | Self::Collecting)
    }
}

/// The latest step of a calibration under way.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct StepProgress {
    pub step: Step,
    pub state: StepState,
    /// Usable samples only, as a share of those needed.
    pub percent: u8,
}

/// What a calibration holds, without its numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub struct Summary {
    pub placement: Placement,
    pub has_stand: bool,
    pub has_sit: bool,
    pub has_slouch: bool,
    /// The lean was too slight to trust, or disagreed with the walk.
    pub lean_too_upright: bool,
    /// The slouch can hardly be told from the good sit. A higher placement would help.
    pub slouch_too_upright: bool,
}
