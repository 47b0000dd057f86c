//! The personal copy, which only its owner can read.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::Avatar;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Summary {
    pub date: Date,
    /// Of two summaries of one day, the one that was worn for longer is kept.
    pub worn_s: u32,
    /// Indexed by the patch's activity byte, and at most 32 long.
    pub activity_s: Vec<u32>,
    pub good_s: u32,
    pub poor_s: u32,
    pub slouches: u32,
    pub buzzes: u32,
    pub answered: u32,
    pub answer_s: u32,
    pub steps: u32,
    pub longest_sit_s: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct DatedGoals {
    pub from: Date,
    pub upright_percent: u16,
    pub steps: u16,
    pub longest_sit_min: u16,
    pub repetitions: u16,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Profile {
    pub goals: Vec<DatedGoals>,
    pub avatar: Avatar,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct PersonalCopy {
    pub profile: Option<Profile>,
    pub days: Vec<Summary>,
}
