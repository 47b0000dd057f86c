//! Sony's RIVIT: time warping and the best rotation in turn, starting from a warp on magnitudes.
//!
//! The patent warps one way, by Viterbi, which lets a short motion skip most of a long one. This warps both.

use nalgebra::{Matrix3, Rotation3};

use super::signature::{Frame, Signature, energy};

const MOST_ROUNDS: usize = 5;
/// A round that gains less than this share is the last.
const CONVERGED: f32 = 0.05;

/// The cheapest path through a grid of costs. Every frame of both sides counts once.
#[derive(Default)]
pub(super) struct Warp {
    totals: Vec<f32>,
    columns: usize,
}

impl Warp {
    /// The mean cost along the path.
    fn run(&mut self, [rows, columns]: [usize; 2], cost: impl Fn(usize, usize) -> f32) -> f32 {
        self.columns = columns + 1;
        self.totals.clear();
        self.totals.resize((rows + 1) * self.columns, f32::INFINITY);
        self.totals[0] = 0.0;
        for row in 0..rows {
            let (above, here) = self.totals[row * self.columns..].split_at_mut(self.columns);
            for column in 0..columns {
                let cost = cost(row, column);
                here[column + 1] = (above[column] + cost).min(above[column + 1]).min(here[column]) + cost;
            }
        }
        self.totals[self.totals.len() - 1] / (rows + columns) as f32
    }

    fn on_magnitudes(&mut self, a: &[Frame], b: &[Frame]) -> f32 {
        let sizes = |frames: &[Frame]| -> Vec<[f32; 3]> {
            frames.iter().map(|it| [it.accel.norm(), it.gyro.norm(), it.unrest]).collect()
        };
        let (a, b) = (sizes(a), sizes(b));
        self.run([a.len(), b.len()], |i, j| (0..3).map(|part| (a[i][part] - b[j][part]).powi(2)).sum())
    }

    /// The rotation that best lays `b` on `a` along the last path (Kabsch). A mirror image is no match.
    fn rotation(&self, a: &[Frame], b: &[Frame]) -> Rotation3<f32> {
        let (mut row, mut column, mut sum) = (a.len(), b.len(), Matrix3::zeros());
        while row > 0 && column > 0 {
            let (a, b) = (&a[row - 1], &b[column - 1]);
            sum += a.accel * b.accel.transpose() + a.gyro * b.gyro.transpose();
            let before = [(row - 1, column - 1), (row - 1, column), (row, column - 1)];
            let total = |&(row, column): &(usize, usize)| self.totals[row * self.columns + column];
            (row, column) =
                before.into_iter().min_by(|a, b| total(a).total_cmp(&total(b))).unwrap_or_default();
        }
        let Some((mut u, v_t)) = sum.try_svd(true, true, 1e-6, 100).and_then(|svd| svd.u.zip(svd.v_t)) else {
            return Rotation3::identity();
        };
        if (u * v_t).determinant() < 0.0 {
            u.column_mut(2).neg_mut();
        }
        Rotation3::from_matrix_unchecked(u * v_t)
    }

    /// 0 for the same motion, and about 1 for two that share nothing.
    ///
    /// No rotation changes a magnitude, so the first warp is a lower bound. Past `give_up`, that is the answer.
    pub fn distance(&mut self, a: &[Frame], b: &[Frame], give_up: f32) -> f32 {
        let scale = (energy(a) + energy(b)).max(1e-9);
        let least = self.on_magnitudes(a, b) / scale;
        if least > give_up || a.is_empty() || b.is_empty() {
            return least;
        }
        let mut best = f32::INFINITY;
        for _ in 0..MOST_ROUNDS {
            let turn = self.rotation(a, b);
            let turned: Vec<Frame> =
                b.iter().map(|it| Frame { accel: turn * it.accel, gyro: turn * it.gyro, ..*it }).collect();
            let distance = self.run([a.len(), b.len()], |i, j| a[i].apart(&turned[j])) / scale;
            let has_converged = distance > best * (1.0 - CONVERGED);
            best = best.min(distance);
            if has_converged {
                break;
            }
        }
        best
    }
}

/// Time warping on magnitudes alone, which RIVIT is measured against.
pub fn magnitude_distance(a: &Signature, b: &Signature) -> f32 {
    Warp::default().on_magnitudes(&a.frames, &b.frames)
}
