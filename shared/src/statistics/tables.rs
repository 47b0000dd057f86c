//! Fitted clusters and histograms. They are used in the form in which they are stored and sent.

use core::fmt;

use super::point::Point;
use crate::checksum::checksum;
use crate::reading::Activity;

/// The patent allows 100. This many fit two messages, and two values in flash.
pub const CLUSTERS: usize = 32;
/// The states that have a histogram, in the order stored.
pub const STATES: [Activity; 8] = [
    Activity::Standing,
    Activity::Sitting,
    Activity::Lying,
    Activity::Walking,
    Activity::Running,
    Activity::Jumping,
    Activity::Squatting,
    Activity::Other,
];

/// For each of [`STATES`], the share of its ticks that fall in each cluster.
pub type Histograms = [[f32; CLUSTERS]; STATES.len()];

const MAGIC: &[u8; 4] = b"PLTB";
const VERSION: u8 = 1;
const HEADER: usize = MAGIC.len() + 1;
/// A row is one cluster: two means, two inverse spreads, its prior, and its probability in each state.
const SHAPE: usize = 5;
const ROW: usize = SHAPE + STATES.len();
const CHECKED: usize = HEADER + CLUSTERS * ROW;
const MEAN_STEP_G: f32 = 1.0 / 64.0;
/// No probability is below 1e-5, or one odd tick would rule a state out. A byte of 255 stands for it.
const LOG_FLOOR: f32 = -11.512_925;
const LOG_STEP: f32 = LOG_FLOOR / 255.0;

/// A Gaussian over the two features of a [`Point`], in their order.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Cluster {
    pub mean_g: [f32; 2],
    pub spread_g: [f32; 2],
    pub prior: f32,
}

/// Why some bytes are not tables.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum TablesError {
    NotTables,
    UnknownVersion(u8),
    Damaged,
}

impl fmt::Display for TablesError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotTables => f.write_str("these are not Plumbline's tables"),
            Self::UnknownVersion(version) => {
                write!(f, "the tables are of version {version}, and this Plumbline reads version {VERSION}")
            }
            Self::Damaged => f.write_str("the tables are damaged or cut short"),
        }
    }
}

impl core::error::Error for TablesError {}

/// All that the statistical model has learnt.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Tables([u8; Self::BYTES]);

impl Tables {
    pub const BYTES: usize = CHECKED + 4;
    /// What `plumbline train` fits to the public recordings.
    pub const SHIPPED: Self = Self(*include_bytes!("../../../assets/states.tables"));

    /// Rounds each number to a byte. All clusters should have the same product of spreads.
    pub fn new(clusters: &[Cluster; CLUSTERS], histograms: &Histograms) -> Self {
        let mut bytes = [0; Self::BYTES];
        bytes[..MAGIC.len()].copy_from_slice(MAGIC);
        bytes[MAGIC.len()] = VERSION;
        for (row, cluster) in bytes[HEADER..CHECKED].as_chunks_mut::<ROW>().0.iter_mut().zip(clusters) {
            let [across, change] =
                cluster.mean_g.map(|mean_g| libm::roundf(mean_g / MEAN_STEP_G) as i8 as u8);
            let [per_across, per_change] = cluster.spread_g.map(|g| (libm::roundf(1.0 / g) as u8).max(1));
            row[..SHAPE].copy_from_slice(&[across, change, per_across, per_change, log_byte(cluster.prior)]);
        }
        Self(bytes).with_histograms(histograms)
    }

    /// The same clusters with other histograms.
    pub fn with_histograms(mut self, histograms: &Histograms) -> Self {
        for (cluster, row) in self.0[HEADER..CHECKED].as_chunks_mut::<ROW>().0.iter_mut().enumerate() {
            row[SHAPE..].copy_from_slice(&histograms.map(|histogram| log_byte(histogram[cluster])));
        }
        let sum = checksum(&self.0[..CHECKED]);
        self.0[CHECKED..].copy_from_slice(&sum);
        self
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, TablesError> {
        match bytes.strip_prefix(MAGIC).ok_or(TablesError::NotTables)?.first() {
            Some(&version) if version != VERSION => Err(TablesError::UnknownVersion(version)),
            _ => {
                let tables = bytes.try_into().ok().map(Self);
                tables.filter(|it| it.checksum() == checksum(&it.0[..CHECKED])).ok_or(TablesError::Damaged)
            }
        }
    }

    pub fn as_bytes(&self) -> &[u8; Self::BYTES] {
        &self.0
    }

    /// Tells these tables from others.
    pub fn checksum(&self) -> [u8; 4] {
        core::array::from_fn(|at| self.0[CHECKED + at])
    }

    pub fn histograms(&self) -> Histograms {
        core::array::from_fn(|state| {
            core::array::from_fn(|cluster| libm::expf(self.log_probabilities(cluster)[state]))
        })
    }

    /// The likeliest cluster: the least squared distance in spreads, minus twice the log of the prior.
    pub fn cluster_of(&self, point: Point) -> usize {
        let (mut nearest, mut least) = (0, f32::MAX);
        for (cluster, &[across, change, per_across, per_change, prior, ..]) in self.rows().iter().enumerate()
        {
            let across = (point.across_g - f32::from(across as i8) * MEAN_STEP_G) * f32::from(per_across);
            let change = (point.change_g - f32::from(change as i8) * MEAN_STEP_G) * f32::from(per_change);
            let cost = across * across + change * change - 2.0 * LOG_STEP * f32::from(prior);
            if cost < least {
                (nearest, least) = (cluster, cost);
            }
        }
        nearest
    }

    pub(super) fn log_probabilities(&self, cluster: usize) -> [f32; STATES.len()] {
        let [_, _, _, _, _, states @ ..] = self.rows()[cluster];
        states.map(|byte| f32::from(byte) * LOG_STEP)
    }

    fn rows(&self) -> &[[u8; ROW]] {
        self.0[HEADER..CHECKED].as_chunks().0
    }
}

fn log_byte(probability: f32) -> u8 {
    libm::roundf(libm::logf(probability).max(LOG_FLOOR) / LOG_STEP) as u8
}
