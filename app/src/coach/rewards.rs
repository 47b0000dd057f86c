//! What the character earns, and how the wearer likes it to look.

use serde::{Deserialize, Serialize};

/// In the order in which they are earned.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reward {
    Muscles,
    Headband,
    Shorts,
    BigMuscles,
    Scarf,
    Crown,
}

impl Reward {
    pub const ALL: [Self; 6] =
        [Self::Muscles, Self::Headband, Self::Shorts, Self::BigMuscles, Self::Scarf, Self::Crown];

    /// Days on which the posture goal was met, not necessarily in a row, so nothing earned is ever lost.
    pub fn goal_days(self) -> u32 {
        [3, 7, 14, 25, 40, 60][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["Muscles", "Headband", "Shorts", "Big muscles", "Scarf", "Crown"][self as usize]
    }

    pub fn next(goal_days: u32) -> Option<Self> {
        Self::ALL.into_iter().find(|reward| reward.goal_days() > goal_days)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub enum Hair {
    #[default]
    Short,
    Bun,
    Long,
    Bald,
}

impl Hair {
    pub const ALL: [Self; 4] = [Self::Short, Self::Bun, Self::Long, Self::Bald];
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub enum Cloth {
    #[default]
    Navy,
    Plum,
    Red,
    White,
}

impl Cloth {
    pub const ALL: [Self; 4] = [Self::Navy, Self::Plum, Self::Red, Self::White];
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Look {
    pub hair: Hair,
    pub cloth: Cloth,
    /// A bit for each reward.
    worn: u16,
}

/// Each reward is worn as soon as it is earned.
impl Default for Look {
    fn default() -> Self {
        Self { worn: u16::MAX, ..Self::PLAIN }
    }
}

impl Look {
    pub const PLAIN: Self = Self { hair: Hair::Short, cloth: Cloth::Navy, worn: 0 };

    pub fn wears(self, reward: Reward) -> bool {
        self.worn >> reward as u16 & 1 == 1
    }

    pub fn with(self, reward: Reward, worn: bool) -> Self {
        Self { worn: self.worn & !(1 << reward as u16) | u16::from(worn) << reward as u16, ..self }
    }

    pub fn within(self, goal_days: u32) -> Self {
        let unearned = Reward::ALL.into_iter().filter(|reward| reward.goal_days() > goal_days);
        unearned.fold(self, |look, reward| look.with(reward, false))
    }
}
