//! The messages of the WebSocket. The hub passes them on, and stores none.

use serde::{Deserialize, Serialize};

use crate::Id;

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Avatar {
    pub hair: u8,
    pub cloth: u8,
    /// A bit for each reward.
    pub worn: u16,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Posture {
    /// The patch's own bytes.
    pub activity: u8,
    pub quality: u8,
    pub tilt_deg: i16,
    pub avatar: Avatar,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
pub enum Play {
    /// From the host, who moves the ball. Positions are in hundredths of a cell.
    Board { seed: u32, ball: [u16; 2], players: u8, solved: bool },
    /// To the host: degrees right and forward.
    Lean { seed: u32, lean_deg: [i8; 2] },
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
pub enum Up {
    /// For every friend who may see it.
    Posture(Posture),
    Play {
        to: Vec<Id>,
        play: Play,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
pub enum Down {
    /// Fetch the circle again. It is also the first message.
    Changed,
    Posture {
        from: Id,
        posture: Posture,
    },
    Play {
        from: Id,
        play: Play,
    },
}
