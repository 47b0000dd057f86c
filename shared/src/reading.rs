//! What the patch makes of its wearer at one moment.

use crate::byte_enum::byte_enum;

byte_enum! {
    /// What the wearer is doing.
    #[derive(Default)]
    pub enum Activity else Other {
        /// Not calibrated, just started, or the sensor is faulty.
        #[default]
        Unknown = 0,
        Standing = 1,
        Sitting = 2,
        Lying = 3,
        /// On the level or on stairs.
        Walking = 4,
        Running = 5,
        Jumping = 6,
        Squatting = 7,
        Other = 8,
        OffBody = 9,
    }
}

impl Activity {
    /// The name used in JSON and on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Unknown => "unknown",
            Self::Standing => "standing",
            Self::Sitting => "sitting",
            Self::Lying => "lying",
            Self::Walking => "walking",
            Self::Running => "running",
            Self::Jumping => "jumping",
            Self::Squatting => "squatting",
            Self::Other => "other",
            Self::OffBody => "off_body",
        }
    }
}

byte_enum! {
    /// The verdict on the wearer's posture.
    #[derive(Default)]
    pub enum Quality else NotJudged {
        /// Posture is judged only while sitting or standing.
        #[default]
        NotJudged = 0,
        Good = 1,
        Poor = 2,
    }
}

byte_enum! {
    /// The side of the trunk that someone lies on.
    pub enum LyingSide else Back {
        Back = 0,
        Front = 1,
        Left = 2,
        Right = 3,
    }
}

impl LyingSide {
    /// The name used in JSON.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Back => "back",
            Self::Front => "front",
            Self::Left => "left",
            Self::Right => "right",
        }
    }
}

/// How far the trunk leans from the calibrated upright.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Lean {
    /// Positive forward.
    pub tilt_deg: f32,
    /// Positive to the right.
    pub side_deg: f32,
}

/// The state of the wearer after the latest sample.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Reading {
    pub activity: Activity,
    pub quality: Quality,
    /// `None` only without a calibration.
    pub lean: Option<Lean>,
    /// The angle from the good pose for this activity, or 0 where posture is not judged.
    pub off_good_deg: f32,
    /// Steps a minute, or 0 when not stepping.
    pub cadence_spm: u8,
    /// The sensor is stuck, so nothing is scored.
    pub sensor_fault: bool,
    /// Present exactly while lying.
    pub lying_side: Option<LyingSide>,
}

byte_enum! {
    /// Something that happened at one moment.
    pub enum Event else Other {
        /// An event from a newer version.
        Other = 0,
        StandUp = 1,
        SitDown = 2,
        Buzz = 3,
        SensorFault = 4,
        /// A reminder to stand.
        Reminder = 5,
        Fall = 6,
        /// Of a wheelchair.
        Tip = 7,
    }
}

impl Event {
    /// The name used in JSON.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Other => "other",
            Self::StandUp => "stand_up",
            Self::SitDown => "sit_down",
            Self::Buzz => "buzz",
            Self::SensorFault => "sensor_fault",
            Self::Reminder => "reminder",
            Self::Fall => "fall",
            Self::Tip => "tip",
        }
    }
}
