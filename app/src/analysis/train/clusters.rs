//! Fits Gaussian clusters of equal volume with their axes along the features, as the patent does.
//!
//! Each round gives every point to its likeliest cluster, by the patch's own rule, and then moves each
//! cluster onto its points. Nothing is random.

use plumbline_core::statistics::{CLUSTERS, Cluster, Point, STATES, Tables};

use super::examples::Examples;

/// Every state gives this many points, so that a rare one still gets clusters of its own.
const POINTS_A_STATE: usize = 1500;
const ROUNDS: usize = 20;
const FIRST_SPREAD_G: f32 = 0.1;
/// About the sensor's noise. It keeps a cluster of equal points from having no width.
const LEAST_SPREAD_G: f32 = 0.01;
/// A mean is stored within this, so harder knocks count as this hard.
const REACH_G: f32 = 1.98;

/// `None` if there are no examples.
pub(super) fn fit(examples: &Examples) -> Option<[Cluster; CLUSTERS]> {
    let seen = examples.0.iter().filter(|points| !points.is_empty());
    let points: Vec<Point> = seen
        .flat_map(|points| (0..POINTS_A_STATE).map(|at| points[at * points.len() / POINTS_A_STATE]))
        .collect();
    let mut clusters = seeds(&points)?;
    for _ in 0..ROUNDS {
        let tables = Tables::new(&clusters, &[[0.0; CLUSTERS]; STATES.len()]);
        let mut members: [Vec<[f32; 2]>; CLUSTERS] = Default::default();
        for &point in &points {
            members[tables.cluster_of(point)].push(features_g(point));
        }
        for (cluster, members) in clusters.iter_mut().zip(&members) {
            *cluster = if members.is_empty() { *cluster } else { around(members, points.len()) };
        }
        equalise_volumes(&mut clusters);
    }
    Some(clusters)
}

fn features_g(point: Point) -> [f32; 2] {
    [point.across_g, point.change_g].map(|feature_g| feature_g.clamp(-REACH_G, REACH_G))
}

/// Each seed is the point at the 95th centile of distance from the seeds so far: far off, yet no outlier.
fn seeds(points: &[Point]) -> Option<[Cluster; CLUSTERS]> {
    let mut gaps: Vec<_> = points.iter().map(|&point| (f32::MAX, features_g(point))).collect();
    let mut mean_g = gaps.first()?.1;
    Some(std::array::from_fn(|_| {
        let seed = Cluster { mean_g, spread_g: [FIRST_SPREAD_G; 2], prior: 1.0 / CLUSTERS as f32 };
        for (gap_g2, [across_g, change_g]) in &mut gaps {
            let (across_g, change_g) = (*across_g - mean_g[0], *change_g - mean_g[1]);
            *gap_g2 = gap_g2.min(across_g * across_g + change_g * change_g);
        }
        gaps.sort_by(|a, b| a.0.total_cmp(&b.0));
        mean_g = gaps[gaps.len() * 19 / 20].1;
        seed
    }))
}

fn around(members: &[[f32; 2]], of: usize) -> Cluster {
    let count = members.len() as f32;
    let mean_g = [0, 1].map(|axis| members.iter().map(|point| point[axis]).sum::<f32>() / count);
    let spread_g = [0, 1].map(|axis| {
        let squares = members.iter().map(|point| point[axis] - mean_g[axis]).map(|gap_g| gap_g * gap_g);
        (squares.sum::<f32>() / count).sqrt().max(LEAST_SPREAD_G)
    });
    Cluster { mean_g, spread_g, prior: count / of as f32 }
}

fn equalise_volumes(clusters: &mut [Cluster]) {
    let volume = |cluster: &Cluster| cluster.spread_g[0] * cluster.spread_g[1];
    let shared: f32 = clusters.iter().map(|cluster| cluster.prior * volume(cluster)).sum();
    for cluster in clusters {
        let scale = (shared / volume(cluster)).sqrt();
        cluster.spread_g = cluster.spread_g.map(|spread_g| spread_g * scale);
    }
}
