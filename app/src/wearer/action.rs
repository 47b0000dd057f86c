//! What the simulated person can be told to do.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    SitTall,
    Slouch,
    LeanBack,
    Stand,
    Walk,
    Run,
    LieDown,
    Fall,
    Bow,
    BendBack,
    BendLeft,
    BendRight,
    TwistLeft,
    TwistRight,
}
