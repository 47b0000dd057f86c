//! The choice among the filters.

use super::compass::WithCompass;
use super::filter::Filter;
use super::marquez::Marquez;
use super::sony::Sony;
use super::vqf::Vqf;
use super::wong::Wong;
use super::zhang::Zhang;
use crate::Quat;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Kind {
    Wong,
    Sony,
    Marquez,
    Zhang,
    Vqf,
    #[default]
    VqfPlus,
}

impl Kind {
    pub const ALL: [Self; 6] = [Self::Wong, Self::Sony, Self::Marquez, Self::Zhang, Self::Vqf, Self::VqfPlus];

    pub fn name(self) -> &'static str {
        ["wong", "sony", "marquez", "zhang", "vqf", "vqf-plus"][self as usize]
    }

    pub(super) fn follows_small_offsets(self) -> bool {
        matches!(self, Self::Vqf | Self::VqfPlus)
    }

    /// `level` is where the first sample says that the sensor is.
    pub(super) fn start(self, level: Quat, period_s: f64) -> Box<dyn Filter> {
        match self {
            Self::Wong => Box::new(WithCompass::new(Wong::new(level))),
            Self::Sony => Box::new(WithCompass::new(Sony::new(level))),
            Self::Marquez => Box::new(WithCompass::new(Marquez::new(level))),
            Self::Zhang => Box::new(Zhang::new(level)),
            Self::Vqf => Box::new(Vqf::published(period_s)),
            Self::VqfPlus => Box::new(Vqf::compensated(period_s)),
        }
    }
}
