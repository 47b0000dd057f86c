//! Counts how often each state falls in each cluster.

use plumbline_core::statistics::{CLUSTERS, Cluster, Point, STATES, Tables};

use super::examples::Examples;

/// With this many of their own ticks, 30 s, a person's histogram counts as much as the one it replaces.
const EVEN_TICKS: f32 = 750.0;
/// Some of the old histogram always stays, for ways of moving that the person did not record.
const MOST_OWN: f32 = 0.9;

/// A state with no examples gets the floor everywhere, so it is never named.
pub(super) fn fit(clusters: &[Cluster; CLUSTERS], examples: &Examples) -> Tables {
    let tables = Tables::new(clusters, &[[0.0; CLUSTERS]; STATES.len()]);
    let histograms = examples.0.each_ref().map(|points| shares(&tables, points));
    tables.with_histograms(&histograms)
}

pub(super) fn tailor(tables: Tables, examples: &Examples) -> Tables {
    let mut histograms = tables.histograms();
    for (histogram, points) in histograms.iter_mut().zip(&examples.0) {
        let ticks = points.len() as f32;
        let weight = (ticks / (ticks + EVEN_TICKS)).min(MOST_OWN);
        for (share, own) in histogram.iter_mut().zip(shares(&tables, points)) {
            *share += (own - *share) * weight;
        }
    }
    tables.with_histograms(&histograms)
}

fn shares(tables: &Tables, points: &[Point]) -> [f32; CLUSTERS] {
    let mut counts = [0_usize; CLUSTERS];
    points.iter().for_each(|&point| counts[tables.cluster_of(point)] += 1);
    counts.map(|count| count as f32 / points.len().max(1) as f32)
}
