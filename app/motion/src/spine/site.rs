//! Where on the back a sensor is.

use std::fmt;
use std::str::FromStr;

use plumbline_core::calibration::Placement;
use serde::{Deserialize, Serialize};

/// Each region's letter, and how many vertebrae it has.
const REGIONS: [(char, u8); 4] = [('C', 7), ('T', 12), ('L', 5), ('S', 5)];

/// In order from the top down, and then the shoulders.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Site {
    /// Counted from C1, which is 1.
    Vertebra(u8),
    LeftShoulder,
    RightShoulder,
}

impl Site {
    pub const C7: Self = Self::Vertebra(7);
    pub const T1: Self = Self::Vertebra(8);
    pub const T4: Self = Self::Vertebra(11);
    pub const T8: Self = Self::Vertebra(15);
    pub const T12: Self = Self::Vertebra(19);
    pub const L5: Self = Self::Vertebra(24);
    pub const S1: Self = Self::Vertebra(25);

    /// A shoulder is level with T2.
    pub fn level(self) -> u8 {
        match self {
            Self::Vertebra(level) => level,
            _ => 9,
        }
    }

    pub fn is_shoulder(self) -> bool {
        !matches!(self, Self::Vertebra(_))
    }

    pub fn of(placement: Placement) -> Self {
        match placement {
            Placement::Neck => Self::C7,
            Placement::UpperBack | Placement::Chest => Self::T4,
            Placement::MidBack => Self::T12,
            _ => Self::L5,
        }
    }

    pub fn placement(self) -> Placement {
        match self.level() {
            ..=8 => Placement::Neck,
            9..=14 => Placement::UpperBack,
            15..=20 => Placement::MidBack,
            _ => Placement::LowerBack,
        }
    }
}

impl fmt::Display for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut number = match self {
            Self::Vertebra(level) => *level,
            Self::LeftShoulder => return f.write_str("left-shoulder"),
            Self::RightShoulder => return f.write_str("right-shoulder"),
        };
        for (letter, count) in REGIONS {
            if number <= count {
                return write!(f, "{letter}{number}");
            }
            number -= count;
        }
        f.write_str("S5")
    }
}

impl FromStr for Site {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let all = (1..=29).map(Self::Vertebra).chain([Self::LeftShoulder, Self::RightShoulder]);
        all.into_iter().find(|site| site.to_string().eq_ignore_ascii_case(text)).ok_or_else(|| {
            format!("{text:?} is not a site. Name a vertebra from C1 to S5, left-shoulder or right-shoulder")
        })
    }
}

impl TryFrom<String> for Site {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Site> for String {
    fn from(site: Site) -> Self {
        site.to_string()
    }
}
