//! The angles that training watches and reports.

use plumbline_motion::spine::Shape;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Angle {
    Thoracic,
    Lumbar,
    ThoracicSide,
    LumbarSide,
    /// Of the top patch, from its neutral. A lone patch has only these two.
    Lean,
    SideLean,
}

impl Angle {
    pub const ALL: [Self; 6] =
        [Self::Thoracic, Self::Lumbar, Self::ThoracicSide, Self::LumbarSide, Self::Lean, Self::SideLean];

    pub fn name(self) -> &'static str {
        [
            "Upper back curve",
            "Lower back curve",
            "Upper back sideways",
            "Lower back sideways",
            "Forward lean",
            "Side lean",
        ][self as usize]
    }

    /// As in the JSON of `plumbline spine`.
    pub fn key(self) -> &'static str {
        ["thoracic_deg", "lumbar_deg", "thoracic_side_deg", "lumbar_side_deg", "tilt_deg", "side_deg"]
            [self as usize]
    }

    pub fn is_sideways(self) -> bool {
        matches!(self, Self::ThoracicSide | Self::LumbarSide | Self::SideLean)
    }

    /// Bending back is never held against the wearer.
    pub fn is_past(self, angle_deg: f32, limit_deg: u16) -> bool {
        (if self.is_sideways() { angle_deg.abs() } else { angle_deg }) > f32::from(limit_deg)
    }
}

/// For each of [`Angle::ALL`], to a tenth of a degree.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Angles(pub [Option<f32>; 6]);

impl Angles {
    pub fn of(shape: &Shape) -> Self {
        let [upper, lower, top] = [shape.thoracic, shape.lumbar, Some(shape.top)];
        let [forward, side] = [
            [upper, lower, top].map(|it| Some(it?.flexion_deg)),
            [upper, lower, top].map(|it| Some(it?.side_deg)),
        ];
        Self(
            [forward[0], forward[1], side[0], side[1], forward[2], side[2]]
                .map(|it| Some((it? * 10.0).round() / 10.0 + 0.0)),
        )
    }

    pub fn get(&self, angle: Angle) -> Option<f32> {
        self.0[angle as usize]
    }

    /// The curves are judged, so a straight back may lean. Only without any curve is the lean judged.
    pub fn past(&self, limit_deg: u16) -> Option<Angle> {
        let (curves, leans) = Angle::ALL.split_at(4);
        let judged = if curves.iter().any(|&angle| self.get(angle).is_some()) { curves } else { leans };
        judged
            .iter()
            .copied()
            .find(|&angle| self.get(angle).is_some_and(|angle_deg| angle.is_past(angle_deg, limit_deg)))
    }
}
