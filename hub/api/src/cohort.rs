//! What a wearer who opts in gives to the cohort, and what they get back.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
pub enum Age {
    #[default]
    Unsaid,
    Under30,
    Under45,
    Under60,
    Older,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
pub enum Work {
    #[default]
    Unsaid,
    Seated,
    OnFoot,
}

/// A day without its date.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct CohortDay {
    pub days_ago: u16,
    pub worn_s: u32,
    pub sitting_s: u32,
    pub walking_s: u32,
    pub good_s: u32,
    pub poor_s: u32,
    pub steps: u32,
    pub buzzes: u32,
    pub answered: u32,
    /// From 0 to 10.
    pub pain: Option<u8>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Buzz {
    pub delay_s: u16,
    pub intensity_percent: u8,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Contribution {
    pub age: Age,
    pub work: Work,
    pub upright_goal_percent: u16,
    pub steps_goal: u16,
    /// `null` while the patch's settings are not known.
    pub buzz: Option<Buzz>,
    pub days: Vec<CohortDay>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Insights {
    /// Who was compared, in words. `null` while there are fewer than ten others.
    pub group: Option<String>,
    pub links: Vec<Link>,
    pub suggestions: Vec<Suggestion>,
}

/// Points of pain on a person's days with more of a habit, less those on their days with less, averaged over people.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Link {
    /// `sitting`, `slouching` or `walking`.
    pub habit: String,
    pub people: u32,
    pub points: f64,
    /// A 99% interval.
    pub low: f64,
    pub high: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
pub enum Change {
    UprightGoalPercent(u16),
    StepsGoal(u16),
    DelayS(u16),
    IntensityPercent(u8),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Suggestion {
    pub change: Change,
    pub why: String,
}
