//! The motions that have been taught, and which of them a recording is.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::rivit::Warp;
use super::signature::{Signature, energy, without_gyro};

/// Any further apart, and two motions are not the same one. It was chosen on `sisfall`.
pub(super) const SAME_WITHIN: f32 = 0.061;
const LEAST_FRAMES: usize = 5;
/// About that of a bow of 12°.
const LEAST_ENERGY: f32 = 0.008;
const LARGEST_PART: f32 = 100.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Refusal {
    BadName,
    TooSlight,
    TooLong,
    Damaged,
    Full,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::BadName => "a motion's name needs 1 to 40 characters, on one line",
            Self::TooSlight => "the sensor hardly moved. The motion must tilt it by about 15°, or shake it",
            Self::TooLong => "that is over a minute of motion. Record one repetition",
            Self::Damaged => "a motion holds impossible values",
            Self::Full => "a library holds at most 60 examples. Forget a motion first",
        })
    }
}

impl std::error::Error for Refusal {}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Example {
    pub name: String,
    #[serde(flatten)]
    pub signature: Signature,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Match {
    pub nearest: String,
    pub distance: f32,
    pub is_same: bool,
}

/// It is always valid. A motion may have several examples.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(try_from = "Vec<Example>", into = "Vec<Example>")]
pub struct Library(Vec<Example>);

impl Library {
    pub const NAME_CHARS: usize = 40;
    const MOST_EXAMPLES: usize = 60;

    pub fn examples(&self) -> &[Example] {
        &self.0
    }

    /// Each once, in the order in which they were first taught.
    pub fn names(&self) -> Vec<&str> {
        let is_first =
            |(at, example): &(usize, &Example)| self.0[..*at].iter().all(|other| other.name != example.name);
        self.0.iter().enumerate().filter(is_first).map(|(_, example)| example.name.as_str()).collect()
    }

    /// Teaching the very same example again changes nothing.
    pub fn learn(&mut self, name: &str, mut signature: Signature) -> Result<(), Refusal> {
        signature.frames.iter_mut().for_each(|frame| *frame = <[f32; 7]>::from(*frame).into());
        let example = Example { name: name.trim().to_owned(), signature };
        let (name, frames) = (&example.name, &example.signature.frames);
        if !(1..=Self::NAME_CHARS).contains(&name.chars().count()) || name.contains(char::is_control) {
            Err(Refusal::BadName)
        } else if example.signature.is_too_long() {
            Err(Refusal::TooLong)
        } else if !frames
            .iter()
            .flat_map(|&frame| <[f32; 7]>::from(frame))
            .all(|part| part.abs() < LARGEST_PART)
        {
            Err(Refusal::Damaged)
        } else if frames.len() < LEAST_FRAMES || energy(frames) < LEAST_ENERGY {
            Err(Refusal::TooSlight)
        } else if self.0.contains(&example) {
            Ok(())
        } else if self.0.len() >= Self::MOST_EXAMPLES {
            Err(Refusal::Full)
        } else {
            self.0.push(example);
            Ok(())
        }
    }

    /// Adds all of `other`, or none of it.
    pub fn merge(&mut self, other: Self) -> Result<(), Refusal> {
        *self = [self.0.clone(), other.0].concat().try_into()?;
        Ok(())
    }

    pub fn forget(&mut self, name: &str) {
        self.0.retain(|example| example.name != name);
    }

    /// `None` for an empty library, and for a recording too long to be one repetition.
    pub fn nearest(&self, made: &Signature) -> Option<Match> {
        let mut warp = Warp::default();
        let distances = self.0.iter().filter(|_| !made.is_too_long()).map(|Example { name, signature }| {
            let distance = if signature.has_gyro == made.has_gyro {
                warp.distance(&signature.frames, &made.frames, f32::INFINITY)
            } else {
                warp.distance(&without_gyro(&signature.frames), &without_gyro(&made.frames), f32::INFINITY)
            };
            (name, distance)
        });
        let (name, distance) = distances.filter(|it| it.1.is_finite()).min_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(Match { nearest: name.clone(), distance, is_same: distance <= SAME_WITHIN })
    }
}

impl TryFrom<Vec<Example>> for Library {
    type Error = Refusal;

    fn try_from(examples: Vec<Example>) -> Result<Self, Refusal> {
        let mut library = Self::default();
        examples.into_iter().try_for_each(|example| library.learn(&example.name, example.signature))?;
        Ok(library)
    }
}

impl From<Library> for Vec<Example> {
    fn from(library: Library) -> Self {
        library.0
    }
}
