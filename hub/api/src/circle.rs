//! Friends, comments and challenges.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::{Computer, Id};

/// All that a wearer can see of the others.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Circle {
    pub id: Id,
    pub name: String,
    /// Whoever has it can ask to be a friend.
    pub friend_code: String,
    pub people: Vec<Person>,
    pub challenges: Vec<Challenge>,
    pub computers: Vec<Computer>,
    pub has_copy: bool,
    pub is_in_cohort: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
pub enum Tie {
    Friend,
    /// You have asked them.
    Asked,
    /// They have asked you.
    Asking,
    Blocked,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Person {
    pub id: Id,
    pub name: String,
    pub tie: Tie,
    /// Whether they see your live state.
    pub sees_you: bool,
    /// Both ways, oldest first.
    pub comments: Vec<Comment>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Consent {
    pub sees_you: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Comment {
    pub from: Id,
    pub utc_ms: i64,
    pub text: String,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct NewComment {
    /// Any number. Sending it again adds nothing.
    pub key: Id,
    pub text: String,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
pub enum Measure {
    /// The percent of judged time that was upright. It takes an hour to be ranked.
    #[default]
    Upright,
    Steps,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Terms {
    pub title: String,
    pub measure: Measure,
    pub first: Date,
    pub last: Date,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Challenge {
    pub id: Id,
    pub host: Id,
    pub terms: Terms,
    pub is_over: bool,
    /// Best first. It is empty unless you take part.
    pub standing: Vec<Place>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Score {
    /// In tenths of a percent, or in steps. `null` takes part without a rank.
    pub value: Option<u32>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Place {
    pub id: Id,
    pub name: String,
    pub value: Option<u32>,
}
