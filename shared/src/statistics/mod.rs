//! The posture patent's statistical model, and the fitted tables that it runs on.
//!
//! Each tick becomes a `point` of two features, which falls in one cluster of the `tables`. Each state
//! has a histogram over the clusters, and `scores` keeps count of which explains the recent ticks best.

mod point;
mod scores;
mod tables;

pub use point::Point;
pub(crate) use scores::Scores;
pub use tables::{CLUSTERS, Cluster, Histograms, STATES, Tables, TablesError};
