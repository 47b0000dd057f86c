//! A Gaussian for each location, over the measures of a gait.

use nalgebra::{SMatrix, SVector};
use serde::{Deserialize, Serialize};

use super::gait::{Gait, MEASURES};

/// Six people are too few for a covariance each, so this much of it is the mean of all four.
const POOLED: f64 = 0.7;
const DIAGONAL: f64 = 0.2;
/// The measures that are used with a gyroscope, and without one.
const WITH_GYRO: [usize; 6] = [0, 1, 2, 4, 5, 6];
const WITHOUT_GYRO: [usize; 4] = [0, 1, 2, 3];

type Square = SMatrix<f64, MEASURES, MEASURES>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Location {
    Waist,
    Chest,
    Arm,
    Leg,
}

impl Location {
    pub const ALL: [Self; 4] = [Self::Waist, Self::Chest, Self::Arm, Self::Leg];

    pub fn name(self) -> &'static str {
        ["waist", "chest", "arm", "leg"][self as usize]
    }

    pub fn is_trunk(self) -> bool {
        matches!(self, Self::Waist | Self::Chest)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Verdict {
    pub location: Location,
    /// The mean probability that the stretches give it.
    pub confidence: f64,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Gaussian {
    mean: [f64; MEASURES],
    covariance: [[f64; MEASURES]; MEASURES],
}

impl Gaussian {
    fn log_density<const N: usize>(&self, gait: &Gait, used: [usize; N]) -> Option<f64> {
        let off = SVector::<f64, N>::from_fn(|row, _| gait.measures[used[row]] - self.mean[used[row]]);
        let root = SMatrix::<f64, N, N>::from_fn(|row, column| self.covariance[used[row]][used[column]])
            .cholesky()?;
        Some(-0.5 * (off.dot(&root.solve(&off)) + root.ln_determinant()))
    }
}

/// One Gaussian for each of [`Location::ALL`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Model([Gaussian; 4]);

impl Model {
    /// `None` unless every location has more examples than there are measures.
    pub fn fit<'a>(examples: impl Iterator<Item = (Location, &'a Gait)>) -> Option<Self> {
        let mut groups: [Vec<SVector<f64, MEASURES>>; 4] = Default::default();
        examples
            .filter(|(_, gait)| gait.has_gyro)
            .for_each(|(location, gait)| groups[location as usize].push(gait.measures.into()));
        let moments = groups.each_ref().map(|group| {
            let mean = group.iter().sum::<SVector<f64, MEASURES>>() / group.len() as f64;
            (
                mean,
                group.iter().map(|it| (it - mean) * (it - mean).transpose()).sum::<Square>()
                    / group.len() as f64,
            )
        });
        let pooled = moments.iter().map(|(_, covariance)| covariance).sum::<Square>() / 4.0;
        let pooled = pooled * (1.0 - DIAGONAL) + Square::from_diagonal(&pooled.diagonal()) * DIAGONAL;
        let rounded = |value: f64| (value * 1e3).round() / 1e3 + 0.0;
        groups.iter().all(|group| group.len() > MEASURES).then(|| {
            Self(moments.map(|(mean, own)| Gaussian {
                mean: mean.map(rounded).into(),
                covariance: (own * (1.0 - POOLED) + pooled * POOLED).map(rounded).into(),
            }))
        })
    }

    /// `None` without any walking.
    pub fn locate(&self, gaits: &[Gait]) -> Option<Verdict> {
        let mut votes = [0.0; 4];
        for gait in gaits {
            let score = |it: &Gaussian| {
                if gait.has_gyro {
                    it.log_density(gait, WITH_GYRO)
                } else {
                    it.log_density(gait, WITHOUT_GYRO)
                }
            };
            let scores = self.0.each_ref().map(|it| score(it).unwrap_or(f64::MIN));
            let odds = scores.map(|score| (score - scores.into_iter().fold(f64::MIN, f64::max)).exp());
            votes
                .iter_mut()
                .zip(odds)
                .for_each(|(vote, odd)| *vote += odd / odds.iter().sum::<f64>() / gaits.len() as f64);
        }
        let (location, confidence) =
            Location::ALL.into_iter().zip(votes).max_by(|a, b| a.1.total_cmp(&b.1))?;
        (!gaits.is_empty()).then_some(Verdict { location, confidence })
    }
}
