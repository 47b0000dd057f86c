//! The ways of naming the wearer's state.

/// One of the posture patent's four models, or the arbiter that combines them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Model {
    /// The trunk's angle alone.
    Tilt,
    /// Rules over the extremes of the acceleration find each stand-up and sit-down.
    Rules,
    /// Each move is compared with a library of recorded ones.
    Library,
    /// Histograms of two features, one for each state.
    Statistical,
    /// Takes from each what it does best.
    #[default]
    Arbiter,
}

impl Model {
    pub const ALL: &'static [Self] =
        &[Self::Tilt, Self::Rules, Self::Library, Self::Statistical, Self::Arbiter];

    /// The name used on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Tilt => "tilt",
            Self::Rules => "rules",
            Self::Library => "library",
            Self::Statistical => "statistical",
            Self::Arbiter => "arbiter",
        }
    }
}
